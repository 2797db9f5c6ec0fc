//! From a name to what it names, within one file and the headers that it reads.
//!
//! Every name that is written, and every call that the language adds, is an [`Occurrence`] of some [`Meaning`]. The
//! features here and in `workspace` and `structure` are filters over those.

pub(crate) mod candidates;
pub(crate) mod definition;
pub(crate) mod describe;
pub(crate) mod directives;
mod implied;
mod macro_bodies;
mod meaning;
mod occurrences;

pub use self::definition::Destination;
pub(crate) use self::directives::directives;
pub use self::meaning::{EntityKey, Reach, SymbolKind};
pub(crate) use self::meaning::{Meaning, Meant, Names, is_word_character};
pub(crate) use self::occurrences::Occurrence;
pub use self::occurrences::Usage;
