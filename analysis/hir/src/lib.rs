//! The program as the resolver reads it: the tree's meaning, free of positions and spelling.
//!
//! A [`Span`] counts expanded tokens from the start of the nearest statement or item, so comments, white space and
//! edits to other statements leave a node equal to what it was. Names are not looked up here.

mod basic;
mod declaration;
mod expression;
mod item;
mod lower;
mod number;
mod place;
mod quals;
mod statement;
mod type_ref;
mod units;

use cfa_syntax::Symbol;

pub use self::basic::Basic;
pub use self::declaration::*;
pub use self::expression::*;
pub use self::item::*;
pub use self::number::*;
pub use self::place::*;
pub use self::quals::Quals;
pub use self::statement::*;
pub use self::type_ref::*;
pub use self::units::*;

/// Expanded tokens `start..end`, counted from the first token of the nearest [`Stmt`] or [`Item`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const FIRST_TOKEN: Span = Span { start: 0, end: 1 };

    /// The same tokens, counted from this many tokens earlier.
    pub fn shifted(self, offset: u32) -> Span {
        Span { start: self.start + offset, end: self.end + offset }
    }

    /// The empty span at the start of this one.
    pub fn at_start(self) -> Span {
        Span { end: self.start, ..self }
    }
}

/// A name and its span. An operator is spelled as declared (`?+?`, ``?`km``), and a backquoted name loses its quotes.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Name {
    pub text: Symbol,
    pub span: Span,
}
