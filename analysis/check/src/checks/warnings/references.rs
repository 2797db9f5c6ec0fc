//! References to objects that will not last.

use cfa_hir::Quals;
use cfa_resolve::{CastManner, Node, NodeId};
use cfa_types::{Ty, TyKind};
use rustc_hash::FxHashSet;

use super::flow::Local;
use super::{Body, Warnings, local_name, nodes, picked};
use crate::{Binding, FullExpr, Role, Warning};

pub(super) fn references_to_temporaries(body: &Body, warnings: &mut Warnings) {
    for expr in body.sound_exprs().filter(|expr| expr.role != Role::Loose) {
        let mut bind = |reference: Ty, value: NodeId, binding| {
            if reference.is_reference() && makes_temporary(expr, reference, value, binding) {
                let declared = match binding {
                    Binding::Parameter(function) => expr.scope.places(function).next(),
                    _ => None,
                };
                warnings.add(expr.source(value).span, Warning::TemporaryReference(binding, reference), declared);
            }
        };
        for (id, node) in nodes(expr) {
            match node {
                Node::Cast(_, ty, value) if expr.role == Role::Return && id == expr.resolved.term.root() => {
                    bind(*ty, *value, Binding::Result);
                }
                Node::Cast(CastManner::Explicit, ty, value) => bind(*ty, *value, Binding::Other),
                Node::Initialize(types, value) if let [ty] = types[..] => bind(ty, *value, Binding::Other),
                Node::Call { callee, arguments } => {
                    let Some(function) = picked(expr, *callee).filter(|it| !it.is_intrinsic()) else { continue };
                    let parameters = function.ty.signature().map_or(&[][..], |signature| &signature.parameters);
                    // A tuple on either side may stand for several of the other.
                    let is_single = |ty: Ty| ty.without_references().as_tuple().is_none();
                    let pairs = parameters.iter().zip(arguments).take_while(|&(&parameter, &argument)| {
                        is_single(parameter) && expr.resolved.value(argument).is_some_and(|it| is_single(it.ty))
                    });
                    pairs.for_each(|(&parameter, &argument)| bind(parameter, argument, Binding::Parameter(function)));
                }
                _ => {}
            }
        }
    }
}

/// A `const` reference may be given a temporary, unless it is returned. The compiler keeps a function's result in a
/// variable, so it takes `sort( load() )` for a reference to that.
fn makes_temporary(expr: &FullExpr, reference: Ty, node: NodeId, binding: Binding) -> bool {
    let Some(value) = expr.resolved.value(node) else { return false };
    if value.is_lvalue || value.ty.is_reference() || value.ty.is_unknown() {
        return false;
    }
    // The compiler takes a cast of an object for that object, as in `return (node *)next( link );`.
    if let Node::Cast(CastManner::Explicit, _, operand) = *expr.resolved.term.node(node) {
        return makes_temporary(expr, reference, operand, binding);
    }
    let is_const = |ty: Ty| ty.without_references().quals().contains(Quals::CONST);
    matches!(binding, Binding::Result) || !(is_const(reference) || is_const(value.ty) || is_result(expr, node))
}

/// Whether a value is the result of a function that is not one of C's operators, or a part of one.
fn is_result(expr: &FullExpr, node: NodeId) -> bool {
    match *expr.resolved.term.node(node) {
        Node::Call { callee, .. } => picked(expr, callee).is_none_or(|function| !function.is_intrinsic()),
        Node::Member(whole, _) | Node::Element(whole, _) | Node::Comma(_, whole) => is_result(expr, whole),
        Node::Construct(_) => true,
        _ => false,
    }
}

pub(super) fn returned_locals(body: &Body, warnings: &mut Warnings) {
    // A nested function may well return a local of the function around it.
    let [flow] = &body.flows[..] else { return };
    let lasting: FxHashSet<_> = flow.locals().filter(|it| !Local::is_automatic(it)).map(|it| it.span).collect();
    for expr in body.sound_exprs().filter(|expr| expr.role == Role::Return) {
        if let Some(object) = returned_object(expr, flow.block.function.result())
            && let Some(variable) = whole_variable(expr, object).and_then(|node| picked(expr, node))
            && let Some(declared) = local_name(expr, variable).filter(|name| !lasting.contains(name))
        {
            let declared = warnings.place(declared);
            warnings.add(expr.source(object).span, Warning::ReturnsLocal(variable.name), Some(declared));
        }
    }
}

/// The object that a `return` gives a reference or a pointer to.
fn returned_object(expr: &FullExpr, result: Ty) -> Option<NodeId> {
    let term = &expr.resolved.term;
    let &Node::Cast(_, _, operand) = term.node(term.root()) else { return None };
    match (result.kind(), term.node(operand)) {
        (TyKind::Reference(_), _) => Some(operand),
        // A pointer is constructed from the value.
        (TyKind::Pointer(_), Node::Call { arguments, .. }) => match *term.node(*arguments.last()?) {
            Node::Address(object) => Some(object),
            _ => arguments.last().copied().filter(|&it| picked(expr, it).is_some_and(|it| it.ty.element().is_some())),
        },
        _ => None,
    }
}

/// The name of the variable that holds an object, if no reference or pointer is on the way.
fn whole_variable(expr: &FullExpr, node: NodeId) -> Option<NodeId> {
    match *expr.resolved.term.node(node) {
        _ if picked(expr, node)?.ty.is_reference() => None,
        Node::Name(_) => Some(node),
        Node::Member(whole, _) => whole_variable(expr, whole),
        _ => None,
    }
}
