//! The program as the resolver reads it: the tree's meaning, free of positions and spelling.
//!
//! A [`Span`] counts expanded tokens from the start of the nearest statement or item, so comments, white space and
//! edits to other statements leave a node equal to what it was. Names are not looked up here.

mod declaration;
mod expression;
mod number;
mod statement;
mod type_ref;

use std::sync::Arc;

use cfa_syntax::Symbol;

pub(crate) use self::{declaration::*, expression::*, number::*, statement::*, type_ref::*};

/// Expanded tokens `start..end`, counted from the first token of the nearest [`Stmt`] or [`Item`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub(crate) struct Span {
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

/// An operator's name is spelled as declared (`?+?`, `?{}`, ``?`km``); a backquoted name is without its quotes.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Name {
    pub text: Symbol,
    pub span: Span,
}

/// A file or a header, lowered. The three lists run in step; they are apart so that a change to a body, or to where
/// an item stands, leaves `items` equal.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub(crate) struct Lowered {
    pub items: Vec<Arc<Item>>,
    /// The index of each item's first token.
    pub starts: Vec<u32>,
    /// The body of each function definition, unless the parser skipped it.
    pub bodies: Vec<Option<Arc<Body>>>,
}

impl Lowered {
    /// The item that a token is in.
    pub fn item_at(&self, token: u32) -> Option<u32> {
        Some(self.starts.partition_point(|&start| start <= token).checked_sub(1)? as u32)
    }
}

/// What stands at file scope. Blocks are flattened: `extern "C" { ... }` gives its items their linkage, and
/// `forall( ... ) static { ... }` gives [`ItemKind::EnterBlock`], the items, and [`ItemKind::LeaveBlock`].
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Item {
    pub kind: ItemKind,
    /// `None` outside any `extern "..."`: a header then has the linkage of its `#include`.
    pub linkage: Option<Linkage>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) enum ItemKind {
    Declaration(Declaration),
    /// The file's nth [`cfa_syntax::TokenKind::Header`].
    Header(u32),
    EnterBlock {
        forall: Forall,
        storage: Storage,
    },
    LeaveBlock,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub(crate) enum Linkage {
    #[default]
    Cforall,
    C,
}
