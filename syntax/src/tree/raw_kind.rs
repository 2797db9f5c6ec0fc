//! How a [`SyntaxKind`] and two flags are stored in the 16 bits that rowan keeps for a node or a leaf.

use crate::SyntaxKind;

const DAMAGED: u16 = 1 << 15;
const EXPANDED: u16 = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RawKind(pub rowan::SyntaxKind);

impl RawKind {
    pub fn plain(kind: SyntaxKind) -> RawKind {
        RawKind(rowan::SyntaxKind(kind as u16))
    }

    /// The kind of a node, which is damaged if it holds a syntax error.
    pub fn node(kind: SyntaxKind, is_damaged: bool) -> RawKind {
        RawKind(rowan::SyntaxKind(kind as u16 | if is_damaged { DAMAGED } else { 0 }))
    }

    /// The kind of a leaf that is not written at its place in the file.
    pub fn expanded(kind: SyntaxKind) -> RawKind {
        RawKind(rowan::SyntaxKind(kind as u16 | EXPANDED))
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.0.0 & !(DAMAGED | EXPANDED))
    }

    #[inline]
    pub fn is_damaged(self) -> bool {
        self.0.0 & DAMAGED != 0
    }

    pub fn is_expanded(self) -> bool {
        self.0.0 & EXPANDED != 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Cforall {}

impl rowan::Language for Cforall {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        RawKind(raw).kind()
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        RawKind::plain(kind).0
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Cforall>;
