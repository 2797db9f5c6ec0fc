//! Declaring an object: whether it is initialized as in C, or by a constructor.

use cfa_hir::{Declarator, Definition, Designator, Expr, ExprKind, Group, Initializer, Name, Span, TypeRefKind};
use cfa_resolve::Goal;
use cfa_types::scope::Status;
use cfa_types::{Decl, Length, Lifecycle, Ty, TyKind};

use super::{declare, initialize_plainly};
use crate::context::Context;
use crate::expressions::{self, constant, is_static_value, type_of};
use crate::library::exceptions::vtable_object;
use crate::{DiagnosticKind, InitializerFault, Role};

/// An object that is being initialized.
#[derive(Clone, Copy)]
pub(crate) struct Object {
    pub ty: Ty,
    /// The span of the object's name, which is empty if it has none.
    pub name: Span,
    pub span: Span,
    /// The `=` or `{` that starts the initializer.
    pub token: Option<Span>,
    /// The object lives as long as the program.
    pub is_static: bool,
}

/// As in the compiler, the name is not yet in scope in its own initializer.
pub(super) fn declare_object(cx: &mut Context, name: Name, decl: Decl, group: &Group, declarator: &Declarator) {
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
        ty = vtable_object(cx, ty, storage.is_extern, initializer);
    } else if cx.is_reporting() && declarator.definition != Definition::Deleted {
        let span = Span { start: name.span.start, end: declarator.span.end.max(name.span.end) };
        let object = Object { ty, name: name.span, span, token, is_static: storage.is_static || cx.function.is_none() };
        if !storage.is_extern && !matches!(declarator.definition, Definition::Raw(_)) {
            initialize(cx, object, initializer);
        } else if let Some(initializer) = initializer {
            initialize_plainly(cx, ty, initializer);
        }
    }
    let status = match declarator.definition {
        Definition::Deleted => Status::Deleted,
        _ if storage.is_extern => Status::Declared,
        _ => Status::Defined,
    };
    declare(cx, name, Decl::new(decl.name, ty, decl.kind, decl.origin), status);
}

/// Returns the type of the literal, which is complete.
pub(crate) fn compound_literal(cx: &mut Context, ty: Ty, value: &Initializer, is_raw: bool, span: Span) -> Ty {
    let ty = completed(ty, Some(value));
    if is_raw {
        initialize_plainly(cx, ty, value);
    } else {
        let object = Object { ty, name: span.at_start(), span, token: None, is_static: cx.function.is_none() };
        initialize(cx, object, Some(value));
    }
    ty
}

/// An array takes a missing length from its initializer.
fn completed(ty: Ty, initializer: Option<&Initializer>) -> Ty {
    match (ty.kind(), initializer) {
        (TyKind::Array(element, Length::Unspecified), Some(Initializer::List { elements, .. })) => {
            element.array(Length::Known(elements.len() as u64))
        }
        _ => ty,
    }
}

pub(crate) fn initialize(cx: &mut Context, object: Object, initializer: Option<&Initializer>) {
    let ty = object.ty;
    // The compiler reads `0` as the first enumerator here.
    if let (TyKind::Enum(_), Some(Initializer::Single(value))) = (ty.kind(), initializer)
        && !ty.is_c_enum()
        && matches!(value.kind, ExprKind::Literal(_))
        && constant(cx, value) == Some(0)
    {
        return;
    }
    let runs_code = object.is_static && !values(initializer).into_iter().all(is_static_value);
    let has_lifecycle = !(ty.is_unknown() || ty.is_reference() || ty.is_pack() || *ty.kind() == TyKind::VaList);
    let is_managed = has_lifecycle && cx.scope.is_managed(ty);
    let is_constructed = is_managed || has_lifecycle && runs_code;
    match initializer {
        None if !is_constructed => return,
        Some(initializer) if !is_constructed => return initialize_plainly(cx, ty, initializer),
        Some(initializer) if let Some(fault) = constructor_fault(ty, initializer) => {
            cx.error(object.span, DiagnosticKind::InvalidInitializer(fault));
            return initialize_plainly(cx, ty, initializer);
        }
        _ => construct(cx, object, initializer),
    }
    let element = ty.innermost_element();
    // An unmanaged number has C's own destructor, which cannot fail.
    if is_managed || element.as_basic().is_none() {
        expressions::resolve(cx, Role::Destruction(object.name), Goal::Any, |term| {
            let target = term.object(element, object.name);
            term.call_statement(Lifecycle::Destructor.name(), &[target], object.name, None)
        });
    }
}

fn construct(cx: &mut Context, object: Object, initializer: Option<&Initializer>) {
    let TyKind::Array(element, length) = object.ty.kind() else {
        expressions::resolve(cx, Role::Construction(object.name), Goal::Any, |term| {
            let mut arguments = vec![term.object(object.ty, object.name)];
            arguments.extend(values(initializer).into_iter().map(|value| term.expr(value)));
            term.call_statement(Lifecycle::Constructor.name(), &arguments, object.span, object.token)
        });
        return;
    };
    let elements = match initializer {
        Some(Initializer::List { elements, .. }) => &elements[..],
        Some(single) => return initialize_plainly(cx, object.ty, single),
        None => &[],
    };
    let element = Object { ty: *element, token: None, ..object };
    for given in elements {
        let (Initializer::Single(Expr { span, .. }) | Initializer::List { span, .. }) = given.value;
        construct(cx, Object { name: span.at_start(), span, ..element }, Some(&given.value));
    }
    if *length != Length::Known(elements.len() as u64) && *length != Length::Unspecified {
        construct(cx, element, None);
    }
}

/// What keeps an initializer from becoming the arguments of a constructor.
fn constructor_fault(ty: Ty, initializer: &Initializer) -> Option<InitializerFault> {
    if has_designators(initializer) {
        return Some(InitializerFault::Designators);
    }
    let dimensions = std::iter::successors(ty.element(), |ty| ty.element()).count();
    (depth(initializer) > dimensions + 1).then_some(InitializerFault::NestedBraces)
}

/// Whether an initializer has designators. Enumerators as array indexes do not count.
fn has_designators(initializer: &Initializer) -> bool {
    let Initializer::List { elements, .. } = initializer else { return false };
    elements.iter().any(|element| match &element.designators[..] {
        [] | [Designator::Index(Expr { kind: ExprKind::Name(_), .. })] => has_designators(&element.value),
        _ => true,
    })
}

fn depth(initializer: &Initializer) -> usize {
    match initializer {
        Initializer::Single(_) => 0,
        Initializer::List { elements, .. } => 1 + elements.iter().map(|it| depth(&it.value)).max().unwrap_or(0),
    }
}

/// The expressions in an initializer, in order.
fn values(initializer: Option<&Initializer>) -> Vec<&Expr> {
    let (mut values, mut pending) = (Vec::new(), Vec::from_iter(initializer));
    while let Some(initializer) = pending.pop() {
        match initializer {
            Initializer::Single(value) => values.push(value),
            Initializer::List { elements, .. } => pending.extend(elements.iter().rev().map(|element| &element.value)),
        }
    }
    values
}
