//! The items at file scope, and their mapping back to tokens.

use std::ops::Range;
use std::sync::Arc;

use crate::{Body, Declaration, Forall, Span, Storage};

/// An item's position in its file or header.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default, salsa::SalsaValue)]
pub struct ItemId(u32);

/// The items of a file or a header, without bodies or positions.
///
/// Declarations depend on nothing else of the text. Typing in a body or a comment leaves the tree equal, so it shields
/// them from most edits.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct ItemTree(Vec<Arc<Item>>);

impl ItemTree {
    pub fn iter(&self) -> impl Iterator<Item = (ItemId, &Item)> {
        (0..).map(ItemId).zip(self.0.iter().map(Arc::as_ref))
    }
}

/// A lowered file or header: each item with its body and its first token. This changes with every edit.
#[derive(Debug, Default)]
pub struct Lowered(Vec<LoweredItem>);

#[derive(Debug)]
struct LoweredItem {
    item: Arc<Item>,
    start: u32,
    body: Option<Arc<Body>>,
}

impl Lowered {
    pub(crate) fn push(&mut self, item: Item, start: u32, body: Option<Arc<Body>>) {
        self.0.push(LoweredItem { item: Arc::new(item), start, body });
    }

    pub fn item_tree(&self) -> ItemTree {
        ItemTree(self.0.iter().map(|lowered| Arc::clone(&lowered.item)).collect())
    }

    pub fn ids(&self) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.0.len() as u32).map(ItemId)
    }

    fn get(&self, id: ItemId) -> Option<&LoweredItem> {
        self.0.get(id.0 as usize)
    }

    pub fn item(&self, id: ItemId) -> Option<&Item> {
        Some(&self.get(id)?.item)
    }

    /// The body of a function definition, unless the parser skipped it.
    pub fn body(&self, id: ItemId) -> Option<&Arc<Body>> {
        self.get(id)?.body.as_ref()
    }

    /// The indexes of the expanded tokens in a span that counts from the start of an item.
    pub fn tokens(&self, id: ItemId, span: Span) -> Option<Range<u32>> {
        let start = self.get(id)?.start;
        Some(start + span.start..start + span.end)
    }

    /// The span from the start of an item to the start of the next, or to the last of `token_count` tokens.
    pub fn extent(&self, id: ItemId, token_count: u32) -> Option<Span> {
        let end = self.get(ItemId(id.0 + 1)).map_or(token_count, |next| next.start);
        Some(Span { start: 0, end: end.saturating_sub(self.get(id)?.start) })
    }

    /// The item that a token is in, and the token's index from the start of that item.
    pub fn item_at(&self, token: u32) -> Option<(ItemId, u32)> {
        let at = self.0.partition_point(|lowered| lowered.start <= token).checked_sub(1)?;
        Some((ItemId(at as u32), token - self.0[at].start))
    }
}

/// A declaration or a header at file scope. Blocks are flattened: `extern "C" { ... }` gives its items their linkage,
/// and `forall( ... ) static { ... }` gives [`ItemKind::EnterBlock`], the items, and [`ItemKind::LeaveBlock`].
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Item {
    pub kind: ItemKind,
    /// `None` outside any `extern "..."`: a header then has the linkage of its `#include`.
    pub linkage: Option<Linkage>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum ItemKind {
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
pub enum Linkage {
    #[default]
    Cforall,
    C,
}
