//! Opening a file on two cores.
//!
//! Queries ask for what they need one thing at a time, so nothing overlaps by itself. Here two threads ask for the same
//! things in orders that do overlap. No answer comes from here: a wrong guess costs only time.

use std::panic::AssertUnwindSafe;
use std::thread;

use salsa::{CancellationToken, Cancelled, Database as _};

use crate::check::{declare_leading_headers, resolve_from_the_end};
use crate::db::Database;
use crate::discard::STACK_SIZE;
use crate::files::SourceFile;
use crate::unit::{preprocess_leading_headers, unit};

struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Runs `work`, which is to check the whole file, with a second thread's help.
pub(crate) fn beside<T>(db: &Database, file: SourceFile, work: impl FnOnce() -> T) -> T {
    let second = db.clone();
    let token = second.cancellation_token();
    let help = move || {
        let resolved = |db: &Database| {
            preprocess_leading_headers(db, file);
            unit(db, file);
            resolve_from_the_end(db, file)
        };
        Cancelled::catch(AssertUnwindSafe(|| second.attach(resolved)))
    };
    thread::scope(|scope| {
        // The memo keeps an answer only while someone holds it, as this handle does.
        let _helper = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, help);
        let _stop = CancelOnDrop(token);
        declare_leading_headers(db, file);
        work()
    })
}
