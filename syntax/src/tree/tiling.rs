//! Accounts for every byte of the main file that is not one of its tokens.

use std::cmp::Reverse;

use rowan::{TextRange, TextSize};

use crate::{Origin, Token, Trivia, TriviaKind};

/// Returns the trivia in order and without overlap, white space included. A comment inside a directive or a macro call
/// becomes part of it.
pub fn trivia(text: &str, tokens: &[Token], raw_trivia: &[Trivia]) -> Vec<Trivia> {
    let mut raw_trivia = raw_trivia.to_vec();
    raw_trivia.sort_by_key(|raw| (raw.range.start(), Reverse(raw.range.end())));
    let mut raw_trivia = raw_trivia.into_iter().peekable();
    let mut trivia = Vec::with_capacity(tokens.len());
    let mut covered = TextSize::new(0);
    let mut reach = |range: TextRange, kind: Option<TriviaKind>| {
        if covered < range.start() {
            trivia.push(Trivia { kind: TriviaKind::Whitespace, range: TextRange::new(covered, range.start()) });
        }
        if covered < range.end() {
            let range = TextRange::new(covered.max(range.start()), range.end());
            trivia.extend(kind.map(|kind| Trivia { kind, range }));
            covered = range.end();
        }
    };
    let written = tokens.iter().filter(|token| token.origin == Origin::Source).map(|token| token.site.range);
    for range in written.chain([TextRange::empty(TextSize::of(text))]) {
        while let Some(raw) = raw_trivia.next_if(|raw| raw.range.start() < range.start()) {
            reach(raw.range, Some(raw.kind));
        }
        reach(range, None);
    }
    trivia
}
