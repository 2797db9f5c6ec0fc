//! The rules that the language's designers proposed in 2016. docs/proposal.md states them.

use std::cmp::Ordering;

use cfa_syntax::{Symbol, sym};
use cfa_types::scope::Lookups;
use cfa_types::{Assertion, Lifecycle, Signature, Ty};
use smallvec::SmallVec;

use super::order::{compare_readings, unbeaten};
use super::stand_in::stand_ins;
use super::{Inquiry, Policy, Price};
use crate::budget::Exhausted;
use crate::conversion::{Manner, built_in_cost};
use crate::graph::{cheapest_route, explicit_route, has_conversions_from};
use crate::matching::Match;
use crate::unify::{Unifier, Widen};
use crate::{Cost, CostPart, Reading, ReadingId, Readings, TypeEnv, Value, same_unqualified};

pub(super) struct Proposal;

impl Policy for Proposal {
    fn cost_parts(&self) -> &'static [CostPart] {
        &[CostPart::Unsafe, CostPart::Poly, CostPart::Safe, CostPart::Count]
    }

    fn restate(&self, cost: Cost) -> Cost {
        let length = cost.in_arcs();
        if length == Cost::ZERO { length } else { length + Cost::COUNT }
    }

    fn convert(&self, inquiry: Inquiry, from: Value, to: Ty, manner: Manner) -> Option<Price> {
        let built_in = built_in_cost(inquiry.scope, from, to, manner).map(|cost| Price::from(self.restate(cost)));
        let binds_lvalue = || {
            let has_address = from.is_lvalue || from.ty.is_reference();
            has_address
                && to.is_reference()
                && same_unqualified(inquiry.scope, from.ty.without_references(), to.without_references())
        };
        match built_in.as_ref().map(|price| price.cost) {
            Some(Cost::ZERO) => return built_in,
            // Adding a qualifier is free, and only breaks ties.
            Some(cost) if cost.part(CostPart::Unsafe) == 0 && binds_lvalue() => return Some(Price::default()),
            _ => {}
        }
        let explicit = (manner == Manner::Cast).then(|| explicit_route(inquiry, from.ty, to)).flatten();
        // At equal cost the user's own conversion wins, as the user's own operator replaces one of C's.
        let prices = [explicit, cheapest_route(inquiry, from.ty, to), built_in].into_iter().flatten();
        prices.min_by_key(|price| price.cost).or_else(|| {
            let (sources, targets) = from.ty.without_references().as_tuple().zip(to.as_tuple())?;
            sources.get(..targets.len())?.iter().zip(targets).try_fold(Price::default(), |sum, (&source, &target)| {
                let price = self.convert(inquiry, from.with_ty(source), target, manner)?;
                Some(Price { cost: sum.cost + price.cost, routes: [sum.routes, price.routes].concat() })
            })
        })
    }

    fn may_convert_freely(&self, scope: &Lookups, from: Ty) -> bool {
        from.contents().variable || from.without_references().as_tuple().is_some() || has_conversions_from(scope, from)
    }

    fn binding_cost(&self, _: &TypeEnv, _: Ty, parameter: Ty) -> Cost {
        CostPart::Poly.times(parameter.contents().variable.into())
    }

    /// A constructor that builds its object from something else counts as one conversion.
    fn function_cost(&self, name: Option<Symbol>, signature: &Signature) -> Cost {
        let bare = |ty: Ty| ty.without_references().bare();
        match *signature.parameters {
            _ if name != Some(Lifecycle::Constructor.name()) => Cost::ZERO,
            [] | [_] => Cost::ZERO,
            [object, original] if bare(object) == bare(original) => Cost::ZERO,
            _ => Cost::COUNT,
        }
    }

    fn admits(&self, inquiry: Inquiry, env: &mut TypeEnv, parameter: Ty, argument: Ty) -> bool {
        let mut attempt = env.clone();
        if Unifier::new(&mut attempt, inquiry.scope).unify(parameter, argument).is_some() {
            *env = attempt;
            return true;
        }
        // A conversion binds nothing. Where the parameter is still open, a later argument may close it.
        let (from, to) = (env.apply(argument), env.apply(parameter));
        let is_variable = parameter.contents().variable && parameter.without_references().param().is_some();
        let may_convert = || match to.contents().variable {
            true => has_conversions_from(inquiry.scope, from),
            false => cheapest_route(inquiry, from, to).is_some(),
        };
        !is_variable && may_convert()
    }

    fn meet(&self, unifier: &mut Unifier, first: Ty, second: Ty, _: Widen) -> Option<Ty> {
        unifier.equal(first.unqualified(), second.unqualified()).then_some(first)
    }

    /// The arguments alone bind the variables that they can reach, and any result may yet be converted.
    fn aim(&self, scope: &Lookups, env: &mut TypeEnv, signature: &Signature, wanted: Ty) -> bool {
        let mut aimed = env.clone();
        if signature.result.contents().variable
            && Unifier::new(&mut aimed, scope).unify(signature.result, wanted).is_some()
        {
            let is_reached = |id| signature.parameters.iter().any(|ty| ty.any_variable(&mut |other| other == id));
            let result = signature.result.replace_variables(&mut |id, _| aimed.bound(id).filter(|_| !is_reached(id)));
            Unifier::new(env, scope).equal(signature.result, result);
        }
        true
    }

    fn common_types(&self, inquiry: Inquiry, env: &mut TypeEnv, first: Ty, second: Ty) -> SmallVec<[Ty; 2]> {
        if let Some(common) = Unifier::new(env, inquiry.scope).unify(first, second) {
            return [common].into_iter().collect();
        }
        let (first, second) = (first.without_references(), second.without_references());
        let reached = |(from, to)| cheapest_route(inquiry, from, to).map(|_| to);
        [(second, first), (first, second)].into_iter().filter_map(reached).collect()
    }

    fn matches(
        &self,
        inquiry: Inquiry,
        assertion: Assertion,
        env: &TypeEnv,
        first_variable: u32,
    ) -> Result<Vec<Match>, Exhausted> {
        stand_ins(inquiry, assertion, env, first_variable)
    }

    fn match_cost(&self, _: Inquiry, _: Assertion, matched: &Match, _: &TypeEnv) -> Cost {
        matched.price.cost
    }

    fn value_forgets_assertions(&self) -> bool {
        false
    }

    fn break_tie(&self, inquiry: Inquiry, readings: &Readings, first: &Reading, second: &Reading) -> Option<Ordering> {
        let constructs = first.choice.is_some_and(|it| it.overload.decl.name == Lifecycle::Constructor.name());
        if constructs && first.own != second.own {
            return Some(first.own.cmp(&second.own));
        }
        compare_readings(inquiry, readings, first, second)
    }

    fn break_last_tie(
        &self,
        inquiry: Inquiry,
        readings: &Readings,
        tied: Vec<ReadingId>,
    ) -> Result<Vec<ReadingId>, Exhausted> {
        unbeaten(inquiry, &tied, |a, b| compare_readings(inquiry, readings, &readings[a], &readings[b]))
    }

    /// Equal totals go to the cheaper conversion.
    fn initializer_rank(&self, expression: Cost, total: Cost) -> (Cost, Cost) {
        (total, total.over(expression).unwrap_or(total))
    }

    fn fallback(&self, name: Symbol) -> Option<Symbol> {
        match name.as_str() {
            "++?" | "?++" => Some(sym!("?+=?")),
            "--?" | "?--" => Some(sym!("?-=?")),
            _ => None,
        }
    }
}
