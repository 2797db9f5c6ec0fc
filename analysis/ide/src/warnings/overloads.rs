//! Warnings for calls that choose a surprising overload.

use cfa_check::FullExpr;
use cfa_resolve::{CostPart, Fate, Lint, LintKind, NodeId, Reading, ReadingId};
use cfa_types::{Decl, DeclKind, Origin};

use crate::Severity;
use crate::errors::{DiagnosticBuilder, DiagnosticWithFixes, ProposedFix, ambiguous};
use crate::explain::{Explainer, Side, Tie, deciding_part, words};
use crate::view::View;

/// How many tied readings a warning lists.
const MAX_TIED: usize = 3;

pub(crate) fn warnings(view: View, expr: &FullExpr) -> Vec<DiagnosticWithFixes> {
    let lints = expr.expression.lints(view.db);
    // A header that is missing could have declared a better overload.
    if lints.is_empty() || view.unit.is_incomplete_at(expr.item) {
        return Vec::new();
    }
    let cx = &Explainer::new(view, expr, view.kept_trace(expr));
    lints.iter().filter_map(|&lint| warning(cx, lint)).collect()
}

/// The two readings that a warning is about.
struct Pair<'a> {
    chooser: NodeId,
    winner: &'a Reading,
    chosen: Decl,
    rival: &'a Reading,
    other: Decl,
}

fn warning(cx: &Explainer, Lint { kind, chooser, rival: rival_id }: Lint) -> Option<DiagnosticWithFixes> {
    let is_own = cx.is_written(chooser) || crate::explain::constructor(cx.expr).is_some_and(|it| it.0 == chooser);
    if !is_own {
        return None;
    }
    let (winner, rival) = (cx.chosen(chooser)?, &cx.trace.readings[rival_id]);
    let (chosen, other) = (winner.choice?.overload.decl, rival.choice?.overload.decl);
    let pair = Pair { chooser, winner, chosen, rival, other };
    let (code, severity, mut builder) = match kind {
        LintKind::ConvertedOverExact => ("converted-over-exact", Severity::Hint, converted_over_exact(cx, &pair)),
        LintKind::Incomparable => ("incomparable", Severity::Hint, incomparable(&pair)),
        LintKind::LessSpecific => ("less-specific", Severity::Warning, less_specific(&pair)),
        LintKind::HiddenTie => ("hidden-tie", Severity::Warning, hidden_tie(cx, &pair)),
        LintKind::LossyOverload => ("lossy-overload", Severity::Warning, lossy_overload(cx, &pair)),
    };
    let select = |reading| ProposedFix::Select { reading, choosers: vec![chooser] };
    if kind != LintKind::HiddenTie {
        builder.related.extend(cx.related(other, "this one fits too"));
        builder.fixes.push(select(rival_id));
    }
    builder.related.extend(cx.related(chosen, "this one is chosen"));
    builder.fixes.extend(id_of(cx, winner).map(select));
    if let Some(choice) = rival.choice
        && other.ty.signature().is_some_and(|it| it.binder.is_some())
    {
        let exact = Decl::new(other.name, rival.env.apply(choice.ty), DeclKind::Function, Origin::Written);
        builder.fixes.push(ProposedFix::Declare(vec![exact]));
    }
    Some(builder.at(cx.source.range(cx.expression(chooser))?, code, severity))
}

fn id_of(cx: &Explainer, reading: &Reading) -> Option<ReadingId> {
    cx.trace.record.fates.iter().map(|&(id, _)| id).find(|&id| std::ptr::eq(&cx.trace.readings[id], reading))
}

fn converted_over_exact(cx: &Explainer, pair: &Pair) -> DiagnosticBuilder {
    let (chosen, other) = (words::signature(pair.chosen), words::signature(pair.other));
    let mut builder = DiagnosticBuilder::new(format!(
        "{chosen}{}, although another overload needs no conversion",
        ambiguous::describe_conversions(cx, pair.winner)
    ));
    builder.say(format!("{other} takes the arguments as they are, but {}.", why_rival_lost(pair)));
    builder
}

