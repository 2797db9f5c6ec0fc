//! Checking a file on two cores.
//!
//! Queries ask for what they need one thing at a time, so nothing overlaps by itself. Here two threads ask for the same
//! things in orders that do overlap. No answer comes from here: a wrong guess costs only time.

use std::panic::AssertUnwindSafe;
use std::thread;

use salsa::{CancellationToken, Cancelled, Database as _};

use crate::check::{Relay, declare_leading_headers, resolve_from_the_end};
use crate::db::Database;
use crate::files::SourceFile;
use crate::second_core;
use crate::unit::{preprocess_leading_headers, unit};

struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Runs `work`, which is to check the whole of a file that has just been opened.
pub(crate) fn on_opening<T>(db: &Database, file: SourceFile, work: impl FnOnce() -> T) -> T {
    let help = |db: &Database| {
        preprocess_leading_headers(db, file);
        unit(db, file);
        resolve_from_the_end(db, file)
    };
    beside(db, help, || {
        declare_leading_headers(db, file);
        work()
    })
}

/// The same after an edit. Only one that affects much of a long file gets a second thread.
pub(crate) fn after_edit<T>(db: &Database, file: SourceFile, work: impl FnOnce() -> T) -> T {
    let relay = Relay::begin(db, file);
    match relay.as_ref().filter(|_| second_core::exists()).and_then(Relay::share_of_second_thread) {
        Some(share) => beside(db, |db| share.run(db, file), work),
        None => work(),
    }
}

/// `help` is cancelled when `work` ends. What it returns is held until then, since the memo keeps only what is held.
fn beside<T, Held: Send>(db: &Database, help: impl FnOnce(&Database) -> Held + Send, work: impl FnOnce() -> T) -> T {
    let second = db.clone();
    let token = second.cancellation_token();
    let help = move || Cancelled::catch(AssertUnwindSafe(|| second.attach(help)));
    thread::scope(|scope| {
        let _helper = second_core::spawn(scope, help);
        let _stop = CancelOnDrop(token);
        work()
    })
}
