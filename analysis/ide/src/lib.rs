//! Editor features as plain data. This crate words what the other crates find, and knows no LSP, tokio or JSON.

mod account;
mod cursor;
mod declared;
mod diagnostic;
mod errors;
mod explain;
mod features;
mod fixes;
pub mod format;
mod host;
mod hover;
pub mod impact;
mod inclusions;
mod inlay;
mod linker;
mod navigation;
mod rules;
mod structure;
#[cfg(test)]
mod tests;
mod typing;
mod view;
mod warnings;
mod workspace;

pub use cfa_base::{
    ColumnUnit, Config, DataModel, FileName, ForcedInclude, LineColumn, LineIndex, Prelude, Rules, SourceTree, Stamp,
    Unreadable, read_text, real_path, walk_folder,
};
pub use cfa_syntax::{FileId, FileRange, TextRange, TextSize};
pub use cfa_types::ConversionKind;

pub use self::account::*;
pub use self::diagnostic::*;
pub use self::host::{Analysis, AnalysisHost, Cancelled, Canceller};
pub use self::inclusions::*;
pub use self::inlay::*;
pub use self::linker::*;
pub use self::navigation::{Destination, EntityKey, Reach, SymbolKind, Usage};
pub use self::rules::{ConversionArc, ConversionPath, Conversions, Difference, Rule, Verdict};
pub use self::structure::*;
pub use self::typing::*;
pub use self::workspace::*;
