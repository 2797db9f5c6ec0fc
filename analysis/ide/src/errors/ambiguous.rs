//! `ambiguous`: the readings that tie, their cost, and just where they differ.

use cfa_hir::Quals;
use cfa_resolve::{Cost, NodeId, Reading, ReadingId, Witness};
use cfa_types::{Decl, DeclKind, argument_text};

use super::streams::is_stream_operator;
use super::{DiagnosticBuilder, MAX_LISTED, ProposedFix};
use crate::explain::{Explainer, Side, Tie, choice, words};

pub(crate) fn ambiguous(cx: &Explainer, node: NodeId, tied: &[ReadingId]) -> (NodeId, DiagnosticBuilder) {
    let tie = Tie::new(cx.trace, tied);
    let mut shown: Vec<NodeId> = tie.choosers.iter().copied().filter(|&it| is_shown(cx, it)).collect();
    // A constructor or a test that only follows from the written choice is not worth showing.
    if shown.iter().any(|&it| cx.is_written(it)) {
        shown.retain(|&it| cx.is_written(it));
    }
    // A stream has an operator for every type, so the choice is that of its operand.
    if !shown.iter().all(|&it| is_stream_operator(cx, it)) {
        shown.retain(|&it| !is_stream_operator(cx, it));
    }
    let culprit = enclosing_expression(cx, &shown).unwrap_or(node);
    if let Some(builder) = forgotten_assertions(cx, node, &tie) {
        return (node, builder);
    }
    let cost_at = |side: &Side| shown.first().and_then(|it| side.readings.get(it)).map(|reading| reading.cost);
    let is_local = shown.first().is_some_and(|&first| cx.expression(first) == culprit)
        && tie.sides.iter().all(|side| cost_at(side) == cost_at(&tie.sides[0]));
    let cost =
        tie.sides.first().map(|side| if is_local && let Some(cost) = cost_at(side) { cost } else { side.root.cost });
    let mut builder = DiagnosticBuilder::new(format!(
        "{} is ambiguous: {} readings tie, and each costs {}",
        cx.source.quote(culprit),
        tied.len(),
        words::cost(cost.unwrap_or_default())
    ));
    let lines = tie.sides.iter().map(|side| describe_difference(cx, &tie, side, &shown));
    builder.list(lines, tied.len());
    for (side, &reading) in tie.sides.iter().zip(tied).take(MAX_LISTED) {
        let witness = differing_witness(&tie, side).map(|witness| witness.overload.decl);
        for decl in shown.iter().filter_map(|&chooser| side.decl(chooser)).take(2).chain(witness) {
            let link = cx.related(decl, format!("it could mean {}", words::signature(decl)));
            builder.related.extend(link.filter(|link| !builder.related.contains(link)));
        }
        builder.fixes.push(ProposedFix::Select { reading, choosers: shown.clone() });
    }
    if let Some(&first) = shown.first()
        && cx.is_written(first)
    {
        let types: Vec<_> = tie.at(first).iter().map(|(_, it)| it.env.apply(it.value.ty)).collect();
        builder.say(match &types[..] {
            [first, second, ..] if first.bare() != second.bare() => {
                format!("Choose by type, as in `(return {first}){}`.", text_or_dots(cx, culprit))
            }
            _ => "A cast on an argument chooses between them.".to_owned(),
        });
    }
    (culprit, builder)
}

/// Explains a tie among functions whose assertions fail, which the compiler overlooks for a typed enumerator.
fn forgotten_assertions(cx: &Explainer, node: NodeId, tie: &Tie) -> Option<DiagnosticBuilder> {
    let mut readings = tie.sides.iter().map(|side| side.root);
    let unchecked = readings.find(|it| it.is_value_of_call() && !it.needs.is_empty() && it.solution.is_none())?;
    let (operand, ty) = (cx.trace.readings[*unchecked.operands.first()?].node, unchecked.value.ty);
    let mut builder = DiagnosticBuilder::new(format!(
        "{} is ambiguous, because {} is a typed enumerator",
        cx.source.quote(node),
        cx.source.quote(operand)
    ));
    let example = words::signature(unchecked.choice?.overload.decl);
    builder.say(format!("The compiler then overlooks the assertions of overloads such as {example}."));
    builder.say(format!("Cast it to `{ty}` first."));
    builder.fixes.push(ProposedFix::Cast(vec![(operand, ty)]));
    Some(builder)
}

