//! `deleted`: the best reading uses something that cannot be used, and what made it so.

use cfa_syntax::sym;

use super::{Complaint, Remedy};
use crate::decl::{Decl, DeclData, Origin};
use crate::ide::explain::{Study, words};
use crate::resolve::{NodeId, Reading, ReadingId};
use crate::scope::{Deletion, Overload, object_of};

impl Study<'_> {
    pub(super) fn deleted(&self, root: NodeId, winner: ReadingId) -> (NodeId, Complaint) {
        let found = self.trace.readings.descendants(winner).filter_map(|it| Some((it, deleted_part(it)?))).last();
        let Some((reading, Overload { decl, deleted: Some(deletion) })) = found else {
            return (root, Complaint::new(format!("{} needs a function that is deleted", self.quote(root))));
        };
        let (subject, shown) = (self.quote(reading.node), words::signature(decl));
        let callee = reading.choice.map(|choice| choice.overload.decl).filter(|&callee| callee != decl);
        let verb = if callee.is_some() || !reading.choice.is_some_and(|it| self.is_written(it.node)) {
            "needs"
        } else {
            "means"
        };
        let object = object_of(decl).map_or_else(|| "its type".to_owned(), words::code);
        let mut complaint = match deletion {
            Deletion::WithClash => {
                let mut complaint =
                    Complaint::new(format!("{subject} is a member of more than one operand of this `with`"));
                complaint.say(format!("Name the one you mean, as in `object.{}`.", decl.name));
                return (reading.node, complaint);
            }
            Deletion::Written => {
                let how = if self.site.scope.rules() == crate::Rules::Compiler { " with `= void`" } else { "" };
                let mut complaint = Complaint::new(format!("{subject} {verb} {shown}, which is deleted{how}"));
                complaint.related.extend(self.related(decl, "deleted here"));
                complaint
            }
            Deletion::By(own) => {
                let noun = if own.name == sym!("?=?") {
                    "assignment"
                } else if own.name == sym!("?{}") {
                    "constructor"
                } else {
                    "destructor"
                };
                let mut complaint = Complaint::new(format!("{subject} needs {shown}, which {object} no longer has"));
                complaint.say(format!("Declaring the {noun} {} removed the generated one.", words::signature(own)));
                complaint
                    .related
                    .extend(self.related(own, format!("this {noun} takes the place of the generated ones")));
                complaint
            }
            Deletion::Member(ty) => {
                let mut complaint =
                    Complaint::new(format!("{subject} needs {shown}, which cannot be generated for {object}"));
                complaint.say(format!("Its member of type `{ty}` does not allow that."));
                complaint.related.extend(self.related(decl, format!("{object} is defined here")));
                complaint
            }
        };
        let route = reading.routes.iter().map(|it| &it.route).find(|it| it.conversions().any(|step| step.decl == decl));
        if let Some(route) = route {
            complaint.say(format!("It is a step of the cheapest conversion, {route}."));
        } else if let Some(callee) = callee {
            complaint.say(format!("An assertion of {} asks for it.", words::signature(callee)));
            complaint.related.extend(self.related(callee, format!("`{}` asserts it", callee.name)));
        }
        if deletion != Deletion::Written {
            complaint.say("To allow it, define that function yourself.");
            let wanted = Decl::of(decl.name, decl.ty, DeclData { origin: Origin::Written, ..DeclData::clone(&decl) });
            complaint.remedies.push(Remedy::Declare(vec![wanted]));
        }
        (reading.node, complaint)
    }
}

/// Its own declaration, or one of its witnesses or conversions.
fn deleted_part(reading: &Reading) -> Option<Overload> {
    let witnesses = reading.solution.iter().flat_map(|solution| &solution.witnesses).map(|witness| witness.overload);
    let conversions = reading.routes.iter().flat_map(|routed| routed.route.conversions());
    reading
        .choice
        .map(|choice| choice.overload)
        .into_iter()
        .chain(witnesses)
        .chain(conversions)
        .find(|it| it.deleted.is_some())
}
