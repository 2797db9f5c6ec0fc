//! A bound on the work for one expression, and the place where long work notices that it is cancelled.

use std::cell::Cell;

use cfa_types::Ty;
use cfa_types::scope::Overloads;
use salsa::Database;

/// The most steps for one expression. A step is about one unification.
pub const STEP_LIMIT: usize = 10_000_000;
const PARTS_PER_STEP: usize = 4;
/// A look at a parameter takes far less than a unification.
pub(crate) const PARAMETERS_PER_STEP: usize = 8;
const STEPS_BETWEEN_CHECKS: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub struct Exhausted;

/// The work of a query and its subqueries, whether or not their answers were memoized.
#[derive(Clone, Copy, PartialEq, Default, Debug)]
pub struct Work {
    pub steps: usize,
    /// The most declarations that one lookup read. Each environment has its own lists, so long ones cost memory too.
    pub longest_lookup: usize,
}

/// The steps that a walk over a type takes. A small type takes none.
pub(crate) fn steps_over(ty: Ty) -> usize {
    ty.contents().size as usize / PARTS_PER_STEP
}

pub struct Budget<'db> {
    db: &'db dyn Database,
    steps: Cell<usize>,
    longest_lookup: Cell<usize>,
}

impl<'db> Budget<'db> {
    pub fn new(db: &'db dyn Database) -> Budget<'db> {
        Budget { db, steps: Cell::new(0), longest_lookup: Cell::new(0) }
    }

    pub fn work(&self) -> Work {
        Work { steps: self.steps.get(), longest_lookup: self.longest_lookup.get() }
    }

    /// Pays for the answer of another query.
    pub fn charge(&self, work: Work) -> Result<(), Exhausted> {
        self.longest_lookup.update(|longest| longest.max(work.longest_lookup));
        self.spend(work.steps)
    }

    pub fn note_lookup(&self, overloads: &Overloads) {
        self.longest_lookup.update(|longest| longest.max(overloads.declarations()));
    }

    /// Pays for a walk over a type. An outsized type ends the work.
    pub fn spend_on(&self, ty: Ty) -> Result<(), Exhausted> {
        if ty.is_outsized() { Err(Exhausted) } else { self.spend(steps_over(ty)) }
    }

    pub fn spend(&self, steps: usize) -> Result<(), Exhausted> {
        let before = self.steps.replace(self.steps.get() + steps);
        if before / STEPS_BETWEEN_CHECKS != self.steps.get() / STEPS_BETWEEN_CHECKS {
            self.db.unwind_if_revision_cancelled();
        }
        self.check()
    }

    /// Fails if the steps are spent. Infallible work just stops early, so call this before keeping its result.
    pub fn check(&self) -> Result<(), Exhausted> {
        if self.steps.get() > STEP_LIMIT { Err(Exhausted) } else { Ok(()) }
    }
}
