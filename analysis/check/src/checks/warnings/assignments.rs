//! Assignments of an object to itself.

use cfa_hir::{Place, Quals, Span};
use cfa_resolve::{Node, NodeId};
use cfa_syntax::sym;
use cfa_types::scope::Key;
use cfa_types::{DeclKind, Tag};
use rustc_hash::FxHashMap;

use super::{Body, Warnings, nodes, picked};
use crate::{FullExpr, Role, Warning};

pub(super) fn self_assignments(body: &Body, warnings: &mut Warnings) {
    // The operand of the latest `with` that opened each type.
    let mut opened = FxHashMap::<Tag, Span>::default();
    for expr in body.sound_exprs() {
        if expr.role == Role::With {
            opened.extend(expr.resolved.expr_type.ty.without_references().tag().map(|tag| (tag, expr.span())));
        }
        for (id, node) in nodes(expr) {
            if let Node::Call { callee, arguments } = node
                && let [target, value] = arguments[..]
                && expr.resolved.term.node(*callee).name() == Some(sym!("?=?"))
                && is_same_object(expr, target, value)
                && expr.resolved.value(target).is_some_and(|it| !it.ty.quals().contains(Quals::VOLATILE))
            {
                let (owner, member) = hidden_member(expr, target).unzip();
                let opened = owner.and_then(|owner| opened.get(&owner).copied());
                let warning = Warning::SelfAssignment { target: expr.source(target).span, opened };
                warnings.add(expr.source(id).span, warning, member.filter(|_| opened.is_some()));
            }
        }
    }
}

fn is_same_object(expr: &FullExpr, first: NodeId, second: NodeId) -> bool {
    let is_same_pick = |first, second| picked(expr, first).is_some_and(|decl| picked(expr, second) == Some(decl));
    let ty = |node| expr.resolved.value(node).map(|value| value.ty.without_references().bare());
    match (expr.resolved.term.node(first), expr.resolved.term.node(second)) {
        (Node::Name(_), Node::Name(_)) => is_same_pick(first, second),
        (Node::Member(one, _), Node::Member(other, _)) => {
            is_same_pick(first, second) && is_same_object(expr, *one, *other)
        }
        (Node::Element(one, index), Node::Element(other, other_index)) => {
            index == other_index && is_same_object(expr, *one, *other)
        }
        (Node::Address(one), Node::Address(other)) => is_same_object(expr, *one, *other),
        (Node::Call { callee, arguments }, Node::Call { callee: other, arguments: others }) => {
            let only_selects = |name| name == sym!("*?") || name == sym!("?[?]");
            is_same_pick(*callee, *other)
                && picked(expr, *callee).is_some_and(|decl| decl.is_intrinsic() && only_selects(decl.name))
                && arguments.iter().zip(others).all(|(&one, &other)| is_same_object(expr, one, other))
        }
        // `n = (char)n` changes `n`, so only a cast to the operand's own type is passed over.
        (_, Node::Cast(_, _, operand)) => ty(second) == ty(*operand) && is_same_object(expr, first, *operand),
        _ => false,
    }
}

/// The owner and the place of a member that `with` opened, and that this variable hides.
fn hidden_member(expr: &FullExpr, variable: NodeId) -> Option<(Tag, Place)> {
    let name = picked(expr, variable).filter(|decl| decl.kind == DeclKind::Variable)?.name;
    expr.scope.chain(Key::Value(name)).find_map(|link| match link.entry.decl()?.kind {
        DeclKind::Member { owner, .. } => Some((owner, link.place?)),
        _ => None,
    })
}
