//! Where the lines of an earlier text are now, so that what was found in it stays in place while the user types.

/// How a text has changed, as one stretch of lines that was replaced.
pub struct LineShift {
    start: usize,
    old_end: usize,
    new_end: usize,
}

impl LineShift {
    pub fn between(old: &str, new: &str) -> LineShift {
        let (old, new) = (Vec::from_iter(old.lines()), Vec::from_iter(new.lines()));
        let start = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let kept = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(old, new)| old == new).count();
        LineShift { start, old_end: old.len() - kept, new_end: new.len() - kept }
    }

    /// Where a line is now, unless it is among those that changed.
    pub fn moved(&self, line: u32) -> Option<u32> {
        match line as usize {
            before if before < self.start => Some(line),
            after => u32::try_from(after.checked_sub(self.old_end)? + self.new_end).ok(),
        }
    }
}
