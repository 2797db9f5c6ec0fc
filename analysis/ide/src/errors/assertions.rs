//! `unsatisfied-assertion` and `assertion-recursion`: all that a call's assertions lack, and the path down to it.

use cfa_base::Rules;
use cfa_resolve::{DeadEnd, DeadEndKind, NodeId, Witness, missing_assertions};
use cfa_syntax::Symbol;
use cfa_types::scope::Assumed;
use cfa_types::{Assertion, AssertionSource, Decl, DeclData, DeclKind, Origin, Param, Ty, argument_text};
use rustc_hash::FxHashSet;

use super::keywords::{missing_keyword, not_declared_with};
use super::{DiagnosticBuilder, MAX_LISTED, calls, constructors, streams, wanted};
use crate::explain::{Explainer, Outcome, Shortfall, choice, contest, is_catch_all, words};

/// How many steps of an endless search for witnesses are shown.
const STEPS_SHOWN: usize = 3;

/// A polymorphic function, and the types that a call binds its variables to.
struct Callee {
    decl: Decl,
    bindings: Vec<(Symbol, Ty)>,
}

pub(crate) fn unsatisfied(cx: &Explainer, node: NodeId, first: &DeadEnd) -> (NodeId, DiagnosticBuilder) {
    let Some(callee) = cx.callee(node) else {
        return (node, missing_witnesses(cx, node, None, &[Shortfall::new(first)]));
    };
    let contenders = contest::contenders(cx, callee);
    // The operators of output streams are tried for `sin | &x` too, and what they lack is of no interest.
    let is_for_other_streams = |dead_end: &DeadEnd| {
        streams::is_stream_operator(cx, callee)
            && matches!(dead_end.assertion.source, AssertionSource::Trait(name) if name.as_str().ends_with("stream"))
    };
    let mut stuck = contenders.iter().filter_map(|it| match &it.outcome {
        Outcome::Unsatisfied(dead_end) if !is_catch_all(it.overload.decl) && !is_for_other_streams(dead_end) => {
            Some((it, it.reading?, dead_end))
        }
        _ => None,
    });
    let Some((nearest, reading, dead_end)) = stuck.next() else { return calls::failed_call(cx, callee) };
    let called = Callee { decl: nearest.overload.decl, bindings: choice::bindings(cx, reading) };
    if let Some(builder) = constructors::unconstructible(cx, callee, called.decl, &called.bindings) {
        return (node, builder);
    }
    let mut dead_ends = missing_assertions(&cx.lookups(), reading);
    if dead_ends.is_empty() || dead_end.kind != DeadEndKind::Missing {
        dead_ends = vec![dead_end.clone()];
    }
    let shortfalls = in_written_order(cx, &dead_ends);
    if let Some((culprit, cause)) = calls::implied_failure(cx, callee) {
        let mut builder = DiagnosticBuilder::new(cause);
        if !words::is_internal_name(called.decl.name) {
            builder.say(format!("{} {}.", words::signature(called.decl), lack(&shortfalls)));
            advise_on_shortfalls(cx, Some(&called), &shortfalls, &mut builder);
        }
        return (culprit, builder);
    }
    let mut builder = match shortfalls.iter().find_map(|it| missing_keyword(it.missing)) {
        Some((keyword, object)) => not_declared_with(cx, callee, called.decl, keyword, object),
        None => missing_witnesses(cx, node, Some(&called), &shortfalls),
    };
    for (other, ..) in stuck.filter(|it| missing_keyword(Shortfall::new(it.2).missing).is_none()).take(2) {
        let (decl, reason) = (other.overload.decl, contest::reason(cx, callee, other));
        builder.say(format!("Another overload, {}, {reason}.", words::signature(decl)));
        builder.related.extend(cx.related(decl, format!("this one {reason}")));
    }
    (node, builder)
}

/// One shortfall for each missing assertion. A trait's members come in its own order, and the rest by name.
fn in_written_order<'a>(cx: &Explainer, dead_ends: &'a [DeadEnd]) -> Vec<Shortfall<'a>> {
    let mut seen = FxHashSet::default();
    let mut shortfalls = Vec::from_iter(dead_ends.iter().map(Shortfall::new));
    shortfalls.retain(|it| seen.insert((it.missing.name, it.missing.ty)));
    let member_place = |missing: Assertion| Some(trait_member(cx, missing)?.place?.span.start);
    shortfalls.sort_by_cached_key(|it| (member_place(it.missing), it.missing.name.as_str()));
    shortfalls
}

fn trait_member<'a>(cx: &Explainer<'a>, assertion: Assertion) -> Option<&'a Assumed> {
    let AssertionSource::Trait(name) = assertion.source else { return None };
    let arity = |ty: Ty| ty.signature().map(|signature| signature.parameters.len());
    let mut members = cx.expr.scope.trait_named(name)?.assertions.iter();
    members.find(|it| it.assertion.name == assertion.name && arity(it.assertion.ty) == arity(assertion.ty))
}

/// Says what is missing, worded to follow the call or its function.
fn lack(shortfalls: &[Shortfall]) -> String {
    let missing = words::list(shortfalls.iter().map(|it| words::code(words::assertion(it.missing))), "and");
    match shortfalls {
        [only] if only.kind != DeadEndKind::Missing => only.reason(),
        [_] => format!("needs {missing}, which is not declared"),
        _ => format!("needs {missing}, which are not declared"),
    }
}

