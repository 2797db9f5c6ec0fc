//! Cforall text to a lossless tree: text -> tokens -> expanded tokens -> tree.
//!
//! This crate knows nothing of salsa, types, LSP or the disk.

mod lexer;
pub mod preprocessor;
mod symbol;
mod token;

pub use lexer::Lexed;
pub use rowan::{TextRange, TextSize};
pub use symbol::Symbol;
pub use token::{FileId, FileRange, Origin, Problem, ProblemKind, Punct, Token, TokenKind, Trivia, TriviaKind};
