//! What a Cforall program means: declarations, the resolution of each expression, and editor features as plain data.
//!
//! This crate knows nothing of LSP, tokio or JSON.

mod check;
mod config;
mod db;
mod decl;
mod disk;
mod files;
mod hir;
mod host;
mod ide;
mod intern;
mod line_index;
mod lock;
mod lower;
mod prelude;
mod resolve;
mod scope;
mod stand_ins;
#[cfg(test)]
mod testing;
mod types;
mod unit;

pub use cfa_syntax::{FileId, FileRange, TextRange, TextSize};

pub use crate::config::{Config, Prelude, Rules};
pub use crate::decl::ConversionKind;
pub use crate::disk::{Stamp, Unreadable, read_text, real_path};
pub use crate::files::FileName;
pub use crate::host::{Analysis, AnalysisHost, Cancelled, Canceller};
pub use crate::ide::*;
pub use crate::line_index::{ColumnUnit, LineColumn, LineIndex};
