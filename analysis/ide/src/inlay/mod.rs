//! Inlay hints: implicit conversions, bound type variables, the types of overloaded variables, and parameters' names.

mod parameters;

use cfa_check::{FullExpr, Role};
use cfa_resolve::{CastManner, CostPart, Node, NodeId, Pass, Reading, Record};
use cfa_syntax::{TextRange, TextSize, sym};
use cfa_types::argument_text;
use rustc_hash::FxHashSet;

pub(crate) use self::parameters::with_parameter_names;
use crate::explain::{Explainer, choice};
use crate::view::View;

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: InlayKind,
    pub label: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum InlayKind {
    NarrowingConversion,
    WideningConversion,
    TypeVariables,
    VariableType,
    ParameterName,
}

/// An inlay hint, without its position.
struct Note {
    node: NodeId,
    kind: InlayKind,
    label: String,
}

struct PlacedNote {
    hint: InlayHint,
    /// Where the expression starts, if the hint closes a parenthesis to show how much it covers.
    opening: Option<TextSize>,
}

pub(crate) fn inlay_hints(view: View, range: TextRange) -> Vec<InlayHint> {
    let exprs =
        view.exprs_touching(range).into_iter().filter(|expr| !matches!(expr.role, Role::Range | Role::Destruction(_)));
    let mut notes: Vec<PlacedNote> = exprs.flat_map(|expr| notes_on(view, expr)).collect();
    // A macro may use its argument several times.
    let mut seen = FxHashSet::default();
    notes.retain(|note| seen.insert((note.opening, note.hint.offset, note.hint.label.clone())));
    let openings = notes.iter().filter_map(|PlacedNote { hint, opening }| {
        Some(InlayHint { offset: (*opening)?, kind: hint.kind, label: "(".to_owned() })
    });
    let openings = Vec::from_iter(openings);
    let mut hints = Vec::from_iter(notes.into_iter().map(|note| note.hint).chain(openings));
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn notes_on(view: View, expr: &FullExpr) -> impl Iterator<Item = PlacedNote> {
    let trace = expr.expression.trace(view.db, Record { is_brief: true, ..Record::default() });
    let notes = notes(&Explainer::new(view, expr, &trace));
    let names = parameters::names(view, expr).into_iter().map(|hint| PlacedNote { hint, opening: None });
    notes.into_iter().filter_map(move |note| placed(view, expr, note)).chain(names)
}

fn placed(view: View, expr: &FullExpr, Note { node, kind, label }: Note) -> Option<PlacedNote> {
    let is_conversion = matches!(kind, InlayKind::NarrowingConversion | InlayKind::WideningConversion);
    let span = if is_conversion { expr.source(node).span } else { expr.source(node).focus? };
    // Code that comes only from a macro's body gets no hint.
    let indexes = view.unit.lowered.tokens(expr.item, span)?;
    if view.unit.source.slice(indexes.clone()).iter().all(|token| token.origin == cfa_syntax::Origin::MacroBody) {
        return None;
    }
    let range = view.range(expr.item, span)?;
    let is_macro_call = view.unit.source.call_of(indexes.start).is_some_and(|call| call.site.range == range);
    let opening = (is_conversion && !is_macro_call && !is_postfix_expression(expr, node)).then_some(range.start());
    let label = if opening.is_some() { format!("){label}") } else { label };
    Some(PlacedNote { hint: InlayHint { offset: range.end(), kind, label }, opening })
}

/// Whether a node binds so tightly that a hint after it can only be about all of it.
fn is_postfix_expression(expr: &FullExpr, node: NodeId) -> bool {
    let term = &expr.resolved.term;
    match term.node(node) {
        Node::Call { callee, .. } => term.node(*callee).name().is_none_or(|name| {
            let (text, focus) = (name.as_str(), expr.source(*callee).focus);
            let is_called_by_name = focus.is_none_or(|focus| focus.end - focus.start > 1);
            !name.is_operator() || is_called_by_name || matches!(text, "?[?]" | "?++" | "?--") || text.starts_with("?`")
        }),
        Node::Cast(..) | Node::Address(_) | Node::Logical(..) | Node::Conditional { .. } | Node::Comma(..) => {
            expr.source(node).span.end - expr.source(node).span.start == 1
        }
        _ => true,
    }
}

/// Collects an expression's hints, inner ones first, which is their order where several end together.
fn notes(cx: &Explainer) -> Vec<Note> {
    let roots = cx.trace.roots(cx.term);
    let readings: Vec<&Reading> = roots.into_iter().flat_map(|root| cx.trace.readings.descendants(root)).collect();
    let mut notes = Vec::new();
    for &reading in readings.iter().rev() {
        notes.extend(choice_note(cx, reading));
        notes.extend(reading.passes.iter().filter_map(|pass| conversion_note(cx, reading, pass)));
    }
    notes
}

fn choice_note(cx: &Explainer, reading: &Reading) -> Option<Note> {
    let choice = reading.choice?;
    let (node, decl) = (choice.node, choice.overload.decl);
    if cx.expression(node) != node {
        let bindings =
            choice::bindings(cx, reading).into_iter().map(|(name, ty)| format!("{name} = {}", argument_text(ty)));
        let bindings = Vec::from_iter(bindings);
        if bindings.is_empty() || decl.name.is_operator() {
            return None;
        }
        return Some(Note { node, kind: InlayKind::TypeVariables, label: format!("‹{}›", bindings.join(", ")) });
    }
    let is_name = matches!(cx.term.node(node), Node::Name(_)) && !decl.ty.is_function();
    let is_overloaded = is_name
        && cx.expr.expression.overloads(cx.view.db, decl.name).iter().filter(|it| !it.decl.ty.is_function()).count()
            > 1;
    is_overloaded.then(|| Note { node, kind: InlayKind::VariableType, label: format!(": {}", decl.ty) })
}

/// Notes an implicit arithmetic or user-defined conversion, but not that of an integer literal to an integer type.
fn conversion_note(cx: &Explainer, user: &Reading, pass: &Pass) -> Option<Note> {
    let node = cx.trace.readings[pass.operand?].node;
    let (from, to) = (user.env.apply(pass.from).without_references(), user.env.apply(pass.to?).without_references());
    let is_literal = matches!(cx.term.node(node), Node::Fixed(_)) && from.is_integer() && to.is_integer();
    let is_implicit = match cx.term.node(user.node) {
        Node::Cast(manner, _, operand) => *manner == CastManner::Implicit && !is_test(cx, *operand),
        _ => !is_test(cx, user.node),
    };
    let kind = match pass.cost.part(CostPart::Unsafe) {
        _ if !is_implicit => return None,
        _ if user.route(pass).is_none() && (is_literal || from.as_basic()? == to.as_basic()?) => return None,
        0 => InlayKind::WideningConversion,
        _ => InlayKind::NarrowingConversion,
    };
    Some(Note { node, kind, label: format!(" → {}", to.unqualified()) })
}

/// Whether a node is a comparison with zero, as every condition makes.
fn is_test(cx: &Explainer, node: NodeId) -> bool {
    let Node::Call { callee, arguments } = cx.term.node(node) else { return false };
    let is_zero = |it: &NodeId| matches!(cx.term.node(*it), Node::Fixed(value) if value.ty == cfa_types::Ty::zero());
    cx.name(*callee) == Some(sym!("?!=?")) && arguments.last().is_some_and(is_zero)
}
