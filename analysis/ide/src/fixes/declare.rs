//! Fixes that bring a name into scope: an include, a declaration, or an assertion.

use cfa_hir::{ItemId, Part, Span};
use cfa_syntax::{Punct, Symbol, TextRange, TextSize, TokenKind};
use cfa_types::Decl;
use cfa_types::scope::Key;

use super::{Rewrite, insertion};
use crate::explain::{Explainer, words};
use crate::view::View;

/// The text before an offset, as lines from the last to the first, each with where it starts. The first to come is
/// the part of the offset's own line.
fn lines_before(text: &str, offset: TextSize) -> impl Iterator<Item = (TextSize, &str)> {
    let mut end = offset;
    text.get(..offset.into()).unwrap_or_default().rsplit('\n').map(move |line| {
        let start = end - TextSize::of(line);
        end = start.checked_sub(1.into()).unwrap_or_default();
        (start, line)
    })
}

fn source_text(view: View<'_>) -> &str {
    view.file.text(view.db).map_or("", |text| text)
}

fn line_break(view: View) -> &'static str {
    if source_text(view).lines().next().is_some_and(|line| source_text(view)[line.len()..].starts_with('\r')) {
        "\r\n"
    } else {
        "\n"
    }
}

/// Proposes an `#include` after the last one above the use, or else at the top of the file.
pub(crate) fn includes(view: View, header: &str, used: TextRange) -> Vec<Rewrite> {
    let lines = lines_before(source_text(view), used.start()).skip(1);
    let last = lines.into_iter().find(|(_, line)| line.starts_with("#include"));
    let places =
        last.map(|(start, line)| start + TextSize::of(line) + TextSize::of('\n')).into_iter().chain([0.into()]);
    let rewrite = |offset| Rewrite {
        title: format!("Add `#include <{header}>`"),
        edits: vec![insertion(offset, format!("#include <{header}>{}", line_break(view)))],
    };
    places.map(rewrite).collect()
}

/// Proposes declarations above the enclosing function and its comment or, for local types, above the line of the use.
pub(crate) fn declarations(cx: &Explainer, wanted: &[Decl]) -> Vec<Rewrite> {
    let (text, line_break) = (source_text(cx.view), line_break(cx.view));
    let title = format!("Declare {}", words::list(wanted.iter().map(|&decl| words::signature(decl)), "and"));
    let rewrite = |item: ItemId, span: Span, gap: &str| {
        let start = cx.view.range(item, span)?.start();
        let mut lines = lines_before(text, start);
        let (line_start, before) = lines.next()?;
        let indent = &before[..before.len() - before.trim_start().len()];
        let is_comment = |line: &str| ["//", "/*", "* ", "*/"].iter().any(|mark| line.trim_start().starts_with(mark));
        let offset = lines.take_while(|(_, line)| is_comment(line)).last().map_or(line_start, |(start, _)| start);
        let declarations: String = wanted.iter().map(|decl| format!("{indent}{decl};{line_break}")).collect();
        Some(Rewrite { title: title.clone(), edits: vec![insertion(offset, declarations + gap)] })
    };
    let above_function = rewrite(cx.expr.item, Span { start: 0, end: 1 }, line_break);
    above_function.into_iter().chain(rewrite(cx.expr.item, cx.expr.span(), "")).collect()
}

/// Proposes an assertion at the end of the `forall` that declares `variable`.
pub(crate) fn assumption(cx: &Explainer, variable: Symbol, needed: Decl) -> Option<Rewrite> {
    let place = cx.expr.scope.newest(Key::Type(variable))?.place.filter(|place| place.part == Part::Main)?;
    let first = cx.view.unit.lowered.tokens(place.item, place.span)?.start;
    let mut depth = 0;
    let inside = cx.view.unit.source.tokens.get(first as usize..)?.iter().take_while(|token| {
        depth += i32::from(token.kind == TokenKind::Punct(Punct::LParen));
        depth -= i32::from(token.kind == TokenKind::Punct(Punct::RParen));
        depth >= 0
    });
    let last = inside.last().filter(|token| token.site.file == cx.view.unit.file)?;
    let edit = insertion(last.site.range.end(), format!(" | {{ {needed}; }}"));
    Some(Rewrite { title: format!("Assert `{needed}` in the `forall`"), edits: vec![edit] })
}