fn incomparable(pair: &Pair) -> DiagnosticBuilder {
    let (chosen, other) = (words::signature(pair.chosen), words::signature(pair.other));
    let mut builder =
        DiagnosticBuilder::new(format!("two overloads of `{}` fit, and neither is more specific", pair.chosen.name));
    builder.say(format!("{chosen} wins only by a count."));
    builder.say(format!("{other} loses because {}.", why_rival_lost(pair)));
    builder
}

fn less_specific(pair: &Pair) -> DiagnosticBuilder {
    let (chosen, other) = (words::signature(pair.chosen), words::signature(pair.other));
    let mut builder = DiagnosticBuilder::new(format!("this calls {chosen}, although a more specific overload fits"));
    builder.say(format!("{other} loses because {}.", why_rival_lost(pair)));
    builder
}

fn hidden_tie(cx: &Explainer, pair: &Pair) -> DiagnosticBuilder {
    let ty = |reading: &Reading| reading.env.apply(reading.value.ty).erased();
    let dropped = cx.trace.record.fates.iter().filter(|(id, fate)| {
        let reading = &cx.trace.readings[*id];
        matches!(fate, Fate::Tied) && reading.node == pair.rival.node && ty(reading) == ty(pair.rival)
    });
    let tied: Vec<ReadingId> = dropped.map(|&(id, _)| id).collect();
    let tie = Tie::new(cx.trace, &tied);
    let mut builder = DiagnosticBuilder::new(format!(
        "this calls {} only because {} cheaper readings tie, and a tie is dropped",
        words::signature(pair.chosen),
        tied.len()
    ));
    for (side, &reading) in tie.sides.iter().zip(&tied).take(MAX_TIED) {
        builder.say(format!("• {}", ambiguous::describe_difference(cx, &tie, side, &tie.choosers)));
        builder.related.extend(side.decl(pair.chooser).and_then(|decl| cx.related(decl, "this one is in the tie")));
        builder.fixes.push(ProposedFix::Select { reading, choosers: own_choosers(side, &tie, pair.chooser) });
    }
    builder.related.dedup();
    builder.say(format!(
        "Each costs {}; the winner costs {}.",
        words::cost(pair.rival.cost),
        words::cost(pair.winner.cost)
    ));
    builder
}

fn lossy_overload(cx: &Explainer, pair: &Pair) -> DiagnosticBuilder {
    let (result, wanted) = (pair.winner.value.ty, pair.rival.env.apply(pair.rival.value.ty));
    let call = cx.source.quote(cx.expression(pair.chooser));
    let mut builder =
        DiagnosticBuilder::new(format!("{call} is worked out as `{result}`, and only then converted to `{wanted}`"));
    builder.say(format!("It calls {}, so the result has no fraction.", words::signature(pair.chosen)));
    builder.say(format!("{} returns `{wanted}` itself.", words::signature(pair.other)));
    builder
}

/// The call itself, and the choosers at which a side differs from the others.
fn own_choosers(side: &Side, tie: &Tie, call: NodeId) -> Vec<NodeId> {
    let inner = tie.choosers.iter().copied().filter(|&chooser| chooser != call && side.decl(chooser).is_some());
    [call].into_iter().chain(inner).collect()
}

/// Why the rival lost, as a clause.
fn why_rival_lost(pair: &Pair) -> String {
    let (lost, won) = (pair.rival.cost, pair.winner.cost);
    let Some(part) = deciding_part(lost, won) else { return "it costs the same".to_owned() };
    let counts = format!("{} {} against {}", lost.part(part), part.name(), won.part(part));
    match part {
        CostPart::Poly if won.part(CostPart::Safe) > lost.part(CostPart::Safe) => {
            format!("polymorphism costs more than any safe conversion ({counts})")
        }
        CostPart::Poly => format!("it has more polymorphic parameters ({counts})"),
        CostPart::Vars => format!("it has more type variables ({counts})"),
        _ => format!("it has fewer assertions, or less structure in its parameters ({counts})"),
    }
}
