//! The workspace index: a summary of each file, for the questions that reach beyond one, and each file's diagnostics.
//!
//! It follows no events. Before each use it compares what its summaries rest on with what is there now, so a change
//! that no watcher reported cannot give a wrong answer. Events only say when to get ahead with the work.

mod board;
mod link_warnings;
mod project;
mod reader;
mod rounds;
mod schedule;
mod store;
mod workspace;

pub use self::board::{Board, Posted};
pub use self::link_warnings::LinkWarnings;
pub use self::project::ProjectFiles;
pub use self::reader::{FILES_PER_DATABASE, Inputs, Reader};
pub use self::rounds::{Reason, Rounds, work_in_pauses};
pub use self::schedule::Extent;
pub use self::store::{Checked, Index};
pub use self::workspace::Workspace;
