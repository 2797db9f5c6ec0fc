//! `no-match`: the nearest candidates, and what fails in each.

use cfa_check::Role;
use cfa_hir::AggregateKind;
use cfa_resolve::{CastManner, Goal, Node, NodeId, Rejection};
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::Overload;
use cfa_types::{Decl, DeclKind, Lifecycle, Origin, Signature, Ty, TyKind};

use super::{DiagnosticBuilder, MAX_LISTED, ProposedFix};
use crate::errors::undeclared;
use crate::explain::{Contender, Explainer, Outcome, contest, is_catch_all, rejection, words};

const COMPARISONS: [&str; 7] = ["?<?", "?<=?", "?>?", "?>=?", "?==?", "?!=?", "!?"];

pub(crate) fn no_match(cx: &Explainer, node: NodeId) -> (NodeId, DiagnosticBuilder) {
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
        Node::Construct(call) => return no_match(cx, call),
        Node::Member(base, name) => return (node, undeclared::no_member(cx, node, base, name)),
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
            Some(&target) => format!(
                "{} cannot be this initial value: {}",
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
            format!("no overload of {} has `mutex` parameters that suit this `waitfor`", cx.source.quote(function))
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
    builder.fixes.push(ProposedFix::Cast { node, ty });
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

fn failed_return(cx: &Explainer, value: NodeId, result: Ty) -> String {
    let cause =
        if cx.ty(value).is_void() { "it has no value".to_owned() } else { rejection::no_conversion(cx, value, result) };
    format!("this function cannot return {}: {cause}", cx.source.quote(value))
}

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
    let Some(name) = cx.name(callee).filter(|_| has_function()) else {
        return not_a_function(cx, callee, &contest::contenders(cx, callee));
    };
    let (call, is_operator) = (cx.expression(callee), name.is_operator());
    let is_listed = |it: &Overload| (!is_operator || is_plausible_operator(cx, callee, it)) && is_callable(it);
    let contenders = contest::contenders_among(cx, callee, is_listed);
    if !is_operator && let [only] = &contenders[..] {
        return only_candidate(cx, callee, only);
    }
    let mut builder = DiagnosticBuilder::new(nothing_takes(cx, callee, name));
    let line = |it: &Contender| format!("{} {}", words::signature(it.overload.decl), contest::reason(cx, callee, it));
    builder.list(contenders.iter().map(line), contenders.len());
    let links = contenders.iter().take(MAX_LISTED).map(|it| (it.overload.decl, contest::reason(cx, callee, it)));
    builder.related.extend(links.filter_map(|(decl, reason)| cx.related(decl, format!("this one {reason}"))));
    if is_operator {
        suggest_declaration(cx, callee, &mut builder);
    } else {
        builder.fixes.extend(wanted_declarations(cx, callee).map(ProposedFix::Declare));
    }
    (call, builder)
}

/// Whether an overload of an operator seems meant for these operands, and so is worth listing.
fn is_plausible_operator(cx: &Explainer, callee: NodeId, &Overload { decl, deleted, .. }: &Overload) -> bool {
    let is_own = || decl.origin == Origin::Written && !is_catch_all(decl) && !is_stream_operator(cx, callee);
    let is_live = deleted.is_none() && !decl.is_intrinsic();
    is_live && (decl.name == sym!("?{}") || is_own()) && rejection::shares_a_type(cx, callee, decl)
}

fn is_stream_operator(cx: &Explainer, callee: NodeId) -> bool {
    let is_stream = |&first: &NodeId| {
        let name = cx.ty(first).without_references().tag().and_then(|tag| tag.name);
        name.is_some_and(|name| name.as_str().ends_with("stream"))
    };
    cx.name(callee) == Some(sym!("?|?")) && cx.arguments(callee).first().is_some_and(is_stream)
}

fn nothing_takes(cx: &Explainer, callee: NodeId, name: Symbol) -> String {
    let arguments = cx.arguments(callee);
    let types = |arguments: &[NodeId]| {
        let types: Vec<_> = arguments.iter().map(|&it| words::plain(cx.ty(it)).to_string()).collect();
        if types.is_empty() { "no arguments".to_owned() } else { format!("`( {} )`", types.join(", ")) }
    };
    match (name.as_str(), arguments) {
        ("?{}", [object]) => format!("`{}` has no constructor without arguments", words::plain(cx.ty(*object))),
        ("?{}", [object, rest @ ..]) => {
            format!("no constructor of `{}` takes {}", words::plain(cx.ty(*object)), types(rest))
        }
        ("?=?", &[target, value]) => {
            let ty = words::plain(cx.ty(target));
            match ty.quals().contains(cfa_hir::Quals::CONST) {
                true => format!("{} is `const`, so it cannot be assigned to", cx.source.quote(target)),
                false => {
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
        (_, &[_, value]) if is_stream_operator(cx, callee) => {
            format!(
                "no `?|?` takes {}, so {} cannot go through this stream",
                rejection::type_list(cx, value),
                cx.source.quote(value)
            )
        }
        _ if name.is_operator() => format!("no {} takes {}", words::code(name), types(arguments)),
        _ => format!("no overload of `{name}` takes {}", types(arguments)),
    }
}

fn only_candidate(cx: &Explainer, callee: NodeId, only: &Contender) -> (NodeId, DiagnosticBuilder) {
    let decl = only.overload.decl;
    let mut builder = DiagnosticBuilder::new(format!("`{}` {}", decl.name, contest::reason(cx, callee, only)));
    builder.say(format!("It is declared as {}.", words::signature(decl)));
    builder.related.extend(cx.related(decl, format!("`{}` is declared here", decl.name)));
    let argument = match only.outcome {
        Outcome::Rejected(Rejection::Argument { index, .. }) => rejection::argument(cx, callee, decl, index),
        _ => None,
    };
    (argument.unwrap_or(cx.expression(callee)), builder)
}

fn not_a_function(cx: &Explainer, callee: NodeId, contenders: &[Contender]) -> (NodeId, DiagnosticBuilder) {
    let (text, ty) = (cx.source.quote(callee), cx.ty(callee));
    let mut builder = DiagnosticBuilder::new(match ty.signature() {
        Some(_) => format!("{text} has type `{ty}`, which does not take these arguments"),
        None => format!("{text} has type {}, which is not a function", rejection::type_list(cx, callee)),
    });
    let links = contenders.iter().take(MAX_LISTED).filter_map(|it| cx.related(it.overload.decl, "declared here"));
    builder.related.extend(links);
    (cx.expression(callee), builder)
}

/// Suggests declaring a missing operator, if an operand has a user-defined type.
fn suggest_declaration(cx: &Explainer, callee: NodeId, builder: &mut DiagnosticBuilder) {
    let is_own = |&argument: &NodeId| {
        matches!(words::plain(cx.ty(argument)).kind(), TyKind::Aggregate(..) | TyKind::Parameter(_) | TyKind::Enum(_))
    };
    let arguments = &cx.arguments(callee)[usize::from(is_stream_operator(cx, callee))..];
    let is_builtin_notion = matches!(cx.name(callee).map(Symbol::as_str), Some("?=?" | "*?"));
    let judged = if cx.name(callee) == Some(sym!("?{}")) { arguments.get(..1).unwrap_or_default() } else { arguments };
    if judged.iter().any(is_own)
        && !is_builtin_notion
        && let Some(wanted) = wanted_declarations(cx, callee)
    {
        advise_declaring(wanted, builder);
    }
}

/// Returns the declarations that would accept a call's arguments as they are.
pub(crate) fn wanted_declarations(cx: &Explainer, callee: NodeId) -> Option<Vec<Decl>> {
    let name = cx.name(callee)?;
    let argument_ty = |&argument: &NodeId| match cx.ty(argument) {
        zero if !cx.is_written(callee) && zero == Ty::zero() => zero,
        ty => words::plain(ty).unqualified(),
    };
    let mut parameters: Vec<Ty> = cx.arguments(callee).iter().map(argument_ty).collect();
    if parameters.iter().any(|ty| ty.is_void() || ty.is_unknown() || ty.contents().variable) {
        return None;
    }
    let text = name.as_str();
    let is_comparison = COMPARISONS.contains(&text);
    let assigns = !is_comparison && (text.ends_with("=?") || text.contains("++") || text.contains("--"));
    let own = parameters.iter().copied().find(|ty| ty.as_basic().is_none()).or(parameters.first().copied());
    let declare = |parameters: &[Ty], result| {
        Decl::new(name, Signature::new(parameters, result).into_ty(), DeclKind::Function, Origin::Written)
    };
    let result = match own {
        _ if is_comparison => Ty::int(),
        Some(own) if name.is_operator() && (assigns || Lifecycle::of(name).is_none()) => own,
        _ => wanted_result(cx, cx.expression(callee)),
    };
    if is_stream_operator(cx, callee)
        && let [stream, value] = &mut parameters[..]
    {
        let is_input = stream.to_string().starts_with('i');
        (*stream, *value) = (stream.reference(), if is_input { value.reference() } else { *value });
        let stream = *stream;
        // The output operator that returns `void` ends a statement, and with it the line.
        let results = [stream].into_iter().chain((!is_input).then(Ty::void));
        return Some(results.map(|result| declare(&parameters, result)).collect());
    }
    if (assigns || Lifecycle::of(name).is_some())
        && let Some(object) = parameters.first_mut()
    {
        *object = object.reference();
    }
    Some(vec![declare(&parameters, result)])
}

/// The type that a call's context asks of it, or a guess.
fn wanted_result(cx: &Explainer, call: NodeId) -> Ty {
    let asked = cx.term.nodes.iter().find_map(|user| match user {
        Node::Cast(_, ty, operand) if *operand == call => Some(*ty),
        Node::Initialize(targets, operand) if *operand == call => targets.first().copied(),
        Node::Construct(operand) if *operand == call => Some(Ty::void()),
        Node::Call { callee, arguments } if arguments.get(1) == Some(&call) => {
            Lifecycle::of(cx.name(*callee)?).map(|_| words::plain(cx.ty(arguments[0])))
        }
        _ => None,
    });
    asked.filter(|ty| !ty.is_unknown()).map_or(Ty::int(), Ty::unqualified)
}

/// Advises defining the missing functions, or adding an assertion if they involve a type variable.
pub(crate) fn advise_declaring(wanted: Vec<Decl>, builder: &mut DiagnosticBuilder) {
    let Some(&needed) = wanted.first() else { return };
    match type_variable(needed.ty) {
        Some(variable) => {
            builder.say(format!("Add `| {{ {needed}; }}` to the `forall` that declares `{variable}`."));
            builder.fixes.push(ProposedFix::Assume { variable, needed });
        }
        None => {
            builder.say(format!("To allow it, define {}.", words::list(wanted.iter().map(words::code), "and")));
            builder.fixes.push(ProposedFix::Declare(wanted));
        }
    }
}

/// Finds the first type variable in `ty` that belongs to an enclosing `forall`.
fn type_variable(ty: Ty) -> Option<Symbol> {
    match ty.kind() {
        _ if !ty.contents().parameter => None,
        TyKind::Parameter(param) => Some(param.name),
        kind => {
            let mut found = None;
            kind.for_each_part(|part| found = found.or_else(|| type_variable(part)));
            found
        }
    }
}
