//! Fixes that bring a name into scope: an include, a declaration, a definition, or an assertion.

use cfa_hir::{Part, Span};
use cfa_syntax::ast::View as _;
use cfa_syntax::{Punct, Symbol, TextRange, TextSize, TokenKind};
use cfa_types::Decl;
use cfa_types::scope::Key;

use super::{IncludeSlot, Rewrite, skeleton};
use crate::Edit;
use crate::errors::declared_later;
use crate::explain::{Explainer, words};
use crate::view::View;

/// A title counts the declarations if there are more than this.
const MAX_IN_TITLE: usize = 3;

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

pub(crate) fn include(view: View, header: &str, used: TextRange) -> Rewrite {
    let edits = vec![IncludeSlot::above(view, used.start()).edit(header)];
    Rewrite { title: format!("Add `#include <{header}>`"), edits }
}

/// Proposes a rewrite as it is, and then with an `#include` before it.
pub(crate) fn with_include(view: View, header: &str, plain: Rewrite) -> Vec<Rewrite> {
    let used = plain.edits.first().map_or(TextRange::default(), |edit| edit.range);
    let mut both = include(view, header, used);
    both.title = format!("{}, and add `#include <{header}>`", plain.title);
    both.edits.extend_from_slice(&plain.edits);
    vec![plain, both]
}

pub(crate) fn declarations(cx: &Explainer, wanted: &[Decl]) -> Vec<Rewrite> {
    let text: String = wanted.iter().map(|decl| format!("{decl};\n")).collect();
    let rewrite = |edit| Rewrite { title: format!("Declare {}", subject(wanted)), edits: vec![edit] };
    insertions(cx, |_| text.clone()).into_iter().map(rewrite).collect()
}

/// Proposes definitions and assertions. Where a skeleton would not compile, a prototype is the next best.
pub(crate) fn supplies(cx: &Explainer, definitions: &[Decl], clauses: &[(Symbol, String)]) -> Vec<Rewrite> {
    let assumed: Option<Vec<Edit>> =
        clauses.iter().map(|(variable, clause)| assumption(cx, *variable, clause)).collect();
    let Some(assumed) = assumed else { return Vec::new() };
    let written = words::list(clauses.iter().map(|(_, clause)| format!("`| {clause}`")), "and");
    let mut rewrites = vec![Rewrite { title: String::new(), edits: Vec::new() }];
    if !definitions.is_empty() {
        let (later, new): (Vec<Decl>, Vec<Decl>) =
            definitions.iter().partition(|&&it| declared_later(cx, it).is_some());
        let text = |is_local: bool| {
            let prototypes = later.iter().map(|decl| format!("{decl};\n"));
            prototypes.chain(new.iter().map(|&decl| skeleton::definition(cx, decl, is_local))).collect()
        };
        let title = format!("{} {}", if new.is_empty() { "Declare" } else { "Define" }, subject(definitions));
        let skeletons =
            insertions(cx, text).into_iter().map(|edit| Rewrite { title: title.clone(), edits: vec![edit] });
        rewrites = skeletons.chain(declarations(cx, definitions)).collect();
    }
    if clauses.is_empty() {
        return rewrites;
    }
    for Rewrite { title, edits } in &mut rewrites {
        *title += &format!("{} {written} to the `forall`", if title.is_empty() { "Add" } else { ", and add" });
        edits.extend_from_slice(&assumed);
        edits.sort_by_key(|edit| edit.range.start());
    }
    rewrites
}

fn subject(wanted: &[Decl]) -> String {
    match wanted.len() {
        count if count > MAX_IN_TITLE => format!("all {count} that are missing"),
        _ => words::list(wanted.iter().map(|&decl| words::signature(decl)), "and"),
    }
}

/// Puts lines where the expression sees them, from the outermost place to the innermost: above the `forall` or `extern`
/// block around its function, above that function, and above its own line. `text` is told if the place is local.
fn insertions(cx: &Explainer, text: impl Fn(bool) -> String) -> Vec<Edit> {
    let (unit, line_break) = (cx.view.unit, Edit::line_break(source_text(cx.view)));
    let Some(function) = unit.lowered.tokens(cx.expr.item, Span::FIRST_TOKEN) else { return Vec::new() };
    let block = unit.parse.root().node().children().map(|node| node.tokens()).find(|it| it.contains(&function.start));
    let above = |(token, is_local): (u32, bool)| {
        let site = unit.source.range(token..token + 1).filter(|site| site.file == unit.file)?;
        let mut lines = lines_before(source_text(cx.view), site.range.start());
        let (line_start, before) = lines.next()?;
        let indent = &before[..before.len() - before.trim_start().len()];
        let is_comment = |line: &str| ["//", "/*", "* ", "*/"].iter().any(|mark| line.trim_start().starts_with(mark));
        let offset = lines.take_while(|(_, line)| is_comment(line)).last().map_or(line_start, |(start, _)| start);
        let added: String = text(is_local).lines().map(|line| format!("{indent}{line}{line_break}")).collect();
        Some(Edit::insertion(offset, added + if is_local { "" } else { line_break }))
    };
    let outer = block.map(|block| block.start).filter(|&start| start != function.start);
    let places = [(function.start, false), (function.start + cx.expr.span().start, true)];
    outer.map(|start| (start, false)).into_iter().chain(places).filter_map(above).collect()
}

/// Adds a clause at the end of the `forall` that declares `variable`.
fn assumption(cx: &Explainer, variable: Symbol, clause: &str) -> Option<Edit> {
    let place = cx.expr.scope.newest(Key::Type(variable))?.place.filter(|place| place.part == Part::Main)?;
    let first = cx.view.unit.lowered.tokens(place.item, place.span)?.start;
    let mut depth = 0;
    let inside = cx.view.unit.source.tokens.get(first as usize..)?.iter().take_while(|token| {
        depth += i32::from(token.kind == TokenKind::Punct(Punct::LParen));
        depth -= i32::from(token.kind == TokenKind::Punct(Punct::RParen));
        depth >= 0
    });
    let last = inside.last().filter(|token| token.site.file == cx.view.unit.file)?;
    Some(Edit::insertion(last.site.range.end(), format!(" | {clause}")))
}
