//! Bounds on the work that many expressions add up to. The resolver bounds each one's own.

use std::sync::atomic::Ordering;

use super::{Checker, Finding, code};
use crate::decl::{ConversionKind, Decl, Place};
use crate::hir::Span;
use crate::resolve::{FREE_OVERLOADS, FREE_STEPS, Resolved, STEP_LIMIT};
use crate::scope::Key;

/// The most nodes that are read inside one expression, in its `typeof`s, array lengths and statements. Some of those
/// are read twice, so that each level of them doubles the work.
const INNER_NODE_LIMIT: usize = 500_000;
/// The free steps of an expression whose answer is remembered. Not all are, since hints and accounts resolve it again.
const FREE_STEPS_OF_REPEAT: usize = STEP_LIMIT / 100;
/// The most steps that a file's declarations may spend beyond their free ones, and so may its functions.
const FILE_STEP_LIMIT: usize = 5 * STEP_LIMIT;
/// A declaration that `with`, `inline` or a `forall` repeats takes as long as this many.
const STEPS_PER_COPY: usize = 25;
const STEPS_PER_OVERLOAD: usize = 8;

#[derive(Clone, Default, PartialEq, Hash)]
pub(super) struct Effort {
    /// How many full expressions are being read, one inside another.
    depth: usize,
    inner_nodes: usize,
    excess: usize,
}

/// The steps that count against a file, summed over several walks.
#[derive(Default)]
pub(crate) struct Tally(usize);

impl Tally {
    pub fn add(&mut self, excess_steps: usize) {
        self.0 += excess_steps;
    }

    pub fn is_spent(&self) -> bool {
        self.0 > FILE_STEP_LIMIT
    }
}

/// The steps of an expression that count against its file. Only the first call gives them all.
pub(super) fn charge_for(resolved: &Resolved) -> usize {
    let steps = resolved.steps_with_explanation();
    let is_repeat = steps > FREE_STEPS && resolved.is_charged.swap(true, Ordering::Relaxed);
    steps.saturating_sub(if is_repeat { FREE_STEPS_OF_REPEAT } else { FREE_STEPS })
        + excess_of_list(resolved.most_overloads)
}

fn excess_of_list(overloads: usize) -> usize {
    overloads.saturating_sub(FREE_OVERLOADS) * STEPS_PER_OVERLOAD
}

impl Finding {
    pub fn abandoned(place: Place) -> Finding {
        let message = "checking stops here, because the code up to here took too much work".to_owned();
        Finding { place, code: code::TOO_COMPLEX, message, earlier: None }
    }
}

impl Checker<'_> {
    /// Once it is, the walk reads and reports nothing more.
    pub(super) fn is_spent(&self) -> bool {
        self.effort.excess > FILE_STEP_LIMIT
    }

    /// Returns whether the expression is to be read. Either way, [`Checker::end_expression`] follows.
    pub(super) fn begin_expression(&mut self) -> bool {
        self.effort.depth += 1;
        self.effort.inner_nodes <= INNER_NODE_LIMIT && !self.is_spent()
    }

    /// `sites` is how many had been reported when it began.
    pub(super) fn end_expression(&mut self, nodes: usize, mut excess: usize, place: Place, sites: usize) {
        self.effort.depth -= 1;
        if self.effort.depth > 0 {
            self.effort.inner_nodes += nodes;
        } else if std::mem::take(&mut self.effort.inner_nodes) > INNER_NODE_LIMIT {
            self.report.sites.truncate(sites);
            let message = "this expression has too many others nested in its types and statements".to_owned();
            self.report.findings.push(Finding { place, code: code::TOO_COMPLEX, message, earlier: None });
            excess += STEP_LIMIT;
        }
        self.spend(excess, place);
    }

    /// Returns whether so many declarations from elsewhere may be repeated here.
    pub(super) fn afford_copies(&mut self, count: usize) -> bool {
        self.afford(count * STEPS_PER_COPY)
    }

    /// Returns whether it may be declared. A conversion or a lifecycle function is compared with all the earlier ones.
    pub(super) fn afford_overload(&mut self, decl: Decl) -> bool {
        let key = Key::of(decl);
        let meets_all = matches!(key, Key::Lifecycle(_)) || ConversionKind::of(decl.name).is_some();
        !meets_all || self.afford_list(self.scope.chain_length(key))
    }

    /// Pays for going through so many overloads, and returns whether the walk goes on.
    pub(super) fn afford_list(&mut self, overloads: usize) -> bool {
        self.afford(excess_of_list(overloads))
    }

    /// Charges the current statement or item, and returns whether the walk goes on.
    pub(super) fn afford(&mut self, excess: usize) -> bool {
        self.spend(excess, self.place(Span { start: 0, end: 1 }));
        !self.is_spent()
    }

    fn spend(&mut self, excess: usize, place: Place) {
        let was_spent = self.is_spent();
        self.effort.excess += excess;
        self.report.excess_steps += excess;
        if self.is_spent() && !was_spent {
            self.report.findings.push(Finding::abandoned(place));
        }
    }
}
