//! Fixes that bring a name into scope: an include, a declaration, or an assertion.

use cfa_syntax::{Punct, Symbol, TextRange, TextSize, TokenKind};

use super::{Way, insertion};
use crate::decl::{Decl, Part};
use crate::hir::Span;
use crate::ide::explain::{Study, words};
use crate::ide::view::View;
use crate::scope::Key;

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

impl View<'_> {
    fn source_text(&self) -> &str {
        self.file.text(self.db).map_or("", |text| text)
    }

    fn line_break(&self) -> &'static str {
        if self.source_text().lines().next().is_some_and(|line| self.source_text()[line.len()..].starts_with('\r')) {
            "\r\n"
        } else {
            "\n"
        }
    }

    /// After the last include above the use, or else at the top.
    pub(super) fn includes(self, header: &str, used: TextRange) -> Vec<Way> {
        let lines = lines_before(self.source_text(), used.start()).skip(1);
        let last = lines.into_iter().find(|(_, line)| line.starts_with("#include"));
        let places =
            last.map(|(start, line)| start + TextSize::of(line) + TextSize::of('\n')).into_iter().chain([0.into()]);
        let way = |offset| Way {
            title: format!("Add `#include <{header}>`"),
            edits: vec![insertion(offset, format!("#include <{header}>{}", self.line_break()))],
        };
        places.map(way).collect()
    }
}

impl Study<'_> {
    /// Above the enclosing function and its comment or, for types that are local to it, above the line of the use.
    pub(super) fn declarations(&self, wanted: &[Decl]) -> Vec<Way> {
        let (text, line_break) = (self.view.source_text(), self.view.line_break());
        let title = format!("Declare {}", words::list(wanted.iter().map(|&decl| words::signature(decl)), "and"));
        let way = |item: u32, span: Span, gap: &str| {
            let start = self.view.range(item, span)?.start();
            let mut lines = lines_before(text, start);
            let (line_start, before) = lines.next()?;
            let indent = &before[..before.len() - before.trim_start().len()];
            let is_comment =
                |line: &str| ["//", "/*", "* ", "*/"].iter().any(|mark| line.trim_start().starts_with(mark));
            let offset = lines.take_while(|(_, line)| is_comment(line)).last().map_or(line_start, |(start, _)| start);
            let declarations: String = wanted.iter().map(|decl| format!("{indent}{decl};{line_break}")).collect();
            Some(Way { title: title.clone(), edits: vec![insertion(offset, declarations + gap)] })
        };
        let above_function = way(self.site.item, Span { start: 0, end: 1 }, line_break);
        above_function.into_iter().chain(way(self.site.item, self.site.span(), "")).collect()
    }

    /// At the end of the `forall` that declares the variable.
    pub(super) fn assumption(&self, variable: Symbol, needed: Decl) -> Option<Way> {
        let place = self.site.scope.newest(Key::Type(variable))?.place.filter(|place| place.part == Part::Main)?;
        let first = self.view.unit.lowered.starts.get(place.item as usize)? + place.span.start;
        let mut depth = 0;
        let inside = self.view.unit.source.tokens.get(first as usize..)?.iter().take_while(|token| {
            depth += i32::from(token.kind == TokenKind::Punct(Punct::LParen));
            depth -= i32::from(token.kind == TokenKind::Punct(Punct::RParen));
            depth >= 0
        });
        let last = inside.last().filter(|token| token.site.file == self.view.unit.file)?;
        let edit = insertion(last.site.range.end(), format!(" | {{ {needed}; }}"));
        Some(Way { title: format!("Assert `{needed}` in the `forall`"), edits: vec![edit] })
    }
}
