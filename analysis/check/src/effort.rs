//! Bounds on the work that many expressions and declarations add up to. The resolver bounds each expression's own.

use cfa_hir::Place;
use cfa_resolve::{Resolved, STEP_LIMIT};

/// The most nodes that are read inside one expression, in its `typeof`s, array lengths and statements. Some of those
/// are read twice, so each level of them can double the work.
const INNER_NODE_LIMIT: usize = 500_000;
/// The most steps that a file's declarations may spend beyond their free ones. Its functions get as many again.
const FILE_STEP_LIMIT: usize = 5 * STEP_LIMIT;
/// The steps that an expression may spend for each of its nodes before any count against its file.
const FREE_STEPS_PER_NODE: usize = 2000;
/// The most declarations that a lookup may read before any count against its file. A lookup after each new overload
/// makes a new list, so time and memory grow with the square of the longest.
const FREE_OVERLOADS: usize = 512;
const STEPS_PER_OVERLOAD: usize = 8;
const STEPS_PER_COPY: usize = 25;

/// The steps of an expression that count against its file. The overloads of a local name are read at each use.
fn of_expression(resolved: &Resolved) -> usize {
    let free_steps = FREE_STEPS_PER_NODE * resolved.term.nodes.len();
    let local_lookups = resolved.term.bound.iter().map(|(_, overloads)| of_lookup(overloads.declarations()));
    resolved.steps_with_explanation().saturating_sub(free_steps) + local_lookups.sum::<usize>()
}

/// The steps that reading so many declarations of one name counts for.
pub(crate) fn of_lookup(declarations: usize) -> usize {
    declarations.saturating_sub(FREE_OVERLOADS) * STEPS_PER_OVERLOAD
}

/// The steps that declarations count for when `with`, `inline` or a `forall` repeats them.
pub(crate) fn of_copies(declarations: usize) -> usize {
    declarations * STEPS_PER_COPY
}

/// The steps that count against a file.
#[derive(Default)]
pub struct Tally(usize);

impl Tally {
    pub fn add(&mut self, excess_steps: usize) {
        self.0 += excess_steps;
    }

    pub fn is_spent(&self) -> bool {
        self.0 > FILE_STEP_LIMIT
    }
}

/// The work of one walk.
#[derive(Default)]
pub(crate) struct Effort {
    tally: Tally,
    spent_at: Option<Place>,
    /// How many full expressions are being read, one inside another.
    depth: usize,
    inner_nodes: usize,
    /// The length of the last long list of overloads that was paid for. Expressions in a row share one.
    paid_lookup: usize,
}

impl Effort {
    /// Once the steps are spent, the walk reads and reports nothing more.
    pub fn is_spent(&self) -> bool {
        self.tally.is_spent()
    }

    pub fn spent_at(&self) -> Option<Place> {
        self.spent_at
    }

    pub fn excess_steps(&self) -> usize {
        self.tally.0
    }

    pub fn spend(&mut self, steps: usize, place: Place) {
        self.tally.add(steps);
        if self.is_spent() {
            self.spent_at.get_or_insert(place);
        }
    }

    /// Returns whether the expression is to be read. Either way, [`Effort::end_expression`] follows.
    pub fn begin_expression(&mut self) -> bool {
        self.depth += 1;
        self.inner_nodes <= INNER_NODE_LIMIT && !self.is_spent()
    }

    /// Returns false for an outermost expression that has too many others inside it.
    pub fn end_expression(&mut self, resolved: &Resolved, place: Place) -> bool {
        self.depth -= 1;
        let mut is_within_limit = true;
        if self.depth > 0 {
            self.inner_nodes += resolved.term.nodes.len();
        } else {
            is_within_limit = std::mem::take(&mut self.inner_nodes) <= INNER_NODE_LIMIT;
        }
        let lookup = resolved.work.longest_lookup;
        if lookup > FREE_OVERLOADS && std::mem::replace(&mut self.paid_lookup, lookup) != lookup {
            self.spend(of_lookup(lookup), place);
        }
        self.spend(of_expression(resolved) + if is_within_limit { 0 } else { STEP_LIMIT }, place);
        is_within_limit
    }
}
