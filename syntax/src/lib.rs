//! Cforall text to a lossless tree: text -> tokens -> expanded tokens -> tree.
//!
//! This crate knows nothing of salsa, types, LSP or the disk.

pub mod ast;
mod lexer;
mod parser;
pub mod preprocessor;
mod symbol;
mod syntax_kind;
mod token;
mod tree;

pub use lexer::{Lexed, RawToken};
pub use parser::{Parse, TypeNames, parse, parse_header};
pub use rowan::{TextRange, TextSize};
pub use symbol::Symbol;
pub use syntax_kind::SyntaxKind;
pub use token::{FileId, FileRange, Origin, Problem, ProblemKind, Punct, Token, TokenKind, Trivia, TriviaKind};
pub use tree::{Cforall, Element, Leaf, Node, SyntaxNode, trivia};
