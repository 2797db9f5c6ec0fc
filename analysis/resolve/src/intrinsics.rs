//! Skips the intrinsic operators that cannot be the cheapest, since only the cheapest count.
//!
//! `a + b` fits two dozen of them. The cost of converting the operands is quick to add up, and is a lower bound.

use cfa_syntax::Symbol;
use cfa_types::scope::Overload;
use cfa_types::{Decl, Ty};

use crate::finder::{CandidateFinder, Survivors};
use crate::{Cost, Reading, TypeEnv};

/// With fewer overloads, trying them all is as quick.
const LEAST_OVERLOADS: usize = 8;

pub(crate) struct Favourites {
    /// The overloads, without the intrinsic ones that cannot fit or would cost more than `least`.
    pub overloads: Vec<Overload>,
    least: Cost,
}

impl Favourites {
    /// Whether the favourites' candidates show that the skipped overloads would add none.
    pub fn suffice(&self, candidates: &[Reading]) -> bool {
        let mut choices = candidates.iter().filter_map(|candidate| candidate.choice);
        self.least == Cost::INFINITE || choices.any(|it| it.overload.decl.is_intrinsic() && it.cost <= self.least)
    }
}

impl CandidateFinder<'_> {
    /// The overloads worth trying first, or `None` if all must be tried, as for an explanation.
    pub(crate) fn favourites(
        &self,
        name: Symbol,
        overloads: &[Overload],
        operands: &[Survivors],
    ) -> Option<Favourites> {
        let is_plain = |ty: Ty| {
            let ty = ty.without_references();
            !ty.contents().variable && !ty.is_void() && ty.signature().is_none() && ty.as_tuple().is_none()
        };
        let mut options = operands.iter().flat_map(|found| found.iter());
        if self.records_losers()
            || overloads.len() < LEAST_OVERLOADS
            || !options.all(|&id| is_plain(self.readings[id].value.ty))
        {
            return None;
        }
        let bound = |it: &Overload| (it.decl.name == name).then(|| self.least_cost(it.decl, operands)).flatten();
        let bounds = Vec::from_iter(overloads.iter().map(bound));
        let least = bounds.iter().flatten().copied().min()?;
        let has_chance = |bound: Option<Cost>| bound.is_none_or(|bound| bound == least && bound != Cost::INFINITE);
        let overloads = overloads.iter().zip(bounds).filter_map(|(&it, bound)| has_chance(bound).then_some(it));
        Some(Favourites { overloads: overloads.collect(), least })
    }

    /// A lower bound on the cost of calling an intrinsic. It is infinite if the call cannot fit, and `None` if unknown.
    fn least_cost(&self, decl: Decl, operands: &[Survivors]) -> Option<Cost> {
        let signature = decl.ty.as_function().filter(|_| decl.is_intrinsic() && !decl.ty.is_unknown())?;
        let parameters = Some(&signature.parameters).filter(|all| all.len() == operands.len())?;
        let pairs = || parameters.iter().copied().zip(operands);
        // No conversion that is built in makes a pointer of a number, or a number of a pointer.
        let is_misfit = |(parameter, found): (Ty, &Survivors)| {
            found.iter().map(|&id| self.readings[id].value.ty).all(|ty| {
                (is_number(ty) && is_pointer(parameter) || is_pointer(ty) && is_number(parameter))
                    && !self.policy.may_convert_freely(self.scope, ty)
            })
        };
        if parameters.iter().all(|ty| !ty.is_pack() && ty.as_tuple().is_none()) && pairs().any(is_misfit) {
            return Some(Cost::INFINITE);
        }
        let is_arithmetic = signature.binder.is_none() && parameters.iter().all(|&ty| is_number(ty));
        is_arithmetic.then(|| pairs().map(|(parameter, found)| self.least_cost_of_passing(found, parameter)).sum())
    }

    fn least_cost_of_passing(&self, found: &Survivors, parameter: Ty) -> Cost {
        let cost = |reading: &Reading| {
            Some(reading.cost + self.inquiry().pass(&TypeEnv::default(), reading.value, parameter)?.cost)
        };
        found.iter().filter_map(|&id| cost(&self.readings[id])).min().unwrap_or(Cost::INFINITE)
    }
}

fn is_number(ty: Ty) -> bool {
    ty.without_references().as_basic().is_some()
}

fn is_pointer(ty: Ty) -> bool {
    ty.without_references().pointee().is_some()
}
