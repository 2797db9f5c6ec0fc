//! Inlay hints: implicit conversions, bound type variables, and the types of overloaded variables.

use cfa_check::{FullExpr, Role};
use cfa_resolve::{CastManner, CostPart, Node, NodeId, Pass, Reading, Record};
use cfa_syntax::{TextRange, sym};
use cfa_types::argument_text;

use crate::explain::{Explainer, choice};
use crate::view::View;

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct InlayHint {
    pub offset: cfa_syntax::TextSize,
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

pub(crate) fn inlay_hints(view: View, range: TextRange) -> Vec<InlayHint> {
    let exprs =
        view.exprs_touching(range).into_iter().filter(|expr| !matches!(expr.role, Role::Range | Role::Destruction(_)));
    let mut hints: Vec<InlayHint> = exprs.flat_map(|expr| hints_of(view, expr)).collect();
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints.dedup();
    hints
}

fn hints_of(view: View, expr: &FullExpr) -> impl Iterator<Item = InlayHint> {
    let trace = expr.expression.trace(view.db, Record { is_brief: true, ..Record::default() });
    let notes = notes(&Explainer::new(view, expr, &trace));
    notes.into_iter().filter_map(move |note| {
        let source = expr.source(note.node);
        let span = match note.kind {
            InlayKind::NarrowingConversion | InlayKind::WideningConversion | InlayKind::ParameterName => source.span,
            InlayKind::TypeVariables | InlayKind::VariableType => source.focus?,
        };
        // Code that comes only from a macro's body gets no hint.
        let tokens = view.unit.source.slice(view.unit.lowered.tokens(expr.item, span)?);
        let is_written = tokens.iter().any(|token| token.origin != cfa_syntax::Origin::MacroBody);
        if !is_written {
            return None;
        }
        let offset = view.range(expr.item, span)?.end();
        Some(InlayHint { offset, kind: note.kind, label: note.label })
    })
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
