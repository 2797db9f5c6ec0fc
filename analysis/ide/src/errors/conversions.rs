//! Errors that user-defined conversions bring: two paths that tie, and a conversion that needs a cast.

use cfa_resolve::{Node, NodeId, Rejection, Route, RouteStep};
use cfa_types::Ty;

use super::{DiagnosticBuilder, MAX_LISTED, ProposedFix};
use crate::explain::{Explainer, conversions, rejection};

/// How many of a call's candidates are searched for a cast that would help.
const MAX_MISFITS: usize = 64;

pub(crate) fn ambiguous_conversion(cx: &Explainer, node: NodeId, route: &Route) -> DiagnosticBuilder {
    let (subject, to) = (cx.source.quote(node), route.to());
    let mut builder =
        DiagnosticBuilder::new(format!("the conversion of {subject} to `{to}` is ambiguous: two paths cost the same"));
    let Some(rival) = route.rival() else { return builder };
    builder.list([route, &rival].into_iter().map(Route::to_string), 2);
    let mut waypoints = Vec::new();
    for (own, other) in [(route, &rival), (&rival, route)] {
        let is_own = |step: &&RouteStep| !other.steps.contains(step);
        for RouteStep { to, via } in own.steps.iter().filter(is_own).take(MAX_LISTED) {
            let message = format!("it could get to `{to}` by this conversion");
            builder.related.extend(via.and_then(|conversion| cx.related(conversion.decl, message)));
        }
        waypoints.extend(own.steps.iter().map(|step| step.to).find(|&ty| other.steps.iter().all(|it| it.to != ty)));
    }
    builder.say(match waypoints.first() {
        Some(ty) => format!("A cast to a type on the way, such as `{ty}`, chooses a path."),
        None => "They pass through the same types, so one of the declarations must go.".to_owned(),
    });
    builder.fixes.extend(waypoints.into_iter().map(|ty| ProposedFix::Cast(vec![(node, ty)])));
    builder
}

/// Proposes casts for a node with no reading: to take an explicit conversion, or to go as far as a path does.
pub(crate) fn missing_casts(cx: &Explainer, node: NodeId) -> Vec<ProposedFix> {
    let wanted: Vec<(NodeId, Ty)> = match cx.term.node(node) {
        _ if !conversions::may_convert(cx) => Vec::new(),
        Node::Initialize(targets, operand) => targets.first().map(|&ty| (*operand, ty)).into_iter().collect(),
        Node::Cast(_, ty, operand) => vec![(*operand, *ty)],
        Node::Call { callee, .. } => {
            let rejections = cx.trace.record.rejections.iter().filter(|rejection| rejection.0 == node);
            let misfits = rejections.filter_map(|&(_, overload, rejection)| {
                let Rejection::Argument { index, parameter } = rejection else { return None };
                Some((rejection::argument(cx, *callee, overload.decl, index)?, parameter))
            });
            misfits.collect()
        }
        _ => Vec::new(),
    };
    let cast = |(node, to): (NodeId, Ty)| {
        let ty =
            conversions::helpful_cast(cx, cx.ty(node).without_references().bare(), to.without_references().bare())?;
        Some(ProposedFix::Cast(vec![(node, ty)]))
    };
    wanted.into_iter().take(MAX_MISFITS).filter_map(cast).take(MAX_LISTED).collect()
}
