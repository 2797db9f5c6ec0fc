//! From a name to what it names, within one file and the headers that it reads.
//!
//! Every name that is written, and every call that the language adds, is an [`Occurrence`] of some [`Meaning`]. The
//! features here and in `workspace` and `structure` are filters over those.

mod candidates;
mod definition;
mod describe;
mod directives;
mod meaning;
mod occurrences;

pub use self::definition::Destination;
pub(super) use self::directives::directives;
pub use self::meaning::{EntityKey, Reach, SymbolKind};
pub(super) use self::meaning::{Meaning, Meant, Names, is_word_character};
pub(super) use self::occurrences::Occurrence;
pub use self::occurrences::Usage;
