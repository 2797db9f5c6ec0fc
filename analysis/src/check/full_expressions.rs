//! Building the term of a full expression, and resolving it.

use std::sync::Arc;

use cfa_syntax::{Symbol, sym};
use smallvec::SmallVec;

use super::effort::charge_for;
use super::{Checker, Role, Site, Source};
use crate::decl::{Decl, Place};
use crate::hir::{Expr, Span};
use crate::resolve::{CastManner, Expression, Gist, Goal, Node, NodeId, Resolved, Value};
use crate::scope::Scope;
use crate::types::Ty;

/// Most terms have no more.
const USUAL_NODES: usize = 32;

pub(super) struct TermBuilder {
    nodes: SmallVec<[Node; USUAL_NODES]>,
    sources: SmallVec<[Source; USUAL_NODES]>,
    /// Where the spans given to it count from.
    base: u32,
    /// Of its root.
    span: Span,
    /// How many had been reported when it began.
    sites: usize,
}

impl TermBuilder {
    // A node that is built in memory and then copied stalls the processor.
    #[inline(always)]
    pub fn push(&mut self, node: Node, span: Span, focus: Option<Span>) -> NodeId {
        let absolute = |span: Span| Span { start: self.base + span.start, end: self.base + span.end };
        self.sources.push(Source { span: absolute(span), focus: focus.map(absolute) });
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// A node with no token of its own to point at.
    #[inline(always)]
    pub fn implicit(&mut self, node: Node, span: Span) -> NodeId {
        self.push(node, span, None)
    }

    pub fn fixed(&mut self, value: Value, span: Span) -> NodeId {
        self.implicit(Node::Fixed(value), span)
    }

    pub fn cast(&mut self, ty: Ty, operand: NodeId, span: Span) -> NodeId {
        self.implicit(Node::Cast(CastManner::Implicit, ty, operand), span)
    }

    /// A call that the language adds. `focus` is a token to show it on.
    #[inline(always)]
    pub fn call(&mut self, name: Symbol, arguments: &[NodeId], span: Span, focus: Option<Span>) -> NodeId {
        let callee = self.push(Node::Name(name), focus.unwrap_or(span), focus);
        self.implicit(Node::Call { callee, arguments: SmallVec::from_slice(arguments) }, span)
    }

    pub fn condition(&mut self, value: NodeId, span: Span) -> NodeId {
        let zero = self.fixed(Value::rvalue(Ty::zero()), span);
        let test = self.call(sym!("?!=?"), &[value, zero], span, None);
        self.cast(Ty::int(), test, span)
    }
}

impl Checker<'_> {
    /// Checks the term whose root `build` adds last.
    pub(super) fn full_expression(
        &mut self,
        role: Role,
        goal: Goal,
        build: impl FnOnce(&mut Self, &mut TermBuilder) -> NodeId,
    ) -> Gist {
        let mut term = self.begin_term();
        self.build(&mut term, build);
        self.resolve(role, goal, &term).gist
    }

    /// The first declaration that an expression stands for, when it is converted to a type.
    pub(super) fn first_pick(&mut self, expr: &Expr, ty: Ty) -> Option<Decl> {
        let mut term = self.begin_term();
        self.build(&mut term, |checker, term| checker.cast_node(term, expr, ty));
        self.resolve(Role::Operand, Goal::Any, &term).picks.first().map(|pick| pick.decl)
    }

    fn begin_term(&self) -> TermBuilder {
        TermBuilder {
            nodes: SmallVec::new(),
            sources: SmallVec::new(),
            base: self.base,
            span: Span::default(),
            sites: self.report.sites.len(),
        }
    }

    fn build(&mut self, term: &mut TermBuilder, build: impl FnOnce(&mut Self, &mut TermBuilder) -> NodeId) {
        let root = match self.begin_expression() {
            true => build(self, term),
            false => term.fixed(Value::rvalue(Ty::unknown()), Span::default()),
        };
        term.span = term.sources[root.index()].span;
    }

    fn end_term(&mut self, term: &TermBuilder, nodes: usize, excess: usize) {
        self.end_expression(nodes, excess, Place { part: self.part, item: self.item, span: term.span }, term.sites);
    }

    fn resolve(&mut self, role: Role, goal: Goal, term: &TermBuilder) -> Arc<Resolved> {
        let expression = Expression::in_scope(self.db, &mut self.scope, term.nodes[..].into(), goal);
        let resolved = Arc::clone(expression.resolve(self.db));
        let is_damaged = self.is_damaged || self.is_blind || self.is_spent();
        self.end_term(term, term.nodes.len(), charge_for(&resolved));
        if self.is_reporting() {
            self.report.sites.push(Site {
                item: self.item,
                role,
                resolved: Arc::clone(&resolved),
                expression,
                scope: Scope::clone(&self.scope),
                sources: term.sources[..].into(),
                is_damaged,
            });
        }
        resolved
    }
}
