//! Text to C's preprocessing tokens. A file is lexed once, however often it is included.

mod guard;
mod scan;
mod splices;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rowan::{TextRange, TextSize};

use self::scan::{Scanned, header_name, scan};
pub(crate) use self::scan::{describe_invalid, single_token};
use self::splices::Splices;
use crate::symbol::Interner;
use crate::{Punct, Symbol, TokenKind, sym};

/// The most tokens that are read from one file.
pub(crate) const MAX_TOKENS: usize = 4_000_000;

/// A token as it is written, before any expansion.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct RawToken {
    pub kind: TokenKind,
    pub text: Symbol,
    pub spaced: bool,
    pub starts_line: bool,
    pub range: TextRange,
}

impl RawToken {
    pub fn is(&self, punct: Punct) -> bool {
        self.kind == TokenKind::Punct(punct)
    }

    pub fn starts_directive(&self) -> bool {
        self.starts_line && self.is(Punct::Hash)
    }
}

/// A fault between tokens. A fault within one is a [`TokenKind::Invalid`], which matters only if it is used.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Flaw {
    UnclosedComment,
    OddSpace(char),
    /// The file has too many tokens. The flaw's range is the text that was not read.
    TooManyTokens,
}

#[derive(PartialEq, Eq, Debug, Default)]
pub struct Lexed {
    text: Arc<str>,
    pub(crate) tokens: Vec<RawToken>,
    pub(crate) comments: Vec<TextRange>,
    pub(crate) flaws: Vec<(TextRange, Flaw)>,
}

impl Lexed {
    /// The text must be shorter than 4 GiB.
    pub fn new(text: Arc<str>) -> Lexed {
        let tokens = Vec::with_capacity(text.len() / 8);
        let mut lexed = Lexed { text, tokens, ..Lexed::default() };
        lexed.read();
        lexed.tokens.shrink_to_fit();
        lexed
    }

    fn read(&mut self) {
        let text = Arc::clone(&self.text);
        let (joined, mut splices) = Splices::remove(&text);
        let mut at = if joined.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let (mut spaced, mut starts_line) = (true, true);
        let mut interner = Interner::new();
        while let Some(&byte) = joined.as_bytes().get(at) {
            if matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'\x0b' | b'\x0c' | 0) {
                spaced = true;
                starts_line |= matches!(byte, b'\n' | b'\r');
                at += 1;
                continue;
            }
            let rest = &joined[at..];
            let name = if matches!(byte, b'<' | b'"') && !starts_line && self.expects_header_name() {
                header_name(rest)
            } else {
                None
            };
            let (scanned, length) = name.unwrap_or_else(|| scan(rest));
            let range = splices.original(at, at + length);
            at += length;
            match scanned {
                Scanned::Token(_) if self.tokens.len() == MAX_TOKENS => {
                    self.flaws.push((TextRange::new(range.start(), TextSize::of(&*text)), Flaw::TooManyTokens));
                    break;
                }
                Scanned::Token(kind) => {
                    let text = interner.intern(&rest[..length]);
                    self.tokens.push(RawToken { kind, text, spaced, starts_line, range });
                    (spaced, starts_line) = (false, false);
                    continue;
                }
                Scanned::Comment => self.comments.push(range),
                Scanned::UnclosedComment => {
                    self.comments.push(range);
                    self.flaws.push((TextRange::at(range.start(), 1.into()), Flaw::UnclosedComment));
                }
                Scanned::OddSpace(space) => self.flaws.push((range, Flaw::OddSpace(space))),
            }
            spaced = true;
        }
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The tokens as they are written, with those of directives and of every branch of an `#if`.
    pub fn tokens(&self) -> &[RawToken] {
        &self.tokens
    }

    /// The comments in order, each with its `//` or `/* */`.
    pub fn comments(&self) -> &[TextRange] {
        &self.comments
    }

    /// The tokens outside directives as they are written, in every branch of an `#if`.
    pub fn tokens_outside_directives(&self) -> impl Iterator<Item = (TokenKind, Symbol)> {
        let lines = self.tokens.chunk_by(|_, next| !next.starts_line).filter(|line| !line[0].starts_directive());
        lines.flatten().map(|raw| (raw.kind, raw.text))
    }

    /// Each token with this spelling, in every branch of an `#if`: the spelling of the token before it, and its range.
    pub fn spellings_of(&self, word: &str) -> impl Iterator<Item = (&str, TextRange)> {
        let previous = std::iter::once("").chain(self.tokens.iter().map(|it| it.text.as_str()));
        previous
            .zip(&self.tokens)
            .filter(move |(_, it)| it.text.as_str() == word)
            .map(|(before, it)| (before, it.range))
    }

    /// The macro whose definition makes the whole file empty.
    pub fn include_guard(&self) -> Option<Symbol> {
        guard::find(&self.tokens)
    }

    fn expects_header_name(&self) -> bool {
        matches!(self.tokens.as_slice(), [.., hash, name] if hash.starts_directive()
            && !name.starts_line
            && [sym!("include"), sym!("include_next"), sym!("import")].contains(&name.text))
    }
}

/// The index of the first token after `start` that is on another line.
pub(crate) fn line_end(tokens: &[RawToken], start: usize) -> usize {
    let rest = tokens.get(start + 1..).unwrap_or_default();
    start + 1 + rest.iter().position(|raw| raw.starts_line).unwrap_or(rest.len())
}

/// Each directive that has a name: the index of its `#`, and its tokens from the name on.
pub(crate) fn directives(tokens: &[RawToken]) -> impl Iterator<Item = (usize, &[RawToken])> {
    let starts = tokens.iter().enumerate().filter(|(_, raw)| raw.starts_directive());
    starts.map(|(at, _)| (at, &tokens[at + 1..line_end(tokens, at)])).filter(|(_, line)| !line.is_empty())
}
