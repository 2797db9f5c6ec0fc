//! Assertions under the proposal: any function that could be called in an assertion's place stands in for it.
//!
//! That lets most overloads of a name match, so the choice among them is made here, one assertion at a time, and not
//! left to the search that combines them.

use cfa_types::scope::Overload;
use cfa_types::{Assertion, ConversionKind, Decl, Origin, Signature, Ty};

use super::order::{compare_functions, unbeaten};
use super::{Inquiry, Price};
use crate::budget::{Exhausted, steps_over};
use crate::conversion::{Manner, variadic_cost};
use crate::graph::DeclaredArc;
use crate::matching::{Match, candidates, is_ungenerated};
use crate::unify::Unifier;
use crate::{Cost, CostPart, TypeEnv, Value, open};

/// The steps to unify, admit and price one candidate, apart from the walks over the assertion's type.
const STEPS_PER_STAND_IN: usize = 8;
const WALKS_PER_STAND_IN: usize = 3;

pub(super) fn stand_ins(
    inquiry: Inquiry,
    assertion: Assertion,
    env: &TypeEnv,
    first_variable: u32,
) -> Result<Vec<Match>, Exhausted> {
    let wanted = env.apply(assertion.ty).decayed();
    let is_closed = !wanted.contents().variable;
    if let Some((kind, signature)) = ConversionKind::of(assertion.name).zip(wanted.signature())
        && is_closed
        && kind != ConversionKind::Explicit
    {
        let found = path_for(inquiry, kind, signature);
        inquiry.budget.spend(1)?;
        let matched = |(overload, price)| Match { price, ..Match::new(overload, wanted, env.clone(), None) };
        return Ok(found.map(matched).into_iter().collect());
    }
    let overloads = candidates(inquiry.scope, inquiry.budget, assertion, env)?;
    let overloads = overloads.iter().filter(|it| it.decl.name == assertion.name && !is_ungenerated(**it));
    inquiry.budget.spend(overloads.clone().count() * (STEPS_PER_STAND_IN + WALKS_PER_STAND_IN * steps_over(wanted)))?;
    let all = |env, base| overloads.clone().filter_map(move |&overload| stand_in(inquiry, overload, wanted, env, base));
    if !is_closed {
        return Ok(cheapest_for_each_binding(all(env, first_variable).collect(), wanted));
    }
    // A fresh `TypeEnv` leaves out the caller's variables, so that many calls share the same query.
    let fresh = TypeEnv::default();
    let best = cheapest_that_hold(inquiry, all(&fresh, 0).collect())?;
    Ok(best.into_iter().filter_map(|overload| stand_in(inquiry, overload, wanted, env, first_variable)).collect())
}

/// An asserted conversion is any path in the graph, and for `?{safe}` one with no unsafe arc.
fn path_for(inquiry: Inquiry, kind: ConversionKind, signature: &Signature) -> Option<(Overload, Price)> {
    let (from, to) = DeclaredArc::ends(signature)?;
    let price = inquiry.convert(Value::rvalue(from), to, Manner::Implicit).filter(is_unambiguous)?;
    let built_in = || Overload::new(Decl::function(kind.function(), signature.clone(), Origin::Intrinsic));
    let witness = price.routes.iter().flat_map(|route| route.conversions()).next().unwrap_or_else(built_in);
    (kind == ConversionKind::Unsafe || price.cost.part(CostPart::Unsafe) == 0).then_some((witness, price))
}

fn is_unambiguous(price: &Price) -> bool {
    price.routes.iter().all(|route| route.rival.is_none())
}

fn stand_in(inquiry: Inquiry, overload: Overload, wanted: Ty, env: &TypeEnv, base: u32) -> Option<Match> {
    let declared = overload.decl.ty;
    let opened = open(inquiry.scope.db, declared, base).filter(|_| !declared.is_reference());
    let ty = opened.map_or(declared.decayed(), |opened| opened.ty.pointer());
    let mut attempt = env.clone();
    let price = if Unifier::new(&mut attempt, inquiry.scope).equal(wanted, ty) {
        let parameters = declared.signature().zip(opened).into_iter().flat_map(|(_, it)| &it.signature.parameters);
        Price::from(CostPart::Poly.count(parameters.filter(|ty| ty.contents().variable).count()))
    } else {
        attempt.clone_from(env);
        call_price(inquiry, &mut attempt, wanted.signature()?, overload.decl, opened?.signature)
            .filter(is_unambiguous)?
    };
    Some(Match { price, ..Match::new(overload, ty, attempt, opened.and_then(|opened| opened.needs)) })
}

