//! The bodies of functions at file scope, kept as syntax until they are checked. After an edit most are equal to what
//! they were, and so are never lowered again.
//!
//! A long body is cut into passages. Each is an item of its own, and places count from the start of their item. A
//! declaration always begins a passage, so that an edit to another statement leaves it, and the scope after it, equal.

use std::sync::Arc;

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Excerpt, Symbol};
use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::hir::{Body, Span, Stmt, StmtKind};

/// A function of fewer tokens is checked whole in about a millisecond.
const LONG_FUNCTION: u32 = 2000;
const MAX_STATEMENTS: usize = 256;
/// Asking about a passage asks about those before it, by recursion.
const MAX_PASSAGES: usize = 4000;

/// A function's body, or a part of a long one.
#[derive(Clone, PartialEq, Eq, Debug)]
pub(crate) struct Passage {
    /// Its share of the function's block.
    pub span: Span,
    with: Option<Excerpt>,
    statements: Option<Excerpt>,
    proposal: bool,
}

impl Passage {
    pub fn lower(&self) -> Body {
        let mut lowerer = Lowerer { origin: 0, missing: 0, proposal: self.proposal };
        let with = lowerer.with_list(self.with.iter().flat_map(Excerpt::nodes).find_map(View::cast));
        lowerer.origin = self.span.start;
        let statements = self.statements.iter().flat_map(Excerpt::nodes).filter_map(View::cast);
        let kind = Arc::new(StmtKind::Block(statements.map(|statement| lowerer.statement(statement)).collect()));
        Body { with, block: Stmt { offset: self.span.start, length: self.span.end - self.span.start, kind } }
    }
}

impl Lowerer {
    /// Each with the first token of its item, which for the first is the function's own.
    pub(super) fn passages(&self, body: ast::FunctionBody<'_>) -> Vec<(u32, Passage)> {
        let Some(block) = body.block() else { return Vec::new() };
        let (tokens, statements) = (block.node().tokens(), block.statements().collect::<Vec<_>>());
        let cuts = if tokens.end - tokens.start < LONG_FUNCTION { Vec::new() } else { cuts(block, &statements) };
        let passage = |(first, next): (usize, usize)| {
            let start_of = |index: usize| statements.get(index).map_or(tokens.end, |it| it.node().tokens().start);
            let (origin, start) =
                if first == 0 { (self.origin, tokens.start) } else { (start_of(first), start_of(first)) };
            let own = &statements[first..next];
            let excerpt = |(first, last): (&ast::Stmt, &ast::Stmt)| Excerpt::new(first.node(), last.node(), origin);
            let passage = Passage {
                span: Span { start: start - origin, end: start_of(next) - origin },
                with: body.with().filter(|_| first == 0).map(|with| Excerpt::new(with.node(), with.node(), origin)),
                statements: own.first().zip(own.last()).map(excerpt),
                proposal: self.proposal,
            };
            (origin, passage)
        };
        let cuts = cuts.iter().copied();
        [0].into_iter().chain(cuts.clone()).zip(cuts.chain([statements.len()])).map(passage).collect()
    }
}

/// The indexes of the statements that begin a later passage. No label is named on both sides of one.
fn cuts(block: ast::BlockStmt<'_>, statements: &[ast::Stmt<'_>]) -> Vec<usize> {
    let label_reaches = label_reaches(block, statements);
    let (mut cuts, mut start, mut joined_until) = (Vec::new(), 0, 0);
    for (index, statement) in statements.iter().enumerate() {
        let is_due = matches!(statement, ast::Stmt::Group(_)) || index - start >= MAX_STATEMENTS;
        if is_due && index > joined_until && cuts.len() < MAX_PASSAGES {
            cuts.push(index);
            start = index;
        }
        joined_until = joined_until.max(label_reaches.get(index).copied().unwrap_or(0));
    }
    cuts
}

/// For each statement, the last one that shares the name of a label with it. Empty if there are no labels.
fn label_reaches(block: ast::BlockStmt<'_>, statements: &[ast::Stmt<'_>]) -> Vec<usize> {
    let labels = block.node().descendants().filter_map(|node| ast::LabelledStmt::cast(node)?.label());
    let mut first_uses: FxHashMap<Symbol, Option<usize>> = labels.map(|label| (label.leaf().text, None)).collect();
    if first_uses.is_empty() {
        return Vec::new();
    }
    let mut reaches: Vec<usize> = (0..statements.len()).collect();
    for (index, statement) in statements.iter().enumerate() {
        for word in statement.node().spellings() {
            if let Some(first) = first_uses.get_mut(&word) {
                reaches[*first.get_or_insert(index)] = index;
            }
        }
    }
    reaches
}
