//! Notes every key that a thread looks up, in any scope and by any way.
//!
//! The walk reads scopes in a hundred places. A list that each of them had to add to would one day lack a key, and an
//! error would go unreported; every lookup passes through here.

use std::cell::{Cell, RefCell};

use super::Key;

const SLOTS: usize = 256;
const NO_KEY: u64 = u64::MAX;

thread_local! {
    static IS_WATCHED: Cell<bool> = const { Cell::new(false) };
    static KEYS: RefCell<Vec<Key>> = const { RefCell::new(Vec::new()) };
    /// The numbers of some of those keys. Most lookups repeat a recent one.
    static RECENT: [Cell<u64>; SLOTS] = const { [const { Cell::new(NO_KEY) }; SLOTS] };
}

/// For work that has a footprint of its own.
pub(crate) fn unwatched<T>(work: impl FnOnce() -> T) -> T {
    while_watching_is(false, work)
}

fn while_watching_is<T>(is_on: bool, work: impl FnOnce() -> T) -> T {
    // Cancellation unwinds.
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            IS_WATCHED.set(self.0);
        }
    }

    let _restore = Restore(IS_WATCHED.replace(is_on));
    work()
}

pub(super) fn is_watched() -> bool {
    IS_WATCHED.get()
}

#[inline(always)]
pub(super) fn note(key: Key, number: u64) {
    // The top bits tell apart the keys of one name.
    let slot = (number ^ number >> 54) as usize % SLOTS;
    if is_watched() && RECENT.with(|recent| recent[slot].replace(number)) != number {
        KEYS.with_borrow_mut(|keys| keys.push(key));
    }
}
