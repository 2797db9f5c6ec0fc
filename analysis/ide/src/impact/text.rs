//! A file's text without comments and white space, which is what "unchanged" refers to.

use std::ops::Range;

use cfa_base::{Db, SourceFile, lexed};
use cfa_syntax::{TextRange, TextSize};

use crate::navigation::is_word_character;

#[derive(PartialEq, Default)]
pub(super) struct BareText {
    text: String,
    /// For each byte, its offset in the file.
    offsets: Vec<u32>,
}

#[salsa::tracked]
pub(super) fn bare_text(db: &dyn Db, file: SourceFile) -> BareText {
    let (lexed, mut bare) = (lexed(db, file), BareText::default());
    let mut start = 0;
    for comment in lexed.comments().iter().copied().chain([TextRange::empty(TextSize::of(&**lexed.text()))]) {
        let code = lexed.text().get(start..comment.start().into()).unwrap_or_default();
        for (at, character) in code.char_indices().filter(|(_, it)| !it.is_whitespace() && *it != '\u{feff}') {
            bare.text.push(character);
            bare.offsets.extend((start + at..).take(character.len_utf8()).map(|offset| offset as u32));
        }
        start = comment.end().into();
    }
    bare
}

impl BareText {
    pub fn slice(&self, range: TextRange) -> &str {
        let [start, end] = [range.start(), range.end()].map(|it| self.offsets.partition_point(|&at| at < it.into()));
        self.text.get(start..end).unwrap_or_default()
    }

    /// The ranges of the file that spell `bare`, and do not start or end inside a word.
    pub fn find(&self, bare: &str) -> Vec<TextRange> {
        let is_word = |at: usize| self.text.as_bytes().get(at).is_some_and(|&byte| is_word_character(byte.into()));
        let splits_word =
            |at: usize| at > 0 && is_word(at - 1) && is_word(at) && self.offsets[at - 1] + 1 == self.offsets[at];
        let found = self.text.match_indices(bare).map(|(at, _)| at..at + bare.len());
        let whole = found.filter(|it| !it.is_empty() && !splits_word(it.start) && !splits_word(it.end));
        let range =
            |it: Range<usize>| TextRange::new(self.offsets[it.start].into(), (self.offsets[it.end - 1] + 1).into());
        whole.map(range).collect()
    }
}

/// The `#if` around an offset and its branches up to there, nearest first.
pub(super) fn conditions_above(text: &str, offset: TextSize) -> Vec<TextRange> {
    let (mut found, mut depth, mut end) = (Vec::new(), 0, usize::from(offset));
    for line in text[..end].rsplit('\n') {
        let range = TextRange::at(((end - line.len()) as u32).into(), TextSize::of(line.trim_end()));
        end = end.saturating_sub(line.len() + 1);
        let directive = line.trim_start().strip_prefix('#').unwrap_or_default().trim_start();
        if directive.starts_with("endif") {
            depth += 1;
        } else if depth == 0 && (directive.starts_with("el") || directive.starts_with("if")) {
            found.push(range);
        }
        if directive.starts_with("if") {
            if depth == 0 {
                break;
            }
            depth -= 1;
        }
    }
    found
}
