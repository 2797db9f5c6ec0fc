//! Questions about many files, answered from a compact [`Summary`] of each. A summary outlives its database.

mod linking;
mod rename;
mod summary;
mod symbols;

pub use self::linking::{Linked, Reference};
pub use self::rename::{Meanings, Renamed, check_new_name};
pub use self::summary::{Entity, FilePath, Spot, Summary, Use};
pub use self::symbols::Symbols;
