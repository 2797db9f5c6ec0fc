//! The footprints of a phrasebook. Thousands of phrases share a few dozen, and a receipt takes each one once.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::scope::{Footprint, Scope, Stamp, unwatched};

#[derive(Clone, Copy)]
pub(super) struct GroundId(u32);

#[derive(Clone, Default)]
pub(super) struct Grounds {
    /// By digest.
    all: IndexMap<u64, Ground, FxBuildHasher>,
    used: Vec<GroundId>,
    /// That of the last term's scope.
    stamp: Option<Stamp>,
    /// Counts the stretches of terms that have had one scope.
    stretch: u64,
}

#[derive(Clone)]
struct Ground {
    footprint: Arc<Footprint>,
    is_used: bool,
    /// The last stretch whose scope it fitted.
    fitted: u64,
}

impl Grounds {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// The scope stays the same until the next call.
    pub fn begin_term(&mut self, scope: &Scope) {
        let stamp = Some(scope.stamp());
        self.stretch += u64::from(self.stamp != stamp);
        self.stamp = stamp;
    }

    /// It counts as used.
    pub fn add(&mut self, footprint: &Footprint, scope: &Scope) -> GroundId {
        let footprint = footprint.flattened(scope);
        let entry = self.all.entry(footprint.own_digest());
        let id = GroundId(entry.index() as u32);
        entry.or_insert_with(|| Ground { footprint: Arc::new(footprint), is_used: false, fitted: 0 });
        self.note_use(id);
        id
    }

    /// If it fits, it counts as used.
    #[inline]
    pub fn serves(&mut self, id: GroundId, scope: &Scope) -> bool {
        self.all[id.0 as usize].fitted == self.stretch || self.try_on(id, scope)
    }

    fn try_on(&mut self, id: GroundId, scope: &Scope) -> bool {
        let fits = unwatched(|| self.all[id.0 as usize].footprint.fits(scope));
        if fits {
            self.note_use(id);
        }
        fits
    }

    fn note_use(&mut self, id: GroundId) {
        let ground = &mut self.all[id.0 as usize];
        ground.fitted = self.stretch;
        if !std::mem::replace(&mut ground.is_used, true) {
            self.used.push(id);
        }
    }

    /// The next term may be of another walk.
    pub fn take_used(&mut self) -> Vec<Arc<Footprint>> {
        self.stamp = None;
        let take = |id: GroundId| {
            let ground = &mut self.all[id.0 as usize];
            ground.is_used = false;
            Arc::clone(&ground.footprint)
        };
        self.used.drain(..).map(take).collect()
    }
}
