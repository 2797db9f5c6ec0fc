//! A call that no candidate takes: the nearest ones, and what fails in each.

use cfa_check::Role;
use cfa_hir::TypeParameterKind;
use cfa_resolve::{Node, NodeId, Rejection};
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::Overload;
use cfa_types::{Lifecycle, Origin, Ty};

use super::no_match::failed_return;
use super::streams::{self, is_stream_operator};
use super::wanted::{suggest_declaration, wanted_declarations};
use super::{DiagnosticBuilder, MAX_LISTED, ProposedFix, constructors, repairs};
use crate::explain::{Contender, Explainer, Outcome, contest, is_catch_all, rejection, words};

/// How many of a call's candidates are searched for one that a small change of an argument would suit.
const MAX_REPAIRS: usize = 16;

/// Words the failure of a call that the language adds in terms of the construct that the user wrote.
pub(crate) fn implied_failure(cx: &Explainer, callee: NodeId) -> Option<(NodeId, String)> {
    if cx.is_written(callee) {
        return None;
    }
    let (name, arguments) = (cx.name(callee)?, cx.arguments(callee));
    let first = arguments.first().copied().unwrap_or(callee);
    let (text, ty) = (cx.source.quote(first), words::plain(cx.ty(first)));
    Some(match (cx.expr.role, arguments) {
        (_, &[_, zero]) if name == sym!("?!=?") && cx.source.text(zero) == cx.source.text(first) => {
            (first, format!("{text} has type `{ty}`, which is neither true nor false"))
        }
        (Role::Return, &[_, value]) if name == sym!("?{}") => (value, failed_return(cx, value, ty)),
        (Role::Construction(_), _) if name == sym!("?{}") => return None,
        (Role::Destruction(_), _) => (first, format!("{text} cannot be destroyed at the end of its life")),
        (Role::Throw, _) if words::is_internal_name(name) => {
            (first, format!("{text} cannot be thrown: `{ty}` is not an exception type"))
        }
        (Role::Range, [_, ..]) => (cx.expression(callee), format!("this loop cannot count with `{ty}`")),
        _ => (
            cx.expression(callee),
            format!("{} needs a type whose values can be counted", cx.source.quote(cx.expression(callee))),
        ),
    })
}

pub(crate) fn failed_call(cx: &Explainer, callee: NodeId) -> (NodeId, DiagnosticBuilder) {
    if let Some((culprit, cause)) = implied_failure(cx, callee) {
        let mut builder = DiagnosticBuilder::new(cause);
        if cx.name(callee).is_some_and(|name| name.is_operator() && Lifecycle::of(name).is_none()) {
            suggest_declaration(cx, callee, &mut builder);
        }
        return (culprit, builder);
    }
    let is_callable = |it: &Overload| it.decl.ty.signature().is_some();
    let has_function = || {
        contest::rejected(cx, callee).any(|(it, _)| is_callable(&it) && !words::is_internal(it.decl))
            || !contest::contenders_among(cx, callee, is_callable).is_empty()
    };
    let Some(name) = cx.name(callee).filter(|name| name.is_operator() || has_function()) else {
        return not_a_function(cx, callee, &contest::contenders(cx, callee));
    };
    let is_operator = name.is_operator();
    let is_listed = |it: &Overload| (!is_operator || is_plausible_operator(cx, callee, it)) && is_callable(it);
    let mut contenders = contest::contenders_among(cx, callee, is_listed);
    if !contenders.iter().all(takes_internal_type) {
        contenders.retain(|it| !takes_internal_type(it));
    }
    let is_alone = !is_operator && contenders.len() == 1;
    let nearest = if is_alone { Some(0) } else { nearest_miss(cx, callee, name, &contenders) };
    let (culprit, mut builder) = match nearest {
        Some(at) => lead_with(cx, callee, &contenders.remove(at), !contenders.is_empty()),
        None => (cx.expression(callee), DiagnosticBuilder::new(nothing_takes(cx, callee, name))),
    };
    let line = |it: &Contender| format!("{} {}", words::signature(it.overload.decl), contest::reason(cx, callee, it));
    builder.list(contenders.iter().map(line), contenders.len());
    let links = contenders.iter().take(MAX_LISTED).map(|it| (it.overload.decl, contest::reason(cx, callee, it)));
    builder.related.extend(links.filter_map(|(decl, reason)| cx.related(decl, format!("this one {reason}"))));
    // Where one candidate stands out the user meant it, and a new overload would be no fix.
    if nearest.is_none() {
        advise_on_call(cx, callee, is_operator, &contenders, &mut builder);
    }
    (culprit, builder)
}

fn advise_on_call(
    cx: &Explainer,
    callee: NodeId,
    is_operator: bool,
    contenders: &[Contender],
    builder: &mut DiagnosticBuilder,
) {
    if let &[_, value] = cx.arguments(callee)
        && is_stream_operator(cx, callee)
        && let Node::Address(object) = *cx.term.node(value)
    {
        builder.fixes.extend(repairs::repair(cx, value, cx.ty(object)));
    } else if is_operator {
        suggest_declaration(cx, callee, builder);
    } else if contenders.iter().any(|it| cx.is_in_this_file(it.overload.decl)) {
        let supply = |definitions| ProposedFix::Supply { definitions, clauses: Vec::new() };
        builder.fixes.extend(wanted_declarations(cx, callee).map(supply));
    }
}

/// Whether an overload is for the library's own use, such as the `resume` of a `coroutine$ *`.
fn takes_internal_type(contender: &Contender) -> bool {
    let mut parameters = contender.overload.decl.ty.signature().into_iter().flat_map(|it| &it.parameters);
    parameters.any(|ty| {
        let ty = ty.without_references();
        ty.pointee().unwrap_or(ty).tag().and_then(|tag| tag.name).is_some_and(words::is_internal_name)
    })
}

