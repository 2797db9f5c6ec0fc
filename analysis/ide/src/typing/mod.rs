//! Help with a line that is half typed.

mod calls;
mod completion;
mod includes;
mod members;
mod ranking;
mod signatures;

pub use self::completion::{Completion, CompletionKind, Completions};
pub use self::signatures::{SignatureHelp, SignatureLabel};
