//! Editor features, as plain data.

mod account;
mod cursor;
mod diagnostic;
mod errors;
mod explain;
mod features;
mod hover;
mod navigation;
mod view;

pub use self::navigation::{Destination, EntityKey, Reach, SymbolKind, Usage};
pub use self::{account::*, diagnostic::*};
