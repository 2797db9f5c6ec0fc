//! The workspace index: a summary of each file, for the questions that reach beyond one.
//!
//! It follows no events. Before each use it compares what its summaries rest on with what is there now, so a change
//! that no watcher reported cannot give a wrong answer. Events only say when to get ahead with the work.

mod project;
mod reader;
mod schedule;
mod store;
mod workspace;

pub use self::project::ProjectFiles;
pub use self::reader::{Inputs, Reader};
pub use self::schedule::{Extent, index_in_pauses};
pub use self::store::Index;
pub use self::workspace::Workspace;
