//! The text and the ranges of an expression's nodes.

use cfa_check::FullExpr;
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{TextRange, sym};

use super::words;
use crate::Edit;
use crate::view::View;

const MAX_TOKENS_OF_TEXT: u32 = 200;

#[derive(Clone, Copy)]
pub(crate) struct ExprSource<'a> {
    pub view: View<'a>,
    pub expr: &'a FullExpr<'a>,
}

impl ExprSource<'_> {
    /// A node's text as written or, for a part of a macro's expansion, as expanded.
    pub fn text(&self, node: NodeId) -> String {
        self.text_of(self.expr.source(node).span)
    }

    /// A node's text, or only its ends if it is long, so that the accounts of a chain do not grow quadratically.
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
        let Some((source, lowered)) = self.view.text_of(self.expr.part) else { return String::new() };
        let tokens = lowered.tokens(self.expr.item, span).unwrap_or_default();
        let is_part =
            source.call_of(tokens.start).is_some_and(|call| tokens.end <= call.tokens.end && call.tokens != tokens);
        if is_part { source.spelling(tokens) } else { self.view.text(self.expr.item, span) }
    }

    /// A node's text in backquotes, short enough for a sentence.
    pub fn quote(&self, node: NodeId) -> String {
        words::excerpt(&self.abridged(node))
    }

    /// Quotes a node as it would read after some edits inside it.
    pub fn quote_edited(&self, node: NodeId, edits: &[Edit]) -> Option<String> {
        let range = self.range(node)?;
        let shift = |edit: &Edit| Some(Edit::replacement(edit.range.checked_sub(range.start())?, &*edit.text));
        let edits: Vec<Edit> = edits.iter().map(shift).collect::<Option<_>>()?;
        let text = Edit::apply(&edits, self.view.file.text(self.view.db)?.get(std::ops::Range::from(range))?)?;
        Some(words::excerpt(&Vec::from_iter(text.split_whitespace()).join(" ")))
    }

    /// Whether a cast can stand before a node with no parentheses, as before a name, a literal or a call by name.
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

    /// The range of a node's name or operator.
    pub fn focus(&self, node: NodeId) -> Option<TextRange> {
        self.view.range(self.expr.item, self.expr.source(node).focus?)
    }
}
