//! Pairs the brackets before parsing, so that the parser can look past a group, or skip it, in one step.
//!
//! Braces outrank the others, so a `(` left open ends with its block. Where a `}` is missing, indentation tells which
//! `{` was left open. No pair has an `#include` inside.

use crate::SyntaxKind::{self, *};
use crate::tree::Lexeme;
use crate::{Origin, Token};

const UNPAIRED: u32 = 0;
const ABANDONED: u32 = u32::MAX;

/// For each opening bracket, the position of the one that closes it.
pub(super) struct Brackets(Vec<u32>);

impl Brackets {
    pub fn new(lexemes: &[Lexeme], tokens: &[Token], text: Option<&str>) -> Brackets {
        let count = |kind| lexemes.iter().filter(|lexeme| lexeme.kind == kind).count();
        let missing = if text.is_some() { count(LBrace).saturating_sub(count(RBrace)) } else { 0 };
        let indentation = |position: usize| indentation(text?, &tokens[lexemes[position].token as usize]);
        Brackets(pair(lexemes, missing, indentation))
    }

    pub fn partner(&self, position: usize) -> Option<usize> {
        self.0.get(position).filter(|&&partner| !matches!(partner, UNPAIRED | ABANDONED)).map(|&at| at as usize)
    }

    /// Whether this `{` was left open, and the next `}` belongs to a block around it.
    pub fn is_abandoned(&self, position: usize) -> bool {
        self.0.get(position) == Some(&ABANDONED)
    }
}

fn pair(lexemes: &[Lexeme], mut missing: usize, indentation: impl Fn(usize) -> Option<usize>) -> Vec<u32> {
    let mut partners = vec![UNPAIRED; lexemes.len()];
    // Each open `{`, and how many other brackets were open before it.
    let mut braces: Vec<(usize, usize)> = Vec::new();
    let mut others: Vec<(usize, SyntaxKind)> = Vec::new();
    for (position, lexeme) in lexemes.iter().enumerate() {
        match lexeme.kind {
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
                partners[start] = if start == position { UNPAIRED } else { position as u32 };
                others.truncate(outside);
            }
            RParen | RBracket => {
                let outside = braces.last().map_or(0, |&(_, outside)| outside);
                let mut nearest = (outside..others.len()).rev().take(2);
                if let Some(index) = nearest.find(|&index| others[index].1 == lexeme.kind) {
                    partners[others[index].0] = position as u32;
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

/// The indentation of the token's line, with a tab as four columns. Unknown far along a line.
pub(super) fn indentation(text: &str, token: &Token) -> Option<usize> {
    const LONG_LINE: usize = 400;
    let before =
        text.as_bytes().get(..usize::from(token.site.range.start())).filter(|_| token.origin == Origin::Source)?;
    let column = before.iter().rev().take(LONG_LINE).take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
    let margin = before[before.len() - column..].iter().take_while(|byte| byte.is_ascii_whitespace());
    (column < LONG_LINE).then(|| margin.map(|&byte| if byte == b'\t' { 4 } else { 1 }).sum())
}
