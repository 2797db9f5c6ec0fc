//! Integer constant expressions, as far as the compiler itself works them out: it leaves `sizeof` to GCC.

use cfa_hir::{Expr, ExprKind, MeasureKind, Name, TypeOrExpr, TypeRefKind};
use cfa_types::DeclKind;

use super::literals::{literal_ty, literal_value};
use crate::context::Context;
use crate::types::lookup_type;

pub(crate) fn constant(cx: &Context, expr: &Expr) -> Option<i64> {
    match &expr.kind {
        ExprKind::Literal(literal) => literal_value(literal),
        ExprKind::Name(name) | ExprKind::Qualified { name: Name { text: name, .. }, .. } => {
            let DeclKind::Enumerator { value, .. } = cx.scope.overloads(*name).last()?.decl.kind else { return None };
            value
        }
        ExprKind::Cast { operand, .. } => constant(cx, operand),
        ExprKind::Conditional { condition, then, otherwise } => match constant(cx, condition)? {
            0 => constant(cx, otherwise),
            value => then.as_ref().map_or(Some(value), |then| constant(cx, then)),
        },
        ExprKind::Measure { kind: MeasureKind::Count, operand } => {
            let TypeOrExpr::Type(ty) = &**operand else { return None };
            let TypeRefKind::Named { name, .. } = ty.kind else { return None };
            Some(cx.scope.enumeration(lookup_type(cx, name.text)?.ty.tag()?)?.enumerators.len() as i64)
        }
        ExprKind::Operator { name, operands, .. } => operation(cx, name.text.as_str(), operands),
        ExprKind::Call { callee, arguments } if let ExprKind::Name(name) = callee.kind => {
            operation(cx, name.as_str(), arguments)
        }
        _ => None,
    }
}

fn operation(cx: &Context, operator: &str, operands: &[Expr]) -> Option<i64> {
    match operands {
        [operand] => unary(operator, constant(cx, operand)?),
        [left, right] => binary(operator, constant(cx, left)?, constant(cx, right)?),
        _ => None,
    }
}

fn unary(operator: &str, operand: i64) -> Option<i64> {
    match operator {
        "+?" => Some(operand),
        "-?" => operand.checked_neg(),
        "~?" => Some(!operand),
        "!?" => Some((operand == 0).into()),
        _ => None,
    }
}

fn binary(operator: &str, left: i64, right: i64) -> Option<i64> {
    match operator {
        "?+?" => left.checked_add(right),
        "?-?" => left.checked_sub(right),
        "?*?" => left.checked_mul(right),
        "?/?" => left.checked_div(right),
        "?%?" => left.checked_rem(right),
        "?<<?" => left.checked_shl(right.try_into().ok()?),
        "?>>?" => left.checked_shr(right.try_into().ok()?),
        "?&?" => Some(left & right),
        "?|?" => Some(left | right),
        "?^?" => Some(left ^ right),
        "?<?" => Some((left < right).into()),
        "?<=?" => Some((left <= right).into()),
        "?>?" => Some((left > right).into()),
        "?>=?" => Some((left >= right).into()),
        "?==?" => Some((left == right).into()),
        "?!=?" => Some((left != right).into()),
        _ => None,
    }
}

/// Whether an initializer needs no code to run. The compiler decides before it has resolved any name or operator.
pub(crate) fn is_static_value(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(literal) => literal_ty(literal).plain().is_some(),
        ExprKind::Measure { .. } | ExprKind::Offsetof { .. } | ExprKind::Missing => true,
        ExprKind::Address(operand) => matches!(operand.kind, ExprKind::Name(_) | ExprKind::Member { .. }),
        ExprKind::Cast { operand, .. } => is_static_value(operand),
        ExprKind::Comma(first, second) | ExprKind::Logical(_, first, second) => {
            is_static_value(first) && is_static_value(second)
        }
        ExprKind::Conditional { condition, then, otherwise } => {
            is_static_value(condition) && then.as_deref().is_none_or(is_static_value) && is_static_value(otherwise)
        }
        _ => false,
    }
}
