//! Memory that is touched ahead of a long file's first edits. Each of those makes new tokens and a new tree beside the
//! old, and would spend nearly as long again on page faults.
//!
//! It is held until the edit, since the allocator gives back to the system what lies free for a second.

/// For each byte of text.
const BYTES_NEEDED: usize = 40;
const MOST_BYTES: usize = 32 << 20;
/// Like the arrays that will take their place, these fill the allocator's gaps first.
const BLOCK: usize = 1 << 20;

#[derive(Default)]
pub struct Headroom(Vec<Vec<u8>>);

impl Headroom {
    /// It takes nothing for a short text.
    pub fn grow_for(&mut self, text: &str) {
        let blocks = text.len().saturating_mul(BYTES_NEEDED).min(MOST_BYTES) / BLOCK;
        self.0.resize_with(blocks.max(self.0.len()), || vec![1; BLOCK]);
    }

    pub fn release(&mut self) {
        self.0.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_the_longest_text_up_to_a_bound() {
        let mut headroom = Headroom::default();
        let mut blocks_after = |kilobytes: usize| {
            headroom.grow_for(&" ".repeat(kilobytes << 10));
            headroom.0.len()
        };
        assert_eq!([20, 512, 100, 4096].map(&mut blocks_after), [0, 20, 20, 32]);
    }
}
