//! `with`, which declares the members of an aggregate, or the enumerators of an enumeration, as plain names.

use cfa_hir::{Span, TypeOrExpr};
use cfa_resolve::Goal;
use cfa_types::scope::DeclaredValue;
use cfa_types::{Decl, DeclKind, Origin, Tag, Ty, TyKind};

use crate::context::Context;
use crate::types::lower_type;
use crate::{DiagnosticKind, Limit, Role, effort, expressions};

/// The most aggregates that are opened for one operand. `inline` members can double at each level, or lead in a circle.
const OPENING_LIMIT: usize = 256;

/// Returns the type of each operand of a `with`.
pub(super) fn operands(cx: &mut Context, operands: &[TypeOrExpr]) -> Vec<Ty> {
    let operand = |operand: &TypeOrExpr| match operand {
        TypeOrExpr::Type(ty) => lower_type(cx, ty),
        TypeOrExpr::Expr(expr) => {
            expressions::resolve(cx, Role::With, Goal::Openable, |term| term.expr(expr)).expr_type.ty
        }
    };
    operands.iter().map(operand).collect()
}

/// Runs `walk` in a block that declares what is inside these types. With no types, there is no block.
pub(super) fn open<'db>(cx: &mut Context<'db>, types: &[Ty], walk: impl FnOnce(&mut Context<'db>)) {
    if types.is_empty() {
        return walk(cx);
    }
    cx.in_block(|cx| {
        for &ty in types {
            match ty.without_references().kind() {
                TyKind::Enum(tag) => open_enumeration(cx, *tag),
                _ => open_operand(cx, ty),
            }
        }
        walk(cx);
    });
}

fn open_operand(cx: &mut Context, ty: Ty) {
    let mut opened = 0;
    open_aggregate(cx, ty, &mut opened);
    if opened > OPENING_LIMIT {
        cx.is_blind = true;
        cx.error(Span::FIRST_TOKEN, DiagnosticKind::Limit(Limit::InlineMembers { ty, most: OPENING_LIMIT }));
    }
}

fn open_aggregate(cx: &mut Context, ty: Ty, opened: &mut usize) {
    *opened += 1;
    let object = ty.without_references();
    cx.is_blind |= *object.kind() == TyKind::Unknown;
    let Some(definition) = object.tag().and_then(|tag| cx.scope.aggregate(tag)).cloned() else { return };
    cx.is_blind |= definition.damaged;
    if *opened > OPENING_LIMIT || !cx.afford(effort::of_copies(definition.fields().len())) {
        return;
    }
    let kind = DeclKind::Member { owner: definition.tag, references: ty.is_reference().into() };
    for field in definition.fields().iter().filter(|field| !field.is_padding()) {
        let ty = definition.field_ty(field, object);
        match field.name {
            Some(name) => cx.scope.declare(DeclaredValue::new(Decl::new(name, ty, kind, Origin::Written)), field.place),
            None => open_aggregate(cx, ty, opened),
        }
    }
}

fn open_enumeration(cx: &mut Context, tag: Tag) {
    let Some(definition) = cx.scope.enumeration(tag).cloned() else { return };
    if !cx.afford(effort::of_copies(definition.enumerators.len())) {
        return;
    }
    for &(decl, place) in &definition.enumerators {
        if let DeclKind::Enumerator { value, .. } = decl.kind {
            let shown = Decl::new(decl.name, decl.ty, DeclKind::Enumerator { value, hidden: false }, decl.origin);
            cx.scope.declare(DeclaredValue::new(shown), place);
        }
    }
}
