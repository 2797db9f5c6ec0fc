//! The lengths of arrays, and the numbers that are given to generic types.

use cfa_hir::{ArrayLength, Expr, ExprKind, MeasureKind, Quals, TypeRef};
use cfa_resolve::Goal;
use cfa_syntax::Symbol;
use cfa_types::{Length, Ty, UniqueLength};

use super::sizes::check_array;
use super::{dimension, lower_operand, lower_over};
use crate::Role;
use crate::context::Context;
use crate::expressions::{self, Constant, constant, evaluate};

pub(super) fn lower_array(cx: &mut Context, element: &TypeRef, written: &ArrayLength, base: Ty) -> Ty {
    let length = match written {
        ArrayLength::Unspecified => Length::Unspecified,
        ArrayLength::Variable => Length::Variable,
        ArrayLength::Given(length) => lower_length(cx, length),
    };
    let element = lower_over(cx, element, base);
    match written {
        ArrayLength::Given(written) if !check_array(cx, element, length, written.span) => Ty::unknown(),
        _ => element.array(length),
    }
}

pub(super) fn lower_length(cx: &mut Context, expr: &Expr) -> Length {
    if let ExprKind::Name(name) = expr.kind
        && let Some(found) = dimension(cx, name)
    {
        return Length::SizeOf(found.ty);
    }
    let mut chosen = None;
    if cx.is_reporting() && !matches!(expr.kind, ExprKind::Literal(_)) {
        let size = cx.scope.size_type();
        let resolved = expressions::resolve(cx, Role::Operand, Goal::Any, |term| term.converted(expr, size));
        chosen = resolved.picks.first().map(|pick| pick.decl);
    }
    if let ExprKind::Measure { kind: MeasureKind::Size, operand } = &expr.kind {
        return Length::of(cx.silently(|cx| lower_operand(cx, operand)));
    }
    if uses_any(expr, &cx.types.parameter_names) {
        return Length::Variable;
    }
    let is_fixed = |cx: &Context, name| match chosen {
        Some(decl) => decl.ty.quals().contains(Quals::CONST) || cx.function.is_none(),
        None => cx.scope.declares(name),
    };
    let folded = evaluate(cx, expr);
    let value = if let Constant::Value(value) = folded { Some(value as u64) } else { None };
    match (constant(cx, expr), &expr.kind) {
        (Some(known), _) => Length::Known(value.unwrap_or(known.cast_unsigned())),
        (None, &ExprKind::Name(name)) if is_fixed(cx, name) => Length::Named(name),
        (None, _) => {
            cx.types.last_unique_length.nth += 1;
            Length::Unique(UniqueLength {
                value,
                is_variable: folded == Constant::NotConstant,
                ..cx.types.last_unique_length
            })
        }
    }
}

fn uses_any(expr: &Expr, names: &[Symbol]) -> bool {
    match &expr.kind {
        _ if names.is_empty() => false,
        ExprKind::Name(name) => names.contains(name),
        ExprKind::Call { arguments, .. } | ExprKind::Operator { operands: arguments, .. } => {
            arguments.iter().any(|argument| uses_any(argument, names))
        }
        ExprKind::Member { base: operand, .. } | ExprKind::Cast { operand, .. } => uses_any(operand, names),
        _ => false,
    }
}
