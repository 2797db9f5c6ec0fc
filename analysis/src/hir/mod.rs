//! The program as the resolver reads it: the tree's meaning, free of positions and spelling.
//!
//! A [`Span`] counts expanded tokens from the start of the nearest statement or item, so comments, white space and
//! edits to other statements leave a node equal to what it was. Names are not looked up here.

mod declaration;
mod expression;
mod fetch;
mod formula;
mod number;
mod statement;
mod type_ref;

use std::sync::Arc;

use cfa_syntax::Symbol;

pub(crate) use self::{declaration::*, expression::*, fetch::fetch, formula::*, number::*, statement::*, type_ref::*};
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
            Some(&ItemKind::Passage { function, .. }) => function,
            _ => item,
        }
    }

    /// The token after an item's body, and so after the blocks that are cut out of it.
    pub fn end_of_body(&self, item: u32) -> Option<u32> {
        Some(self.starts.get(item as usize)? + self.bodies.get(item as usize)?.as_ref()?.span.end)
    }

    /// The innermost item that a token is in.
    pub fn item_at(&self, token: u32) -> Option<u32> {
        let last = self.starts.partition_point(|&start| start <= token).checked_sub(1)? as u32;
        let holds_token = |&item: &u32| self.end_of_body(item).is_some_and(|end| token < end);
        Some((self.owner(last)..=last).rev().find(holds_token).unwrap_or(last))
    }
}

/// What stands at file scope. Blocks are flattened: `extern "C" { ... }` gives its items their linkage, and
/// `forall( ... ) static { ... }` gives [`ItemKind::EnterBlock`], the items, and [`ItemKind::LeaveBlock`].
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Item {
    pub kind: ItemKind,
    /// `None` outside any `extern "..."`: a header then has the linkage of its `#include`.
    pub linkage: Option<Linkage>,
    /// Of its syntax and linkage. Only a main file's [`Group`] without a body has one.
    pub digest: Option<u64>,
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
        follows: Follows,
    },
}

/// The earlier passage whose walk reaches the start of this one.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Follows {
    pub item: u32,
    /// At one of its [`StmtKind::CutOut`]s, or else at its end.
    pub cut_out: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Linkage {
    Cforall,
    C,
}
