//! Line numbers and the balance of parentheses. Few files need either, so each table is made when first asked for.

use rowan::TextSize;
use rustc_hash::FxHashMap;

use super::OpenFile;
use crate::lexer::RawToken;
use crate::{FileId, Punct};

/// The tables of one run of the preprocessor, which may read a file many times.
#[derive(Default)]
pub(super) struct FileTables {
    line_starts: FxHashMap<FileId, Vec<TextSize>>,
    unmatched_closers: FxHashMap<FileId, Vec<u32>>,
}

impl FileTables {
    /// The number of the line that holds an offset, counting from 1.
    pub fn line_of(&mut self, file: &OpenFile, offset: TextSize) -> u32 {
        let starts = self.line_starts.entry(file.id).or_insert_with(|| line_starts(file.lexed.text().as_bytes()));
        starts.partition_point(|&start| start <= offset) as u32 + 1
    }

    /// How many open parentheses the rest of the file could close. The count errs high where `#if` leaves a choice.
    pub fn unmatched_closers(&mut self, file: &OpenFile) -> usize {
        let counts = self.unmatched_closers.entry(file.id).or_insert_with(|| unmatched_closers(&file.lexed.tokens));
        counts.get(file.next).map_or(0, |&count| count as usize)
    }
}

/// The start of every line but the first.
fn line_starts(text: &[u8]) -> Vec<TextSize> {
    let breaks = memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !text[at..].starts_with(b"\r\n"));
    breaks.map(|at| TextSize::new(at as u32 + 1)).collect()
}

/// For each token, the most open parentheses that the tokens from it on can close, whichever branches are taken.
fn unmatched_closers(tokens: &[RawToken]) -> Vec<u32> {
    let mut counts = vec![0; tokens.len()];
    // For each open `#endif`, the count after it, and the most that its later branches gave.
    let mut conditions: Vec<(u32, u32)> = Vec::new();
    let (mut count, mut end) = (0_u32, tokens.len());
    for start in (0..tokens.len()).rev().filter(|&at| tokens[at].starts_line) {
        let line = &tokens[start..end];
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
            for (raw, slot) in line.iter().zip(&mut counts[start..end]).rev() {
                count = (count + u32::from(raw.is(Punct::RParen))).saturating_sub(raw.is(Punct::LParen).into());
                *slot = count;
            }
        }
        end = start;
    }
    counts
}
