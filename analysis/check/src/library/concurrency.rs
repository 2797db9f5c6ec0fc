//! What `generator`, `coroutine`, `monitor` and `thread` add to a struct, and what `mutex` and `waituntil` call.

use cfa_hir::{AggregateKind, Expr, Quals, Span};
use cfa_resolve::{Goal, Resolved, Value};
use cfa_syntax::{Symbol, sym};
use cfa_types::prelude::{Keyword, keyword};
use cfa_types::scope::{AggregateDefinition, Field, Scope};
use cfa_types::{Decl, Lifecycle, Signature, Ty};

use super::exceptions::virtual_table_field;
use super::{generate_function, generate_variable, library_tag};
use crate::context::Context;
use crate::types::Local;
use crate::{ConcurrencyFault, DeclarationFault, DiagnosticKind, Feature, Role, expressions};

/// The library's struct that holds the state of a concurrent type.
fn descriptor(scope: &Scope, keyword: &Keyword) -> Option<Ty> {
    let tag = library_tag(scope, keyword.descriptor)?;
    scope.aggregate(tag)?.members.is_some().then(|| Ty::of_tag(tag, []))
}

/// The member that a keyword puts before the user's own.
pub(crate) fn hidden_field(cx: &mut Context, definition: &AggregateDefinition, span: Span) -> Option<Field> {
    if definition.keyword == AggregateKind::Exception {
        return Some(virtual_table_field(cx, definition, span));
    }
    let keyword = keyword(definition.keyword)?;
    let descriptor = descriptor(&cx.scope, &keyword);
    let has_support = keyword.cancellation.is_none_or(|(_, vtable)| library_tag(&cx.scope, vtable).is_some());
    if descriptor.is_none() || !has_support {
        cx.error(span, DiagnosticKind::NeedsHeader(Feature::Keyword(definition.keyword)));
    }
    let ty = descriptor.unwrap_or(Ty::unknown());
    Some(Field { name: Some(keyword.field), ty, is_bit_field: false, place: Some(cx.place(span)) })
}

pub(crate) fn declare_accessors(cx: &mut Context, definition: &AggregateDefinition) {
    let Some(keyword) = keyword(definition.keyword) else { return };
    let (tag, ty, binder) = (definition.tag, definition.own_ty(), definition.binder);
    let method = |result| Signature { binder, ..Signature::new([ty.reference()], result) };
    let descriptor = descriptor(&cx.scope, &keyword).unwrap_or(Ty::unknown());
    generate_function(cx, tag, keyword.accessor, method(descriptor.pointer()));
    let is_monitor = definition.keyword == AggregateKind::Monitor;
    let names: &[Symbol] = if is_monitor { &[sym!("lock"), sym!("unlock")] } else { &[sym!("main")] };
    for &name in names {
        generate_function(cx, tag, name, method(Ty::void()));
    }
    let instance = |name| Some(Ty::of_tag(library_tag(&cx.scope, name)?, [ty]));
    if let Some((exception, vtable)) = keyword.cancellation
        && let Some((exception, vtable)) = instance(exception).zip(instance(vtable))
    {
        let vtable = vtable.qualified(Quals::CONST).reference();
        let signature = Signature { binder, ..Signature::new([exception.pointer()], vtable) };
        generate_function(cx, tag, sym!("get_exception_vtable"), signature);
        // A variable cannot be polymorphic, so nothing satisfies this assertion for a generic type.
        if binder.is_none() {
            generate_variable(cx, tag, sym!("_default_vtable"), vtable);
        }
    }
}

/// The keyword that declared the type which a parameter refers to.
pub(crate) fn keyword_of(scope: &Scope, parameter: Ty) -> Option<AggregateKind> {
    Some(scope.aggregate(parameter.referent()?.tag()?)?.keyword)
}

pub(crate) fn locks(parameter: Ty) -> bool {
    parameter.quals().contains(Quals::MUTEX)
}

/// A body starts by locking the monitor of each `mutex` parameter.
pub(crate) fn lock_parameters(cx: &mut Context, parameters: &[Local]) {
    for &Local { decl, place } in parameters.iter().filter(|local| locks(local.decl.ty)) {
        let span = Span { start: place.span.start - cx.position.base, end: place.span.end - cx.position.base };
        if library_tag(&cx.scope, sym!("monitor$")).is_none() {
            cx.error(span, DiagnosticKind::NeedsHeader(Feature::MutexParameter));
            continue;
        }
        let monitor = cx.silently(|cx| {
            expressions::resolve(cx, Role::Operand, Goal::Any, |term| {
                let object = term.fixed(Value::lvalue(decl.ty), span);
                term.call(sym!("get_monitor"), &[object], span, None)
            })
        });
        if monitor.expr_type.has_failure {
            let fault = DeclarationFault::NotAMonitor(decl.ty.without_references());
            cx.error(span, DiagnosticKind::InvalidDeclaration(fault));
        }
    }
}