/// The price of calling a function with an assertion's parameters, and converting its result to the assertion's.
fn call_price(
    inquiry: Inquiry,
    env: &mut TypeEnv,
    wanted: &Signature,
    decl: Decl,
    offered: &Signature,
) -> Option<Price> {
    let unifier = Unifier::new(env, inquiry.scope);
    let (mut arguments, parameters) = (unifier.parameters(wanted), unifier.parameters(offered));
    if let Some(at) = parameters.iter().position(|ty| ty.is_pack()).filter(|&at| at <= arguments.len()) {
        let packed = match &arguments[at..] {
            &[only] if only.is_pack() => only,
            rest => Ty::tuple(rest),
        };
        arguments.truncate(at);
        arguments.push(packed);
    }
    let has_default = |at: usize| decl.parameters.get(at).is_some_and(|parameter| parameter.default.is_some());
    if !(arguments.len()..parameters.len()).all(has_default)
        || (arguments.len() > parameters.len() || wanted.variadic) && !offered.variadic
        || offered.result.is_void() && !wanted.result.is_void()
    {
        return None;
    }
    let passes = || arguments.iter().copied().zip(parameters.iter().copied());
    let result = (!wanted.result.is_void()).then_some((offered.result, wanted.result));
    if !passes().all(|(from, to)| inquiry.admits(env, to, from)) {
        return None;
    }
    // The arguments bind first, and then the result converts like any other value.
    let result = result.map(|(from, to)| (env.apply(from), env.apply(to)));
    if !result.is_none_or(|(from, to)| inquiry.admits(env, to, from)) {
        return None;
    }
    let extra = arguments.iter().skip(parameters.len()).map(|&ty| inquiry.policy().restate(variadic_cost(ty)));
    let mut total = Price::from(extra.sum::<Cost>());
    let prices = passes().map(|(from, to)| inquiry.pass(env, Value::rvalue(from), to));
    let result = inquiry.convert(Value::rvalue(env.apply(offered.result)), env.apply(wanted.result), Manner::Implicit);
    for price in prices.chain([result]) {
        let price = price?;
        total.cost += price.cost;
        total.routes.extend(price.routes);
    }
    Some(total)
}

/// The best matches whose assertions hold. If none do, returns the cheapest, so that the search can report a dead end.
fn cheapest_that_hold(inquiry: Inquiry, mut matches: Vec<Match>) -> Result<Vec<Overload>, Exhausted> {
    matches.sort_by_key(|matched| matched.price.cost);
    for equals in matches.chunk_by(|a, b| a.price.cost == b.price.cost).filter(|_| matches.len() > 1) {
        let mut holding = Vec::new();
        for matched in equals {
            if inquiry.holds(matched.needs.as_slice(), &matched.env)? {
                holding.push(matched.overload);
            }
        }
        if !holding.is_empty() {
            return unbeaten(inquiry, &holding, |a, b| compare_functions(inquiry, a.decl, b.decl));
        }
    }
    Ok(matches.first().map(|matched| matched.overload).into_iter().collect())
}

/// Drops each match that is dearer than one which is sure to hold and binds the assertion's variables alike.
fn cheapest_for_each_binding(mut matches: Vec<Match>, wanted: Ty) -> Vec<Match> {
    matches.sort_by_key(|matched| matched.price.cost);
    let mut sure = rustc_hash::FxHashMap::<Ty, Cost>::default();
    matches.retain(|matched| {
        let binding = matched.env.apply(wanted).canonical();
        if matched.needs.is_none() {
            sure.entry(binding).or_insert(matched.price.cost);
        }
        sure.get(&binding).is_none_or(|&least| least == matched.price.cost)
    });
    matches
}
