//! One phrase as a term of its own.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Head, Outcome, Phrasebook};
use crate::resolve::{Goal, Node, NodeId};

/// Most phrases have no more.
const USUAL_NODES: usize = 8;

pub(crate) struct Extract {
    pub nodes: SmallVec<[Node; USUAL_NODES]>,
    /// By node, the one of the whole term that it stands for.
    pub originals: SmallVec<[NodeId; USUAL_NODES]>,
    pub goal: Goal,
}

/// The operands that a node takes as they come. Any other, such as the call under a cast, is part of its phrase,
/// unless it ignores its target.
pub(super) fn free_operands(node: &Node) -> Cow<'_, [NodeId]> {
    match node {
        Node::Call { arguments, .. } => Cow::Borrowed(arguments),
        Node::Member(base, _) => Cow::Borrowed(std::slice::from_ref(base)),
        Node::Logical(..) | Node::Conditional { .. } | Node::Comma(..) => node.operands().into(),
        _ => Cow::Borrowed(&[]),
    }
}

impl Phrasebook {
    /// Of the phrase that a node heads, in the term that was last given to [`Phrasebook::tell`].
    pub fn extract(&self, nodes: &[Node], goal: Goal, head: NodeId) -> Extract {
        let goal = if head.index() + 1 == nodes.len() { goal } else { Goal::Any };
        let mut extract = Extract { nodes: SmallVec::new(), originals: SmallVec::new(), goal };
        self.copy(nodes, head, &mut extract);
        extract
    }

    fn copy(&self, nodes: &[Node], original: NodeId, extract: &mut Extract) -> NodeId {
        let mut node = nodes[original.index()].clone();
        let free = free_operands(&nodes[original.index()]);
        let asks_for_number = Head::of(&node).is_some_and(Head::asks_for_number);
        node.for_each_operand(|operand| {
            let phrase = self.wordings[operand.index()].and_then(|wording| self.phrases.get(&wording));
            let phrase = phrase.filter(|phrase| free.contains(operand) || asks_for_number && phrase.ignores_target);
            *operand = match phrase.map(|phrase| &self.outcomes[&phrase.outcome]) {
                Some(Outcome::Operand(sketches)) => extract.push(Node::Sketched(Arc::clone(sketches)), *operand),
                _ => self.copy(nodes, *operand, extract),
            };
        });
        extract.push(node, original)
    }
}

impl Extract {
    fn push(&mut self, node: Node, original: NodeId) -> NodeId {
        self.nodes.push(node);
        self.originals.push(original);
        NodeId(self.nodes.len() as u32 - 1)
    }
}
