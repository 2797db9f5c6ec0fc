//! The initial values that GCC can work out before the program runs.

use cfa_hir::{Expr, ExprKind, Quals, TypeRefKind};
use cfa_types::scope::{Entry, Overload};
use cfa_types::{Decl, DeclKind};

use crate::context::Context;
use crate::expressions::{Constant, evaluate};

/// Whether GCC certainly cannot work out an initial value, or the address that a reference is bound to.
pub(super) fn needs_run_time(cx: &mut Context, value: &Expr, is_bound: bool) -> bool {
    match &value.kind {
        ExprKind::Name(name) => match &cx.scope.overloads(*name)[..] {
            [Overload { decl, .. }] if decl.kind == DeclKind::Variable && !decl.ty.is_unknown() && !cx.is_blind => {
                if is_bound || decl.ty.element().is_some() {
                    decl.ty.is_reference() || is_automatic(cx, *decl)
                } else {
                    !decl.ty.quals().contains(Quals::CONST)
                }
            }
            _ => false,
        },
        ExprKind::Address(operand) => needs_run_time(cx, operand, true),
        ExprKind::Member { base, .. } if is_bound => needs_run_time(cx, base, true),
        ExprKind::Cast { ty, operand, .. } if !matches!(ty.kind, TypeRefKind::Reference(_)) => {
            needs_run_time(cx, operand, is_bound)
        }
        ExprKind::Operator { name, operands } if matches!(name.text.as_str(), "*?" | "-?" | "?+?" | "?[?]") => {
            operands.iter().any(|operand| needs_run_time(cx, operand, false))
        }
        ExprKind::Comma(_, second) => second.kind != ExprKind::Missing,
        ExprKind::Call { .. } => evaluate(cx, value) == Constant::NotConstant,
        _ => false,
    }
}

fn is_automatic(cx: &Context, decl: Decl) -> bool {
    cx.scope.link_of(decl).is_some_and(|link| match link.entry {
        Entry::Value(declared) => link.depth > 0 && declared.storage.is_none_or(|it| !it.is_static && !it.is_extern),
        _ => false,
    })
}
