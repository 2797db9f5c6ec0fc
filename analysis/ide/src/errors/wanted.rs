//! The declarations that would put an error right, and the advice to write them.

use cfa_check::file_scope;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::{FileRange, Symbol, sym};
use cfa_types::scope::Key;
use cfa_types::{Decl, DeclKind, Lifecycle, Origin, Signature, Ty, TyKind, declaration_text};

use super::streams::{is_input, is_stream_operator};
use super::{DiagnosticBuilder, MAX_LISTED, ProposedFix};
use crate::Related;
use crate::explain::{Explainer, words};

/// How many of a name's declarations are searched for one that comes too late.
const MAX_LATER: usize = 64;

const COMPARISONS: [&str; 7] = ["?<?", "?<=?", "?>?", "?>=?", "?==?", "?!=?", "!?"];

/// Suggests declaring a missing operator, if an operand has a user-defined type.
pub(super) fn suggest_declaration(cx: &Explainer, callee: NodeId, builder: &mut DiagnosticBuilder) {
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
        advise_supplying(cx, wanted, Vec::new(), builder);
    }
}

/// Returns the declarations that would accept a call's arguments as they are.
pub(super) fn wanted_declarations(cx: &Explainer, callee: NodeId) -> Option<Vec<Decl>> {
    let name = cx.name(callee)?;
    // Every arithmetic type is built from `zero_t` and `one_t`, and only `int` from an `int`.
    let builds_any = name == sym!("?{}")
        && cx.arguments(callee).first().is_some_and(|&it| words::plain(cx.ty(it)).param().is_some());
    let argument_ty = |&argument: &NodeId| match cx.ty(argument) {
        zero if !cx.is_written(callee) && zero == Ty::zero() => zero,
        literal if builds_any && matches!(literal.kind(), TyKind::Zero | TyKind::One) => literal,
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
        _ => wanted_result(cx, cx.expression(callee)).unwrap_or(Ty::int()),
    };
    if is_stream_operator(cx, callee)
        && let [stream, value] = &mut parameters[..]
    {
        let is_input = is_input(*stream);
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

/// The type that a call's context asks of it.
pub(super) fn wanted_result(cx: &Explainer, call: NodeId) -> Option<Ty> {
    let asked = cx.term.nodes.iter().find_map(|user| match user {
        Node::Cast(_, ty, operand) if *operand == call => Some(*ty),
        Node::Initialize(targets, operand) if *operand == call => targets.first().copied(),
        Node::Construct(operand) if *operand == call => Some(Ty::void()),
        Node::Call { callee, arguments } => {
            let (at, name) = (arguments.iter().position(|&it| it == call)?, cx.term.node(*callee).name()?);
            if Lifecycle::of(name).is_some() {
                return (at == 1).then(|| words::plain(cx.ty(arguments[0])));
            }
            let [only] = cx.expr.expression.overloads(cx.view.db, name)[..] else { return None };
            let signature = only.decl.ty.signature().filter(|signature| signature.binder.is_none())?;
            signature.parameters.get(at).map(|ty| ty.without_references())
        }
        _ => None,
    });
    asked.filter(|ty| !ty.is_unknown()).map(Ty::unqualified)
}

/// Advises defining what is missing or, where it involves a type variable, asserting it. Each of `clauses` is an
/// assertion that is already worded, with the type variable whose `forall` should get it.
pub(super) fn advise_supplying(
    cx: &Explainer,
    wanted: Vec<Decl>,
    mut clauses: Vec<(Symbol, String)>,
    builder: &mut DiagnosticBuilder,
) {
    let (asserted, definitions): (Vec<_>, Vec<_>) = wanted.into_iter().partition(|it| type_variable(it.ty).is_some());
    if let Some(variable) = asserted.first().and_then(|first| type_variable(first.ty)) {
        clauses.push((variable, format!("{{ {}}}", String::from_iter(asserted.iter().map(|it| format!("{it}; "))))));
    }
    for (variable, clause) in &clauses {
        builder.say(format!("Add `| {clause}` to the `forall` that declares `{variable}`."));
    }
    let later = Vec::from_iter(definitions.iter().filter_map(|&decl| Some((decl, declared_later(cx, decl)?))));
    for &(decl, site) in later.iter().take(MAX_LISTED) {
        builder.say(format!("{} is declared further down, where this does not see it.", words::signature(decl)));
        builder.related.push(Related { site, message: "declared here".to_owned() });
    }
    if later.len() < definitions.len() {
        let is_named = |decl: &Decl| builder.lines[0].contains(&declaration_text(decl.ty, decl.name.as_str(), &[]));
        builder.say(match &definitions[..] {
            _ if !later.is_empty() || !clauses.is_empty() => "Define the rest.".to_owned(),
            [_, _, ..] if definitions.iter().all(is_named) => "To allow it, define them.".to_owned(),
            _ => format!("To allow it, define {}.", words::list(definitions.iter().map(words::code), "and")),
        });
    }
    if !definitions.is_empty() || !clauses.is_empty() {
        builder.fixes.push(ProposedFix::Supply { definitions, clauses });
    }
}

/// Where the file declares something that the expression needs and does not see.
pub(crate) fn declared_later(cx: &Explainer, wanted: Decl) -> Option<FileRange> {
    let chain = file_scope(cx.view.db, cx.view.file).scope.chain(Key::of(wanted)).take(MAX_LATER);
    let mut declared = chain.filter_map(|link| Some((link.entry.decl()?, link.place?)));
    let (decl, place) = declared.find(|(decl, _)| decl.origin == Origin::Written && decl.is_same_overload(wanted))?;
    let is_seen = cx.expr.scope.places(decl).next().is_some();
    if is_seen { None } else { cx.view.site_of(place) }
}

/// Finds the first type variable in `ty` that belongs to an enclosing `forall`.
pub(super) fn type_variable(ty: Ty) -> Option<Symbol> {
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
