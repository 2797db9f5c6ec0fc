//! Editor features, as plain data.

mod account;
mod cursor;
mod diagnostic;
mod errors;
mod explain;
mod features;
mod fixes;
mod hover;
mod inlay;
mod navigation;
mod rules;
mod structure;
mod typing;
mod view;
mod warnings;
mod workspace;

pub use self::navigation::{Destination, EntityKey, Reach, SymbolKind, Usage};
pub use self::rules::{ConversionArc, ConversionPath, Conversions, Difference, Rule, Verdict};
pub use self::{account::*, diagnostic::*};
pub use self::{structure::*, typing::*, workspace::*};
