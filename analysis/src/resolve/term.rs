//! A full expression as the resolver takes it: flat, with its types looked up and the language's own calls and
//! casts added. It holds no positions, so equal terms share one answer.

use cfa_syntax::Symbol;
use smallvec::SmallVec;

use super::{Cost, Value};
use crate::hir::AggregateKind;
use crate::scope::Key;
use crate::types::{Tag, Ty};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub(crate) struct NodeId(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Operands come before their users, and the root last. A node may have several users.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Term {
    pub nodes: Box<[Node]>,
    pub goal: Goal,
}

impl Term {
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len().saturating_sub(1) as u32)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

/// Which types the whole expression may have.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Goal {
    Any,
    Integral,
    /// Something that `with` can open.
    Openable,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Node {
    /// It has one type whatever its context, as a literal or `sizeof` does.
    Fixed(Value),
    Name(Symbol),
    Enumerator(Tag, Symbol),
    Call {
        callee: NodeId,
        arguments: SmallVec<[NodeId; 4]>,
    },
    /// A constructor call, whose value is its object.
    Construct(NodeId),
    Member(NodeId, Symbol),
    Element(NodeId, u32),
    Address(NodeId),
    Cast(CastManner, Ty, NodeId),
    /// `(thread &)e`.
    KeywordCast(AggregateKind, NodeId),
    /// The value is for the last of these types that it can be converted to.
    Initialize(Box<[Ty]>, NodeId),
    /// `&&` or `||`, of two conditions.
    Logical(NodeId, NodeId),
    Conditional {
        condition: NodeId,
        then: NodeId,
        otherwise: NodeId,
    },
    /// The first is a cast to `void`.
    Comma(NodeId, NodeId),
    Tuple(Box<[NodeId]>),
    /// `waitfor( function : monitors )`.
    WaitFor {
        function: NodeId,
        monitors: Box<[NodeId]>,
    },
}

/// All that its user asks of an operand's reading, unless a tie is to be broken by what is inside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Sketch {
    pub value: Value,
    /// Over the cheapest.
    pub extra_cost: Cost,
    pub uses_deleted: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum CastManner {
    /// Added by the language, so it allows implicit conversions only.
    Implicit,
    Explicit,
    /// `(return T)`.
    Select,
    Virtual,
}

impl Node {
    /// What a name is looked up under.
    pub fn key(&self) -> Option<Key> {
        if let Node::Name(name) = self { Some(Key::Value(*name)) } else { None }
    }

    /// In the order in which they are resolved.
    pub fn operands(&self) -> Vec<NodeId> {
        let mut operands = Vec::new();
        self.clone().for_each_operand(|operand| operands.push(*operand));
        operands
    }

    /// In that order too.
    pub fn for_each_operand(&mut self, mut visit: impl FnMut(&mut NodeId)) {
        match self {
            Node::Fixed(_) | Node::Name(_) | Node::Enumerator(..) => {}
            Node::Call { callee, arguments } => arguments.iter_mut().chain([callee]).for_each(visit),
            Node::Construct(operand)
            | Node::Member(operand, _)
            | Node::Element(operand, _)
            | Node::Address(operand)
            | Node::Cast(_, _, operand)
            | Node::KeywordCast(_, operand)
            | Node::Initialize(_, operand) => visit(operand),
            Node::Logical(first, second) | Node::Comma(first, second) => [first, second].into_iter().for_each(visit),
            Node::Conditional { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(visit)
            }
            Node::Tuple(elements) => elements.iter_mut().for_each(visit),
            Node::WaitFor { function, monitors } => [function].into_iter().chain(monitors).for_each(visit),
        }
    }
}
