//! The rules that the compiler follows today.

use std::cmp::Ordering;

use cfa_syntax::Symbol;
use cfa_types::scope::Lookups;
use cfa_types::{Assertion, Signature, Ty, TyKind};
use smallvec::SmallVec;

use super::{Inquiry, Policy, Price};
use crate::budget::Exhausted;
use crate::conversion::{Manner, built_in_cost, polymorphism_cost, specialization_cost};
use crate::matching::{Match, matches};
use crate::unify::{Unifier, Widen, are_namesakes};
use crate::{Cost, CostPart, Reading, ReadingId, Readings, TypeEnv, Value};

pub(super) struct Compiler;

impl Policy for Compiler {
    fn cost_parts(&self) -> &'static [CostPart] {
        &CostPart::ALL[..CostPart::Count as usize]
    }

    fn restate(&self, cost: Cost) -> Cost {
        cost
    }

    fn convert(&self, inquiry: Inquiry, from: Value, to: Ty, manner: Manner) -> Option<Price> {
        built_in_cost(inquiry.scope, from, to, manner).map(Price::from)
    }

    fn may_convert_freely(&self, _: &Lookups, _: Ty) -> bool {
        false
    }

    /// Charges one `poly` for each of the two types that holds a bound variable.
    fn binding_cost(&self, env: &TypeEnv, argument: Ty, parameter: Ty) -> Cost {
        CostPart::Poly.count(usize::from(env.binds_any(parameter)) + usize::from(env.binds_any(argument)))
    }

    fn function_cost(&self, _: Option<Symbol>, signature: &Signature) -> Cost {
        polymorphism_cost(signature)
    }

    fn admits(&self, inquiry: Inquiry, env: &mut TypeEnv, parameter: Ty, argument: Ty) -> bool {
        !plainly_misfits(parameter, argument) && Unifier::new(env, inquiry.scope).unify(parameter, argument).is_some()
    }

    fn meet(&self, unifier: &mut Unifier, first: Ty, second: Ty, widen: Widen) -> Option<Ty> {
        unifier.inexact(first, second, widen)
    }

    fn aim(&self, scope: &Lookups, env: &mut TypeEnv, signature: &Signature, wanted: Ty) -> bool {
        Unifier::new(env, scope).unify(signature.result, wanted).is_some()
    }

    fn common_types(&self, inquiry: Inquiry, env: &mut TypeEnv, first: Ty, second: Ty) -> SmallVec<[Ty; 2]> {
        Unifier::new(env, inquiry.scope).unify(first, second).into_iter().collect()
    }

    fn matches(
        &self,
        inquiry: Inquiry,
        assertion: Assertion,
        env: &TypeEnv,
        first_variable: u32,
    ) -> Result<Vec<Match>, Exhausted> {
        matches(inquiry.scope, inquiry.budget, assertion, env, first_variable)
    }

    fn match_cost(&self, inquiry: Inquiry, assertion: Assertion, matched: &Match, env: &TypeEnv) -> Cost {
        let conversion = inquiry.pass(env, Value::rvalue(matched.ty), assertion.ty.decayed());
        let polymorphism = matched.overload.decl.ty.signature().map_or(Cost::ZERO, |signature| {
            polymorphism_cost(signature) + signature.parameters.iter().copied().map(specialization_cost).sum()
        });
        conversion.map_or(Cost::INFINITE, |price| price.cost) + polymorphism
    }

    fn value_forgets_assertions(&self) -> bool {
        true
    }

    fn break_tie(&self, _: Inquiry, _: &Readings, first: &Reading, second: &Reading) -> Option<Ordering> {
        Some(first.own.cmp(&second.own))
    }

    fn break_last_tie(&self, _: Inquiry, _: &Readings, tied: Vec<ReadingId>) -> Result<Vec<ReadingId>, Exhausted> {
        Ok(tied)
    }

    /// Unlike a cast, an initializer takes the cheapest expression first and only then the cheapest conversion.
    fn initializer_rank(&self, expression: Cost, total: Cost) -> (Cost, Cost) {
        (expression, total)
    }

    fn fallback(&self, _: Symbol) -> Option<Symbol> {
        None
    }
}

/// A quick test that spares most arguments a unification. Only the same struct or union converts to one.
fn plainly_misfits(parameter: Ty, argument: Ty) -> bool {
    let (to, from) = (parameter.without_references(), argument.without_references());
    let is_rigid = |ty: Ty| !ty.contents().loose && !ty.contents().variable;
    match (to.kind(), from.kind()) {
        (TyKind::Aggregate(first, _), TyKind::Aggregate(second, _)) => {
            if first == second {
                is_rigid(to) && is_rigid(from) && to.bare() != from.bare()
            } else {
                !are_namesakes(to, from)
            }
        }
        (TyKind::Aggregate(..), other) | (other, TyKind::Aggregate(..)) => {
            matches!(other, TyKind::Basic(_) | TyKind::Pointer(_))
        }
        _ => false,
    }
}
