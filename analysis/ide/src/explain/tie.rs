//! Readings that tie, and just where they differ.

use std::collections::BTreeMap;

use cfa_resolve::{FailureKind, NodeId, Reading, ReadingId, Trace};
use cfa_types::Decl;
use rustc_hash::FxHashSet;

pub struct Tie<'a> {
    pub sides: Vec<Side<'a>>,
    /// The choosers at which the sides pick different declarations, outermost first.
    pub choosers: Vec<NodeId>,
}

pub struct Side<'a> {
    pub root: &'a Reading,
    /// The reading that this side gives each chooser.
    pub readings: BTreeMap<NodeId, &'a Reading>,
}

impl<'a> Side<'a> {
    pub fn new(trace: &'a Trace, root: ReadingId) -> Side<'a> {
        let readings = trace.readings.descendants(root).filter_map(|reading| Some((reading.choice?.node, reading)));
        Side { root: &trace.readings[root], readings: readings.collect() }
    }

    pub fn decl(&self, chooser: NodeId) -> Option<Decl> {
        Some(self.readings.get(&chooser)?.choice?.overload.decl)
    }
}

impl<'a> Tie<'a> {
    pub fn new(trace: &'a Trace, tied: &[ReadingId]) -> Tie<'a> {
        let sides: Vec<Side> = tied.iter().map(|&root| Side::new(trace, root)).collect();
        let all = sides.first().into_iter().flat_map(|first| first.readings.keys().rev().copied());
        let choosers = all.filter(|&it| sides.iter().any(|side| side.decl(it) != sides[0].decl(it))).collect();
        Tie { sides, choosers }
    }

    pub(super) fn of_failure(trace: &'a Trace) -> Option<Tie<'a>> {
        let FailureKind::Ambiguous(tied) = &trace.failure.as_ref()?.kind else { return None };
        Some(Tie::new(trace, tied))
    }

    /// The declarations that tie at a chooser, each with one of its readings.
    pub fn at(&self, chooser: NodeId) -> Vec<(Decl, &'a Reading)> {
        if !self.choosers.contains(&chooser) {
            return Vec::new();
        }
        let mut seen = FxHashSet::default();
        let chosen = self.sides.iter().filter_map(|side| Some((side.decl(chooser)?, side.readings[&chooser])));
        chosen.filter(|&(decl, _)| seen.insert(decl)).collect()
    }
}
