//! Declaring a variable: the type that it must have, and how its initializer is read.

use cfa_hir::{
    ArrayLength, Declaration, Declarator, Definition, ExprKind, Group, Initializer, ItemId, ItemKind, ItemTree, Name,
    Part, Span, Storage, TypeRef, TypeRefKind,
};
use cfa_syntax::Symbol;
use cfa_types::scope::{DeclaredValue, Status};
use cfa_types::{Decl, Length, Ty, TyKind};
use rustc_hash::FxHashSet;

use super::objects::{Object, completed, construct_object, initialize};
use super::{declare_value, initialize_plainly, initialize_statically};
use crate::context::Context;
use crate::expressions::type_of;
use crate::library::exceptions::vtable_object;
use crate::types::{has_variable_length, is_undefined, is_variably_modified, report_undefined, require_size};
use crate::{DiagnosticKind, InitializerFault, Lifetime, SizeNeed, TypeFault};

/// What may yet define a tag. A variable at file scope with no initializer needs its type only by the end of the file.
#[derive(Default)]
pub(super) struct LaterTags {
    defined: FxHashSet<Symbol>,
    last_header: Option<ItemId>,
}

impl LaterTags {
    pub fn new(items: &ItemTree) -> LaterTags {
        let mut later = LaterTags::default();
        for (id, item) in items.iter() {
            match &item.kind {
                ItemKind::Header(_) => later.last_header = Some(id),
                ItemKind::Declaration(Declaration::Group(group)) => later.defined.extend(defined_tag(&group.base)),
                _ => {}
            }
        }
        later
    }
}

fn defined_tag(ty: &TypeRef) -> Option<Symbol> {
    match &ty.kind {
        TypeRefKind::Aggregate(aggregate) if aggregate.members.is_some() => Some(aggregate.name?.text),
        TypeRefKind::Enum(enumeration) if enumeration.enumerators.is_some() => Some(enumeration.name?.text),
        _ => None,
    }
}

/// As in the compiler, the name is not yet in scope in its own initializer.
pub(super) fn declare_variable(cx: &mut Context, name: Name, decl: Decl, group: &Group, declarator: &Declarator) {
    let storage = cx.items.storage(group.storage);
    let (token, initializer) = match &declarator.definition {
        Definition::Constructed { token, initializer } => (Some(*token), Some(initializer)),
        Definition::Raw(initializer) => (None, Some(initializer)),
        _ => (None, None),
    };
    let mut ty = completed(decl.ty, initializer);
    if let (TypeRefKind::Auto, Some(Initializer::Single(value))) = (&group.base.kind, initializer) {
        ty = type_of(cx, value).without_references().decayed().unqualified();
    } else if matches!(group.base.kind, TypeRefKind::Vtable(_)) && declarator.ty.kind == TypeRefKind::Base {
        ty = vtable_object(cx, ty, name.span, storage.is_extern, initializer);
    } else if cx.is_reporting() && declarator.definition != Definition::Deleted {
        check_lengths(cx, ty, &declarator.ty, storage, name.span);
        if !check_size(cx, ty, storage, initializer.is_some(), name.span) {
            ty = Ty::unknown();
        }
        let span = Span { start: name.span.start, end: declarator.span.end.max(name.span.end) };
        let object = Object { ty, name: name.span, span, token, is_static: storage.is_static || cx.function.is_none() };
        initialize_variable(cx, object, declarator, storage, initializer);
    }
    let status = match declarator.definition {
        Definition::Deleted => Status::Deleted,
        _ if storage.is_extern => Status::Declared,
        _ => Status::Defined,
    };
    let declared = DeclaredValue::new(Decl::new(decl.name, ty, decl.kind, decl.origin));
    let (storage, has_initializer) = (Some(storage), initializer.is_some());
    declare_value(cx, name, DeclaredValue { status, storage, has_initializer, ..declared });
}

fn initialize_variable(
    cx: &mut Context,
    object: Object,
    written: &Declarator,
    storage: Storage,
    initializer: Option<&Initializer>,
) {
    let is_raw = storage.is_extern || matches!(written.definition, Definition::Raw(_));
    let Some(initializer) = initializer else {
        if !is_raw {
            initialize(cx, object, None);
        }
        return;
    };
    let is_text = matches!(initializer, Initializer::Single(value) if matches!(value.kind, ExprKind::Literal(_)));
    let is_computed = has_computed_length(cx, object.ty, &written.ty);
    let fault = match is_raw {
        true if storage.is_extern && cx.function.is_some() => InitializerFault::LocalExtern,
        true if is_computed && !is_text => InitializerFault::ComputedLength,
        true if object.is_static => return initialize_statically(cx, object.ty, initializer),
        true => return initialize_plainly(cx, object.ty, initializer),
        false if is_computed => return construct_object(cx, object, Some(initializer)),
        false => return initialize(cx, object, Some(initializer)),
    };
    cx.error(object.span, DiagnosticKind::InvalidInitializer(fault));
    initialize_plainly(cx, object.ty, initializer);
}

/// Whether the compiler takes an array for one of variable length, and so constructs each of its elements. Any
/// operator in a length is enough: `int pair[1 + 1] = { 1, 2 };`.
fn has_computed_length(cx: &Context, ty: Ty, written: &TypeRef) -> bool {
    let is_computed =
        |length: &ArrayLength| matches!(length, ArrayLength::Given(it) if matches!(it.kind, ExprKind::Operator { .. }));
    !ty.is_unknown() && written.lengths().any(is_computed) || has_variable_length(&cx.scope, ty)
}

/// Reports a variable whose type has no size, and returns whether it has one, or needs none yet.
fn check_size(cx: &mut Context, ty: Ty, storage: Storage, has_initializer: bool, span: Span) -> bool {
    let is_tentative = cx.function.is_none() && !has_initializer;
    match *ty.kind() {
        TyKind::Array(element, Length::Unspecified) if storage.is_extern || is_tentative || has_initializer => {
            require_size(cx, element, SizeNeed::Element, span)
        }
        TyKind::Array(element, Length::Known(_)) if has_initializer => {
            require_size(cx, element, SizeNeed::Element, span)
        }
        _ if storage.is_extern && !has_initializer => true,
        TyKind::Aggregate(tag, _) | TyKind::Enum(tag) if is_tentative && is_undefined(&cx.scope, ty) => {
            let LaterTags { defined, last_header } = &cx.items.later;
            let may_follow = cx.position.part != Part::Main || *last_header > Some(cx.position.item);
            let is_defined_later = may_follow || tag.name.is_some_and(|name| defined.contains(&name));
            if !is_defined_later {
                report_undefined(cx, tag, SizeNeed::Object, span);
            }
            is_defined_later
        }
        _ => require_size(cx, ty, SizeNeed::Object, span),
    }
}

fn check_lengths(cx: &mut Context, ty: Ty, written: &TypeRef, storage: Storage, span: Span) {
    let fault = match cx.function {
        _ if written.lengths().any(|length| *length == ArrayLength::Variable) => TypeFault::Star,
        None if is_variably_modified(&cx.scope, ty) => TypeFault::VariableLength(Lifetime::FileScope),
        _ if storage.is_extern && is_variably_modified(&cx.scope, ty) => TypeFault::VariableLength(Lifetime::Extern),
        _ if storage.is_static && has_variable_length(&cx.scope, ty) => TypeFault::VariableLength(Lifetime::Static),
        _ => return,
    };
    cx.error(span, DiagnosticKind::InvalidType(fault));
}
