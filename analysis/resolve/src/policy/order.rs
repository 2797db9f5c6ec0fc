//! The partial order of polymorphism. The lesser function is the less polymorphic one.

use std::cmp::Ordering;

use cfa_hir::Quals;
use cfa_types::scope::Lookups;
use cfa_types::{Decl, Param, Signature, Ty};

use super::Inquiry;
use crate::budget::{Exhausted, steps_over};
use crate::opening::variables;
use crate::unify::{TyList, Unifier};
use crate::{Reading, Readings, TypeEnv};

/// The base cost of a comparison. Even small functions are opened and unified several times.
const STEPS_PER_COMPARISON: usize = 16;

/// The rivals that no other rival is less than.
pub(super) fn unbeaten<T: Copy + PartialEq>(
    inquiry: Inquiry,
    rivals: &[T],
    compare: impl Fn(T, T) -> Option<Ordering>,
) -> Result<Vec<T>, Exhausted> {
    inquiry.budget.spend(rivals.len().saturating_mul(rivals.len()))?;
    let is_beaten = |one: T| rivals.iter().any(|&other| other != one && compare(other, one) == Some(Ordering::Less));
    Ok(rivals.iter().copied().filter(|&one| !is_beaten(one)).collect())
}

/// Orders two readings by the outermost functions in which they differ. If there are several, they must all agree.
pub(super) fn compare_readings(
    inquiry: Inquiry,
    readings: &Readings,
    first: &Reading,
    second: &Reading,
) -> Option<Ordering> {
    let decl = |reading: &Reading| reading.choice.map(|choice| choice.overload.decl);
    if decl(first) != decl(second) {
        return compare_functions(inquiry, decl(first)?, decl(second)?).filter(|order| order.is_ne());
    }
    if first.operands == second.operands {
        let witnesses =
            first.solution.iter().zip(&second.solution).flat_map(|(a, b)| a.witnesses.iter().zip(&b.witnesses));
        let mut functions = witnesses.map(|(a, b)| (a.overload.decl, b.overload.decl));
        return functions
            .find(|(a, b)| a != b)
            .map_or(Some(Ordering::Equal), |(a, b)| compare_functions(inquiry, a, b));
    }
    let mut differing = first.operands.iter().zip(&second.operands).filter(|(a, b)| a != b);
    differing.try_fold(Ordering::Equal, |so_far, (&a, &b)| {
        let order = compare_readings(inquiry, readings, &readings[a], &readings[b])?;
        (so_far.is_eq() || order != so_far.reverse()).then_some(so_far.then(order))
    })
}

/// Orders two functions by their parameters, then those parameters' qualifiers, then results, then assertions.
pub(super) fn compare_functions(inquiry: Inquiry, first: Decl, second: Decl) -> Option<Ordering> {
    inquiry.budget.spend(STEPS_PER_COMPARISON + 2 * (steps_over(first.ty) + steps_over(second.ty))).ok()?;
    let (first, second) = (first.ty.as_function()?, second.ty.as_function()?);
    let tests: [fn(&Instance) -> bool; 4] = [
        |it| it.parameters(&mut TypeEnv::default()),
        |it| it.qualifiers(),
        |it| it.result(&mut TypeEnv::default()),
        |it| it.assertions(),
    ];
    for test in tests {
        let holds = |special, general| test(&Instance { scope: inquiry.scope, special, general });
        match (holds(first, second), holds(second, first)) {
            (true, true) => {}
            (true, false) => return Some(Ordering::Less),
            (false, true) => return Some(Ordering::Greater),
            (false, false) => return None,
        }
    }
    Some(Ordering::Equal)
}

/// The question whether one function matches another when only the general one's variables are bound.
struct Instance<'a> {
    scope: &'a Lookups<'a>,
    special: &'a Signature,
    general: &'a Signature,
}

impl Instance<'_> {
    /// Opens a type of the general function. Whether a variable is sized has no part in the order.
    fn opened(&self, ty: Ty) -> Ty {
        let params = self.general.params();
        let unsized_params: Vec<Param> = params.iter().map(|&param| Param { sized: false, ..param }).collect();
        ty.substitute(params, &variables(&unsized_params, 0))
    }

    fn types(&self, env: &mut TypeEnv, general: &[Ty], special: &[Ty]) -> bool {
        let values = |types: &mut dyn Iterator<Item = Ty>| {
            let mut leaves = TyList::new();
            types.for_each(|ty| ty.flatten_into(&mut leaves));
            leaves.into_iter().map(|ty| ty.without_references().unqualified()).collect::<TyList>()
        };
        let (general, special) =
            (values(&mut general.iter().map(|&ty| self.opened(ty))), values(&mut special.iter().copied()));
        Unifier::new(env, self.scope).lists(&general, &special, Unifier::equal)
    }

    fn parameters(&self, env: &mut TypeEnv) -> bool {
        self.types(env, &self.general.parameters, &self.special.parameters)
    }

    /// Whether the general function's references have all the qualifiers of the special one's. Binding is free, so
    /// without this `i += 1` would tie between `int &` and `volatile int &`.
    fn qualifiers(&self) -> bool {
        let quals = |ty: &Ty| if ty.is_reference() { ty.without_references().quals() } else { Quals::NONE };
        self.general
            .parameters
            .iter()
            .zip(&self.special.parameters)
            .all(|(general, special)| quals(general).contains(quals(special)))
    }

    fn result(&self, env: &mut TypeEnv) -> bool {
        self.types(env, &[self.general.result], &[self.special.result])
    }

    /// Whether the special function asserts all that the general one does.
    fn assertions(&self) -> bool {
        let mut env = TypeEnv::default();
        self.parameters(&mut env);
        self.result(&mut env);
        self.general.assertions().iter().all(|general| {
            let (wanted, namesakes) = (self.opened(general.ty), self.special.assertions().iter());
            let found = namesakes.filter(|special| special.name == general.name).find_map(|special| {
                let mut attempt = env.clone();
                Unifier::new(&mut attempt, self.scope).equal(wanted, special.ty).then_some(attempt)
            });
            found.map(|extended| env = extended).is_some()
        })
    }
}
