//! A bound on the work for one expression, and the place where long work notices that it is cancelled.

use std::cell::Cell;

/// In steps of about one unification. The dearest expression in the compiler's own tests needs under a tenth of it.
const STEP_LIMIT: usize = 20_000_000;
const STEPS_BETWEEN_CHECKS: usize = 4096;

pub(crate) struct Exhausted;

pub(crate) struct Budget<'a> {
    spent: Cell<usize>,
    /// Unwinds if the answer is no longer wanted.
    check_cancelled: &'a dyn Fn(),
}

impl<'a> Budget<'a> {
    pub fn new(check_cancelled: &'a dyn Fn()) -> Budget<'a> {
        Budget { spent: Cell::new(0), check_cancelled }
    }

    pub fn spend(&self, steps: usize) -> Result<(), Exhausted> {
        let before = self.spent.replace(self.spent.get() + steps);
        if before / STEPS_BETWEEN_CHECKS != self.spent.get() / STEPS_BETWEEN_CHECKS {
            (self.check_cancelled)();
        }
        if self.spent.get() > STEP_LIMIT { Err(Exhausted) } else { Ok(()) }
    }
}
