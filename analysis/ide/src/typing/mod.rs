//! Help with a line that is half typed.
//!
//! Such a line seldom parses, and may stand in a macro call that is not closed. So the written tokens before the
//! [`caret`] tell what kind of thing comes next, and the tree and the resolver are asked only about what they have read.

mod calls;
mod caret;
mod completion;
mod expectation;
mod includes;
mod library;
mod members;
mod names;
mod ranking;
mod signatures;
mod statements;
mod suggestions;

pub use self::completion::{Completion, CompletionKind};
pub use self::signatures::{SignatureHelp, SignatureLabel};
