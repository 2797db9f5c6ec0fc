//! Fixes that make an expression take one reading: a `(return T)` selection, or casts on its arguments.

use cfa_resolve::{NodeId, Reading, ReadingId};
use cfa_syntax::{Punct, TextSize, TokenKind};
use cfa_types::{Decl, Ty};

use super::Rewrite;
use crate::Edit;
use crate::explain::{Explainer, Side, words};

/// How many of a call's arguments are each tried with a cast of their own.
const MAX_SINGLE_CASTS: usize = 4;

/// A cast's parenthesized part, and the expression that it goes before.
type Cast = (String, NodeId);

/// Returns the rewrites that might select a reading, and what they must make each chooser mean.
pub(crate) fn selections(
    cx: &Explainer,
    reading: ReadingId,
    choosers: &[NodeId],
) -> (Vec<Rewrite>, Vec<(TextSize, Decl)>) {
    let side = Side::new(cx.trace, reading);
    let choosers: Vec<NodeId> =
        choosers.iter().copied().filter(|&it| cx.is_written(it) && side.decl(it).is_some()).collect();

    let meanings = choosers.iter().filter_map(|&it| Some((cx.source.focus(it)?.start(), side.decl(it)?))).collect();
    let Some((&outermost, decl)) = choosers.first().and_then(|it| Some((it, side.decl(*it)?))) else {
        return (Vec::new(), meanings);
    };

    let by_type = |chooser: &NodeId| {
        let reading = side.readings[chooser];
        let ty = reading.env.apply(reading.value.ty);
        (!ty.is_void()).then(|| (format!("(return {ty})"), cx.expression(*chooser)))
    };
    let mut attempts: Vec<Vec<Cast>> = choosers.iter().rev().filter_map(by_type).map(|cast| vec![cast]).collect();
    let casts = argument_casts(cx, side.readings[&outermost]);
    attempts.extend(casts.iter().take(MAX_SINGLE_CASTS).map(|cast| vec![cast.clone()]));
    attempts.extend((casts.len() > 1).then_some(casts));

    let is_kept = cx.chosen(outermost).and_then(|it| cx.overload(it, outermost)).is_some_and(|it| it.decl == decl);
    let purpose = format!("{} {}", if is_kept { "Keep" } else { "Use" }, words::signature(decl));
    (attempts.iter().filter_map(|casts| rewrite(cx, &purpose, casts)).collect(), meanings)
}

pub(crate) fn casts(cx: &Explainer, values: &[(NodeId, Ty)]) -> Option<Rewrite> {
    let casts = Vec::from_iter(values.iter().map(|&(node, ty)| (format!("({ty})"), node)));
    let types = words::list(values.iter().map(|(_, ty)| words::code(ty)), "and");
    rewrite(cx, &format!("Convert to {types}"), &casts)
}

fn rewrite(cx: &Explainer, purpose: &str, casts: &[Cast]) -> Option<Rewrite> {
    let written = casts.iter().map(|(cast, node)| words::excerpt(&format!("{cast}{}", operand_text(cx, *node))));
    let edits: Option<Vec<Vec<Edit>>> = casts.iter().map(|cast| cast_edits(cx, cast)).collect();
    Some(Rewrite { title: format!("{purpose}: write {}", words::list(written, "and")), edits: edits?.concat() })
}

/// Returns a cast for each argument that the call converts.
fn argument_casts(cx: &Explainer, call: &Reading) -> Vec<Cast> {
    let converted = call.passes.iter().filter_map(|pass| {
        let to = call.env.apply(pass.to?).unqualified();
        let is_converted = !to.is_reference() && to.bare() != pass.from.without_references().bare();
        is_converted.then_some((format!("({to})"), cx.trace.readings[pass.operand?].node))
    });
    converted.collect()
}

fn operand_text(cx: &Explainer, node: NodeId) -> String {
    if cx.source.is_primary(node) { cx.source.text(node) } else { format!("({})", cx.source.text(node)) }
}

/// Inserts a cast, with the parentheses that make it apply to exactly this expression.
fn cast_edits(cx: &Explainer, (cast, node): &Cast) -> Option<Vec<Edit>> {
    use Punct::*;
    let range = cx.source.range(*node)?;
    let end = cx.view.unit.lowered.tokens(cx.expr.item, cx.expr.source(*node).span)?.end;
    let next = cx.view.unit.source.tokens.get(end as usize).map(|token| token.kind);
    let has_postfix = matches!(
        next,
        Some(TokenKind::Punct(Dot | Arrow | LBracket | LParen | LBrace | PlusPlus | MinusMinus | Backquote))
    );
    let (outer, inner) = (usize::from(has_postfix), usize::from(!cx.source.is_primary(*node)));
    let opening = Edit::insertion(range.start(), format!("{}{cast}{}", "(".repeat(outer), "(".repeat(inner)));
    let closing = (outer + inner > 0).then(|| Edit::insertion(range.end(), ")".repeat(outer + inner)));
    Some([opening].into_iter().chain(closing).collect())
}
