//! Initializing an object: as in C, or by a constructor.

use cfa_hir::{Designator, Expr, ExprKind, Initializer, Literal, Span};
use cfa_resolve::Goal;
use cfa_types::{Length, Lifecycle, Ty, TyKind};

use super::{initialize_plainly, initialize_statically};
use crate::context::Context;
use crate::expressions::{self, constant, is_static_value, literal_ty};
use crate::types::{has_variable_length, require_size};
use crate::{DiagnosticKind, InitializerFault, Role, SizeNeed};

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

/// Returns the type of the literal, which is complete.
pub(crate) fn compound_literal(cx: &mut Context, ty: Ty, value: &Initializer, is_raw: bool, span: Span) -> Ty {
    let ty = completed(ty, Some(value));
    let ty = if require_size(cx, ty.innermost_element(), SizeNeed::Object, span) { ty } else { Ty::unknown() };
    if is_raw {
        initialize_plainly(cx, ty, value);
    } else {
        let object = Object { ty, name: span.at_start(), span, token: None, is_static: cx.function.is_none() };
        initialize(cx, object, Some(value));
    }
    ty
}

/// An array takes a missing length from its initializer. Unlike C, the compiler only counts the values in the braces,
/// so `int a[] = { [5] = 1 };` has one element.
pub(super) fn completed(ty: Ty, initializer: Option<&Initializer>) -> Ty {
    match (ty.kind(), initializer) {
        (TyKind::Array(element, Length::Unspecified), Some(Initializer::List { elements, .. })) => {
            element.array(Length::Known(elements.len() as u64))
        }
        (TyKind::Array(element, Length::Unspecified), Some(Initializer::Single(value)))
            if let ExprKind::Literal(literal) = &value.kind
                && let Some(TyKind::Array(_, length)) = literal_ty(literal).plain().map(Ty::kind) =>
        {
            element.array(*length)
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
    let runs_code = object.is_static && !initializer.is_none_or(is_static)
        || initializer.is_some() && has_variable_length(&cx.scope, ty);
    let has_lifecycle = !(ty.is_unknown() || ty.is_reference() || ty.is_pack() || *ty.kind() == TyKind::VaList);
    match initializer {
        _ if has_lifecycle && (runs_code || cx.scope.is_managed(ty)) => construct_object(cx, object, initializer),
        Some(initializer) if object.is_static => initialize_statically(cx, ty, initializer),
        Some(initializer) => initialize_plainly(cx, ty, initializer),
        None => {}
    }
}

/// Whether an initializer needs no code to run. To the compiler, the name in a designator such as `.x` needs some.
fn is_static(initializer: &Initializer) -> bool {
    let is_static_designator = |designator: &Designator| match designator {
        Designator::Index(index) => {
            matches!(index.kind, ExprKind::Name(_) | ExprKind::Qualified { .. }) || is_static_value(index)
        }
        _ => false,
    };
    match initializer {
        Initializer::Single(value) => is_static_value(value),
        Initializer::List { elements, .. } => {
            elements.iter().all(|it| it.designators.iter().all(is_static_designator) && is_static(&it.value))
        }
    }
}

/// Resolves the calls of an object's constructor and destructor.
pub(super) fn construct_object(cx: &mut Context, object: Object, initializer: Option<&Initializer>) {
    let ty = object.ty;
    if let Some(initializer) = initializer
        && let Some(fault) = constructor_fault(ty, initializer)
    {
        cx.error(object.span, DiagnosticKind::InvalidInitializer(fault));
        let mark = cx.report.diagnostics.len();
        initialize_plainly(cx, ty, initializer);
        return cx.report.diagnostics.truncate(mark);
    }
    construct(cx, object, initializer);
    let element = ty.innermost_element();
    // An unmanaged number has C's own destructor, which cannot fail.
    if cx.scope.is_managed(ty) || element.as_basic().is_none() {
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
        Some(_) => return construct(cx, Object { ty: *element, ..object }, initializer),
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
    match initializer {
        _ if depth(initializer) > dimensions + 1 => Some(InitializerFault::NestedBraces),
        Initializer::Single(Expr { kind: ExprKind::Literal(Literal::String(_)), .. })
            if ty.element().is_some_and(Ty::is_integer) =>
        {
            Some(InitializerFault::ComputedLength)
        }
        _ => (dimensions > 1 && !values(Some(initializer)).is_empty()).then_some(InitializerFault::SeveralDimensions),
    }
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
