//! Sparing a passage its walk when the declarations before it have changed, but none that it looks up.
//!
//! The walk's report would then differ only in its scopes and places. Diagnostics need neither if it has nothing to
//! tell, so the walk is put off until someone asks for the report.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::Checker;
use super::passages::{Handover, Start};
use crate::decl::{Part, Place};
use crate::hir::Span;
use crate::intern::fingerprint;
use crate::lower::Passage;
use crate::resolve::{Node, Resolved};
use crate::scope::{Declared, Entry, Footprint, Key};
use crate::weak_table::WeakTable;

/// How many receipts are tried for one passage, which a file may repeat any number of times.
const RECEIPTS_TRIED: usize = 8;

#[derive(Default)]
pub(crate) struct Receipts {
    table: WeakTable<Receipt, RECEIPTS_TRIED>,
    #[cfg(test)]
    pub walks: std::sync::atomic::AtomicUsize,
}

/// What holds for every walk of one passage from a scope that the footprint fits.
pub(super) struct Receipt {
    footprint: Footprint,
    /// In order, for the passage that follows.
    declared: Box<[(Declared, Span)]>,
    /// Held, so that the walk that was put off resolves nothing.
    _resolutions: Box<[Arc<Resolved>]>,
    /// Someone has looked, and found no error or warning.
    pub is_quiet: AtomicBool,
}

/// A passage and all that its walk starts with, but for the declarations.
#[derive(Clone, Copy)]
pub(super) struct Errand<'a> {
    start: Start<'a>,
    passage: &'a Passage,
    digest: u64,
}

impl<'a> Errand<'a> {
    /// `None` if only a walk can tell where the passages that depend on it start.
    pub fn new(start: Start<'a>, passage: &'a Passage) -> Option<Errand<'a>> {
        let needs_walk = passage.has_cut_outs() || passage.is_continued && matches!(start, Start::Head(..));
        (!needs_walk).then(|| Errand { start, passage, digest: fingerprint(&(start, passage.digest)) })
    }

    /// Where the passage ends, if another follows.
    pub fn handover(self, receipt: &Receipt, item: u32) -> Option<Box<Handover>> {
        let mut handover = Box::new(self.continued()?.clone());
        for &(declared, span) in &receipt.declared {
            handover.scope.declare(declared, Some(Place { part: Part::Main, item, span }));
        }
        Some(handover)
    }

    fn continued(self) -> Option<&'a Handover> {
        if let (Start::After(start), true) = (self.start, self.passage.is_continued) { Some(start) } else { None }
    }
}

impl Receipts {
    pub(super) fn find(&self, errand: Errand<'_>) -> Option<Arc<Receipt>> {
        self.table.find(errand.digest, |receipt| receipt.footprint.fits(errand.start.scope()))
    }

    /// Of a finished walk, which looked up these keys outside the resolver. `None` if it did more than a receipt holds.
    pub(super) fn issue(&self, errand: Errand<'_>, walk: &mut Checker<'_>, keys: Vec<Key>) -> Option<Arc<Receipt>> {
        if walk.report.excess_steps > 0 {
            return None;
        }
        let resolutions: Box<[_]> = walk.resolutions.take()?.into();
        let names = resolutions.iter().flat_map(|resolved| &resolved.term.nodes).filter_map(Node::key);
        let keys = keys.into_iter().chain(names);
        let parts = resolutions.iter().map(|resolved| &resolved.footprint);
        let footprint = Footprint::joined(errand.start.scope(), keys, parts);
        let declared = match errand.continued() {
            Some(start) => declared_between(start, walk.handovers.end.as_ref()?, &footprint)?,
            None => Box::default(),
        };
        let receipt = Receipt { footprint, declared, _resolutions: resolutions, is_quiet: AtomicBool::new(false) };
        Some(self.table.add(errand.digest, receipt))
    }
}

/// `None` if anything but plain values sets the two apart. Declaring looks a key up, so the footprint has them all.
fn declared_between(start: &Handover, end: &Handover, footprint: &Footprint) -> Option<Box<[(Declared, Span)]>> {
    if start.progress != end.progress {
        return None;
    }
    let mut declared = Vec::new();
    for key in footprint.own_keys() {
        for link in end.scope.chain_since(&start.scope, key) {
            let (Key::Value(_), &Entry::Value(value)) = (key, &link.entry) else { return None };
            declared.push((value, link.place?.span));
        }
    }
    declared.sort_by_key(|(_, span)| span.start);
    Some(declared.into())
}
