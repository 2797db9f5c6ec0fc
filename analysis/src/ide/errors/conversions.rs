//! Errors that user-defined conversions bring: two paths that tie, and a conversion that needs a cast.

use super::{Complaint, MAX_LISTED, Remedy};
use crate::ide::explain::Study;
use crate::resolve::{Node, NodeId, Rejection, Route, Step};
use crate::types::Ty;

/// How many of a call's candidates are searched for a cast that would help.
const MAX_MISFITS: usize = 64;

impl Study<'_> {
    pub(super) fn ambiguous_conversion(&self, node: NodeId, route: &Route) -> Complaint {
        let (subject, to) = (self.quote(node), route.to());
        let mut complaint =
            Complaint::new(format!("the conversion of {subject} to `{to}` is ambiguous: two paths cost the same"));
        let Some(rival) = route.rival() else { return complaint };
        complaint.list([route, &rival].into_iter().map(Route::to_string), 2);
        let mut waypoints = Vec::new();
        for (own, other) in [(route, &rival), (&rival, route)] {
            let is_own = |step: &&Step| !other.steps.contains(step);
            for Step { to, via } in own.steps.iter().filter(is_own).take(MAX_LISTED) {
                let message = format!("it could get to `{to}` by this conversion");
                complaint.related.extend(via.and_then(|conversion| self.related(conversion.decl, message)));
            }
            waypoints.extend(own.steps.iter().map(|step| step.to).find(|&ty| other.steps.iter().all(|it| it.to != ty)));
        }
        complaint.say(match waypoints.first() {
            Some(ty) => format!("A cast to a type on the way, such as `{ty}`, chooses a path."),
            None => "They pass through the same types, so one of the declarations must go.".to_owned(),
        });
        complaint.remedies.extend(waypoints.into_iter().map(|ty| Remedy::Cast { node, ty }));
        complaint
    }

    /// For a node with no reading: a cast that takes an explicit conversion, or that goes as far as a path does.
    pub(super) fn missing_casts(&self, node: NodeId) -> Vec<Remedy> {
        let wanted: Vec<(NodeId, Ty)> = match self.term.node(node) {
            _ if !self.may_convert() => Vec::new(),
            Node::Initialize(targets, operand) => targets.first().map(|&ty| (*operand, ty)).into_iter().collect(),
            Node::Cast(_, ty, operand) => vec![(*operand, *ty)],
            Node::Call { callee, .. } => {
                let rejections = self.trace.record.rejections.iter().filter(|rejection| rejection.0 == node);
                let misfits = rejections.filter_map(|&(_, overload, rejection)| {
                    let Rejection::Argument { index, parameter } = rejection else { return None };
                    Some((self.argument(*callee, overload.decl, index)?, parameter))
                });
                misfits.collect()
            }
            _ => Vec::new(),
        };
        let cast = |(node, to): (NodeId, Ty)| {
            Some(Remedy::Cast {
                node,
                ty: self.helpful_cast(self.ty(node).without_references().bare(), to.without_references().bare())?,
            })
        };
        wanted.into_iter().take(MAX_MISFITS).filter_map(cast).take(MAX_LISTED).collect()
    }
}
