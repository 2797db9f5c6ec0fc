//! Pairs the brackets before parsing, so that the parser can look past a group, or skip it, in one step.
//!
//! Braces outrank the others, so a `(` left open ends with its block. Where the braces do not balance,
//! indentation tells which `{` was left open, or which `}` is one too many. No pair has an `#include` inside.

use crate::SyntaxKind::{self, *};
use crate::tree::Lexeme;
use crate::{Origin, Token};

const UNPAIRED: u32 = 0;
const ABANDONED: u32 = u32::MAX;
const SURPLUS: u32 = u32::MAX - 1;

/// For each opening bracket, how far ahead the one is that closes it.
pub(super) struct Brackets(Vec<u32>);

impl Brackets {
    pub fn new(lexemes: &[Lexeme], tokens: &[Token], text: Option<&str>) -> Brackets {
        let found = find_brackets(lexemes);
        let depth = |&(_, kind): &Bracket| isize::from(kind == LBrace) - isize::from(kind == RBrace);
        let unclosed: isize = text.map_or(0, |_| found.iter().map(depth).sum());
        let indentation = |position: usize| indentation(text?, &tokens[lexemes[position].token as usize]);
        let mut brackets = Brackets(pair(&found, lexemes.len(), unclosed.max(0) as usize, indentation));
        if unclosed < 0 {
            brackets.find_surplus(lexemes, indentation);
        }
        brackets
    }

    pub fn partner(&self, position: usize) -> Option<usize> {
        self.0
            .get(position)
            .filter(|&&it| !matches!(it, UNPAIRED | ABANDONED | SURPLUS))
            .map(|&distance| position + distance as usize)
    }

    /// Whether this `{` was left open, and the next `}` belongs to a block around it.
    pub fn is_abandoned(&self, position: usize) -> bool {
        self.0.get(position) == Some(&ABANDONED)
    }

    /// Whether this `}` is to be passed over, since a later one closes its block.
    pub fn is_surplus(&self, position: usize) -> bool {
        self.0.get(position) == Some(&SURPLUS)
    }

    /// A `}` that has no `{` goes to the last outermost block with its indentation, if that one's own has more.
    fn find_surplus(&mut self, lexemes: &[Lexeme], indentation: impl Fn(usize) -> Option<usize>) {
        let (mut position, mut last): (usize, Option<(usize, usize)>) = (0, None);
        while let Some(lexeme) = lexemes.get(position) {
            let next = self.partner(position).unwrap_or(position) + 1;
            match (lexeme.kind, self.partner(position), last) {
                (Header, ..) => last = None,
                (LBrace, Some(close), _) if last.is_none_or(|(open, _)| indentation(position) <= indentation(open)) => {
                    let ends_declaration = lexemes.get(next).is_some_and(|next| next.kind == Semicolon);
                    let is_early = indentation(position).is_some_and(|margin| Some(margin) < indentation(close));
                    last = (is_early && !ends_declaration).then_some((position, close));
                }
                (RBrace, _, Some((open, close))) if indentation(position) == indentation(open) => {
                    (self.0[open], self.0[close], last) = ((position - open) as u32, SURPLUS, None);
                }
                _ => {}
            }
            position = next;
        }
    }
}

/// The position and kind of a bracket or an `#include`.
type Bracket = (u32, SyntaxKind);

/// Finds the brackets and includes. The loop avoids branching on each lexeme's kind, which a processor cannot predict.
fn find_brackets(lexemes: &[Lexeme]) -> Vec<Bracket> {
    const BATCH: usize = 256;
    let is_bracket =
        |kind| matches!(kind, LParen | RParen | LBracket | AtBracket | RBracket | LBrace | RBrace | Header);
    let (mut brackets, mut found) = (Vec::new(), [(0, Eof); BATCH]);
    for (batch, start) in lexemes.chunks(BATCH).zip((0..).step_by(BATCH)) {
        let mut count = 0;
        for (lexeme, position) in batch.iter().zip(start..) {
            found[count] = (position, lexeme.kind);
            count += usize::from(is_bracket(lexeme.kind));
        }
        brackets.extend_from_slice(&found[..count]);
    }
    brackets
}

fn pair(
    brackets: &[Bracket],
    lexemes: usize,
    mut missing: usize,
    indentation: impl Fn(usize) -> Option<usize>,
) -> Vec<u32> {
    let mut partners = vec![UNPAIRED; lexemes];
    // Each open `{`, and how many other brackets were open before it.
    let mut braces: Vec<(usize, usize)> = Vec::new();
    let mut others: Vec<(usize, SyntaxKind)> = Vec::new();
    for &(position, kind) in brackets {
        let position = position as usize;
        match kind {
            LParen => others.push((position, RParen)),
            LBracket | AtBracket => others.push((position, RBracket)),
            LBrace => braces.push((position, others.len())),
            RBrace => {
                if missing > 0
                    && let [.., (outer, _), (inner, _)] = braces[..]
                    && indentation(position) == indentation(outer)
                    && indentation(outer).zip(indentation(inner)).is_some_and(|(outer, inner)| outer < inner)
                {
                    partners[inner] = ABANDONED;
                    braces.pop();
                    missing -= 1;
                }
                let (start, outside) = braces.pop().unwrap_or((position, 0));
                partners[start] = (position - start) as u32;
                others.truncate(outside);
            }
            RParen | RBracket => {
                let outside = braces.last().map_or(0, |&(_, outside)| outside);
                let mut nearest = (outside..others.len()).rev().take(2);
                if let Some(index) = nearest.find(|&index| others[index].1 == kind) {
                    partners[others[index].0] = (position - others[index].0) as u32;
                    others.truncate(index);
                }
            }
            Header => {
                braces.clear();
                others.clear();
            }
            _ => {}
        }
    }
    partners
}

/// The indentation of the token's line, with a tab as four columns. It is `None` for a token far along its line.
pub(super) fn indentation(text: &str, token: &Token) -> Option<usize> {
    const LONG_LINE: usize = 400;
    if token.origin != Origin::Source {
        return None;
    }
    let before = text.as_bytes().get(..usize::from(token.site.range.start()))?;
    let column = before.iter().rev().take(LONG_LINE).take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
    let margin = before[before.len() - column..].iter().take_while(|byte| byte.is_ascii_whitespace());
    (column < LONG_LINE).then(|| margin.map(|&byte| if byte == b'\t' { 4 } else { 1 }).sum())
}
