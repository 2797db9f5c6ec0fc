//! Tells ahead of time whether a macro call will ever be closed.

use super::Lexeme;
use crate::Punct;

/// For each lexeme, the most open parentheses that the lexemes from it on can close, whichever branches are taken.
pub(super) fn unmatched_closers(lexemes: &[Lexeme]) -> Vec<u32> {
    let mut counts = vec![0; lexemes.len()];
    // For each open `#endif`, the count after it, and the most that its later branches gave.
    let mut conditions: Vec<(u32, u32)> = Vec::new();
    let (mut count, mut end) = (0_u32, lexemes.len());
    for start in (0..lexemes.len()).rev().filter(|&at| lexemes[at].starts_line) {
        let line = &lexemes[start..end];
        if line[0].starts_directive() {
            match (line.get(1).map_or("", |name| name.text.as_str()), conditions.last_mut()) {
                ("endif", _) => conditions.push((count, count)),
                ("else" | "elif" | "elifdef" | "elifndef", Some((after, most))) => {
                    *most = count.max(*most);
                    count = *after;
                }
                ("if" | "ifdef" | "ifndef", _) => count = count.max(conditions.pop().map_or(0, |(_, most)| most)),
                _ => {}
            }
            counts[start..end].fill(count);
        } else {
            for (lexeme, slot) in line.iter().zip(&mut counts[start..end]).rev() {
                count = (count + u32::from(lexeme.is(Punct::RParen))).saturating_sub(lexeme.is(Punct::LParen).into());
                *slot = count;
            }
        }
        end = start;
    }
    counts
}
