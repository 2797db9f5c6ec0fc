//! The lookups that an answer rests on. It stays good in every scope that its footprint fits.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Key, Scope, watch};
use crate::Rules;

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

    /// For an answer that sought no variable itself.
    pub(super) fn disregard_variables(&mut self, scope: &Scope) {
        if self.shared.iter().all(|shared| shared.ambient.is_some()) {
            self.ambient = Some(scope.ambient.into());
        }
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
