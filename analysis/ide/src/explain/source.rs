//! The text and the ranges of an expression's nodes.

use cfa_check::FullExpr;
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{TextRange, sym};

use super::words;
use crate::view::View;

const MAX_TOKENS_OF_TEXT: u32 = 200;

#[derive(Clone, Copy)]
pub(crate) struct ExprSource<'a> {
    pub view: View<'a>,
    pub expr: &'a FullExpr<'a>,
}

impl ExprSource<'_> {
    /// As written or, for a part of what a macro expands to, as expanded.
    pub fn text(&self, node: NodeId) -> String {
        self.text_of(self.expr.source(node).span)
    }

    /// Of a long text, only the ends. Otherwise the accounts of a chain would grow with the square of its length.
    pub fn abridged(&self, node: NodeId) -> String {
        let Span { start, end } = self.expr.source(node).span;
        if end.saturating_sub(start) <= MAX_TOKENS_OF_TEXT {
            return self.text_of(Span { start, end });
        }
        let kept = MAX_TOKENS_OF_TEXT / 2;
        format!(
            "{} … {}",
            self.text_of(Span { start, end: start + kept }),
            self.text_of(Span { start: end - kept, end })
        )
    }

    fn text_of(&self, span: Span) -> String {
        let unit = self.view.unit;
        let tokens = unit.lowered.tokens(self.expr.item, span).unwrap_or_default();
        let is_part = unit
            .source
            .call_of(tokens.start)
            .is_some_and(|call| tokens.end <= call.tokens.end && call.tokens != tokens);
        if is_part { unit.source.spelling(tokens) } else { self.view.text(self.expr.item, span) }
    }

    /// Its text in backquotes, short enough for a sentence.
    pub fn quote(&self, node: NodeId) -> String {
        words::excerpt(&self.abridged(node))
    }

    /// Whether a cast can stand before it with no parentheses: a name, a literal, or a call by name.
    pub fn is_primary(&self, node: NodeId) -> bool {
        let source = self.expr.source(node);
        match self.expr.resolved.term.node(node) {
            Node::Name(_) | Node::Enumerator(..) | Node::Fixed(_) | Node::Member(..) | Node::Element(..) => true,
            Node::Cast(..) | Node::Address(_) | Node::Tuple(_) => true,
            Node::Call { callee, arguments } => {
                let is_indexing = *self.expr.resolved.term.node(*callee) == Node::Name(sym!("?[?]"));
                arguments.len() < 2 || is_indexing || self.expr.source(*callee).span.start == source.span.start
            }
            _ => false,
        }
    }

    pub fn range(&self, node: NodeId) -> Option<TextRange> {
        self.view.range(self.expr.item, self.expr.source(node).span)
    }

    /// Of its name or operator.
    pub fn focus(&self, node: NodeId) -> Option<TextRange> {
        self.view.range(self.expr.item, self.expr.source(node).focus?)
    }
}
