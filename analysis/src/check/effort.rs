//! Bounds on the work that many expressions add up to. The resolver bounds each one's own.

use super::{Checker, Finding, Report, code};
use crate::decl::Place;
use crate::hir::Span;
use crate::resolve::{Resolved, STEP_LIMIT};

/// The most nodes that are read inside one expression, in its `typeof`s, array lengths and statements. Some of those
/// are read twice, so that each level of them doubles the work.
const INNER_NODE_LIMIT: usize = 500_000;
/// What an expression may spend without any of it counting against its file.
const FREE_STEPS: usize = STEP_LIMIT / 100;
/// The most steps that a file's expressions may spend beyond their free ones.
const FILE_STEP_LIMIT: usize = 5 * STEP_LIMIT;
/// A member that `with` declares takes as long as this many.
const STEPS_PER_MEMBER: usize = 25;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Effort {
    /// How many full expressions are being read, one inside another.
    depth: usize,
    inner_nodes: usize,
    excess: usize,
}

/// The steps that count against a file, summed over its reports.
#[derive(Default)]
pub(super) struct Tally(usize);

impl Tally {
    pub fn add(&mut self, report: &Report) {
        self.0 += report.excess_steps;
    }

    pub fn is_spent(&self) -> bool {
        self.0 > FILE_STEP_LIMIT
    }
}

impl Finding {
    pub fn abandoned(place: Place) -> Finding {
        let message = "checking stops here, because the code above took too much work".to_owned();
        Finding { place, code: code::TOO_COMPLEX, message, earlier: None }
    }
}

impl Checker<'_> {
    /// Returns whether the expression is to be read. Either way, [`Checker::end_expression`] follows.
    pub(super) fn begin_expression(&mut self) -> bool {
        self.effort.depth += 1;
        self.effort.inner_nodes <= INNER_NODE_LIMIT && self.effort.excess <= FILE_STEP_LIMIT
    }

    /// `sites` is how many had been reported when it began.
    pub(super) fn end_expression(&mut self, resolved: &Resolved, place: Place, sites: usize) {
        self.effort.depth -= 1;
        let mut excess = resolved.steps.saturating_sub(FREE_STEPS);
        if self.effort.depth > 0 {
            self.effort.inner_nodes += resolved.term.nodes.len();
        } else if std::mem::take(&mut self.effort.inner_nodes) > INNER_NODE_LIMIT {
            self.report.sites.truncate(sites);
            let message = "this expression has too many others nested in its types and statements".to_owned();
            self.report.findings.push(Finding { place, code: code::TOO_COMPLEX, message, earlier: None });
            excess += STEP_LIMIT;
        }
        self.spend(excess, place);
    }

    /// Returns whether `with` may declare them.
    pub(super) fn afford_members(&mut self, count: usize) -> bool {
        self.spend(count * STEPS_PER_MEMBER, self.place(Span { start: 0, end: 1 }));
        self.effort.excess <= FILE_STEP_LIMIT
    }

    fn spend(&mut self, excess: usize, place: Place) {
        let was_spent = self.effort.excess > FILE_STEP_LIMIT;
        self.effort.excess += excess;
        self.report.excess_steps += excess;
        if self.effort.excess > FILE_STEP_LIMIT && !was_spent {
            self.report.findings.push(Finding::abandoned(place));
        }
    }
}
