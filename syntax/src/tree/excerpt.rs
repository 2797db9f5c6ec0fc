//! A copy of some neighbouring nodes. Two of them compare as fast as their bytes, wherever each stood in its file.

use super::{Lexeme, NO_NODE, Node, NodeData, Tree};
use crate::{SyntaxKind, sym};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Excerpt(Tree);

impl Excerpt {
    /// Of the siblings from `first` to `last`. Its tokens are counted from the one with the index `origin`.
    pub fn new(first: Node<'_>, last: Node<'_>, origin: u32) -> Excerpt {
        let (tree, start, end) = (first.tree, first.data.start, last.data.end);
        let rebased = |lexeme: &Lexeme| Lexeme { token: lexeme.token - origin, ..*lexeme };
        let mut lexemes: Vec<Lexeme> = tree.lexemes[start as usize..=end as usize].iter().map(rebased).collect();
        if let Some(after) = lexemes.last_mut() {
            (after.kind, after.text) = (SyntaxKind::Eof, sym!(""));
        }

        let (lowest, highest) = (first.subtree().start, last.index);
        let link = |index: u32| if index <= highest { index - lowest } else { NO_NODE };
        let rebased = |node: &NodeData| NodeData {
            start: node.start - start,
            end: node.end - start,
            first_child: link(node.first_child),
            next_sibling: link(node.next_sibling),
            ..*node
        };
        let root = NodeData {
            kind: SyntaxKind::Root,
            damaged: false,
            start: 0,
            end: end - start,
            first_child: link(first.index),
            next_sibling: NO_NODE,
        };
        let nodes = tree.nodes[lowest as usize..=highest as usize].iter().map(rebased).chain([root]).collect();
        Excerpt(Tree { lexemes, nodes })
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.0.root().children()
    }
}
