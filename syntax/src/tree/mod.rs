//! The tree as the parser leaves it: nodes in one array, children before their parent, over a list of lexemes.
//!
//! Lowering reads this form. The lossless rowan tree is built from it when someone asks.

mod excerpt;
mod green;
mod tiling;

use std::fmt;
use std::ops::Range;

pub use self::excerpt::Excerpt;
pub(crate) use self::excerpt::packed;
pub(crate) use self::green::Source;
pub use self::green::{Cforall, SyntaxNode};
pub use self::tiling::trivia;
use crate::{Symbol, SyntaxKind};

/// A token of Cforall: one token of C, or an unspaced run of them such as `?+?`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Lexeme {
    pub kind: SyntaxKind,
    pub text: Symbol,
    /// The index of its first token. It ends where the next lexeme starts.
    pub token: u32,
}

pub(crate) const NO_NODE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct NodeData {
    pub kind: SyntaxKind,
    pub damaged: bool,
    /// Its lexemes are `start..end`.
    pub start: u32,
    pub end: u32,
    pub first_child: u32,
    pub next_sibling: u32,
}

/// A statement or an item whose nodes the parse of a later text may take.
#[derive(Clone, PartialEq, Eq, Debug)]
pub(crate) struct PlainPart {
    /// Its first lexeme.
    pub start: u32,
    pub length: u32,
    /// How many after the first the parser looked at.
    pub seen: u32,
    pub nodes: Range<u32>,
    pub height: u32,
    pub digest: u64,
}

/// The last lexeme is [`SyntaxKind::Eof`], and the last node is the root.
#[derive(Clone, PartialEq, Eq, Debug)]
pub(crate) struct Tree {
    pub lexemes: Vec<Lexeme>,
    pub nodes: Vec<NodeData>,
    /// In order, and none inside another.
    pub plain_parts: Vec<PlainPart>,
}

impl Tree {
    pub fn root(&self) -> Node<'_> {
        let index = self.nodes.len() - 1;
        Node { tree: self, data: &self.nodes[index], index: index as u32 }
    }

    fn node(&self, index: u32) -> Option<Node<'_>> {
        Some(Node { tree: self, data: self.nodes.get(index as usize)?, index })
    }

    fn leaf(&self, index: u32) -> Leaf {
        let Lexeme { kind, text, token } = self.lexemes[index as usize];
        let end = self.lexemes.get(index as usize + 1).map_or(token, |next| next.token);
        Leaf { kind, text, start: token, end }
    }
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    data: &'t NodeData,
    index: u32,
}

/// A token of Cforall, made of the expanded tokens `start..end`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Leaf {
    pub kind: SyntaxKind,
    /// A backquoted name is without its quotes.
    pub text: Symbol,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Element<'t> {
    Node(Node<'t>),
    Leaf(Leaf),
}

impl<'t> Node<'t> {
    pub fn kind(self) -> SyntaxKind {
        self.data.kind
    }

    /// It holds a syntax error.
    pub fn is_damaged(self) -> bool {
        self.data.damaged
    }

    /// The indexes of its expanded tokens.
    pub fn tokens(self) -> Range<u32> {
        self.tree.lexemes[self.data.start as usize].token..self.tree.lexemes[self.data.end as usize].token
    }

    /// How many leaves it has, its children's too.
    pub fn length(self) -> usize {
        (self.data.end - self.data.start) as usize
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        let tree = self.tree;
        std::iter::successors(tree.node(self.data.first_child), move |child| tree.node(child.data.next_sibling))
    }

    /// Itself too, last.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        let indexes = self.subtree();
        let nodes = &self.tree.nodes[indexes.start as usize..indexes.end as usize];
        nodes.iter().zip(indexes).map(move |(data, index)| Node { tree: self.tree, data, index })
    }

    fn subtree(self) -> Range<u32> {
        let first_children = std::iter::successors(Some(self), |node| self.tree.node(node.data.first_child));
        first_children.last().unwrap_or(self).index..self.index + 1
    }

    /// Its children and its own leaves, in order.
    pub fn elements(self) -> impl Iterator<Item = Element<'t>> {
        let mut child = self.tree.node(self.data.first_child);
        let mut position = self.data.start;
        std::iter::from_fn(move || {
            if let Some(node) = child.filter(|node| node.data.start <= position) {
                position = node.data.end;
                child = self.tree.node(node.data.next_sibling);
                return Some(Element::Node(node));
            }
            position += 1;
            (position <= self.data.end).then(|| Element::Leaf(self.tree.leaf(position - 1)))
        })
    }

    /// The leaves that belong to no child.
    pub fn leaves(self) -> impl Iterator<Item = Leaf> {
        self.elements().filter_map(|element| match element {
            Element::Leaf(leaf) => Some(leaf),
            Element::Node(_) => None,
        })
    }

    /// Its children's too.
    pub fn all_leaves(self) -> impl Iterator<Item = Leaf> {
        (self.data.start..self.data.end).map(|index| self.tree.leaf(index))
    }

    /// Of all its leaves.
    pub fn spellings(self) -> impl Iterator<Item = Symbol> {
        self.tree.lexemes[self.data.start as usize..self.data.end as usize].iter().map(|lexeme| lexeme.text)
    }

    /// The leaf at its start, which for an empty node is the one after it.
    pub fn first_leaf(self) -> Leaf {
        self.tree.leaf(self.data.start)
    }

    pub fn has(self, kind: SyntaxKind) -> bool {
        self.leaves().any(|leaf| leaf.kind == kind)
    }
}

/// Prints `Kind( leaf Child( ... ) leaf )`.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}(", self.kind())?;
        for (index, element) in self.elements().enumerate() {
            f.write_str(if index == 0 { "" } else { " " })?;
            match element {
                Element::Node(node) => node.fmt(f)?,
                Element::Leaf(leaf) => leaf.text.fmt(f)?,
            }
        }
        f.write_str(")")
    }
}
