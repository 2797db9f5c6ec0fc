//! Starting a thread that is to run beside this one for a few milliseconds.
//!
//! On a machine that has been idle, Linux may leave a new thread on its parent's core for longer than that.

use std::io;
use std::sync::LazyLock;
use std::thread::{self, Scope, ScopedJoinHandle};

use crate::discard::STACK_SIZE;

pub(crate) fn exists() -> bool {
    // Asking reads several files of the system.
    static EXISTS: LazyLock<bool> =
        LazyLock::new(|| thread::available_parallelism().is_ok_and(|cores| cores.get() > 1));
    *EXISTS
}

pub(crate) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    let leave = way_off_this_core();
    let handle = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || {
        leave();
        work()
    });
    // It has to run here before it can leave.
    thread::yield_now();
    handle
}

/// The thread that calls the result is moved once, and is then free to run wherever it could before.
#[cfg(target_os = "linux")]
fn way_off_this_core() -> impl FnOnce() + Send {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    let busy = sched_getcpu();
    move || {
        if let Some(allowed) = sched_getaffinity(None).ok().filter(|_| busy < CpuSet::MAX_CPU) {
            let mut others = allowed;
            others.unset(busy);
            _ = sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn way_off_this_core() -> impl FnOnce() + Send {
    || ()
}

#[cfg(all(test, target_os = "linux"))]
#[test]
fn the_thread_may_use_every_core_that_its_parent_may() {
    let allowed = || rustix::thread::sched_getaffinity(None).unwrap();
    assert_eq!(thread::scope(|scope| spawn(scope, allowed).unwrap().join().unwrap()), allowed());
}
