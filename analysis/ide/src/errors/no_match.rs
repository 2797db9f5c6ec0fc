//! `no-match`: a value that does not suit its place.

use cfa_check::Role;
use cfa_hir::AggregateKind;
use cfa_resolve::{CastManner, Goal, Node, NodeId};
use cfa_types::{Ty, TyKind};

use super::calls::failed_call;
use super::{DiagnosticBuilder, ProposedFix, Speller, members};
use crate::explain::{Explainer, rejection, words};

pub(crate) fn no_match(cx: &Explainer, node: NodeId, speller: &mut Speller) -> (NodeId, DiagnosticBuilder) {
    let has_readings = !cx.types(node).is_empty();
    if has_readings
        && cx.term.goal == Goal::Integral
        && let Some(builder) = reference_as_integer(cx, node)
    {
        return (node, builder);
    }
    let cause = match *cx.term.node(node) {
        _ if has_readings && cx.term.goal != Goal::Any => {
            let wanted = if cx.term.goal == Goal::Integral { "an integer" } else { "a struct or a union" };
            format!("{} has type {}, where {wanted} is needed", cx.source.quote(node), rejection::type_list(cx, node))
        }
        Node::Call { callee, .. } => return failed_call(cx, callee),
        Node::Construct(call) => return no_match(cx, call, speller),
        Node::Member(base, name) => return (node, members::no_member(cx, node, base, name, speller)),
        Node::Element(base, index) => match cx.ty(base).without_references().as_tuple() {
            Some(elements) => {
                format!(
                    "{} has {}, counted from 0, so it has no `.{index}`",
                    cx.source.quote(base),
                    words::count(elements.len(), "element")
                )
            }
            None => {
                format!("{} has type {}, which is not a tuple", cx.source.quote(base), rejection::type_list(cx, base))
            }
        },
        Node::Address(operand) => format!("{} is a temporary value, so it has no address", cx.source.quote(operand)),
        Node::Cast(manner, ty, operand) => failed_cast(cx, manner, ty, operand),
        Node::KeywordCast(kind, operand) => {
            let keyword = match kind {
                AggregateKind::Generator => "generator",
                AggregateKind::Coroutine => "coroutine",
                AggregateKind::Monitor => "monitor",
                _ => "thread",
            };
            format!(
                "{} has type {}, which is not a `{keyword}`",
                cx.source.quote(operand),
                rejection::type_list(cx, operand)
            )
        }
        Node::Initialize(ref targets, operand) => match targets.first() {
            Some(target)
                if let Some(exception) =
                    target.pointee().and_then(Ty::tag).and_then(|it| it.name?.as_str().strip_suffix("_vtable")) =>
            {
                format!(
                    "an exception's first value is its virtual table, and {} is none\n\
                 Declare `vtable( {exception} ) table;`, and put `&table` first.",
                    cx.source.quote(operand)
                )
            }
            Some(&target) => format!(
                "cannot initialize with {}: {}",
                cx.source.quote(operand),
                rejection::no_conversion(cx, operand, target)
            ),
            None => format!("{} cannot initialize an array, which needs braces", cx.source.quote(operand)),
        },
        Node::Conditional { then, otherwise, .. } => {
            format!(
                "the two branches have no common type: {} and {}",
                rejection::type_list(cx, then),
                rejection::type_list(cx, otherwise)
            )
        }
        Node::WaitFor { function, .. } => {
            format!(
                "no overload of {} has `mutex` parameters that suit this `waitfor`\n\
            Only a call that locks the monitor can be waited for, so the function must take it as `& mutex`.",
                cx.source.quote(function)
            )
        }
        _ => format!("{} has no meaning here", cx.source.quote(node)),
    };
    (node, DiagnosticBuilder::new(cause))
}

fn reference_as_integer(cx: &Explainer, node: NodeId) -> Option<DiagnosticBuilder> {
    let ty = cx.ty(node).referent()?.without_references().unqualified();
    if !ty.is_integer() && !matches!(ty.kind(), TyKind::Enum(_)) {
        return None;
    }
    let mut builder = DiagnosticBuilder::new(format!(
        "{} is a reference, which the compiler does not take here",
        cx.source.quote(node)
    ));
    builder.say(format!("Cast it to `{ty}`."));
    builder.fixes.push(ProposedFix::Cast(vec![(node, ty)]));
    Some(builder)
}

fn failed_cast(cx: &Explainer, manner: CastManner, ty: Ty, operand: NodeId) -> String {
    let (text, types) = (cx.source.quote(operand), rejection::type_list(cx, operand));
    match manner {
        CastManner::Select => {
            format!("no reading of {text} has type `{ty}`, only {types}; `(return …)` converts nothing")
        }
        CastManner::Explicit | CastManner::Virtual => {
            format!("{text} has type {types}, which cannot be cast to `{ty}`")
        }
        CastManner::Implicit if cx.expr.role == Role::Return => failed_return(cx, operand, ty),
        CastManner::Implicit => format!("{text} cannot be used here: {}", rejection::no_conversion(cx, operand, ty)),
    }
}

pub(super) fn failed_return(cx: &Explainer, value: NodeId, result: Ty) -> String {
    let cause =
        if cx.ty(value).is_void() { "it has no value".to_owned() } else { rejection::no_conversion(cx, value, result) };
    format!("this function cannot return {}: {cause}", cx.source.quote(value))
}
