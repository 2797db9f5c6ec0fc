//! A bound on the work for one expression, and the place where long work notices that it is cancelled.

#[cfg(test)]
mod tests;

use std::cell::Cell;

use crate::types::Ty;

/// In steps of about one unification. docs/limits.md compares it with what real programs need.
pub(crate) const STEP_LIMIT: usize = 10_000_000;
/// What an expression may spend without any of it counting against its file.
pub(crate) const FREE_STEPS: usize = STEP_LIMIT / 1000;
/// The longest list of overloads that an expression may look up without its counting against its file. A lookup after
/// each new overload makes a new list, so that time and memory grow with the square of the longest.
pub(crate) const FREE_OVERLOADS: usize = 512;
const PARTS_PER_STEP: usize = 4;
/// A glance at a parameter takes far less than a unification.
pub(super) const PARAMETERS_PER_STEP: usize = 8;
const STEPS_BETWEEN_CHECKS: usize = 4096;

pub(crate) struct Exhausted;

/// What a walk over a type takes, which is nothing for a small one.
pub(super) fn steps_over(ty: Ty) -> usize {
    ty.contents().size as usize / PARTS_PER_STEP
}

pub(crate) struct Budget<'a> {
    spent: Cell<usize>,
    limit: usize,
    /// Unwinds if the answer is no longer wanted.
    check_cancelled: &'a dyn Fn(),
}

impl<'a> Budget<'a> {
    pub fn new(check_cancelled: &'a dyn Fn()) -> Budget<'a> {
        Budget::of(STEP_LIMIT, check_cancelled)
    }

    pub fn of(limit: usize, check_cancelled: &'a dyn Fn()) -> Budget<'a> {
        Budget { spent: Cell::new(0), limit, check_cancelled }
    }

    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    /// For walks over a type. One that has outgrown its limit ends the work.
    pub fn spend_on(&self, ty: Ty) -> Result<(), Exhausted> {
        if ty.is_outsized() { Err(Exhausted) } else { self.spend(steps_over(ty)) }
    }

    pub fn spend(&self, steps: usize) -> Result<(), Exhausted> {
        let before = self.spent.replace(self.spent.get() + steps);
        if before / STEPS_BETWEEN_CHECKS != self.spent.get() / STEPS_BETWEEN_CHECKS {
            (self.check_cancelled)();
        }
        self.check()
    }

    /// Work that cannot fail just stops early when the steps are spent. Call this before its result is kept.
    pub fn check(&self) -> Result<(), Exhausted> {
        if self.spent.get() > self.limit { Err(Exhausted) } else { Ok(()) }
    }
}
