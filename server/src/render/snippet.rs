//! A few lines of source with carets under them.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Origin, Snippet};
use cfa_ide::{ColumnUnit, FileRange, TextRange, TextSize};

use super::sources::Sources;
use super::words::{MAX_SENTENCE, clip, visible};

/// How many bytes are shown on each side of the mark's start, and how many lines after it.
const REACH: u32 = 300;
const MAX_FURTHER_LINES: u32 = 3;

/// The place of `site` and its lines, with carets under it and dashes under the rest of `around`.
pub fn excerpt(site: FileRange, around: TextRange, label: &str, sources: &Sources) -> Vec<Element<'static>> {
    let place = sources.place(site);
    let index = sources.index(site.file);
    let line_of = |offset| index.position(offset, ColumnUnit::Utf8).line;
    let first = line_of(site.range.start());
    let last = line_of(site.range.end()).min(first + MAX_FURTHER_LINES);
    let lines = index.line(first).zip(index.line(last)).map(|(first, last)| first.cover(last)).unwrap_or_default();
    let at = u32::from(site.range.start());
    let near = TextRange::new(at.saturating_sub(REACH).into(), at.saturating_add(REACH).into());
    let window = Window::new(index.text(), lines.intersect(near).unwrap_or(TextRange::empty(lines.start())));

    let (mark, around) = (window.span(site.range), window.span(around.cover(site.range)));
    let sides = [around.start..mark.start, mark.end..around.end].into_iter().filter(|side| !side.is_empty());
    let sides: Vec<_> = sides.filter(|_| first == last).map(|side| AnnotationKind::Context.span(side)).collect();
    let label = (!label.is_empty()).then(|| clip(label, MAX_SENTENCE));
    let snippet = Snippet::source(window.text).line_start(first as usize + 1);
    let snippet = snippet.annotation(AnnotationKind::Primary.span(mark).label(label)).annotations(sides);
    let path = clip(&place.path, usize::MAX);
    if lines.start() >= near.start() {
        return vec![snippet.path(path).into()];
    }
    // The renderer would count the column from the start of the window.
    vec![Origin::path(path).line(place.line as usize).char_column(place.column as usize).into(), snippet.into()]
}

/// A stretch of a file, fit for a terminal.
struct Window {
    text: String,
    /// For each character, its offset in the file and in `text`.
    offsets: Vec<(usize, usize)>,
}

impl Window {
    fn new(file: &str, range: TextRange) -> Window {
        let (start, end) =
            (file.floor_char_boundary(range.start().into()), file.floor_char_boundary(range.end().into()));
        let mut window = Window { text: String::new(), offsets: Vec::new() };
        for (at, character) in file[start..end].char_indices() {
            window.offsets.push((start + at, window.text.len()));
            match character {
                '\r' if file[start + at..].starts_with("\r\n") => {}
                '\r' | '\n' => window.text.push('\n'),
                '\t' => window.text.push('\t'),
                _ => window.text.push(visible(character)),
            }
        }
        window
    }

    fn span(&self, range: TextRange) -> Range<usize> {
        let find = |offset: TextSize| {
            let found = self.offsets.iter().find(|&&(in_file, _)| in_file >= offset.into());
            found.map_or(self.text.len(), |&(_, shown)| shown)
        };
        find(range.start())..find(range.end())
    }
}
