//! Words the analysis's plain data: as Markdown, as text for a terminal, and as JSON.
//!
//! Source text comes from strangers. Here it is made unable to act as markup or as a terminal's control codes, and
//! is cut to a bounded length.

pub mod account;
pub mod conversions;
pub mod diagnostic;
pub mod gaps;
pub mod hover;
pub mod impact;
pub mod json;
pub mod markup;
pub mod sarif;
mod snippet;
pub mod sources;
pub mod verdict;
pub mod words;

#[cfg(test)]
mod tests;
