//! The shape of one file: its outline, the colours of its names, and its nested ranges.

mod colours;
mod formats;
pub(crate) mod outline;
mod ranges;

pub use self::colours::{Colour, ColouredRange};
pub use self::outline::OutlineSymbol;
pub use self::ranges::{Fold, FoldKind};
