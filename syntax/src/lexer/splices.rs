//! A backslash at the end of a line joins it to the next, even within a token.

use std::borrow::Cow;

use rowan::{TextRange, TextSize};

/// Maps ranges of the joined text back to the file. They must be asked for in order.
pub(super) struct Splices {
    /// The offset in the joined text and the length of each splice not yet passed, in reverse order.
    ahead: Vec<(usize, usize)>,
    removed: usize,
}

impl Splices {
    /// Returns the text with its spliced lines joined.
    pub fn remove(text: &str) -> (Cow<'_, str>, Splices) {
        let (mut joined, mut copied, mut ahead) = (String::new(), 0, Vec::new());
        for at in memchr::memchr_iter(b'\\', text.as_bytes()) {
            // GCC allows blanks after the backslash.
            let after = text[at + 1..].trim_start_matches([' ', '\t']);
            let Some(next_line) = after.strip_prefix("\r\n").or_else(|| after.strip_prefix(['\n', '\r'])) else {
                continue;
            };
            joined += &text[copied..at];
            copied = text.len() - next_line.len();
            ahead.push((joined.len(), copied - at));
        }
        ahead.reverse();
        let joined = if ahead.is_empty() { Cow::Borrowed(text) } else { Cow::Owned(joined + &text[copied..]) };
        (joined, Splices { ahead, removed: 0 })
    }

    /// The range in the file of a range of the joined text, without the splices at either end.
    #[inline]
    pub fn original(&mut self, start: usize, end: usize) -> TextRange {
        let start = start + self.removed_before(start + 1);
        let end = end + self.removed_before(end);
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
    }

    fn removed_before(&mut self, offset: usize) -> usize {
        while let Some((_, length)) = self.ahead.pop_if(|(at, _)| *at < offset) {
            self.removed += length;
        }
        self.removed
    }
}
