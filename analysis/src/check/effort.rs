//! Bounds on the work that many expressions add up to. The resolver bounds each one's own.

use super::{Checker, Finding, code};
use crate::decl::Place;
use crate::hir::Span;
use crate::resolve::{Resolved, STEP_LIMIT};

/// The most nodes that are read inside one expression, in its `typeof`s, array lengths and statements. Some of those
/// are read twice, so that each level of them doubles the work.
const INNER_NODE_LIMIT: usize = 500_000;
/// The steps that an expression may spend for each of its nodes before any count against its file.
const FREE_STEPS_PER_NODE: usize = 2000;
/// The most declarations that a lookup may read before any count against its file. A lookup after each new overload
/// makes a new list, so time and memory grow with the square of the longest.
const FREE_OVERLOADS: usize = 512;
/// The most steps that a file's declarations may spend beyond their free ones, and so may its functions.
const FILE_STEP_LIMIT: usize = 5 * STEP_LIMIT;
/// A declaration that `with`, `inline` or a `forall` repeats takes as long as this many.
const STEPS_PER_COPY: usize = 25;
const STEPS_PER_OVERLOAD: usize = 8;

#[derive(Default)]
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

/// The steps of an expression that count against its file.
pub(super) fn charge_for(resolved: &Resolved) -> usize {
    let free_steps = FREE_STEPS_PER_NODE * resolved.term.nodes.len();
    resolved.steps_with_explanation().saturating_sub(free_steps) + excess_of_list(resolved.work.longest_lookup)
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
