//! The digest that a phrase is filed under.

use cfa_syntax::Symbol;

use crate::intern::fingerprint;
use crate::resolve::{CastManner, Goal, Node, Value};
use crate::types::Ty;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Wording(u64);

/// A node without its operands.
#[derive(Clone, Copy, Hash)]
pub(crate) enum Head<'a> {
    Fixed(Value),
    Construct,
    Address,
    Cast(CastManner, Ty),
    Initialize(&'a [Ty]),
    Member(Symbol),
    Logical,
    Conditional,
    Comma,
}

impl<'a> Head<'a> {
    /// `None` for a name or a call, whose wording starts from a name's meaning, and for a node that is in no phrase.
    pub(super) fn of(node: &'a Node) -> Option<Head<'a>> {
        Some(match node {
            Node::Fixed(value) => Head::Fixed(*value),
            Node::Construct(_) => Head::Construct,
            Node::Address(_) => Head::Address,
            Node::Cast(manner, ty, _) => Head::Cast(*manner, *ty),
            Node::Initialize(targets, _) => Head::Initialize(targets),
            Node::Member(_, name) => Head::Member(*name),
            Node::Logical(..) => Head::Logical,
            Node::Conditional { .. } => Head::Conditional,
            Node::Comma(..) => Head::Comma,
            Node::Name(_)
            | Node::Call { .. }
            | Node::Sketched(_)
            | Node::Enumerator(..)
            | Node::Element(..)
            | Node::KeywordCast(..)
            | Node::Tuple(_)
            | Node::WaitFor { .. } => return None,
        })
    }

    /// It prefers one basic type of a call under it.
    pub(super) fn asks_for_number(self) -> bool {
        match self {
            Head::Cast(CastManner::Implicit | CastManner::Explicit, ty) | Head::Initialize(&[ty]) => {
                ty.as_basic().is_some()
            }
            _ => false,
        }
    }
}

impl Wording {
    #[inline(always)]
    pub fn of(head: Head<'_>) -> Wording {
        Wording(fingerprint(&head))
    }

    pub(super) fn of_meaning(meaning: u64) -> Wording {
        Wording(meaning)
    }

    /// Of a call of this, before its arguments.
    pub(super) fn called(self) -> Wording {
        Wording(fingerprint(&self))
    }

    /// With an operand that is part of the phrase.
    pub(super) fn around(self, inner: Wording) -> Wording {
        Wording(fingerprint(&(self, inner)))
    }

    /// With the digest of the outcome of an operand that it takes as it comes.
    pub(super) fn with_operand(self, outcome: u64) -> Wording {
        Wording(fingerprint(&(self, outcome)))
    }

    pub(super) fn as_root(self, goal: Goal) -> Wording {
        Wording(fingerprint(&(goal, self)))
    }
}
