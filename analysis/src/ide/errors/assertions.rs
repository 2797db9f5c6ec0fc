//! `unsatisfied-assertion` and `assertion-recursion`: the path from a call down to what is missing.

use super::Complaint;
use crate::Rules;
use crate::decl::{Decl, DeclKind, Origin};
use crate::ide::explain::{Outcome, Shortfall, Study, is_catch_all, words};
use crate::resolve::{DeadEnd, DeadEndKind, Node, NodeId, Witness};
use crate::types::{Assertion, AssertionSource, Ty, argument_text};

/// How many turns of an endless search are shown.
const TURNS_SHOWN: usize = 3;

impl Study<'_> {
    fn callee_of(&self, node: NodeId) -> Option<NodeId> {
        match *self.term.node(node) {
            Node::Call { callee, .. } => Some(callee),
            Node::Construct(call) => self.callee_of(call),
            _ => None,
        }
    }

    pub(super) fn unsatisfied(&self, node: NodeId, first: &DeadEnd) -> (NodeId, Complaint) {
        let Some(callee) = self.callee_of(node) else {
            return (node, self.shortfall(&self.quote(node), None, &Shortfall::new(first)));
        };
        let contenders = self.contenders(callee);
        let mut stuck = contenders.iter().filter_map(|it| match &it.outcome {
            Outcome::Unsatisfied(dead_end) if !is_catch_all(it.overload.decl) => Some((it, dead_end)),
            _ => None,
        });
        let Some((nearest, dead_end)) = stuck.next() else { return self.failed_call(callee) };
        let (decl, shortfall) = (nearest.overload.decl, Shortfall::new(dead_end));
        if let Some((culprit, cause)) = self.implied_failure(callee) {
            let mut complaint = Complaint::new(cause);
            if !words::is_internal_name(decl.name) {
                complaint.say(format!("{} {}.", words::signature(decl), shortfall.reason()));
                self.advise_on_shortfall(&shortfall, &mut complaint);
            }
            return (culprit, complaint);
        }
        let bindings = nearest.reading.into_iter().flat_map(|reading| self.bindings(reading));
        let bindings = words::list(bindings.map(|(name, ty)| format!("`{name} = {}`", argument_text(ty))), "and");
        let mut complaint = self.shortfall(&self.quote(node), Some((decl, bindings)), &shortfall);
        for (other, _) in stuck.filter(|(_, it)| keyword_trait(Shortfall::new(it).missing).is_none()).take(2) {
            let (decl, reason) = (other.overload.decl, self.reason(callee, other));
            complaint.say(format!("Another overload, {}, {reason}.", words::signature(decl)));
            complaint.related.extend(self.related(decl, format!("this one {reason}")));
        }
        (node, complaint)
    }

    /// `callee` is with its bindings in words.
    fn shortfall(&self, subject: &str, callee: Option<(Decl, String)>, shortfall: &Shortfall) -> Complaint {
        let missing = words::assertion(shortfall.missing);
        let first = shortfall.path.first().map_or(shortfall.missing, |witness| witness.assertion);
        let mut complaint = Complaint::new(match (shortfall.kind, keyword_trait(shortfall.missing)) {
            (DeadEndKind::Missing, Some(cause)) => format!("{subject} needs {cause}"),
            (DeadEndKind::Missing, None) => format!("{subject} needs `{missing}`, which is not declared"),
            _ => format!("{subject} {}", shortfall.reason()),
        });
        if let Some((decl, bindings)) = callee {
            let bindings = if bindings.is_empty() { bindings } else { format!(", with {bindings},") };
            complaint.say(format!("• {}{bindings} {}", words::signature(decl), demand(first)));
            complaint.related.extend(self.related(decl, format!("`{}` {}", decl.name, demand(first))));
        }
        let demands = shortfall.path.iter().skip(1).map(|witness| witness.assertion).chain([shortfall.missing]);
        for (witness, next) in shortfall.path.iter().zip(demands).take(super::MAX_LISTED) {
            self.add_turn(witness, next, &mut complaint);
        }
        self.advise_on_shortfall(shortfall, &mut complaint);
        complaint
    }

    fn add_turn(&self, witness: &Witness, next: Assertion, complaint: &mut Complaint) {
        let decl = witness.overload.decl;
        let signature = words::signature(decl);
        complaint.say(match complaint.lines.iter().any(|line| line.contains(&signature)) {
            true => format!("• that is the same `{}` again, which now {}", decl.name, demand(next)),
            false => format!("• that would be {signature}, which {}", demand(next)),
        });
        let link = self.related(decl, format!("`{}` {}", decl.name, demand(next)));
        complaint.related.extend(link.filter(|link| complaint.related.iter().all(|known| known.site != link.site)));
    }

    fn advise_on_shortfall(&self, shortfall: &Shortfall, complaint: &mut Complaint) {
        let Assertion { name, ty, .. } = shortfall.missing;
        if shortfall.kind != DeadEndKind::Missing || keyword_trait(shortfall.missing).is_some() {
            return;
        }
        let arity = ty.signature().map(|signature| signature.parameters.len());
        let first_tag = |ty: Ty| ty.signature()?.parameters.first().map(|it| it.without_references().bare());
        let is_near = |decl: &Decl| {
            decl.origin == Origin::Written
                && !decl.ty.contents().parameter
                && decl.ty.signature().map(|signature| signature.parameters.len()) == arity
                && (first_tag(decl.ty) == first_tag(ty) || !name.is_operator() && self.is_in_this_file(*decl))
        };
        if let Some(near) = self.site.scope.overloads(name).iter().map(|overload| overload.decl).find(is_near) {
            let rule = match self.site.scope.rules() {
                Rules::Proposal if arity.is_some() => "it could not be called in the assertion's place",
                _ => "an assertion needs exactly its own type",
            };
            complaint.say(format!("{} does not count: {rule}.", words::signature(near)));
            complaint.related.extend(self.related(near, "this one has another type"));
        }
        if !ty.contents().variable {
            let kind = if ty.is_function() { DeclKind::Function } else { DeclKind::Variable };
            self.advise_declaring(vec![Decl::new(name, ty, kind, Origin::Written)], complaint);
        }
    }

    pub(super) fn recursion(&self, node: NodeId, dead_end: &DeadEnd) -> Complaint {
        let mut complaint =
            Complaint::new(format!("the assertions of {} lead to more assertions without end", self.quote(node)));
        let demands = dead_end.path.iter().skip(1).map(|witness| witness.assertion).chain([dead_end.assertion]);
        complaint.lines.extend(dead_end.path.first().map(|first| format!("• it {}", demand(first.assertion))));
        for (witness, next) in dead_end.path.iter().zip(demands).take(TURNS_SHOWN) {
            self.add_turn(witness, next, &mut complaint);
        }
        complaint.say("• and so on");
        complaint.say(
            "An overload that needs itself must ask for a simpler type than it takes, down to one that needs nothing.",
        );
        complaint
    }
}

/// "asserts `int ?<?( S, S )` through the trait `ordered`".
fn demand(assertion: Assertion) -> String {
    let text = words::assertion(assertion);
    match assertion.source {
        AssertionSource::Trait(name) if keyword_trait(assertion).is_some() => format!("asserts the trait `{name}`"),
        AssertionSource::Written => format!("asserts `{text}`"),
        AssertionSource::Trait(name) => format!("asserts `{text}` through the trait `{name}`"),
        AssertionSource::Implied(variable) => format!("needs `{text}`, as any plain `{variable}` does"),
    }
}

/// For a function that a keyword such as `coroutine` generates: what to say in its place.
fn keyword_trait(assertion: Assertion) -> Option<String> {
    let name = if let AssertionSource::Trait(name) = assertion.source { name } else { assertion.name };
    let keyword = name.as_str().strip_prefix("is_").or(assertion.name.as_str().strip_prefix("get_"))?;
    let keyword = ["coroutine", "generator", "monitor", "thread"].into_iter().find(|&known| known == keyword)?;
    let object = assertion.ty.signature()?.parameters.first()?.without_references();
    Some(format!("a type declared with `{keyword}`, and `{object}` is not"))
}
