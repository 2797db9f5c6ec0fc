//! What only the linker finds: functions that a project declares and calls, and never defines.
//!
//! Each source file gives an [`ObjectFile`], which outlives its database. Nobody tells us which files are linked
//! together, so [`undefined_functions`] works that out from what they need and define.

mod difference;
mod edits;
mod link;
mod message;
mod object;
mod unread;

pub use self::link::{Undefined, undefined_functions};
pub use self::message::LinkWarning;
pub use self::object::{Function, ObjectFile};
