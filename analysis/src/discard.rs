//! Frees what an edit to a long file leaves behind on another core, so that the next answer need not wait.

use std::cell::Cell;
use std::sync::LazyLock;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

/// With more than this waiting, values are freed where they are.
const BACKLOG: usize = 8;
/// Trees are walked and dropped by recursion.
pub(crate) const STACK_SIZE: usize = 256 << 20;
/// What comes of fewer tokens is freed sooner than another thread wakes.
pub(crate) const MANY_TOKENS: usize = 10_000;
pub(crate) const MANY_DECLARATIONS: usize = MANY_TOKENS / 10;
const MANY_VALUES: usize = 16;

pub(crate) fn in_background(value: impl Send + 'static) {
    static BIN: LazyLock<SyncSender<Box<dyn Send>>> = LazyLock::new(|| {
        let (sender, receiver) = sync_channel(BACKLOG);
        // Without a thread the channel closes, and every value comes back.
        _ = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            give_way();
            receiver.into_iter().for_each(drop);
        });
        sender
    });
    _ = BIN.try_send(Box::new(value));
}

/// An edit may want both cores just as the last one's leavings are freed. Only Linux sets a priority for one thread.
fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(19);
}

thread_local! {
    static PILE: Cell<Option<Vec<Box<dyn Send>>>> = const { Cell::new(None) };
}

/// For one of many small values that go together. Outside [`piling_up`] it is freed at once.
pub(crate) fn with_others(value: impl Send + 'static) {
    // A database may be dropped while its thread ends.
    if let Ok(Some(mut pile)) = PILE.try_with(Cell::take) {
        pile.push(Box::new(value));
        PILE.set(Some(pile));
    }
}

/// Runs a change of the database, in which salsa drops all that the last revision replaced.
pub(crate) fn piling_up(change: impl FnOnce()) {
    PILE.set(Some(Vec::new()));
    change();
    PILE.take().filter(|pile| pile.len() > MANY_VALUES).into_iter().for_each(in_background);
}
