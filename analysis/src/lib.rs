//! What a Cforall program means: declarations, the resolution of each expression, and editor features as plain data.
//!
//! This crate knows nothing of LSP, tokio or JSON.

mod config;
mod hir;
mod ide;
mod types;

pub use cfa_syntax::{FileId, FileRange, TextRange, TextSize};

pub use crate::config::{Config, Prelude, Rules};
pub use crate::ide::*;
