//! The inputs of the analysis: files, their configuration, and the search for includes.
//!
//! This is the only crate of the analysis that reads the disk.

mod comments;
mod config;
mod db;
mod disk;
pub mod files;
mod inclusion;
mod intern;
mod lines;
mod lock;
mod namesakes;
mod search;
mod source;
pub mod stand_ins;
mod walk;

pub use crate::comments::{comment_above, comment_on};
pub use crate::config::{Config, DataModel, ForcedInclude, Prelude, Rules};
pub use crate::db::{Database, Db};
pub use crate::disk::{FileSystem, MAX_FILE_SIZE, Stamp, Unreadable, decode, read_text, real_path};
pub use crate::files::{FileName, Listing, SourceFile};
pub use crate::inclusion::{Chain, Inclusion, preprocess_header};
pub use crate::intern::{Intern, InternTable, Interned};
pub use crate::lines::{ColumnUnit, LineColumn, LineIndex, line_index};
pub use crate::namesakes::folders_with;
pub use crate::search::{Folders, Includer, file_name, found_at, lexed};
pub use crate::source::UnitSource;
pub use crate::walk::{SourceTree, walk_folder};
