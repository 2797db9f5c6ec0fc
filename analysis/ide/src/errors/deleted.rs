//! `deleted`: the best reading uses something that cannot be used, and what made it so.

use cfa_resolve::{NodeId, Reading, ReadingId};
use cfa_syntax::sym;
use cfa_types::scope::{Deletion, Overload, object_of};
use cfa_types::{Decl, DeclData, Origin};

use super::constructors::unconstructible;
use super::{DiagnosticBuilder, ProposedFix};
use crate::explain::{Explainer, choice, words};

pub(crate) fn deleted(cx: &Explainer, root: NodeId, winner: ReadingId) -> (NodeId, DiagnosticBuilder) {
    let found = cx.trace.readings.descendants(winner).filter_map(|it| Some((it, deleted_part(it)?))).last();
    let Some((reading, Overload { decl, deleted: Some(deletion) })) = found else {
        return (root, DiagnosticBuilder::new(format!("{} needs a function that is deleted", cx.source.quote(root))));
    };
    let (subject, shown) = (cx.source.quote(reading.node), words::signature(decl));
    let callee = reading.choice.map(|choice| choice.overload.decl).filter(|&callee| callee != decl);
    let verb =
        if callee.is_some() || !reading.choice.is_some_and(|it| cx.is_written(it.node)) { "needs" } else { "means" };
    if let Deletion::By(own) = deletion
        && let Some(choice) = reading.choice
        && let Some(mut builder) =
            unconstructible(cx, choice.node, choice.overload.decl, &choice::bindings(cx, reading))
    {
        builder.say(format!("Declaring {} removed the generated {shown}.", words::signature(own)));
        return (reading.node, builder);
    }
    let object = object_of(decl).map_or_else(|| "its type".to_owned(), words::code);
    let mut builder = match deletion {
        Deletion::WithClash => {
            let mut builder =
                DiagnosticBuilder::new(format!("{subject} is a member of more than one operand of this `with`"));
            builder.say(format!("Name the one you mean, as in `object.{}`.", decl.name));
            return (reading.node, builder);
        }
        Deletion::Written => {
            let how = if cx.expr.scope.rules() == cfa_base::Rules::Compiler { " with `= void`" } else { "" };
            let mut builder = DiagnosticBuilder::new(format!("{subject} {verb} {shown}, which is deleted{how}"));
            builder.related.extend(cx.related(decl, "deleted here"));
            builder
        }
        Deletion::By(own) => {
            let noun = if own.name == sym!("?=?") {
                "assignment"
            } else if own.name == sym!("?{}") {
                "constructor"
            } else {
                "destructor"
            };
            let mut builder = DiagnosticBuilder::new(format!("{subject} needs {shown}, which {object} no longer has"));
            builder.say(format!("Declaring the {noun} {} removed the generated one.", words::signature(own)));
            builder.related.extend(cx.related(own, format!("this {noun} takes the place of the generated ones")));
            builder
        }
        Deletion::Member(ty) => {
            let mut builder =
                DiagnosticBuilder::new(format!("{subject} needs {shown}, which cannot be generated for {object}"));
            builder.say(format!("Its member of type `{ty}` does not allow that."));
            builder.related.extend(cx.related(decl, format!("{object} is defined here")));
            builder
        }
    };
    let route = reading.routes.iter().map(|it| &it.route).find(|it| it.conversions().any(|step| step.decl == decl));
    if let Some(route) = route {
        builder.say(format!("It is a step of the cheapest conversion, {route}."));
    } else if let Some(callee) = callee {
        builder.say(format!("An assertion of {} asks for it.", words::signature(callee)));
        builder.related.extend(cx.related(callee, format!("`{}` asserts it", callee.name)));
    }
    if deletion != Deletion::Written {
        builder.say("To allow it, define that function yourself.");
        let wanted = Decl::of(decl.name, decl.ty, DeclData { origin: Origin::Written, ..DeclData::clone(&decl) });
        builder.fixes.push(ProposedFix::Supply { definitions: vec![wanted], clauses: Vec::new() });
    }
    (reading.node, builder)
}

/// Finds a deleted overload among a reading's own declaration, its witnesses and its conversions.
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