/// A `waituntil` clause binds a reference to its resource, of the type that the library names for it.
pub(crate) fn await_resource(cx: &mut Context, resource: &Expr) {
    let chooser = sym!("__CFA_select_get_type");
    if !cx.scope.declares(chooser) {
        cx.error(resource.span, DiagnosticKind::NeedsHeader(Feature::Waituntil));
    }
    let chosen = silent_call(cx, chooser, resource);
    match chosen.expr_type.discarded {
        ty if ty.is_unknown() => loose_operand(cx, resource, chosen, chooser, ConcurrencyFault::NotAwaitable),
        ty => _ = expressions::initial_value(cx, resource, &[ty.reference()]),
    }
}

/// A `mutex` statement hands each operand to a function of the library that asserts `lock` and `unlock`.
pub(crate) fn lock_operand(cx: &mut Context, operand: &Expr) {
    let taker = sym!("__get_mutexstmt_lock_ptr");
    let taken = silent_call(cx, taker, operand);
    loose_operand(cx, operand, taken, taker, ConcurrencyFault::NotALock);
}

fn silent_call<'db>(cx: &mut Context<'db>, function: Symbol, operand: &Expr) -> &'db Resolved {
    cx.silently(|cx| {
        expressions::resolve(cx, Role::Unevaluated, Goal::Any, |term| {
            let argument = term.expr(operand);
            term.call_statement(function, &[argument], operand.span, None)
        })
    })
}

/// Resolves an operand on its own, and reports it if it is sound but the library's `function` did not take it.
fn loose_operand(
    cx: &mut Context,
    operand: &Expr,
    call: &Resolved,
    function: Symbol,
    fault: fn(Ty) -> ConcurrencyFault,
) {
    let ty = expressions::discarded(cx, Role::Loose, operand).discarded.without_references();
    if call.expr_type.has_failure
        && cx.scope.declares(function)
        && !ty.is_unknown()
        && ty.as_tuple().is_none()
        && !cx.is_blind
    {
        cx.error(operand.span, DiagnosticKind::InvalidConcurrency(fault(ty)));
    }
}

/// Whether a function's body starts by declaring the guard that a `mutex` statement declares too.
pub(crate) fn has_guard(function: Decl) -> bool {
    let parameters = function.ty.signature().map_or(&[][..], |signature| &signature.parameters);
    function.name != Lifecycle::Destructor.name() && parameters.iter().any(|&ty| locks(ty))
}

/// Checks the definition of the `main` of a generator, a coroutine or a thread.
pub(crate) fn check_main(cx: &mut Context, function: Decl) -> Option<()> {
    let signature = function.ty.signature().filter(|_| function.name == sym!("main"))?;
    let &[parameter] = &*signature.parameters else { return None };
    let object = parameter.without_references();
    let keyword = cx.scope.aggregate(object.tag()?)?.keyword;
    let fault = match keyword {
        // References are not mangled, so this has the C name of the prototype that the keyword declares.
        AggregateKind::Generator | AggregateKind::Coroutine | AggregateKind::Thread
            if parameter.reference_depth() != 1
                && signature.result.is_void()
                && signature.binder.is_none()
                && object.quals().is_empty() =>
        {
            ConcurrencyFault::MainWithoutReference(keyword, object)
        }
        _ if parameter.reference_depth() != 1 => return None,
        AggregateKind::Generator if !signature.result.is_void() => ConcurrencyFault::GeneratorMainResult,
        // The compiler defines a virtual table beside this `main`, for the parameter's type just as it is written.
        AggregateKind::Coroutine | AggregateKind::Thread if cx.scope.aggregate(object.tag()?)?.binder.is_some() => {
            ConcurrencyFault::GenericMain(keyword)
        }
        AggregateKind::Coroutine | AggregateKind::Thread if !object.quals().without(Quals::MUTEX).is_empty() => {
            ConcurrencyFault::QualifiedMain(keyword)
        }
        _ => return None,
    };
    let name = cx.scope.link_of(function)?.place?;
    cx.error_in_item(name.span, DiagnosticKind::InvalidConcurrency(fault), None);
    Some(())
}
