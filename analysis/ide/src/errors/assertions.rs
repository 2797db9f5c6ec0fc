//! `unsatisfied-assertion` and `assertion-recursion`: the path from a call down to what is missing.

use cfa_base::Rules;
use cfa_resolve::{DeadEnd, DeadEndKind, Node, NodeId, Witness};
use cfa_types::{Assertion, AssertionSource, Decl, DeclKind, Origin, Ty, argument_text};

use super::DiagnosticBuilder;
use crate::errors::no_match;
use crate::explain::{Explainer, Outcome, Shortfall, choice, contest, is_catch_all, words};

/// How many steps of an endless search for witnesses are shown.
const STEPS_SHOWN: usize = 3;

fn callee_of(cx: &Explainer, node: NodeId) -> Option<NodeId> {
    match *cx.term.node(node) {
        Node::Call { callee, .. } => Some(callee),
        Node::Construct(call) => callee_of(cx, call),
        _ => None,
    }
}

pub(crate) fn unsatisfied(cx: &Explainer, node: NodeId, first: &DeadEnd) -> (NodeId, DiagnosticBuilder) {
    let Some(callee) = callee_of(cx, node) else {
        return (node, missing_witness(cx, &cx.source.quote(node), None, &Shortfall::new(first)));
    };
    let contenders = contest::contenders(cx, callee);
    let mut stuck = contenders.iter().filter_map(|it| match &it.outcome {
        Outcome::Unsatisfied(dead_end) if !is_catch_all(it.overload.decl) => Some((it, dead_end)),
        _ => None,
    });
    let Some((nearest, dead_end)) = stuck.next() else { return no_match::failed_call(cx, callee) };
    let (decl, shortfall) = (nearest.overload.decl, Shortfall::new(dead_end));
    if let Some((culprit, cause)) = no_match::implied_failure(cx, callee) {
        let mut builder = DiagnosticBuilder::new(cause);
        if !words::is_internal_name(decl.name) {
            builder.say(format!("{} {}.", words::signature(decl), shortfall.reason()));
            advise_on_shortfall(cx, &shortfall, &mut builder);
        }
        return (culprit, builder);
    }
    let bindings = nearest.reading.into_iter().flat_map(|reading| choice::bindings(cx, reading));
    let bindings = words::list(bindings.map(|(name, ty)| format!("`{name} = {}`", argument_text(ty))), "and");
    let mut builder = missing_witness(cx, &cx.source.quote(node), Some((decl, bindings)), &shortfall);
    for (other, _) in stuck.filter(|(_, it)| keyword_trait(Shortfall::new(it).missing).is_none()).take(2) {
        let (decl, reason) = (other.overload.decl, contest::reason(cx, callee, other));
        builder.say(format!("Another overload, {}, {reason}.", words::signature(decl)));
        builder.related.extend(cx.related(decl, format!("this one {reason}")));
    }
    (node, builder)
}

/// Reports an assertion that nothing meets. `callee` is the called function, with its type bindings in words.
fn missing_witness(
    cx: &Explainer,
    subject: &str,
    callee: Option<(Decl, String)>,
    shortfall: &Shortfall,
) -> DiagnosticBuilder {
    let missing = words::assertion(shortfall.missing);
    let first = shortfall.path.first().map_or(shortfall.missing, |witness| witness.assertion);
    let mut builder = DiagnosticBuilder::new(match (shortfall.kind, keyword_trait(shortfall.missing)) {
        (DeadEndKind::Missing, Some(cause)) => format!("{subject} needs {cause}"),
        (DeadEndKind::Missing, None) => format!("{subject} needs `{missing}`, which is not declared"),
        _ => format!("{subject} {}", shortfall.reason()),
    });
    if let Some((decl, bindings)) = callee {
        let bindings = if bindings.is_empty() { bindings } else { format!(", with {bindings},") };
        builder.say(format!("• {}{bindings} {}", words::signature(decl), demand(first)));
        builder.related.extend(cx.related(decl, format!("`{}` {}", decl.name, demand(first))));
    }
    let demands = shortfall.path.iter().skip(1).map(|witness| witness.assertion).chain([shortfall.missing]);
    for (witness, next) in shortfall.path.iter().zip(demands).take(super::MAX_LISTED) {
        add_step(cx, witness, next, &mut builder);
    }
    advise_on_shortfall(cx, shortfall, &mut builder);
    builder
}

