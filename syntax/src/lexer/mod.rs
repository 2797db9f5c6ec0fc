//! Text to C's preprocessing tokens. A file is lexed once, however often it is included.

mod edit;
mod guard;
mod parentheses;
mod scan;
mod splices;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use rowan::{TextRange, TextSize};

use self::scan::{Scanned, header_name, scan};
pub(crate) use self::scan::{describe_invalid, single_token};
use self::splices::Splices;
use crate::symbol::Interner;
use crate::{Lease, Punct, Symbol, TokenKind, sym};

/// The most tokens that are read from one file.
pub(crate) const MAX_LEXEMES: usize = 4_000_000;

/// A token as it is written, before any expansion.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Lexeme {
    pub kind: TokenKind,
    pub text: Symbol,
    pub spaced: bool,
    pub starts_line: bool,
    pub range: TextRange,
}

impl Lexeme {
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
    /// Covers the text that was not read.
    TooManyTokens,
}

#[derive(Debug, Default)]
pub struct Lexed {
    text: Arc<str>,
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) comments: Vec<TextRange>,
    pub(crate) flaws: Vec<(TextRange, Flaw)>,
    line_starts: OnceLock<Vec<TextSize>>,
    unmatched_closers: OnceLock<Vec<u32>>,
}

impl PartialEq for Lexed {
    fn eq(&self, other: &Lexed) -> bool {
        (&self.text, &self.lexemes, &self.comments, &self.flaws)
            == (&other.text, &other.lexemes, &other.comments, &other.flaws)
    }
}

impl Lexed {
    /// The text must be shorter than 4 GiB.
    pub fn new(text: Arc<str>) -> Lexed {
        let lexemes = Vec::with_capacity(text.len() / 8);
        let mut lexed = Lexed { text, lexemes, ..Lexed::default() };
        lexed.read::<()>(0, None, |_| None);
        lexed.lexemes.shrink_to_fit();
        lexed
    }

    /// Reads on from an offset where nothing precedes in the line. `stop` is asked about the start of each line's first
    /// token, and its first answer ends the reading before that token.
    fn read<T>(
        &mut self,
        from: usize,
        lease: Option<&Lease>,
        mut stop: impl FnMut(TextSize) -> Option<T>,
    ) -> Option<T> {
        let text = Arc::clone(&self.text);
        let (joined, mut splices) = Splices::remove(&text, from);
        let mut at = if from == 0 && joined.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let (mut spaced, mut starts_line) = (true, true);
        let mut interner = Interner::new(lease);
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
                Scanned::Token(_) if self.lexemes.len() == MAX_LEXEMES => {
                    self.flaws.push((TextRange::new(range.start(), TextSize::of(&*text)), Flaw::TooManyTokens));
                    break;
                }
                Scanned::Token(_) if starts_line && let Some(answer) = stop(range.start()) => return Some(answer),
                Scanned::Token(kind) => {
                    let text = interner.intern(&rest[..length]);
                    self.lexemes.push(Lexeme { kind, text, spaced, starts_line, range });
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
        None
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// In order, each with its `//` or `/* */`.
    pub fn comments(&self) -> &[TextRange] {
        &self.comments
    }

    /// As they are written, in every branch of an `#if`.
    pub fn tokens_outside_directives(&self) -> impl Iterator<Item = (TokenKind, Symbol)> {
        let lines = self.lexemes.chunk_by(|_, next| !next.starts_line).filter(|line| !line[0].starts_directive());
        lines.flatten().map(|lexeme| (lexeme.kind, lexeme.text))
    }

    /// The text before the first token that is in no directive.
    pub fn leading_directives(&self) -> &str {
        let first = self.lexemes.iter().find(|lexeme| lexeme.starts_line && !lexeme.starts_directive());
        first.and_then(|first| self.text.get(..first.range.start().into())).unwrap_or(&self.text)
    }

    /// The macro whose definition makes the whole file empty.
    pub fn include_guard(&self) -> Option<Symbol> {
        guard::find(&self.lexemes)
    }

    /// Counts from 1.
    pub(crate) fn line_of(&self, offset: TextSize) -> u32 {
        let starts = self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            breaks.map(|at| TextSize::new(at as u32 + 1)).collect()
        });
        starts.partition_point(|&start| start <= offset) as u32 + 1
    }

    /// How many open parentheses the lexemes from this one on could close. It errs high where `#if` leaves a choice.
    pub(crate) fn unmatched_closers(&self, index: usize) -> usize {
        let counts = self.unmatched_closers.get_or_init(|| parentheses::unmatched_closers(&self.lexemes));
        counts.get(index).map_or(0, |&count| count as usize)
    }

    fn expects_header_name(&self) -> bool {
        matches!(self.lexemes.as_slice(), [.., hash, name] if hash.starts_directive()
            && !name.starts_line
            && (name.text == sym!("include") || name.text == sym!("include_next")))
    }
}

/// The index of the first lexeme after `start` that is on another line.
pub(crate) fn line_end(lexemes: &[Lexeme], start: usize) -> usize {
    let rest = lexemes.get(start + 1..).unwrap_or_default();
    start + 1 + rest.iter().position(|lexeme| lexeme.starts_line).unwrap_or(rest.len())
}

/// Each directive that has a name: the index of its `#`, and its lexemes from the name on.
pub(crate) fn directives(lexemes: &[Lexeme]) -> impl Iterator<Item = (usize, &[Lexeme])> {
    let starts = lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.starts_directive());
    starts.map(|(at, _)| (at, &lexemes[at + 1..line_end(lexemes, at)])).filter(|(_, line)| !line.is_empty())
}
