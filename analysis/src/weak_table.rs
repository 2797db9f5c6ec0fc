//! Answers filed under a digest of their question. One is found for as long as some query's result holds it.

use std::sync::{Arc, Mutex, Weak};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::lock::lock;

/// It keeps the newest `MOST` answers to one question.
pub(crate) struct WeakTable<T, const MOST: usize = { usize::MAX }>(Mutex<Entries<T>>);

struct Entries<T> {
    by_digest: FxHashMap<u64, SmallVec<[Weak<T>; 1]>>,
    added_since_sweep: usize,
}

impl<T, const MOST: usize> Default for WeakTable<T, MOST> {
    fn default() -> Self {
        WeakTable(Mutex::new(Entries { by_digest: FxHashMap::default(), added_since_sweep: 0 }))
    }
}

impl<T, const MOST: usize> WeakTable<T, MOST> {
    /// The newest that fits.
    pub fn find(&self, digest: u64, fits: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        lock(&self.0).by_digest.get(&digest)?.iter().rev().filter_map(Weak::upgrade).find(|known| fits(known))
    }

    pub fn add(&self, digest: u64, answer: T) -> Arc<T> {
        let answer = Arc::new(answer);
        self.file(digest, &answer);
        answer
    }

    pub fn file(&self, digest: u64, answer: &Arc<T>) {
        let mut entries = lock(&self.0);
        let alike = entries.by_digest.entry(digest).or_default();
        // An answer that is made and dropped again and again would leave a trail for each lookup to go through.
        alike.retain(|known| known.strong_count() > 0);
        if alike.len() == MOST {
            alike.remove(0);
        }
        alike.push(Arc::downgrade(answer));
        entries.added_since_sweep += 1;
        if entries.added_since_sweep > 256 + entries.by_digest.len() / 2 {
            entries.added_since_sweep = 0;
            entries.by_digest.retain(|_, all| {
                all.retain(|known| known.strong_count() > 0);
                !all.is_empty()
            });
        }
    }
}
