//! The rules for the members of a struct or a union: their sizes, bit-fields and flexible arrays.

use cfa_hir::{Basic, Expr, ExprKind, Linkage, Literal, Quals, Span};
use cfa_syntax::Symbol;
use cfa_types::scope::{AggregateDefinition, Entry, Field, Key, Scope};
use cfa_types::{Length, TagKind, Ty, TyKind};

use super::{is_variably_modified, require_size};
use crate::context::Context;
use crate::expressions::{Constant, discarded, evaluate};
use crate::{
    BitFieldFault, ConstantNeed, DeclarationFault, DiagnosticKind, FlexibleArrayFault, Lifetime, Role, SizeNeed,
    TypeFault,
};

/// Returns the member's type, which is unknown if it has no size.
pub(super) fn check_member(cx: &mut Context, owner: &AggregateDefinition, ty: Ty, span: Span) -> Ty {
    if !cx.is_reporting() {
        return ty;
    }
    if owner.binder.is_none() && cx.function.is_none() && is_variably_modified(&cx.scope, ty) {
        cx.error(span, DiagnosticKind::InvalidType(TypeFault::VariableLength(Lifetime::FileScope)));
    }
    let element = ty.innermost_element();
    // With a sized type parameter, the compiler lays the members out itself, and asks less of them.
    let is_exempt =
        element.tag().is_none() && element.param().is_none() && owner.params().iter().any(|param| param.sized);
    if is_exempt || require_size(cx, element, SizeNeed::Member, span) { ty } else { Ty::unknown() }
}

/// Returns the width of a bit-field, if it is known and allowed.
pub(super) fn bit_field_width(cx: &mut Context, ty: Ty, width: &Expr, is_named: bool, span: Span) -> Option<u64> {
    if cx.is_reporting() && !matches!(width.kind, ExprKind::Literal(_)) {
        discarded(cx, Role::Operand, width);
    }
    let most = match ty.kind() {
        _ if ty.quals().contains(Quals::ATOMIC) => None,
        TyKind::Basic(Basic::Bool) => Some(1),
        TyKind::Basic(basic) if basic.is_integer() => Some(8 * u64::from(basic.as_on(cx.scope.data_model()).size())),
        TyKind::Enum(tag) if cx.scope.enumeration(*tag).is_some_and(|it| it.is_int_sized) => Some(32),
        TyKind::Enum(_) | TyKind::Zero | TyKind::One => Some(64),
        _ => None,
    };
    let is_floating = matches!(width.kind, ExprKind::Literal(Literal::Number(number)) if number.value().is_none());
    let (span, fault) = match (most, evaluate(cx, width)) {
        _ if ty.is_unknown() => return None,
        (None, _) => (span, DeclarationFault::BitField(BitFieldFault::NotInteger(ty))),
        (_, value) if is_floating || value == Constant::NotConstant => {
            (width.span, DeclarationFault::NotConstant(ConstantNeed::Width))
        }
        _ if let Some(name) = mangled_name(&cx.scope, width) => {
            (width.span, DeclarationFault::BitField(BitFieldFault::Name(name)))
        }
        (Some(most), Constant::Value(bits)) => match u64::try_from(bits) {
            Ok(bits) if (is_named.into()..=most).contains(&bits) => return Some(bits),
            _ => {
                let fault = BitFieldFault::Width { width: bits, least: is_named.into(), most, ty };
                (width.span, DeclarationFault::BitField(fault))
            }
        },
        _ => return None,
    };
    cx.error(span, DiagnosticKind::InvalidDeclaration(fault));
    None
}

/// The first name in a width that has Cforall's linkage. The compiler does not resolve a width, so GCC never finds it:
///
/// ```cfa
/// enum { BITS = 3 };
/// struct flags { int mode : BITS; };
/// ```
fn mangled_name(scope: &Scope, width: &Expr) -> Option<Symbol> {
    match &width.kind {
        ExprKind::Name(name) => match scope.newest(Key::Value(*name))?.entry {
            Entry::Value(declared) if declared.linkage == Linkage::Cforall => Some(*name),
            _ => None,
        },
        ExprKind::Operator { operands, .. } => operands.iter().find_map(|operand| mangled_name(scope, operand)),
        _ => None,
    }
}

pub(super) fn is_flexible(field: &Field) -> bool {
    matches!(field.ty.kind(), TyKind::Array(_, Length::Unspecified))
}

/// Checks the first member that is an array without a length. `span` is where it stands.
pub(super) fn check_flexible_array(cx: &mut Context, definition: &AggregateDefinition, span: Span) {
    let fields = definition.fields();
    let Some(index) = fields.iter().position(is_flexible) else { return };
    let fault = match definition.tag.kind {
        _ if definition.damaged || definition.params().iter().any(|param| param.sized) => return,
        TagKind::Union => FlexibleArrayFault::InUnion,
        _ if index + 1 < fields.len() => FlexibleArrayFault::NotLast,
        _ if fields[..index].iter().all(Field::is_padding) => FlexibleArrayFault::Alone,
        _ => return,
    };
    cx.error(span, DiagnosticKind::InvalidDeclaration(DeclarationFault::FlexibleArray(fault)));
}
