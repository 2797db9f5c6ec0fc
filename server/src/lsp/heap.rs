//! Sparing edits their page faults. One in a long file makes new tokens and a new tree beside the old, and would spend
//! nearly as long again on getting that memory from the system.

use std::ffi::c_long;
use std::hint::black_box;

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

/// For each byte of text.
const BYTES_NEEDED: usize = 64;
const MOST_BYTES: usize = 32 << 20;
/// Like the arrays that will take their place, these fill the allocator's gaps first.
const BLOCK: usize = 1 << 20;

/// The crate has no name for it.
const PURGE_DELAY: mi_option_t = 15;
const MILLISECONDS_KEPT: c_long = 5 * 60 * 1000;

/// By default the allocator gives its free memory back every second, often in the middle of an edit, which then takes
/// up to 10 ms longer. Call it before the server has started any thread.
#[expect(unsafe_code, reason = "the allocator has no safe way to set an option")]
pub fn keep_free_memory() {
    // SAFETY: It stores a number in the allocator's table of options, which no other thread is reading yet.
    unsafe { mi_option_set_default(PURGE_DELAY, MILLISECONDS_KEPT) }
}

/// Leaves the allocator with enough for the first edits of a text.
pub fn make_room_for(text: &str) {
    black_box(Vec::from_iter((0..blocks_for(text)).map(|_| vec![1_u8; BLOCK])));
}

fn blocks_for(text: &str) -> usize {
    text.len().saturating_mul(BYTES_NEEDED).min(MOST_BYTES) / BLOCK
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_room_follows_the_text_up_to_a_bound() {
        assert_eq!([15, 320, 4096].map(|kilobytes| blocks_for(&" ".repeat(kilobytes << 10))), [0, 20, 32]);
    }

    #[test]
    #[expect(unsafe_code, reason = "the allocator has no safe way to read an option")]
    fn the_option_is_the_one_whose_default_is_a_second() {
        // SAFETY: No test sets an option.
        assert_eq!(unsafe { libmimalloc_sys::mi_option_get(PURGE_DELAY) }, 1000);
    }
}
