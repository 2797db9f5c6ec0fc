//! The cost of a reading: counts that are compared from left to right. The compiler has eight, and the proposal four.

use std::iter::Sum;
use std::ops::{Add, AddAssign};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Cost([i32; 9]);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum CostPart {
    Unsafe,
    Implicit,
    Poly,
    Safe,
    Sign,
    Vars,
    Spec,
    Reference,
    /// The number of conversions. Only the proposal counts it.
    Count,
}

impl CostPart {
    /// Every part, most significant first. A part that a rule set lacks is always zero under it.
    pub const ALL: [CostPart; 9] = {
        use CostPart::*;
        [Unsafe, Implicit, Poly, Safe, Sign, Vars, Spec, Reference, Count]
    };

    pub fn name(self) -> &'static str {
        ["unsafe", "implicit", "poly", "safe", "sign", "vars", "spec", "reference", "count"][self as usize]
    }

    pub const fn times(self, count: i32) -> Cost {
        let mut parts = [0; 9];
        parts[self as usize] = count;
        Cost(parts)
    }

    pub fn count(self, count: usize) -> Cost {
        self.times(i32::try_from(count).unwrap_or(i32::MAX))
    }
}

impl Cost {
    pub const ZERO: Cost = Cost([0; 9]);
    pub const UNSAFE: Cost = CostPart::Unsafe.times(1);
    pub const SAFE: Cost = CostPart::Safe.times(1);
    pub const REFERENCE: Cost = CostPart::Reference.times(1);
    pub const COUNT: Cost = CostPart::Count.times(1);
    /// A cost above every other, whatever is added to it.
    pub const INFINITE: Cost = CostPart::Unsafe.times(i32::MAX);

    /// The difference `self - other`, or `None` if either is infinite.
    pub fn over(self, other: Cost) -> Option<Cost> {
        let difference = Cost(std::array::from_fn(|at| self.0[at].saturating_sub(other.0[at])));
        (self != Cost::INFINITE && other != Cost::INFINITE).then_some(difference)
    }

    pub fn part(self, part: CostPart) -> i32 {
        self.0[part as usize]
    }

    /// Restates a cost in the compiler's parts as the proposal's unsafe and safe arcs. Taking an enumerator's value
    /// is no widening, so it is unsafe.
    pub(crate) fn in_arcs(self) -> Cost {
        let unsafe_arcs = self.part(CostPart::Unsafe).saturating_add(self.part(CostPart::Implicit));
        CostPart::Unsafe.times(unsafe_arcs) + CostPart::Safe.times(self.part(CostPart::Safe))
    }
}

impl Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        let sum = Cost(std::array::from_fn(|at| self.0[at].saturating_add(other.0[at])));
        if sum.0[0] == i32::MAX { Cost::INFINITE } else { sum }
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Cost) {
        *self = *self + other;
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Cost>>(costs: I) -> Cost {
        costs.fold(Cost::ZERO, Add::add)
    }
}
