//! The directives of a file as text, whether or not their branch is taken.

use cfa_syntax::{Lexed, TextRange, TextSize};

use super::is_word_character;

pub(crate) struct Directive<'t> {
    /// The range from the `#` to the end of the directive's last line.
    pub range: TextRange,
    /// The word after the `#`, such as `ifdef`.
    pub keyword: &'t str,
    /// The identifiers after the keyword.
    pub words: Vec<TextRange>,
}

impl Directive<'_> {
    /// What the directive adds to the number of open `#if`s.
    pub fn nesting(&self) -> i32 {
        i32::from(self.keyword.starts_with("if")) - i32::from(self.keyword == "endif")
    }
}

pub(crate) fn directives(lexed: &Lexed) -> Vec<Directive<'_>> {
    let text: &str = lexed.text();
    let mut found = Vec::new();
    let mut done = 0;
    for start in memchr::memchr_iter(b'#', text.as_bytes()) {
        let before = text[..start].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
        if start < done || !starts_line || comment_at(lexed, start).is_some() {
            continue;
        }
        let (mut words, end) = read_line(lexed, start);
        done = end;
        let keyword = if words.is_empty() { "" } else { &text[words.remove(0)] };
        found.push(Directive { range: range(start, end), keyword, words });
    }
    found
}

/// Returns a line's identifiers and the offset of its end. Backslashes and comments may continue the line.
fn read_line(lexed: &Lexed, mut at: usize) -> (Vec<TextRange>, usize) {
    let (mut words, mut quote) = (Vec::new(), None);
    while let Some(next) = lexed.text()[at..].chars().next().filter(|next| !matches!(next, '\n' | '\r')) {
        let (rest, start) = (&lexed.text()[at..], at);
        at += next.len_utf8();
        match next {
            '\\' if rest.starts_with("\\\r\n") => at += 2,
            '\\' => at += rest[1..].chars().next().map_or(0, char::len_utf8),
            '"' | '\'' if quote.is_none() => quote = Some(next),
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != next),
            '/' => at = comment_at(lexed, start).map_or(at, |comment| comment.end().into()),
            _ if is_word_character(next) => {
                at = start + rest.find(|it| !is_word_character(it)).unwrap_or(rest.len());
                words.push(range(start, at));
            }
            _ => {}
        }
    }
    (words, at)
}

fn comment_at(lexed: &Lexed, offset: usize) -> Option<TextRange> {
    let offset = TextSize::new(offset as u32);
    let comments = lexed.comments();
    comments.get(comments.partition_point(|it| it.end() <= offset)).copied().filter(|it| it.contains(offset))
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