/// Reports the assertions that nothing meets.
fn missing_witnesses(
    cx: &Explainer,
    node: NodeId,
    callee: Option<&Callee>,
    shortfalls: &[Shortfall],
) -> DiagnosticBuilder {
    let mut builder = DiagnosticBuilder::new(format!("{} {}", cx.source.quote(node), lack(shortfalls)));
    let outermost = |it: &Shortfall| it.path.first().map_or(it.missing, |witness| witness.assertion);
    // The path is shown for one assertion: the deepest, since its cause is the hardest to see.
    let Some(deepest) = shortfalls.iter().rev().max_by_key(|it| it.path.len()) else { return builder };
    if let Some(Callee { decl, bindings }) = callee {
        let demanded = match deepest.missing.source {
            _ if shortfalls.len() == 1 || !deepest.path.is_empty() => demand(outermost(deepest)),
            source @ AssertionSource::Trait(name) if shortfalls.iter().all(|it| it.missing.source == source) => {
                format!("asserts them through the trait `{name}`")
            }
            _ => "asserts them".to_owned(),
        };
        let bindings =
            words::list(bindings.iter().map(|&(name, ty)| format!("`{name} = {}`", argument_text(ty))), "and");
        let bindings = if bindings.is_empty() { bindings } else { format!(", with {bindings},") };
        builder.say(format!("• {}{bindings} {demanded}", words::signature(*decl)));
        builder.related.extend(cx.related(*decl, format!("`{}` {demanded}", decl.name)));
    }
    let demands = deepest.path.iter().skip(1).map(|witness| witness.assertion).chain([deepest.missing]);
    for (witness, next) in deepest.path.iter().zip(demands).take(MAX_LISTED) {
        add_step(cx, witness, next, &mut builder);
    }
    advise_on_shortfalls(cx, callee, shortfalls, &mut builder);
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

fn advise_on_shortfalls(
    cx: &Explainer,
    callee: Option<&Callee>,
    shortfalls: &[Shortfall],
    builder: &mut DiagnosticBuilder,
) {
    if shortfalls.iter().any(|it| it.kind != DeadEndKind::Missing || missing_keyword(it.missing).is_some()) {
        return;
    }
    shortfalls.iter().take(MAX_LISTED).for_each(|it| note_near_miss(cx, it.missing, builder));
    // No declaration can be written for an unbound type, and a reference needs an object that only the user knows.
    if shortfalls.iter().any(|it| it.missing.ty.contents().variable || it.missing.ty.is_reference()) {
        return;
    }
    let (mut definitions, mut clauses) = (Vec::new(), Vec::new());
    for Shortfall { missing, path, .. } in shortfalls {
        match callee.and_then(|callee| trait_clause(callee, *missing)) {
            Some(clause) if path.is_empty() => clauses.extend((!clauses.contains(&clause)).then_some(clause)),
            _ => {
                let kind = if missing.ty.is_function() { DeclKind::Function } else { DeclKind::Variable };
                let parameters = trait_member(cx, *missing).and_then(|it| it.written).map(|it| it.parameters.clone());
                let data = DeclData { kind, origin: Origin::Written, parameters: parameters.unwrap_or_default() };
                definitions.push(Decl::of(missing.name, missing.ty, data));
            }
        }
    }
    wanted::advise_supplying(cx, definitions, clauses, builder);
}

/// If a missing assertion comes from a trait on the caller's own type variable, returns that variable and the trait.
fn trait_clause(callee: &Callee, missing: Assertion) -> Option<(Symbol, String)> {
    let traits = callee.decl.ty.signature()?.binder?.get().traits.iter();
    let [(name, arguments)] = Vec::from_iter(traits.filter(|it| missing.source == AssertionSource::Trait(it.0)))[..]
    else {
        return None;
    };
    let bound = |param: Param| Some(callee.bindings.iter().find(|it| it.0 == param.name)?.1);
    let arguments = Vec::from_iter(arguments.iter().map(|ty| argument_text(ty.replace_parameters(&bound))));
    Some((wanted::type_variable(missing.ty)?, format!("{name}( {} )", arguments.join(", "))))
}

fn note_near_miss(cx: &Explainer, Assertion { name, ty, .. }: Assertion, builder: &mut DiagnosticBuilder) {
    let arity = ty.signature().map(|signature| signature.parameters.len());
    let object = |ty: Ty| {
        let first = ty.signature()?.parameters.first()?.without_references();
        Some(first.pointee().unwrap_or(first).bare())
    };
    let is_arithmetic = |ty: Ty| object(ty).is_none_or(|object| object.as_basic().is_some());
    let is_near = |decl: &Decl| {
        decl.origin == Origin::Written
            && !decl.ty.contents().parameter
            && decl.ty.signature().map(|signature| signature.parameters.len()) == arity
            && (object(decl.ty) == object(ty)
                || !name.is_operator() && is_arithmetic(ty) && is_arithmetic(decl.ty) && cx.is_in_this_file(*decl))
    };
    if let Some(near) = cx.expr.scope.overloads(name).iter().map(|overload| overload.decl).find(is_near) {
        let rule = match cx.expr.scope.rules() {
            Rules::Proposal if arity.is_some() => "it could not be called in the assertion's place",
            _ => "an assertion needs exactly its own type",
        };
        builder.say(format!("{} does not count: {rule}.", words::signature(near)));
        builder.related.extend(cx.related(near, "this one has another type"));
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
        AssertionSource::Written => format!("asserts `{text}`"),
        AssertionSource::Trait(name) => format!("asserts `{text}` through the trait `{name}`"),
        AssertionSource::Implied(variable) => format!("needs `{text}`, as any plain `{variable}` does"),
    }
}
