//! A full expression as the resolver takes it: flat, with its types looked up and the language's own calls and
//! casts added. It holds no positions, so equal terms share one answer.

use cfa_hir::AggregateKind;
use cfa_syntax::Symbol;
use cfa_types::scope::Overloads;
use cfa_types::{Tag, Ty};
use smallvec::SmallVec;

use crate::Value;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct NodeId(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The nodes of a full expression. Operands come before their users, and the root last. A node may have several users.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Term {
    pub nodes: Box<[Node]>,
    pub goal: Goal,
    /// The names whose declarations the environment lacks, such as those of locals, sorted by symbol.
    pub bound: Box<[(Symbol, Overloads)]>,
}

impl Term {
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len().saturating_sub(1) as u32)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn bound(&self, name: Symbol) -> Option<&Overloads> {
        let at = self.bound.binary_search_by_key(&name.index(), |(bound, _)| bound.index()).ok()?;
        Some(&self.bound[at].1)
    }
}

/// Which types the whole expression may have.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub enum Goal {
    #[default]
    Any,
    Integral,
    /// Something that `with` can open.
    Openable,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Node {
    /// A value that has one type in any context, such as a literal or `sizeof`.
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
    /// An initializer. Its value goes to the last of these types that it can be converted to.
    Initialize(Box<[Ty]>, NodeId),
    /// `&&` or `||`, of two conditions.
    Logical(NodeId, NodeId),
    Conditional {
        condition: NodeId,
        then: NodeId,
        otherwise: NodeId,
    },
    /// `a, b`. The first operand is a cast to `void`.
    Comma(NodeId, NodeId),
    Tuple(Box<[NodeId]>),
    /// `waitfor( function : monitors )`.
    WaitFor {
        function: NodeId,
        monitors: Box<[NodeId]>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum CastManner {
    /// A cast that the language adds, which allows only implicit conversions.
    Implicit,
    Explicit,
    /// `(return T)`.
    Select,
    Virtual,
}

impl Node {
    /// The name that the node looks up in scope.
    pub fn name(&self) -> Option<Symbol> {
        if let Node::Name(name) | Node::Enumerator(_, name) = self { Some(*name) } else { None }
    }

    /// The operands, in the order in which they are resolved.
    pub fn operands(&self) -> Vec<NodeId> {
        match *self {
            Node::Fixed(_) | Node::Name(_) | Node::Enumerator(..) => Vec::new(),
            Node::Call { callee, ref arguments } => [arguments, &[callee][..]].concat(),
            Node::Construct(operand)
            | Node::Member(operand, _)
            | Node::Element(operand, _)
            | Node::Address(operand)
            | Node::Cast(_, _, operand)
            | Node::KeywordCast(_, operand)
            | Node::Initialize(_, operand) => vec![operand],
            Node::Logical(first, second) | Node::Comma(first, second) => vec![first, second],
            Node::Conditional { condition, then, otherwise } => vec![condition, then, otherwise],
            Node::Tuple(ref elements) => elements.to_vec(),
            Node::WaitFor { function, ref monitors } => [&[function], &monitors[..]].concat(),
        }
    }
}
