//! The declarations that could satisfy one assertion.

use std::cell::RefCell;

use cfa_types::scope::{Deletion, Key, Lookups, Overload, Overloads, lifecycle_object};
use cfa_types::{Assertion, Lifecycle, Origin, Signature, Ty, TyKind};

use crate::budget::{Budget, Exhausted, PARAMETERS_PER_STEP, steps_over};
use crate::env::Bindings;
use crate::policy::Price;
use crate::unify::{Unifier, Widen};
use crate::{Cost, PendingAssertions, TypeEnv, open};

pub(crate) struct Match {
    pub overload: Overload,
    /// The declaration's type. A function's is opened, and made a pointer.
    pub ty: Ty,
    pub env: TypeEnv,
    pub needs: Option<PendingAssertions>,
    /// The price of standing in for the assertion, under rules that price each match alone.
    pub price: Price,
    pub last_cost: RefCell<Option<(Bindings, Cost)>>,
}

impl Match {
    pub fn new(overload: Overload, ty: Ty, env: TypeEnv, needs: Option<PendingAssertions>) -> Match {
        Match { overload, ty, env, needs, price: Price::default(), last_cost: RefCell::default() }
    }

    pub fn variable_count(&self) -> u32 {
        self.overload.decl.ty.signature().map_or(0, |signature| signature.params().len() as u32)
    }
}

/// The exact matches or, if there are none, the inexact ones.
pub(crate) fn matches(
    scope: &Lookups,
    budget: &Budget,
    assertion: Assertion,
    env: &TypeEnv,
    first_variable: u32,
) -> Result<Vec<Match>, Exhausted> {
    let wanted = assertion.ty.decayed();
    let (mut exact, mut inexact) = (Vec::new(), Vec::new());
    for &overload in
        candidates(scope, budget, assertion, env)?.iter().filter(|overload| overload.decl.name == assertion.name)
    {
        let decl = overload.decl;
        if is_ungenerated(overload)
            || wanted.signature().zip(decl.ty.signature()).is_some_and(|(a, b)| plainly_differ(a, b, env))
        {
            continue;
        }
        budget.spend(2 + env.slots().len() / 2 + steps_over(wanted))?;
        let opened = open(scope.db, decl.ty, first_variable).filter(|_| !decl.ty.is_reference());
        let ty = opened.map_or(decl.ty.decayed(), |opened| opened.ty.pointer());
        let needs = opened.and_then(|opened| opened.needs);
        let mut attempt = env.clone();
        if Unifier::new(&mut attempt, scope).exact(wanted, ty, Widen::BOTH) {
            exact.push(Match::new(overload, ty, attempt, needs));
        } else if exact.is_empty() {
            budget.spend(4 + env.slots().len() / 2 + 2 * steps_over(wanted))?;
            attempt.clone_from(env);
            if Unifier::new(&mut attempt, scope).common(wanted, ty, Widen::BOTH).is_some() {
                inexact.push(Match::new(overload, ty, attempt, needs));
            }
        }
    }
    Ok(if exact.is_empty() { inexact } else { exact })
}

pub(crate) fn is_ungenerated(overload: Overload) -> bool {
    matches!((overload.decl.origin, overload.deleted), (Origin::Automatic(_), Some(Deletion::Member(_))))
}

/// The overloads that may satisfy an assertion. This also pays for comparing their parameters with the assertion's.
pub(crate) fn candidates<'db>(
    scope: &Lookups<'db>,
    budget: &Budget,
    assertion: Assertion,
    env: &TypeEnv,
) -> Result<&'db Overloads, Exhausted> {
    let object = Lifecycle::of(assertion.name).and_then(|_| assertion.ty.signature()?.parameters.first()?.referent());
    let key = match object.map(|object| env.apply(object)) {
        Some(object) if !matches!(object.kind(), TyKind::Variable(..)) => Key::Lifecycle(lifecycle_object(object)),
        _ => Key::Value(assertion.name),
    };
    let overloads = scope.visible(key);
    budget.note_lookup(overloads);
    let width = |ty: Ty| 1 + ty.signature().map_or(0, |signature| signature.parameters.len());
    let offered: usize = overloads.iter().map(|overload| width(overload.decl.ty)).sum();
    budget.spend(1 + (offered + overloads.len() * width(assertion.ty)) / PARAMETERS_PER_STEP)?;
    Ok(overloads)
}

/// A quick test that spares most overloads from being opened. It never rejects what unification would accept.
fn plainly_differ(wanted: &Signature, offered: &Signature, env: &TypeEnv) -> bool {
    let is_spread = |ty: &Ty| ty.is_pack() || ty.as_tuple().is_some();
    let pairs = || wanted.parameters.iter().zip(&offered.parameters);
    if wanted.parameters.len() != offered.parameters.len()
        && !wanted.parameters.iter().chain(&offered.parameters).any(is_spread)
    {
        return true;
    }
    let mut fixed = pairs().take_while(|(a, b)| !is_spread(a) && !is_spread(b));
    wanted.result.is_void() != offered.result.is_void() && !wanted.has_pack() && !offered.has_pack()
        || fixed.any(|(&a, &b)| heads_differ(a, b, env))
}

fn heads_differ(wanted: Ty, offered: Ty, env: &TypeEnv) -> bool {
    match (wanted.kind(), offered.kind()) {
        (TyKind::Variable(id, _), _) => {
            env.bound(*id).is_some_and(|bound| heads_differ(bound, offered.without_references(), env))
        }
        (TyKind::Reference(a), TyKind::Reference(b)) => b.quals().contains(a.quals()) && heads_differ(*a, *b, env),
        (TyKind::Basic(a), TyKind::Basic(b)) => a != b,
        (TyKind::Aggregate(a, _), TyKind::Aggregate(b, _)) => a != b,
        (TyKind::Basic(_) | TyKind::Pointer(_), TyKind::Aggregate(..))
        | (TyKind::Aggregate(..), TyKind::Basic(_) | TyKind::Pointer(_))
        | (TyKind::Basic(_), TyKind::Pointer(_))
        | (TyKind::Pointer(_), TyKind::Basic(_)) => true,
        _ => false,
    }
}
