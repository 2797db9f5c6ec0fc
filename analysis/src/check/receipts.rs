//! Sparing a passage or a run its walk when the declarations before it have changed, but none that it looks up.
//!
//! The walk's report would then differ only in its scopes and places. Diagnostics need neither if it has nothing to
//! tell, so the walk is put off until someone asks for the report.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::Checker;
use super::passages::{Handover, Handovers, Start};
use super::walk::Walk;
use crate::decl::Place;
use crate::files::SourceFile;
use crate::intern::fingerprint;
use crate::lock::lock;
use crate::resolve::Resolved;
use crate::scope::{Declared, Entry, Footprint, Key, Scope, watched};
use crate::weak_table::WeakTable;

/// How many receipts are tried for one passage, which a file may repeat any number of times.
const RECEIPTS_TRIED: usize = 8;

#[derive(Default)]
pub(crate) struct Receipts {
    table: WeakTable<Receipt, RECEIPTS_TRIED>,
    /// For each file in an editor, those of an earlier text.
    held: Mutex<FxHashMap<SourceFile, Vec<Arc<Receipt>>>>,
    #[cfg(test)]
    pub walks: std::sync::atomic::AtomicUsize,
}

impl Receipts {
    pub(super) fn count_walk(&self) {
        #[cfg(test)]
        self.walks.fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn find(&self, digest: u64, start: &Scope) -> Option<Arc<Receipt>> {
        self.table.find(digest, |receipt| receipt.footprint.fits(start))
    }

    pub(super) fn add(&self, digest: u64, receipt: Receipt) -> Arc<Receipt> {
        self.table.add(digest, receipt)
    }

    pub(super) fn holds(&self, file: SourceFile) -> bool {
        lock(&self.held).contains_key(&file)
    }

    pub(super) fn hold(&self, file: SourceFile, receipts: Vec<Arc<Receipt>>) {
        lock(&self.held).insert(file, receipts);
    }

    pub fn release(&self, file: SourceFile) {
        lock(&self.held).remove(&file);
    }
}

/// What holds for every walk of the same code from a scope that the footprint fits.
pub(super) struct Receipt {
    footprint: Footprint,
    /// In order, for the code that follows. Their items count from the walk's first.
    declared: Box<[(Declared, Place)]>,
    /// Held, so that the walk that was put off resolves nothing.
    _resolutions: Box<[Arc<Resolved>]>,
    is_quiet: AtomicBool,
}

impl Receipt {
    /// Of a finished walk, which looked up these keys, its terms' names among them. `end` is the scope that it hands on,
    /// if any. `None` if that has gained more than a receipt holds.
    pub fn new(
        start: &Scope,
        end: Option<&Scope>,
        first_item: u32,
        keys: Vec<Key>,
        mut resolutions: Vec<Arc<Resolved>>,
        phrases: &[Arc<Footprint>],
    ) -> Option<Receipt> {
        resolutions.sort_unstable_by_key(Arc::as_ptr);
        resolutions.dedup_by_key(|resolved| Arc::as_ptr(resolved));
        let parts = resolutions.iter().map(|resolved| &resolved.footprint).chain(phrases);
        let footprint = Footprint::joined(start, keys, parts);
        let declared = end.map_or(Some(Box::default()), |end| declared_between(start, end, first_item))?;
        Some(Receipt { footprint, declared, _resolutions: resolutions.into(), is_quiet: AtomicBool::new(false) })
    }

    /// Someone has looked, and found no error or warning.
    pub fn is_quiet(&self) -> bool {
        self.is_quiet.load(Ordering::Relaxed)
    }

    pub fn mark_quiet(&self) {
        self.is_quiet.store(true, Ordering::Relaxed);
    }

    pub fn declare_in(&self, scope: &mut Scope, first_item: u32) {
        for &(declared, place) in &self.declared {
            scope.declare(declared, Some(Place { item: first_item + place.item, ..place }));
        }
    }
}

/// `None` if anything but plain values sets the two apart.
fn declared_between(start: &Scope, end: &Scope, first_item: u32) -> Option<Box<[(Declared, Place)]>> {
    let mut declared = Vec::new();
    for key in end.keys_beyond(Some(start)) {
        for link in end.chain_since(start, key) {
            let (Key::Value(_), &Entry::Value(value), Some(place)) = (key, &link.entry, link.place) else {
                return None;
            };
            declared.push((value, Place { item: place.item.checked_sub(first_item)?, ..place }));
        }
    }
    declared.sort_by_key(|(_, place)| (place.item, place.span.start));
    Some(declared.into())
}

/// A walk that a receipt can stand in for.
#[derive(Clone, Copy)]
pub(super) struct Errand<'a> {
    walk: Walk<'a>,
    /// Of the passage and all that it starts with, but for the declarations.
    digest: u64,
}

impl<'a> Errand<'a> {
    /// `None` if only a walk can tell where the passages that depend on it start.
    pub fn new(walk: Walk<'a>) -> Option<Errand<'a>> {
        let Walk { start, passage, .. } = walk;
        let needs_walk = passage.has_cut_outs() || passage.is_continued && matches!(start, Start::Head(..));
        (!needs_walk).then(|| Errand { walk, digest: fingerprint(&(start, passage.digest)) })
    }

    pub fn find(self) -> Option<Arc<Receipt>> {
        self.receipts().find(self.digest, self.walk.start.scope())
    }

    /// Walks the passage. `None` if that did more than a receipt holds, or one would be of no use.
    pub fn walk(self, checker: &mut Checker<'_>) -> Option<Arc<Receipt>> {
        checker.resolutions = Some(Vec::new());
        let ((), keys) = watched(|| self.walk.run(checker));
        let phrases = checker.skim.as_mut().map(|skim| skim.phrasebook.take_footprints()).unwrap_or_default();
        // With errors it is walked again in any case, and a receipt would keep that walk from being a skim.
        let is_useless = checker.skims() && checker.report.has_errors();
        let resolutions = checker.resolutions.take().filter(|_| checker.report.excess_steps == 0 && !is_useless)?;
        let end = match self.continued() {
            Some(start) => Some(&checker.handovers.end.as_ref().filter(|end| end.progress == start.progress)?.scope),
            None => None,
        };
        let receipt = Receipt::new(self.walk.start.scope(), end, checker.item, keys, resolutions, &phrases)?;
        Some(self.receipts().add(self.digest, receipt))
    }

    pub fn handovers(self, receipt: &Receipt) -> Handovers {
        let mut end = self.continued().cloned().map(Box::new);
        end.iter_mut().for_each(|end| receipt.declare_in(&mut end.scope, self.walk.item));
        Handovers { end, cut_outs: Vec::new() }
    }

    /// By its newest receipt, whether or not that fits.
    pub fn likely_handovers(self) -> Option<Handovers> {
        match self.continued() {
            Some(_) => self.receipts().table.find(self.digest, |_| true).map(|receipt| self.handovers(&receipt)),
            None => Some(Handovers::default()),
        }
    }

    fn continued(self) -> Option<&'a Handover> {
        self.walk.start.handover().filter(|_| self.walk.passage.is_continued)
    }

    fn receipts(self) -> &'a Receipts {
        self.walk.db.receipts()
    }
}
