//! Lexing only the lines that an edit touched.
//!
//! No token depends on the text past the start of the next line's first token, and none on the text before its own
//! line's first. So reading begins at such a token before the change, and ends at one that the old text had too.

use std::sync::Arc;

use rowan::{TextRange, TextSize};

use super::{Lexed, Lexeme, MAX_LEXEMES};
use crate::Lease;

/// Bytes are compared this many at a time.
const BLOCK: usize = 256;

impl Lexed {
    /// The same as [`Lexed::new`], and quicker the more of this text the other shares at its ends.
    /// `lease` takes the spellings that are new.
    pub fn edited(&self, text: Arc<str>, lease: &Lease) -> Lexed {
        // A token has at least one byte, so neither text can reach the limit.
        if self.text.len().max(text.len()) >= MAX_LEXEMES {
            return Lexed::new(text);
        }
        let (old_end, new_end) = (TextSize::of(&*self.text), TextSize::of(&*text));
        let (head, tail) = shared_ends(self.text.as_bytes(), text.as_bytes());

        let before = &self.lexemes[..self.lexemes.partition_point(|lexeme| lexeme.range.end() <= head)];
        let kept = before.iter().rposition(|lexeme| lexeme.starts_line);
        let from = kept.map_or(TextSize::new(0), |kept| before[kept].range.start());
        let mut lexed = Lexed { text, ..Lexed::default() };
        lexed.lexemes.reserve(self.lexemes.len() + BLOCK);
        lexed.copy(self, TextRange::up_to(from), TextSize::new(0));

        let rejoined = lexed.read(from.into(), Some(lease), |start| {
            let old_start = (new_end - start <= tail).then(|| old_end - (new_end - start))?;
            let index = self.lexemes.binary_search_by_key(&old_start, |lexeme| lexeme.range.start()).ok()?;
            self.lexemes[index].starts_line.then_some((old_start, start))
        });
        if let Some((old_start, start)) = rejoined {
            lexed.copy(self, TextRange::new(old_start, old_end), start);
        }
        lexed
    }

    /// Adds what starts in a stretch of the old text, which now stands at another offset.
    fn copy(&mut self, old: &Lexed, stretch: TextRange, offset: TextSize) {
        let shift = u32::from(offset).wrapping_sub(stretch.start().into());
        let shifted = |old: TextSize| TextSize::new(shift.wrapping_add(old.into()));
        let moved = |range: TextRange| TextRange::new(shifted(range.start()), shifted(range.end()));
        let lexemes = starting_in(&old.lexemes, stretch, |lexeme| lexeme.range);
        self.lexemes.extend(lexemes.iter().map(|&lexeme| Lexeme { range: moved(lexeme.range), ..lexeme }));
        self.comments.extend(starting_in(&old.comments, stretch, |&range| range).iter().map(|&range| moved(range)));
        let flaws = starting_in(&old.flaws, stretch, |&(range, _)| range);
        self.flaws.extend(flaws.iter().map(|&(range, flaw)| (moved(range), flaw)));
    }
}

fn starting_in<T>(ordered: &[T], stretch: TextRange, range: impl Fn(&T) -> TextRange) -> &[T] {
    let count_before = |offset| ordered.partition_point(|item| range(item).start() < offset);
    &ordered[count_before(stretch.start())..count_before(stretch.end())]
}

/// How many bytes two texts share at their start, and how many more at their end.
fn shared_ends(old: &[u8], new: &[u8]) -> (TextSize, TextSize) {
    let head = shared_length(old.chunks(BLOCK), new.chunks(BLOCK));
    let head = head + shared_length(old[head..].chunks(1), new[head..].chunks(1));
    let (old, new) = (&old[head..], &new[head..]);
    let tail = shared_length(old.rchunks(BLOCK), new.rchunks(BLOCK));
    let tail = tail + shared_length(old[..old.len() - tail].rchunks(1), new[..new.len() - tail].rchunks(1));
    (TextSize::new(head as u32), TextSize::new(tail as u32))
}

fn shared_length<'a>(old: impl Iterator<Item = &'a [u8]>, new: impl Iterator<Item = &'a [u8]>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(old, _)| old.len()).sum()
}
