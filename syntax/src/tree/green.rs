//! The lossless rowan tree: every byte of the file is in one leaf, in order.
//!
//! Tokens that are not written at their place are extra leaves of kind [`SyntaxKind::Expansion`]. Trivia go before the
//! node that follows them, so a node starts and ends with a token.

use std::sync::Arc;

use rowan::{GreenNode, GreenNodeBuilder, TextRange, TextSize};

use super::{Element, Leaf, Node, trivia};
use crate::{Origin, SyntaxKind, Token, Trivia, TriviaKind};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Cforall {}

impl rowan::Language for Cforall {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::from_raw(raw.0)
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Cforall>;

/// What a main file was parsed from.
#[derive(Clone, PartialEq, Eq, Debug)]
pub(crate) struct Source {
    pub text: Arc<str>,
    pub tokens: Arc<Vec<Token>>,
    pub covers: Arc<[Trivia]>,
}

impl Source {
    pub fn green(&self, root: Node<'_>) -> GreenNode {
        let trivia = &trivia(&self.text, &self.tokens, &self.covers);
        let mut builder = Builder { source: self, trivia, written: TextSize::new(0), green: GreenNodeBuilder::new() };
        builder.green.start_node(rowan::SyntaxKind(root.kind() as u16));
        builder.contents(root);
        builder.trivia_before(TextSize::new(u32::MAX));
        builder.green.finish_node();
        builder.green.finish()
    }
}

struct Builder<'s> {
    source: &'s Source,
    /// Those not yet in the tree.
    trivia: &'s [Trivia],
    /// How much of the text is in the tree.
    written: TextSize,
    green: GreenNodeBuilder<'static>,
}

impl Builder<'_> {
    fn contents(&mut self, node: Node<'_>) {
        for element in node.elements() {
            match element {
                Element::Leaf(leaf) => self.leaf(leaf),
                Element::Node(child) => {
                    if let Some(first) = child.tokens().next() {
                        self.trivia_for(&self.source.tokens[first as usize]);
                    }
                    self.green.start_node(rowan::SyntaxKind(child.kind() as u16));
                    self.contents(child);
                    self.green.finish_node();
                }
            }
        }
    }

    fn leaf(&mut self, leaf: Leaf) {
        let mut tokens = &self.source.tokens[leaf.start as usize..leaf.end as usize];
        while let [first, rest @ ..] = tokens {
            tokens = rest;
            self.trivia_for(first);
            if !self.is_written_at(first, self.written) {
                self.push(SyntaxKind::Expansion, first.text.as_str());
                continue;
            }
            let mut range = first.site.range;
            while let [next, rest @ ..] = tokens
                && self.is_written_at(next, range.end())
            {
                range = range.cover(next.site.range);
                tokens = rest;
            }
            self.push_text(leaf.kind, range);
        }
    }

    fn is_written_at(&self, token: &Token, offset: TextSize) -> bool {
        token.origin == Origin::Source
            && token.site.range.start() == offset
            && self.trivia.first().is_none_or(|trivia| trivia.range.start() > offset)
            && self.source.text.get(std::ops::Range::<usize>::from(token.site.range)).is_some()
    }

    fn trivia_for(&mut self, token: &Token) {
        let is_own = token.origin == Origin::Source;
        self.trivia_before(token.site.range.start() + TextSize::new(u32::from(!is_own)));
    }

    fn trivia_before(&mut self, offset: TextSize) {
        while let [trivia, rest @ ..] = self.trivia
            && trivia.range.start() < offset
            && trivia.range.start() <= self.written
        {
            let kind = match trivia.kind {
                TriviaKind::Whitespace => SyntaxKind::Whitespace,
                TriviaKind::Comment => SyntaxKind::Comment,
                TriviaKind::Directive => SyntaxKind::Directive,
                TriviaKind::Skipped => SyntaxKind::Skipped,
                TriviaKind::MacroCall => SyntaxKind::MacroCall,
            };
            self.trivia = rest;
            self.push_text(kind, trivia.range);
        }
    }

    fn push_text(&mut self, kind: SyntaxKind, range: TextRange) {
        self.written = range.end();
        self.push(kind, self.source.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default());
    }

    fn push(&mut self, kind: SyntaxKind, text: &str) {
        self.green.token(rowan::SyntaxKind(kind as u16), text);
    }
}
