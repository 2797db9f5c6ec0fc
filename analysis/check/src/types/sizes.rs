//! The places where a type must have a size, and where an array's length must be a constant.

use cfa_hir::{Group, Span, TypeOrExpr};
use cfa_types::scope::{Key, Scope};
use cfa_types::{Length, Tag, Ty, TyKind, UniqueLength};

use super::layout::is_variable;
use super::lower_operand;
use crate::context::Context;
use crate::{DiagnosticKind, SizeNeed, TypeFault, Undeclared};

/// What becomes of the array types in a declaration, on their way to GCC.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum ArraySite {
    #[default]
    Plain,
    /// The compiler drops a typedef, so its faults show only where it is used.
    Typedef,
    /// The compiler moves a local's lengths into variables, so even `int cells[-1];` compiles.
    Local,
}

/// Reads a group with [`ArraySite`] set for it.
pub(crate) fn with_site<'db, T>(cx: &mut Context<'db>, group: &Group, read: impl FnOnce(&mut Context<'db>) -> T) -> T {
    let site = match group.storage {
        storage if storage.is_typedef => ArraySite::Typedef,
        storage if cx.function.is_some() && !storage.is_static => ArraySite::Local,
        _ => ArraySite::Plain,
    };
    let outer = std::mem::replace(&mut cx.types.site, site);
    let result = read(cx);
    cx.types.site = outer;
    result
}

/// The type that `sizeof` or `alignof` is applied to. GCC lets both measure `void` and functions.
pub(crate) fn measured_type(cx: &mut Context, operand: &TypeOrExpr, span: Span) -> Ty {
    let ty = lower_operand(cx, operand);
    let measured = ty.without_references();
    if !measured.is_void() && measured.as_function().is_none() {
        require_size(cx, measured, SizeNeed::Measure, span);
    }
    ty
}

/// Reports a type that has no size, and returns whether it has one.
pub(crate) fn require_size(cx: &mut Context, ty: Ty, need: SizeNeed, span: Span) -> bool {
    let kind = match ty.kind() {
        _ if !cx.is_reporting() || ty.is_unknown() => return true,
        TyKind::Tuple(elements) => return elements.iter().all(|&element| require_size(cx, element, need, span)),
        // An instance of a generic type is laid out by a later pass, which has seen the whole file.
        TyKind::Aggregate(_, arguments) if !arguments.is_empty() => return true,
        TyKind::Aggregate(tag, _) | TyKind::Enum(tag) if is_undefined(&cx.scope, ty) => {
            report_undefined(cx, *tag, need, span);
            return false;
        }
        // The compiler passes values of a type variable, and arrays of them, by their addresses.
        TyKind::Parameter(param)
            if param.sized || matches!(need, SizeNeed::Parameter | SizeNeed::Result | SizeNeed::Element) =>
        {
            return true;
        }
        TyKind::Void | TyKind::Function(_) | TyKind::Parameter(_) | TyKind::Array(_, Length::Unspecified) => {
            DiagnosticKind::InvalidType(TypeFault::NoSize(ty, need))
        }
        _ => return true,
    };
    cx.error(span, kind);
    false
}

/// Whether a type is a tag whose body has not been seen.
pub(crate) fn is_undefined(scope: &Scope, ty: Ty) -> bool {
    match ty.kind() {
        TyKind::Aggregate(tag, _) => scope.aggregate(*tag).is_some_and(|it| it.members.is_none()),
        TyKind::Enum(tag) if ty.is_c_enum() && scope.enumeration(*tag).is_none() => {
            tag.name.and_then(|name| scope.newest(Key::Tag(name))?.entry.tag()) == Some(*tag)
        }
        _ => false,
    }
}

pub(crate) fn report_undefined(cx: &mut Context, tag: Tag, need: SizeNeed, span: Span) {
    let namesake = tag.name.and_then(|name| cx.scope.chain(Key::Tag(name)).nth(1)?.entry.tag());
    let (ty, nested) = (Ty::of_tag(tag, []), namesake.filter(|other| other.parent.is_some()));
    let declared = cx.scope.place_of_tag(nested.unwrap_or(tag));
    cx.error_beside(span, DiagnosticKind::Undeclared(Undeclared::Definition { ty, need, nested }), declared);
}

/// Reports an array type that GCC would refuse, and returns whether it is sound.
pub(super) fn check_array(cx: &mut Context, element: Ty, length: Length, span: Span) -> bool {
    match (length, cx.types.site) {
        (Length::Unspecified, _) | (_, ArraySite::Typedef) => true,
        (Length::Known(length) | Length::Unique(UniqueLength { value: Some(length), .. }), ArraySite::Plain)
            if length.cast_signed() < 0 =>
        {
            cx.error(span, DiagnosticKind::InvalidType(TypeFault::NegativeLength(length.cast_signed())));
            false
        }
        _ => require_size(cx, element, SizeNeed::Element, span),
    }
}

/// Checks the arrays that a typedef's name stands for.
pub(super) fn check_alias(cx: &mut Context, ty: Ty, span: Span) -> bool {
    if !cx.is_reporting() || !ty.contents().loose {
        return true;
    }
    levels(ty).all(|ty| match *ty.kind() {
        TyKind::Array(element, length) => check_array(cx, element, length, span),
        _ => true,
    })
}

/// Whether a type is, or points to, an array whose length is certainly not constant.
pub(crate) fn is_variably_modified(scope: &Scope, ty: Ty) -> bool {
    levels(ty).any(|ty| matches!(ty.kind(), TyKind::Array(_, length) if is_variable(scope, *length)))
}

/// A type, and the types that its pointers, references and arrays lead to.
fn levels(ty: Ty) -> impl Iterator<Item = Ty> {
    std::iter::successors(Some(ty), |ty| ty.pointee().or(ty.referent()).or(ty.element()))
}
