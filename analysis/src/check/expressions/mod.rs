//! Full expressions: each is built into a term, resolved, and entered in the report.

mod constants;
mod literals;
mod terms;

use std::sync::Arc;

pub(super) use self::constants::{constant, is_static_value};
pub(super) use self::literals::literal_ty;
pub(super) use self::terms::TermBuilder;
use super::context::Context;
use super::{CheckDiagnostic, DiagnosticKind, Limit, Role, Site};
use crate::decl::Place;
use crate::hir::{Expr, Span};
use crate::resolve::{Expression, Gist, Goal, Node, NodeId, Resolved, Value};
use crate::scope::Scope;
use crate::types::Ty;

/// Resolves the term whose root `build` adds last.
pub(super) fn resolve<'db>(
    cx: &mut Context<'db>,
    role: Role,
    goal: Goal,
    build: impl FnOnce(&mut TermBuilder<'_, 'db>) -> NodeId,
) -> &'db Resolved {
    let (mark, is_read) = (cx.report.mark(), cx.effort.begin_expression());
    let mut term = TermBuilder::new(cx);
    let root = if is_read { build(&mut term) } else { term.fixed(Value::rvalue(Ty::unknown()), Span::default()) };
    let (nodes, sources) = term.finish();
    let expression = Expression::in_scope(cx.db, &mut cx.scope, nodes, goal);
    let resolved = expression.resolve(cx.db);

    let place = Place { span: sources[root.index()].span, ..cx.place(Span::default()) };
    let is_damaged = cx.is_damaged || cx.is_blind || cx.effort.is_spent();
    if !cx.effort.end_expression(resolved, place) {
        cx.report.rewind(mark);
        let kind = DiagnosticKind::Limit(Limit::InnerExpressions);
        cx.report.diagnostics.push(CheckDiagnostic { place, kind, related: None });
    }
    if cx.is_reporting() {
        let (resolved, scope) = (Arc::clone(resolved), Scope::clone(&cx.scope));
        cx.report.sites.push(Site { item: place.item, role, expression, resolved, scope, sources, is_damaged });
    }
    resolved
}

/// Resolves an expression whose value is implicitly converted to a type.
pub(super) fn converted(cx: &mut Context, role: Role, expr: &Expr, ty: Ty) -> Gist {
    resolve(cx, role, Goal::Any, |term| term.converted(expr, ty)).gist
}

/// Resolves an expression whose value is thrown away.
pub(super) fn discarded(cx: &mut Context, role: Role, expr: &Expr) -> Gist {
    converted(cx, role, expr, Ty::void())
}

/// Resolves an expression that is compared with zero.
pub(super) fn condition(cx: &mut Context, expr: &Expr) {
    resolve(cx, Role::Condition, Goal::Any, |term| term.condition(expr));
}

/// Resolves a value that initializes the last of these types that it can be converted to.
pub(super) fn initial_value(cx: &mut Context, value: &Expr, targets: &[Ty]) -> Gist {
    let build = |term: &mut TermBuilder| {
        let node = term.expr(value);
        term.implicit(Node::Initialize(targets.into(), node), value.span)
    };
    resolve(cx, Role::Initializer, Goal::Any, build).gist
}

/// The operand of `typeof` is resolved as a statement would be, and keeps the type that it has there.
pub(super) fn type_of(cx: &mut Context, operand: &Expr) -> Ty {
    discarded(cx, Role::Operand, operand).discarded
}