/// The argument that a contender cannot take, and the type that it wants there.
fn misfit(cx: &Explainer, callee: NodeId, contender: &Contender) -> Option<(NodeId, Ty)> {
    let Outcome::Rejected(Rejection::Argument { index, parameter }) = contender.outcome else { return None };
    Some((rejection::argument(cx, callee, contender.overload.decl, index)?, parameter))
}

/// Finds the function or the constructor that fails on an argument and comes nearer than all the others.
fn nearest_miss(cx: &Explainer, callee: NodeId, name: Symbol, contenders: &[Contender]) -> Option<usize> {
    if name.is_operator() && name != sym!("?{}") {
        return None;
    }
    let miss = |it: &Contender| misfit(cx, callee, it).filter(|_| it.overload.decl.origin == Origin::Written);
    let is_repaired =
        |it: &Contender| miss(it).is_some_and(|(argument, ty)| repairs::repair(cx, argument, ty).is_some());
    let nearness = |it: &Contender| match it.outcome {
        Outcome::Rejected(rejection) => Some(rejection::nearness(cx, callee, it.overload.decl, rejection)),
        _ => None,
    };
    let (first, second) = (contenders.first()?, contenders.get(1));
    if miss(first).is_some() && nearness(first) > second.and_then(nearness) {
        return Some(0);
    }
    contenders.iter().take(MAX_REPAIRS).position(is_repaired)
}

/// Starts a message with one candidate, and puts it on the argument at fault.
fn lead_with(cx: &Explainer, callee: NodeId, nearest: &Contender, has_others: bool) -> (NodeId, DiagnosticBuilder) {
    let decl = nearest.overload.decl;
    let subject = match cx.arguments(callee) {
        &[object, ..] if decl.name == sym!("?{}") => {
            format!("the nearest constructor of `{}`", words::plain(cx.ty(object)))
        }
        _ if has_others => format!("the nearest overload of `{}`", decl.name),
        _ => words::code(decl.name),
    };
    let mut builder = DiagnosticBuilder::new(format!("{subject} {}", contest::reason(cx, callee, nearest)));
    builder.say(format!(
        "It is declared as {}.{}",
        words::signature(decl),
        if has_others { " Of the others:" } else { "" }
    ));
    builder.related.extend(cx.related(decl, format!("`{}` is declared here", decl.name)));
    let misfit = misfit(cx, callee, nearest);
    builder.fixes.extend(misfit.and_then(|(argument, ty)| repairs::repair(cx, argument, ty)));
    (misfit.map_or(cx.expression(callee), |misfit| misfit.0), builder)
}

/// Whether an overload of an operator seems meant for these operands, and so is worth listing.
fn is_plausible_operator(cx: &Explainer, callee: NodeId, &Overload { decl, deleted, .. }: &Overload) -> bool {
    let is_own = || decl.origin == Origin::Written && !is_catch_all(decl) && !is_stream_operator(cx, callee);
    let is_live = deleted.is_none() && !decl.is_intrinsic();
    is_live && (decl.name == sym!("?{}") || is_own()) && rejection::shares_a_type(cx, callee, decl)
}

fn nothing_takes(cx: &Explainer, callee: NodeId, name: Symbol) -> String {
    let arguments = cx.arguments(callee);
    let types = rejection::argument_types(cx, arguments);
    match (name.as_str(), arguments) {
        ("?{}", [object, rest @ ..]) => constructors::none_takes(cx, words::plain(cx.ty(*object)), rest),
        ("?=?", &[target, value]) => {
            let ty = words::plain(cx.ty(target));
            match ty.param() {
                _ if ty.quals().contains(cfa_hir::Quals::CONST) => {
                    format!("{} is `const`, so it cannot be changed", cx.source.quote(target))
                }
                Some(param) if param.kind != TypeParameterKind::Object => format!(
                    "cannot assign to {}: the `forall` declares `{param}`, which has no assignment\n\
                     A plain `{ty}` there brings assignment, copying and destruction.",
                    cx.source.quote(target)
                ),
                _ => {
                    format!("cannot assign to {}: {}", cx.source.quote(target), rejection::no_conversion(cx, value, ty))
                }
            }
        }
        ("*?" | "?[?]", &[operand, ..]) if cx.ty(operand).without_references().pointee().is_none() => {
            let wanted = if arguments.len() == 1 { "a pointer" } else { "an array or a pointer" };
            format!(
                "{} has type {}, which is not {wanted}",
                cx.source.quote(operand),
                rejection::type_list(cx, operand)
            )
        }
        (_, &[stream, value]) if is_stream_operator(cx, callee) => streams::unstreamable(cx, stream, value),
        (_, []) => format!("every overload of `{name}` needs an argument"),
        _ if name.is_operator() => format!("no `{name}` takes {types}"),
        _ => format!("no overload of `{name}` takes {types}"),
    }
}

fn not_a_function(cx: &Explainer, callee: NodeId, contenders: &[Contender]) -> (NodeId, DiagnosticBuilder) {
    let (text, ty) = (cx.source.quote(callee), cx.ty(callee));
    let mut builder = DiagnosticBuilder::new(match ty.signature() {
        Some(_) => format!("{text} has type `{ty}`, which does not take these arguments"),
        None if streams::is_stream(ty) => {
            format!("{text} is a stream and no function: write `{} | x`", cx.source.text(callee))
        }
        None => format!("{text} has type {}, which is not a function", rejection::type_list(cx, callee)),
    });
    let links = contenders.iter().take(MAX_LISTED).filter_map(|it| cx.related(it.overload.decl, "declared here"));
    builder.related.extend(links);
    (cx.expression(callee), builder)
}
