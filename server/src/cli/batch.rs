//! Work on many files at once.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

/// Files of one batch share their headers. Memory is given back between batches.
pub const BATCH: usize = 128;

/// It is drawn only on a terminal.
pub fn progress_bar(verb: &str, files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{verb} {{wide_bar}} {{pos}}/{{len}}"));
    let bar = if files > 1 { ProgressBar::new(files as u64) } else { ProgressBar::hidden() };
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Each file is what loading its path gave.
pub struct Batch<'a, F> {
    pub paths: &'a [PathBuf],
    pub files: &'a [Result<F, String>],
    pub progress: &'a ProgressBar,
}

impl<F: Clone + Sync> Batch<'_, F> {
    /// On every core, each with a snapshot of its own. The results are in the order of the files, and a file whose
    /// work panics or gives `None` has a message in place of one.
    pub fn run<S: Send, R: Send + Sync>(
        &self,
        snapshot: impl Fn() -> S,
        work: impl Fn(&S, F) -> Option<R> + Sync,
    ) -> impl Iterator<Item = Result<R, String>> {
        let jobs: Vec<_> =
            self.paths.iter().zip(self.files).map(|(path, file)| (path, file, OnceLock::new())).collect();
        let next = AtomicUsize::new(0);
        let guarded = |snapshot: &S, path: &Path, file: F| {
            let result = panic::catch_unwind(AssertUnwindSafe(|| work(snapshot, file)));
            result
                .ok()
                .flatten()
                .ok_or_else(|| format!("cannot check {}: an internal error stopped it", path.display()))
        };
        let take_jobs = |snapshot: S| {
            while let Some((path, file, result)) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
                _ = result.set(Result::clone(file).and_then(|file| guarded(&snapshot, path, file)));
                self.progress.inc(1);
            }
        };
        thread::scope(|scope| {
            for _ in 1..crate::cores().min(jobs.len()) {
                let snapshot = snapshot();
                // If there is no room for another stack, the threads that there are do the work.
                _ = crate::large_stack().spawn_scoped(scope, move || take_jobs(snapshot));
            }
            take_jobs(snapshot());
        });
        jobs.into_iter().filter_map(|(_, _, result)| result.into_inner())
    }
}
