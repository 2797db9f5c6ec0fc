//! Questions about many files, answered from a compact [`Summary`] of each. A summary outlives its database.

mod linking;
mod meanings;
mod rename;
mod senses;
mod spellings;
mod summary;
mod symbols;
mod traits;

pub use self::linking::{Linked, Reference};
pub use self::meanings::Meanings;
pub use self::rename::{Renamed, check_new_name};
pub use self::senses::{Sense, Sighting};
pub use self::spellings::Spelling;
pub use self::summary::{Entity, FilePath, Spot, Summary, Use};
pub use self::symbols::Symbols;
pub use self::traits::{Implementation, Implementations, TraitPart};
