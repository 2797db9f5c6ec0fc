//! The rules for the signatures of operators, lifecycle functions, conversions, assertions and `mutex` functions.

use cfa_base::Rules;
use cfa_hir::{AggregateKind, Name};
use cfa_resolve::cycle_closed_by;
use cfa_syntax::Symbol;
use cfa_types::scope::{Key, Scope};
use cfa_types::{ConversionKind, Decl, Lifecycle, Signature, Ty, changes_its_object};

use crate::context::Context;
use crate::library::concurrency::{keyword_of, locks};
use crate::{ConversionFault, DeclarationFault, DiagnosticKind, SignatureFault, effort};

/// Checks that a declaration has a type that its name allows.
pub(super) fn check_name(cx: &mut Context, name: Name, ty: Ty) {
    if !cx.is_reporting() || ty.is_unknown() {
        return;
    }
    if is_conversion(&cx.scope, name.text)
        && let Some(fault) = ty.signature().and_then(conversion_fault)
    {
        cx.error(name.span, DiagnosticKind::InvalidDeclaration(DeclarationFault::Conversion(name.text, fault)));
    }
    if let Some(fault) = signature_fault(&cx.scope, name.text, ty) {
        cx.error(name.span, DiagnosticKind::InvalidDeclaration(DeclarationFault::Signature(name.text, fault)));
    }
}

pub(crate) fn check_assertion(cx: &mut Context, name: Name, ty: Ty) {
    check_name(cx, name, ty);
    if let Some(signature) = ty.signature()
        && signature.variadic
        && signature.parameters.iter().chain([&signature.result]).any(|ty| ty.param().is_some())
    {
        cx.error(name.span, DiagnosticKind::InvalidDeclaration(DeclarationFault::VariadicAssertion(name.text)));
    }
}

fn signature_fault(scope: &Scope, name: Symbol, ty: Ty) -> Option<SignatureFault> {
    let Some(signature) = ty.signature() else {
        return (name.is_operator() && !name.as_str().contains('`')).then_some(SignatureFault::OperatorNotFunction);
    };
    let first = signature.parameters.first().copied();
    let mut locked = signature.parameters.iter().copied().filter(|&ty| locks(ty));
    let is_shared = |object| matches!(keyword_of(scope, object), Some(AggregateKind::Monitor | AggregateKind::Thread));
    Some(match (Lifecycle::of(name), locked.clone().count()) {
        _ if changes_its_object(name) && !first.is_some_and(Ty::is_reference) => SignatureFault::ObjectNotByReference,
        (Some(Lifecycle::Constructor | Lifecycle::Destructor), _) if !signature.result.is_void() => {
            SignatureFault::ResultNotVoid
        }
        (Some(Lifecycle::Constructor), _) if first.is_some_and(locks) => SignatureFault::ConstructorLocks,
        (Some(Lifecycle::Destructor), 0) if first.is_some_and(is_shared) => SignatureFault::DestructorDoesNotLock,
        (Some(Lifecycle::Destructor), 2..) => SignatureFault::DestructorLocksSeveral,
        _ if locked.any(|ty| ty.reference_depth() != 1) => SignatureFault::MutexNotOnReference,
        _ => return None,
    })
}

/// Under the default rules the parser has already rejected the name of a conversion.
fn is_conversion(scope: &Scope, name: Symbol) -> bool {
    scope.rules() == Rules::Proposal && ConversionKind::of(name).is_some()
}

fn conversion_fault(signature: &Signature) -> Option<ConversionFault> {
    match *signature.parameters {
        [to, _] if !to.is_reference() => Some(ConversionFault::ResultNotByReference),
        [_, _] if !signature.result.is_void() => Some(ConversionFault::ResultNotVoid),
        [_, _] if !signature.variadic => None,
        _ => Some(ConversionFault::ParameterCount),
    }
}

/// Checks a conversion before it joins the scope.
pub(super) fn check_conversion_cycle(cx: &mut Context, name: Name, decl: Decl) {
    if is_conversion(&cx.scope, name.text)
        && cx.scope.link_of(decl).is_none()
        && cx.afford(effort::of_lookup(cx.scope.chain_length(Key::Value(name.text))))
        && let Some(cycle) = cycle_closed_by(decl, &cx.lookups())
    {
        let next = cycle.conversions().nth(1).and_then(|conversion| cx.scope.places(conversion.decl).next());
        cx.error_beside(name.span, DiagnosticKind::ConversionCycle(cycle), next);
    }
}
