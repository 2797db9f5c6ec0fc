//! Accounts for every byte of the main file that is not one of its tokens.

use std::cmp::Reverse;

use rowan::{TextRange, TextSize};

use crate::{Origin, Token, Trivia, TriviaKind};

/// `covers` are as the preprocessor gives them. What lies within one of them is part of it.
pub fn trivia(text: &str, tokens: &[Token], covers: &[Trivia]) -> Vec<Trivia> {
    let mut covers = covers.to_vec();
    covers.sort_by_key(|cover| (cover.range.start(), Reverse(cover.range.end())));
    let mut covers = covers.into_iter().peekable();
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
        while let Some(cover) = covers.next_if(|cover| cover.range.start() < range.start()) {
            reach(cover.range, Some(cover.kind));
        }
        reach(range, None);
    }
    trivia
}
