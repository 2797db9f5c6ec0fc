//! Some neighbouring nodes, with the tree that they are in. They hash the same wherever they stand in a file.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::{NO_NODE, Node, Tree};

#[derive(Clone, Debug)]
pub struct Excerpt {
    tree: Arc<Tree>,
    first: u32,
    last: u32,
}

impl Excerpt {
    /// Of the siblings from `first` to `last` in this tree.
    pub(crate) fn new(tree: &Arc<Tree>, first: Node<'_>, last: Node<'_>) -> Excerpt {
        Excerpt { tree: Arc::clone(tree), first: first.index, last: last.index }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        let siblings = std::iter::successors(self.tree.node(self.first), |node| self.tree.node(node.data.next_sibling));
        siblings.take_while(|node| node.index <= self.last)
    }
}

/// A keystroke hashes all of a file's statements, so a plain one gives the digest that the parser has of it. One that
/// looked past the end does not, or an edit there would change the hash.
impl Hash for Excerpt {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Some((first, last)) = self.tree.node(self.first).zip(self.tree.node(self.last)) else { return };
        let (start, token, lowest) = (first.data.start, first.tokens().start, first.subtree().start);
        let in_full = |state: &mut H, lexemes: Range<u32>, nodes: Range<u32>| {
            state.write_u128(packed([lexemes.end - start, nodes.end - lowest, 0, 0]));
            for lexeme in &self.tree.lexemes[lexemes.start as usize..lexemes.end as usize] {
                state.write_u128(packed([lexeme.kind as u32, lexeme.text.index() as u32, lexeme.token - token, 0]));
            }
            // The first children tell the siblings too.
            for node in &self.tree.nodes[nodes.start as usize..nodes.end as usize] {
                let first_child = if node.first_child == NO_NODE { NO_NODE } else { node.first_child - lowest };
                let kind = (node.kind as u32) << 1 | u32::from(node.damaged);
                state.write_u128(packed([kind, node.start - start, node.end - start, first_child]));
            }
        };
        let parts = &self.tree.plain_parts;
        let later = &parts[parts.partition_point(|part| part.start < start || part.nodes.start < lowest)..];
        let (mut lexeme, mut node) = (start, lowest);
        for part in later.iter().take_while(|part| part.start + part.seen < last.data.end) {
            in_full(state, lexeme..part.start, node..part.nodes.start);
            state.write_u64(part.digest);
            (lexeme, node) = (part.start + part.length, part.nodes.end);
        }
        in_full(state, lexeme..last.data.end, node..last.index + 1);
        state.write_u32(last.tokens().end - token);
    }
}

/// A hasher takes these in one step.
pub(crate) fn packed(parts: [u32; 4]) -> u128 {
    parts.iter().fold(0, |all, &part| all << 32 | part as u128)
}
