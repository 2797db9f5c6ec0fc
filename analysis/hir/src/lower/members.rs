//! Lowers access to members: by name, by index, through a pointer, or to several at once.

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Element, Node, Symbol, SyntaxKind, sym};

use super::Lowerer;
use super::specifiers::aggregate_kind;
use crate::*;

impl Lowerer {
    pub(super) fn member(&mut self, access: ast::MemberExpr<'_>) -> ExprKind {
        let node = access.node();
        let span = self.span(node);
        let mut base = self.operand(access.base(), node);
        for leaf in node.leaves() {
            if leaf.kind == SyntaxKind::Arrow {
                let span = Span { start: span.start, end: self.leaf_span(leaf).end };
                base = Expr { kind: self.operator_call(sym!("*?"), leaf, vec![base]), span };
            } else if let Some(kind) = aggregate_kind(leaf.kind) {
                return ExprKind::KeywordCast { kind, operand: Box::new(base) };
            }
        }
        let mut steps = self.member_steps(node);
        let last = steps.pop().unwrap_or_else(|| Member::Named(self.name_or_gap(None, node)));
        let base = steps
            .into_iter()
            .fold(base, |base, member| Expr { kind: ExprKind::Member { base: Box::new(base), member }, span });
        ExprKind::Member { base: Box::new(base), member: last }
    }

    /// Lowers the members that a node selects in turn. One number may hold several, as in `t.0.x`, and they share its
    /// span.
    fn member_steps(&mut self, node: Node<'_>) -> Vec<Member> {
        let mut steps = Vec::new();
        for element in node.elements() {
            match element {
                Element::Leaf(leaf) if leaf.kind == SyntaxKind::Number => {
                    let span = self.leaf_span(leaf);
                    steps.extend(leaf.text.as_str().split('.').filter(|step| !step.is_empty()).map(|step| {
                        match step.parse() {
                            Ok(index) => Member::Index(index, span),
                            Err(_) => Member::Named(Name { text: Symbol::new(step), span }),
                        }
                    }));
                }
                Element::Leaf(_) => {}
                Element::Node(part) => {
                    if let Some(name) = ast::Name::cast(part) {
                        steps.push(Member::Named(self.name(name)));
                    } else if let Some(tuple) = ast::MemberTuple::cast(part) {
                        steps.push(Member::Tuple(tuple.paths().map(|path| self.member_path(path)).collect()));
                    }
                }
            }
        }
        steps
    }

    fn member_path(&mut self, path: ast::MemberPath<'_>) -> Vec<Member> {
        let steps = self.member_steps(path.node());
        if steps.is_empty() { vec![Member::Named(self.name_or_gap(None, path.node()))] } else { steps }
    }
}