fn add_step(cx: &Explainer, witness: &Witness, next: Assertion, builder: &mut DiagnosticBuilder) {
    let decl = witness.overload.decl;
    let signature = words::signature(decl);
    builder.say(match builder.lines.iter().any(|line| line.contains(&signature)) {
        true => format!("• that is the same `{}` again, which now {}", decl.name, demand(next)),
        false => format!("• that would be {signature}, which {}", demand(next)),
    });
    let link = cx.related(decl, format!("`{}` {}", decl.name, demand(next)));
    builder.related.extend(link.filter(|link| builder.related.iter().all(|known| known.site != link.site)));
}

fn advise_on_shortfall(cx: &Explainer, shortfall: &Shortfall, builder: &mut DiagnosticBuilder) {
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
            && (first_tag(decl.ty) == first_tag(ty) || !name.is_operator() && cx.is_in_this_file(*decl))
    };
    if let Some(near) = cx.expr.scope.overloads(name).iter().map(|overload| overload.decl).find(is_near) {
        let rule = match cx.expr.scope.rules() {
            Rules::Proposal if arity.is_some() => "it could not be called in the assertion's place",
            _ => "an assertion needs exactly its own type",
        };
        builder.say(format!("{} does not count: {rule}.", words::signature(near)));
        builder.related.extend(cx.related(near, "this one has another type"));
    }
    if !ty.contents().variable {
        let kind = if ty.is_function() { DeclKind::Function } else { DeclKind::Variable };
        no_match::advise_declaring(vec![Decl::new(name, ty, kind, Origin::Written)], builder);
    }
}

pub(crate) fn recursion(cx: &Explainer, node: NodeId, dead_end: &DeadEnd) -> DiagnosticBuilder {
    let mut builder = DiagnosticBuilder::new(format!(
        "the assertions of {} lead to more assertions without end",
        cx.source.quote(node)
    ));
    let demands = dead_end.path.iter().skip(1).map(|witness| witness.assertion).chain([dead_end.assertion]);
    builder.lines.extend(dead_end.path.first().map(|first| format!("• it {}", demand(first.assertion))));
    for (witness, next) in dead_end.path.iter().zip(demands).take(STEPS_SHOWN) {
        add_step(cx, witness, next, &mut builder);
    }
    builder.say("• and so on");
    builder.say(
        "An overload that needs itself must ask for a simpler type than it takes, down to one that needs nothing.",
    );
    builder
}

/// Describes an assertion, as in "asserts `int ?<?( S, S )` through the trait `ordered`".
fn demand(assertion: Assertion) -> String {
    let text = words::assertion(assertion);
    match assertion.source {
        AssertionSource::Trait(name) if keyword_trait(assertion).is_some() => format!("asserts the trait `{name}`"),
        AssertionSource::Written => format!("asserts `{text}`"),
        AssertionSource::Trait(name) => format!("asserts `{text}` through the trait `{name}`"),
        AssertionSource::Implied(variable) => format!("needs `{text}`, as any plain `{variable}` does"),
    }
}

/// If an assertion asks for what a keyword such as `coroutine` generates, describes the missing keyword.
fn keyword_trait(assertion: Assertion) -> Option<String> {
    let name = if let AssertionSource::Trait(name) = assertion.source { name } else { assertion.name };
    let keyword = name.as_str().strip_prefix("is_").or(assertion.name.as_str().strip_prefix("get_"))?;
    let keyword = ["coroutine", "generator", "monitor", "thread"].into_iter().find(|&known| known == keyword)?;
    let object = assertion.ty.signature()?.parameters.first()?.without_references();
    Some(format!("a type declared with `{keyword}`, and `{object}` is not"))
}
