//! Full expressions: each is built into a term, resolved, and entered in the report.

mod constants;
mod evaluation;
mod integers;
pub(crate) mod lifecycle;
mod literals;
mod terms;

use std::sync::Arc;

use cfa_hir::{Expr, Place, Span};
use cfa_resolve::{ExprType, Expression, Goal, Node, NodeId, Resolved, Value};
use cfa_types::Ty;
use cfa_types::scope::Scope;

pub(crate) use self::constants::{constant, is_static_value};
pub(crate) use self::evaluation::{Constant, evaluate};
pub(crate) use self::literals::literal_ty;
pub(crate) use self::terms::TermBuilder;
use crate::context::Context;
use crate::{CheckDiagnostic, DiagnosticKind, FullExpr, Limit, Role};

/// Resolves the term whose root `build` adds last.
pub(crate) fn resolve<'db>(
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
        if !is_damaged && !resolved.expr_type.has_failure && !matches!(role, Role::Unevaluated | Role::Throw) {
            lifecycle::check_temporaries(cx, resolved, &sources);
        }
        let (resolved, scope) = (Arc::clone(resolved), Scope::clone(&cx.scope));
        cx.report.exprs.push(FullExpr {
            part: place.part,
            item: place.item,
            role,
            expression,
            resolved,
            scope,
            sources,
            is_damaged,
        });
    }
    resolved
}

/// Resolves an expression whose value is implicitly converted to a type.
pub(crate) fn converted(cx: &mut Context, role: Role, expr: &Expr, ty: Ty) -> ExprType {
    resolve(cx, role, Goal::Any, |term| term.converted(expr, ty)).expr_type
}

/// Resolves an expression whose value is thrown away.
pub(crate) fn discarded(cx: &mut Context, role: Role, expr: &Expr) -> ExprType {
    converted(cx, role, expr, Ty::void())
}

/// Resolves an expression that is compared with zero.
pub(crate) fn condition(cx: &mut Context, expr: &Expr) {
    resolve(cx, Role::Condition, Goal::Any, |term| term.condition(expr));
}

/// Resolves a value that initializes the last of these types that it can be converted to.
pub(crate) fn initial_value(cx: &mut Context, value: &Expr, targets: &[Ty]) -> ExprType {
    let build = |term: &mut TermBuilder| {
        let node = term.expr(value);
        term.implicit(Node::Initialize(targets.into(), node), value.span)
    };
    resolve(cx, Role::Initializer, Goal::Any, build).expr_type
}

/// The operand of `typeof` is resolved as a statement would be, and keeps the type that it has there.
pub(crate) fn type_of(cx: &mut Context, operand: &Expr) -> Ty {
    discarded(cx, Role::Unevaluated, operand).discarded
}
