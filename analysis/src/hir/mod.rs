//! The program as the resolver reads it: the tree's meaning, free of positions and spelling.
//!
//! A [`Span`] counts expanded tokens from the start of the nearest statement or item, so comments, white space and
//! edits to other statements leave a node equal to what it was. Names are not looked up here.

mod declaration;
mod expression;
mod statement;
mod type_ref;

use std::sync::Arc;

use cfa_syntax::Symbol;

pub(crate) use self::{declaration::*, expression::*, statement::*, type_ref::*};
use crate::lower::Passage;

/// Expanded tokens `start..end`, counted from the first token of the nearest [`Stmt`] or [`Item`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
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
    /// Of each function definition, unless the parser skipped it, and of each later passage.
    pub bodies: Vec<Option<Arc<Passage>>>,
}

impl Lowered {
    /// For a passage its function, and else the item itself.
    pub fn owner(&self, item: u32) -> u32 {
        match self.items.get(item as usize).map(|item| &item.kind) {
            Some(&ItemKind::Passage { function }) => function,
            _ => item,
        }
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
    /// More statements of a long function, which is the item with this index. They are this item's body.
    Passage {
        function: u32,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Linkage {
    Cforall,
    C,
}
