//! The syntax tree: rowan's green nodes, and a cursor that reads them.
//!
//! Each leaf is a lexeme or a piece of trivia. A lexeme that a macro or an `#include` put in its place is marked as
//! *expanded*, and the other leaves spell the file exactly.
//!
//! A [`Node`] is a borrowed green node and its offset in the tree. Unlike rowan's own [`SyntaxNode`] it knows no parent,
//! so it is `Copy` and a walk allocates nothing.

mod builder;
mod raw_kind;
mod tiling;
mod token_map;

use std::fmt;
use std::ops::Range;

use rowan::{GreenNodeData, NodeOrToken, TextSize};

pub(crate) use self::builder::{Event, build};
pub(crate) use self::raw_kind::RawKind;
pub use self::raw_kind::{Cforall, SyntaxNode};
pub use self::tiling::trivia;
pub(crate) use self::token_map::{Lexeme, TokenMap};
use crate::{Symbol, SyntaxKind};

#[derive(Clone, Copy)]
pub struct Node<'t> {
    green: &'t GreenNodeData,
    offset: TextSize,
    kind: SyntaxKind,
    map: &'t TokenMap,
}

/// A leaf that is not trivia: one token of Cforall, made of the expanded tokens `start..end`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Leaf {
    pub kind: SyntaxKind,
    /// The spelling, without line splices or the backquotes before a keyword.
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
    #[inline]
    pub(crate) fn new(green: &'t GreenNodeData, offset: TextSize, map: &'t TokenMap) -> Node<'t> {
        Node { green, offset, kind: RawKind(green.kind()).kind(), map }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        self.kind
    }

    /// Whether there is a syntax error anywhere in the node.
    #[inline]
    pub fn is_damaged(self) -> bool {
        RawKind(self.green.kind()).is_damaged()
    }

    /// The indexes of the node's expanded tokens.
    #[inline]
    pub fn tokens(self) -> Range<u32> {
        self.first_leaf().start..self.map.leaf_from(self.end()).start
    }

    /// The leaf at the node's start. For an empty node this is the leaf after it.
    #[inline]
    pub fn first_leaf(self) -> Leaf {
        self.map.leaf_from(self.offset)
    }

    /// The spellings of all the leaves under the node.
    pub fn spellings(self) -> impl Iterator<Item = Symbol> {
        self.map.lexemes_in(self.offset..self.end()).iter().map(|lexeme| lexeme.text)
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        let map = self.map;
        self.green_children().filter_map(move |(offset, child)| Some(Node::new(child.into_node()?, offset, map)))
    }

    /// The node's children and its own leaves, in order.
    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Element<'t>> {
        self.green_children().filter_map(move |(offset, child)| match child {
            NodeOrToken::Node(green) => Some(Element::Node(Node::new(green, offset, self.map))),
            NodeOrToken::Token(token) if RawKind(token.kind()).kind().is_trivia() => None,
            NodeOrToken::Token(_) => Some(Element::Leaf(self.map.leaf_from(offset))),
        })
    }

    /// The leaves that belong to the node itself and to none of its children.
    #[inline]
    pub fn leaves(self) -> impl Iterator<Item = Leaf> {
        self.elements().filter_map(|element| match element {
            Element::Leaf(leaf) => Some(leaf),
            Element::Node(_) => None,
        })
    }

    /// Whether one of the node's own leaves is of this kind.
    #[inline]
    pub fn has(self, kind: SyntaxKind) -> bool {
        self.green.children().filter_map(NodeOrToken::into_token).any(|token| RawKind(token.kind()).kind() == kind)
    }

    #[inline]
    fn end(self) -> TextSize {
        self.offset + self.green.text_len()
    }

    /// Each green child with its offset in the tree.
    #[inline]
    fn green_children(self) -> impl Iterator<Item = (TextSize, GreenChild<'t>)> + Clone {
        let mut next = self.offset;
        self.green.children().map(move |child| {
            let offset = next;
            next += child.text_len();
            (offset, child)
        })
    }
}

type GreenChild<'t> = NodeOrToken<&'t GreenNodeData, &'t rowan::GreenTokenData>;

/// Prints `Kind(leaf Child(...) leaf)`.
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