/// Explains a tie among C's own assignments that all bind a temporary, and so cannot change their target. The code is
/// the compiler's, except that a `const` gets `no-match`, as it does behind a pointer.
pub(super) fn unchangeable_target(cx: &Explainer) -> Option<(NodeId, DiagnosticBuilder, &'static str)> {
    let binds_temporary = |&(decl, reading): &(Decl, &Reading)| {
        let target = reading.passes.first().filter(|pass| pass.to.is_some_and(|to| to.is_reference()));
        decl.is_intrinsic() && target.is_some_and(|pass| pass.cost >= Cost::UNSAFE)
    };
    let tie = cx.tie.as_ref()?;
    let chooser = *tie.choosers.iter().find(|&&it| cx.is_written(it))?;
    let target = *cx.arguments(chooser).first()?;
    if !tie.at(chooser).iter().all(binds_temporary) {
        return None;
    }
    let variable = tie.sides.first().and_then(|side| side.decl(target));
    let (fault, code) = match variable.map(|decl| decl.kind) {
        Some(DeclKind::Enumerator { .. }) => ("an enumerator", "ambiguous"),
        _ if cx.ty(target).without_references().quals().contains(Quals::CONST) => ("`const`", "no-match"),
        _ => ("a temporary value", "ambiguous"),
    };
    let mut builder =
        DiagnosticBuilder::new(format!("{} is {fault}, so it cannot be changed", cx.source.quote(target)));
    let constant = variable.filter(|decl| decl.ty.quals().contains(Quals::CONST));
    builder.related.extend(constant.and_then(|decl| cx.related(decl, "declared here")));
    Some((cx.expression(chooser), builder, code))
}

fn text_or_dots(cx: &Explainer, node: NodeId) -> String {
    let text = cx.source.text(node);
    if text.len() <= 40 && cx.source.is_primary(node) { text } else { "( … )".to_owned() }
}

fn is_shown(cx: &Explainer, chooser: NodeId) -> bool {
    cx.name(chooser).is_none_or(|name| cx.is_written(chooser) || !words::is_internal_name(name))
}

/// The narrowest expression that holds all these choosers.
fn enclosing_expression(cx: &Explainer, choosers: &[NodeId]) -> Option<NodeId> {
    let spans = || choosers.iter().map(|&chooser| cx.expr.source(cx.expression(chooser)).span);
    let (start, end) = (spans().map(|span| span.start).min()?, spans().map(|span| span.end).max()?);
    let nodes = (cx.expression(*choosers.first()?).0..cx.term.nodes.len() as u32).map(NodeId);
    nodes.into_iter().find(|&node| {
        let span = cx.expr.source(node).span;
        span.start <= start && end <= span.end
    })
}

/// Describes what one side of a tie does that the others do not.
pub(crate) fn describe_difference(cx: &Explainer, tie: &Tie, side: &Side, choosers: &[NodeId]) -> String {
    let mut parts = Vec::new();
    for &chooser in choosers.iter().take(3) {
        let Some((decl, reading)) = side.decl(chooser).zip(side.readings.get(&chooser)) else { continue };
        let conversions = if choosers.len() == 1 { describe_conversions(cx, reading) } else { String::new() };
        parts.push(format!("{}{conversions}", words::signature(decl)));
    }
    if !parts.is_empty() {
        return parts.join(" with ");
    }
    if let Some(witness) = differing_witness(tie, side) {
        let (assertion, decl) = (words::assertion(witness.assertion), witness.overload.decl);
        return format!("its assertion `{assertion}` is met by {}", words::signature(decl));
    }
    let bindings =
        choice::bindings(cx, side.root).into_iter().map(|(name, ty)| format!("`{name} = {}`", argument_text(ty)));
    let bindings = words::list(bindings, "and");
    let mut below = side.root.operands.iter().flat_map(|&operand| cx.trace.readings.descendants(operand));
    match below.find(|reading| reading.choice.is_some_and(|choice| choice.cost != reading.cost)) {
        Some(inner) => format!("{} stands for a `{}` inside it", cx.source.quote(inner.node), inner.value.ty),
        None if bindings.is_empty() => format!("a reading of type `{}`", side.root.value.ty),
        None => format!("with {bindings}"),
    }
}

/// Describes a call's conversions, as in " converts `3` to `long`". The text is empty if there are none.
pub(crate) fn describe_conversions(cx: &Explainer, reading: &Reading) -> String {
    let converted = reading.passes.iter().filter_map(|pass| {
        let to = words::plain(reading.env.apply(pass.to?));
        let operand = cx.trace.readings[pass.operand?].node;
        (to.bare() != words::plain(pass.from).bare()).then(|| format!("{} to `{to}`", cx.source.quote(operand)))
    });
    let mut converted = Vec::from_iter(converted.take(3));
    converted.dedup();
    let converted = words::list(converted, "and");
    if converted.is_empty() { converted } else { format!(" converts {converted}") }
}

/// When all sides choose the same declarations, finds this side's first witness that another side lacks.
fn differing_witness<'a>(tie: &Tie<'a>, side: &Side<'a>) -> Option<&'a Witness> {
    if !tie.choosers.is_empty() {
        return None;
    }
    let witnesses = |side: &Side<'a>| side.root.solution.as_ref().map_or(&[][..], |solution| &solution.witnesses[..]);
    let lacks = |other: &Side<'a>, witness: &Witness| witnesses(other).iter().all(|it| it.overload != witness.overload);
    witnesses(side).iter().find(|witness| tie.sides.iter().any(|other| lacks(other, witness)))
}
