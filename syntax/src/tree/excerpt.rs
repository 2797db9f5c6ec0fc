//! Some neighbouring nodes, with the tree that they are in. They hash the same wherever they stand in a file.

use std::hash::{Hash, Hasher};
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

/// Each lexeme and node is packed into one number, because a keystroke hashes all of a file's.
impl Hash for Excerpt {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Some((first, last)) = self.tree.node(self.first).zip(self.tree.node(self.last)) else { return };
        let mut write = |parts: [u32; 4]| state.write_u128(parts.iter().fold(0, |all, &part| all << 32 | part as u128));
        let (start, token, lowest) = (first.data.start, first.tokens().start, first.subtree().start);
        write([last.data.end - start, last.tokens().end - token, last.index - lowest, 0]);
        for lexeme in &self.tree.lexemes[start as usize..last.data.end as usize] {
            write([lexeme.kind as u32, lexeme.text.index() as u32, lexeme.token - token, 0]);
        }
        // The first children tell the siblings too.
        for node in &self.tree.nodes[lowest as usize..=last.index as usize] {
            let first_child = if node.first_child == NO_NODE { NO_NODE } else { node.first_child - lowest };
            write([
                (node.kind as u32) << 1 | u32::from(node.damaged),
                node.start - start,
                node.end - start,
                first_child,
            ]);
        }
    }
}
