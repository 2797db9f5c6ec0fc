//! The calls that have no name or operator of their own to point at: a call through `?()`, and the `?!=?` that tests a
//! condition. Their parentheses, or the keyword or operator that makes the test, stand for them.

use cfa_check::{FullExpr, Role, report_at};
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::SyntaxKind::*;
use cfa_syntax::{TextRange, TextSize, sym};
use cfa_types::Origin;

use super::{Meaning, Names};
use crate::view::View;

impl<'db> Names<'db> {
    pub(super) fn implied_at(self, offset: TextSize) -> Option<(TextRange, Vec<Meaning<'db>>)> {
        let token = *self.view.unit.tokens_at(offset).first()?;
        let meaning = |(expr, node): (&FullExpr, NodeId)| Some(self.used(&expr.scope, expr.resolved.pick(node)?.decl));
        let mut meanings = Vec::from_iter(self.view.implied_calls(token).into_iter().filter_map(meaning));
        meanings.dedup_by_key(|it| it.key);
        (!meanings.is_empty()).then(|| (self.view.unit.source.tokens[token as usize].site.range, meanings))
    }
}

impl<'db> View<'db> {
    /// The nodes that choose the calls which a token implies. C's own comparisons with zero are left out, or every `if`
    /// would lead to one.
    pub fn implied_calls(self, token: u32) -> Vec<(&'db FullExpr<'db>, NodeId)> {
        let Some(((item, relative), owner)) = self.unit.lowered.item_at(token).zip(self.path_to(token).pop()) else {
            return Vec::new();
        };
        let span_of = |node: cfa_syntax::Node| {
            let [start, end] = [node.tokens().start, node.tokens().end].map(|at| at.saturating_sub(token - relative));
            Span { start, end }
        };
        let is_tester =
            matches!(owner.kind(), IfStmt | WhileStmt | DoStmt | ForStmt | ClassicControl | WhenGuard | Handler);
        let head = owner
            .children()
            .filter(|child| is_tester && <cfa_syntax::ast::Stmt as cfa_syntax::ast::View>::cast(*child).is_none());
        let head = Vec::from_iter(head.map(span_of));

        let mut calls = Vec::new();
        for expr in report_at(self.db, self.file, item).flat_map(|report| &report.exprs).filter(|it| it.item == item) {
            let term = &expr.resolved.term;
            let mut tests = Vec::new();
            if expr.role == Role::Condition && head.iter().any(|it| (it.start..it.end).contains(&expr.span().start)) {
                tests.push(term.root());
            }
            for (id, node) in
                (0..).map(NodeId).zip(&term.nodes).filter(|&(id, _)| expr.source(id).span == span_of(owner))
            {
                match *node {
                    Node::Call { .. } if expr.resolved.pick(id).is_some_and(|it| it.decl.name == sym!("?()")) => {
                        calls.push((expr, id));
                    }
                    Node::Logical(first, second) if owner.kind() == BinaryExpr => tests.extend([first, second]),
                    Node::Conditional { condition, .. } if owner.kind() == ConditionalExpr => tests.push(condition),
                    _ => {}
                }
            }
            calls.extend(tests.into_iter().filter_map(|test| Some((expr, comparison(expr, test)?))));
        }
        calls
    }
}

/// The callee of a test, which is a cast of a call, if it is a program's own `?!=?`.
fn comparison(expr: &FullExpr, test: NodeId) -> Option<NodeId> {
    let term = &expr.resolved.term;
    let Node::Cast(_, _, call) = term.node(test) else { return None };
    let &Node::Call { callee, .. } = term.node(*call) else { return None };
    (expr.resolved.pick(callee)?.decl.origin == Origin::Written).then_some(callee)
}
