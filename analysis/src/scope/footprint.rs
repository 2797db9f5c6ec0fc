//! The lookups that an answer rests on. It stays good in every scope that its footprint fits.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Key, Scope, watch};
use crate::Rules;
use crate::intern::fingerprint;

pub(crate) struct Footprint {
    keys: Box<[(Key, u64)]>,
    /// Those of the parts of the answer that others use too.
    shared: Box<[Arc<Footprint>]>,
    /// If only functions and types mattered, the ambient fingerprint of the last scope that it fitted.
    ambient: Option<AtomicU64>,
    rules: Rules,
}

impl Footprint {
    pub(super) fn new(scope: &Scope, keys: impl IntoIterator<Item = Key>, shared: Vec<Arc<Footprint>>) -> Footprint {
        let keys = keys.into_iter().map(|key| (key, scope.fingerprint(key))).collect();
        Footprint { keys, shared: shared.into(), ambient: None, rules: scope.rules }
    }

    /// Of work that began in a scope, declared things as it went, looked up these keys, and used these answers.
    /// The keys keep their order: one that the work leans on comes early, and so soon shows that it does not fit.
    pub fn joined<'a>(start: &Scope, keys: Vec<Key>, parts: impl Iterator<Item = &'a Arc<Footprint>>) -> Footprint {
        // One that has seen the work's own declarations is told by its keys alone.
        let (more, shared) = gathered(parts.collect(), |part| part.ambient.is_some() && part.fits(start));
        Footprint::new(start, keys.into_iter().chain(more), shared)
    }

    /// With the keys of its shared parts as its own.
    pub fn flattened(&self, scope: &Scope) -> Footprint {
        let (mut keys, _) = gathered(self.shared.iter().collect(), |_| false);
        keys.extend(self.own_keys());
        Footprint {
            ambient: self.ambient.as_ref().map(|_| scope.ambient.into()),
            ..Footprint::new(scope, keys, Vec::new())
        }
    }

    /// Of all but its shared parts, whatever the order of its keys.
    pub fn own_digest(&self) -> u64 {
        self.keys.iter().map(fingerprint).fold(fingerprint(&(self.ambient.is_some(), self.rules)), u64::wrapping_add)
    }

    /// For an answer that sought no variable itself.
    pub(super) fn disregard_variables(&mut self, scope: &Scope) {
        if self.shared.iter().all(|shared| shared.ambient.is_some()) {
            self.ambient = Some(scope.ambient.into());
        }
    }

    fn own_keys(&self) -> impl Iterator<Item = Key> {
        self.keys.iter().map(|&(key, _)| key)
    }

    pub fn fits(&self, scope: &Scope) -> bool {
        if self.rules != scope.rules {
            return false;
        }
        // A watcher must see the keys.
        if !watch::is_watched()
            && self.ambient.as_ref().is_some_and(|last| last.load(Ordering::Relaxed) == scope.ambient)
        {
            return true;
        }
        let fits = self.keys.iter().all(|&(key, fingerprint)| scope.fingerprint(key) == fingerprint)
            && self.shared.iter().all(|shared| shared.fits(scope));
        if let Some(last) = self.ambient.as_ref().filter(|_| fits) {
            last.store(scope.ambient, Ordering::Relaxed);
        }
        fits
    }
}

/// The keys of these footprints and of their parts, and apart from those the ones that stay whole.
fn gathered(
    mut pending: Vec<&Arc<Footprint>>,
    stays_whole: impl Fn(&Footprint) -> bool,
) -> (FxHashSet<Key>, Vec<Arc<Footprint>>) {
    let (mut keys, mut whole) = (FxHashSet::default(), Vec::with_capacity(pending.len()));
    let mut seen = FxHashSet::with_capacity_and_hasher(pending.len(), FxBuildHasher);
    while let Some(part) = pending.pop() {
        match seen.insert(Arc::as_ptr(part)) {
            false => {}
            true if stays_whole(part) => whole.push(Arc::clone(part)),
            true => {
                keys.extend(part.own_keys());
                pending.extend(&part.shared);
            }
        }
    }
    (keys, whole)
}
