//! Which storage classes and function specifiers each kind of declaration may have.

use cfa_hir::{Group, Parameter, Quals, Span, Storage};
use cfa_types::{Ty, TyKind};

use crate::context::Context;
use crate::{DeclarationFault, DeclarationKind, DiagnosticKind};

pub(crate) fn check_parameter(cx: &mut Context, parameter: &Parameter) {
    let storage = parameter.storage;
    let refused = [
        (storage.is_static, "static"),
        (storage.is_extern, "extern"),
        (storage.is_auto, "auto"),
        (storage.is_thread_local, "_Thread_local"),
        (storage.is_inline, "inline"),
        (storage.is_noreturn, "_Noreturn"),
    ];
    refuse(cx, &refused, DeclarationKind::Parameter, parameter.span);
}

pub(super) fn check_variable(cx: &mut Context, storage: Storage, span: Span) {
    if cx.function.is_none() {
        refuse(
            cx,
            &[(storage.is_auto, "auto"), (storage.is_register, "register")],
            DeclarationKind::GlobalVariable,
            span,
        );
    } else if !storage.is_static && !storage.is_extern {
        refuse(cx, &[(storage.is_thread_local, "_Thread_local")], DeclarationKind::AutomaticVariable, span);
    }
}

/// `base` is the type that a group's specifiers name.
pub(super) fn check_restrict(cx: &mut Context, group: &Group, base: Ty) {
    let is_plain = matches!(base.kind(), TyKind::Basic(_) | TyKind::Aggregate(..)) && !group.storage.is_typedef;
    let is_restricted = is_plain && group.base.quals.contains(Quals::RESTRICT);
    refuse(cx, &[(is_restricted, "restrict")], DeclarationKind::NonPointer, group.span);
}

pub(super) fn check_function(cx: &mut Context, storage: Storage, has_body: bool, span: Span) {
    let is_nested = cx.function.is_some();
    let refused = [
        (storage.is_register, "register"),
        (storage.is_thread_local, "_Thread_local"),
        (storage.is_auto && !is_nested && !has_body, "auto"),
    ];
    refuse(cx, &refused, DeclarationKind::Function, span);
    if is_nested {
        let refused = [(storage.is_static, "static"), (storage.is_extern && has_body, "extern")];
        refuse(cx, &refused, DeclarationKind::NestedFunction, span);
    }
}

/// Reports the first of the keywords that is present.
fn refuse(cx: &mut Context, keywords: &[(bool, &'static str)], kind: DeclarationKind, span: Span) {
    if let Some(&(_, keyword)) = keywords.iter().find(|(is_present, _)| *is_present) {
        cx.error(span, DiagnosticKind::InvalidDeclaration(DeclarationFault::Specifier(keyword, kind)));
    }
}
