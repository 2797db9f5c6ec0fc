//! The constructors and destructors that the compiler calls without being asked.

use cfa_hir::{Place, Span};
use cfa_resolve::{Goal, Node, NodeId, Resolved, Value};
use cfa_types::scope::Operation;
use cfa_types::{Lifecycle, Origin, Signature, Ty, TyKind};

use crate::context::Context;
use crate::{DiagnosticKind, Role, Source, TemporaryFault};

/// Why a type lacks a lifecycle operation.
pub(crate) struct Missing {
    pub is_deleted: bool,
    /// Where the deleted function is declared.
    pub place: Option<Place>,
}

/// Resolves an operation on an object of this type, and returns why that fails, if it does.
pub(crate) fn missing_operation(cx: &mut Context, ty: Ty, operation: Operation) -> Option<Missing> {
    if ty.is_unknown() || ty.is_reference() || ty.is_pack() || cx.scope.has_trivial_lifecycle(ty) {
        return None;
    }
    let span = Span::default();
    let resolved = cx.silently(|cx| {
        super::resolve(cx, Role::Unevaluated, Goal::Any, |term| {
            let mut arguments = vec![term.object(ty, span)];
            if operation == Operation::Copy {
                arguments.push(term.fixed(Value::lvalue(ty.unqualified()), span));
            }
            term.call_statement(operation.lifecycle().name(), &arguments, span, None)
        })
    });
    let deleted = resolved.picks.first().map(|pick| pick.decl);
    let place = deleted.and_then(|decl| cx.scope.places(decl).next());
    (resolved.expr_type.has_failure && !resolved.is_too_complex)
        .then_some(Missing { is_deleted: deleted.is_some(), place })
}

/// Each argument that a call passes by value is copied to a temporary. That and the call's result are then destroyed.
pub(super) fn check_temporaries(cx: &mut Context, resolved: &Resolved, sources: &[Source]) {
    for (call, node) in (0..).map(NodeId).zip(&resolved.term.nodes) {
        let Node::Call { callee, arguments } = node else { continue };
        let Some(signature) = signature_with_temporaries(resolved, *callee) else { continue };
        let value = |node| resolved.value(node).map(|value| value.ty);
        let passed = arguments.iter().enumerate().filter_map(|(at, &argument)| match signature.parameters.get(at) {
            Some(parameter) if parameter.is_reference() => None,
            Some(_) => Some((argument, value(argument)?.without_references())),
            // The compiler copies no reference that is passed for `...`.
            None => Some((argument, value(argument)?)),
        });
        // The call's value may be an `inline` member of its result, which is not destroyed on its own.
        let is_result =
            |ty: &Ty| !signature.result.is_reference() && signature.result.tag().is_none_or(|it| ty.tag() == Some(it));
        for (node, ty) in passed.chain(value(call).filter(is_result).map(|ty| (call, ty))) {
            if matches!(ty.kind(), TyKind::Aggregate(..) | TyKind::Parameter(_)) && !ty.contents().variable {
                check_temporary(cx, ty, node == call, sources[node.index()].span);
            }
        }
    }
}

/// `span` counts from the start of the item.
fn check_temporary(cx: &mut Context, ty: Ty, is_result: bool, span: Span) {
    for &operation in &[Operation::Copy, Operation::Destroy][usize::from(is_result)..] {
        if let Some(Missing { is_deleted, place }) = missing_operation(cx, ty, operation) {
            let kind = DiagnosticKind::Temporary(TemporaryFault { ty, is_result, operation, is_deleted });
            return cx.error_in_item(span, kind, place);
        }
    }
}

/// The signature of a callee. Built-in functions, destructors and copy constructors get no temporaries.
fn signature_with_temporaries(resolved: &Resolved, callee: NodeId) -> Option<&'static Signature> {
    let decl = resolved.pick(callee).map(|pick| pick.decl);
    let signature = decl.map(|decl| decl.ty).or(resolved.value(callee).map(|value| value.ty))?.signature()?;
    let is_exempt = decl.is_some_and(|decl| match Lifecycle::of(decl.name) {
        _ if decl.is_intrinsic() || decl.origin == Origin::BuiltIn => true,
        Some(Lifecycle::Constructor) => is_copy(signature),
        lifecycle => lifecycle == Some(Lifecycle::Destructor),
    });
    // Tuples and packs regroup the arguments, so positions would not match.
    let regroups = signature.parameters.iter().any(|ty| ty.is_pack() || ty.as_tuple().is_some());
    (!is_exempt && !regroups).then_some(signature)
}

/// Whether a constructor takes one other object of its own type, by value.
pub(crate) fn is_copy(constructor: &Signature) -> bool {
    matches!(*constructor.parameters, [object, original] if object.referent().map(Ty::bare) == Some(original.bare()))
}
