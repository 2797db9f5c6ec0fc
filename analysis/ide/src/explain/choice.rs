//! The declaration that won, and what it did with the arguments.

use cfa_resolve::{CastManner, Cost, CostPart, Node, NodeId, Pass, Reading, Rejection, Route};
use cfa_syntax::sym;
use cfa_types::scope::Overload;
use cfa_types::{AssertionSource, Decl, Origin, Ty, argument_text};

use super::{Contender, Explainer, Outcome, is_catch_all, words};
use crate::explain::contest;
use crate::{Argument, Choice, ConversionStep, Declared, RunnerUp, Witness};

/// With no more overloads than this, one that does not fit at all is still worth naming as the next best.
const FEW_OVERLOADS: usize = 3;

pub(crate) fn choice(cx: &Explainer, chooser: NodeId, contenders: &[Contender]) -> Option<Choice> {
    let reading = cx.chosen(chooser)?;
    let choice = cx.trace.choice(cx.term, reading)?;
    let witnesses = reading.solution.as_ref().map_or(&[][..], |solution| &solution.witnesses);
    let bindings = bindings(cx, reading).into_iter().map(|(name, ty)| (name.to_string(), argument_text(ty)));
    Some(Choice {
        chosen: cx.declared(choice.overload.decl),
        overloads: contenders.len(),
        cost: cx.cost_parts(choice.cost),
        arguments: reading.passes.iter().filter_map(|pass| argument_account(cx, reading, pass)).collect(),
        bindings: bindings.collect(),
        witnesses: witness_tree(cx, witnesses, None),
        runner_up: runner_up(cx, chooser, contenders),
    })
}

/// The callee's type variables that are bound, each with its type.
pub(crate) fn bindings(cx: &Explainer, reading: &Reading) -> Vec<(cfa_syntax::Symbol, Ty)> {
    let callee = cx.trace.choice(cx.term, reading);
    let params = callee.and_then(|it| it.overload.decl.ty.signature()).map_or(&[][..], |it| it.params());
    let bound = |(param, id): (&cfa_types::Param, u32)| Some((param.name, reading.env.apply(reading.env.bound(id)?)));
    params.iter().zip(0..).filter_map(bound).filter(|(_, ty)| !ty.contents().variable).collect()
}

/// A declaration for a place that has room for about `limit` characters.
pub(crate) fn abridged(cx: &Explainer, decl: Decl, limit: usize) -> Declared {
    let declared = cx.declared(decl);
    if declared.signature.len() <= limit {
        declared
    } else {
        Declared { signature: words::abridged(decl, limit), ..declared }
    }
}

/// Says what the expression around a variable converts it to, unless only references and qualifiers change.
pub(crate) fn conversion_of(cx: &Explainer, variable: NodeId) -> Option<String> {
    let readings = &cx.trace.readings;
    let verdict = cx.trace.roots(cx.term).into_iter().flat_map(|root| readings.descendants(root));
    let mut passes = verdict.flat_map(|user| user.passes.iter().map(move |pass| (user, pass)));
    let (user, pass) = passes.find(|(_, pass)| pass.operand.is_some_and(|it| readings[it].node == variable))?;
    let value = |ty: Ty| user.env.apply(ty).without_references().decayed().bare();
    let (from, to) = (value(cx.chosen(variable)?.choice?.ty), value(pass.to?));
    let is_same = from == to || from.pointee().zip(to.pointee()).is_some_and(|(from, to)| from.bare() == to.bare());
    let is_cast = matches!(cx.term.node(user.node), Node::Cast(manner, ..) if *manner != CastManner::Implicit);
    // The language adds calls of its own, such as the comparison of a condition with zero.
    let is_added = user.choice.is_some_and(|it| !cx.is_written(it.node) && it.overload.decl.name == sym!("?!=?"));
    let cost = pass.cost + outer_value(cx, &readings[pass.operand?]).map(|(_, cost)| cost).unwrap_or_default();
    if is_same || is_cast || is_added || cost == Cost::ZERO || to.is_void() || pass.to?.is_pack() {
        return None;
    }
    let Argument { conversion, .. } = argument_account(cx, user, pass)?;
    let steps: Vec<_> = conversion.iter().map(|step| words::code(&step.ty)).collect();
    Some(format!("Converted here: {}, which costs {}.", steps.join(" → "), words::cost(cost)))
}

fn argument_account(cx: &Explainer, reading: &Reading, pass: &Pass) -> Option<Argument> {
    let operand = &cx.trace.readings[pass.operand?];
    let (outer, step_cost) = outer_value(cx, operand).unzip();
    let to = pass.to.map_or_else(|| "...".to_owned(), |to| reading.env.apply(to).to_string());
    let plain = |ty: String| ConversionStep { ty, site: None };
    let mut conversion: Vec<ConversionStep> =
        outer.into_iter().chain([reading.env.apply(pass.from)]).map(|it| plain(it.to_string())).collect();
    conversion.extend(reading.route(pass).into_iter().flat_map(|route| conversion_steps(cx, route)));
    conversion.push(plain(to));
    conversion.dedup_by(|later, earlier| later.ty == earlier.ty);
    // The `1` that `++` adds is written nowhere.
    let is_implied = reading.choice.is_some_and(|choice| choice.node == operand.node && choice.node != reading.node)
        && operand.value.ty == Ty::one();
    let is_pack = pass.to.is_some_and(Ty::is_pack) && pass.from.value_count() > 1;
    Some(Argument {
        text: if is_implied {
            "1".to_owned()
        } else {
            cx.source.abridged(operand.node) + if is_pack { ", …" } else { "" }
        },
        conversion,
        cost: cx.cost_parts(pass.cost + step_cost.unwrap_or_default()),
    })
}

/// Each type that a route leads to, with the declaration that leads there.
fn conversion_steps(cx: &Explainer, route: &Route) -> Vec<ConversionStep> {
    let site = |via: Overload| cx.view.declaration_site(&cx.expr.scope, via.decl);
    route.steps.iter().map(|step| ConversionStep { ty: step.to.to_string(), site: step.via.and_then(site) }).collect()
}

/// If an operand stands for its `inline` member or its enumerator's value, returns its own type and the step's cost.
fn outer_value(cx: &Explainer, operand: &Reading) -> Option<(Ty, Cost)> {
    let choice = operand.choice.filter(|choice| choice.cost != operand.cost)?;
    let is_call = cx.expression(choice.node) != choice.node;
    let ty = if is_call && let Some(signature) = choice.ty.signature() { signature.result } else { choice.ty };
    let added = |part: CostPart| part.times(operand.cost.part(part).saturating_sub(choice.cost.part(part)).max(0));
    Some((operand.env.apply(ty), CostPart::ALL.into_iter().map(added).sum()))
}

fn witness_tree(cx: &Explainer, all: &[cfa_resolve::Witness], parent: Option<u32>) -> Vec<Witness> {
    let level = all.iter().zip(0..).filter(|(it, _)| it.parent == parent && !words::is_internal(it.overload.decl));
    let witness = |(witness, index): (&cfa_resolve::Witness, u32)| Witness {
        assertion: words::assertion(witness.assertion),
        implied_by: match witness.assertion.source {
            AssertionSource::Implied(variable) => Some(variable.to_string()),
            AssertionSource::Written | AssertionSource::Trait(_) => None,
        },
        declaration: cx.declared(witness.overload.decl),
        nested: witness_tree(cx, all, Some(index)),
    };
    // The lifecycle of `box( box( T ) )` needs that of its parts four times at each level, which is not worth showing.
    let pruned = |mut witness: Witness| {
        let is_routine = |it: &Witness| it.implied_by.is_some() && it.nested.is_empty();
        if witness.implied_by.is_some() && witness.nested.iter().all(is_routine) {
            witness.nested.clear();
        }
        witness
    };
    level.map(witness).map(pruned).collect()
}

fn runner_up(cx: &Explainer, chooser: NodeId, contenders: &[Contender]) -> Option<RunnerUp> {
    let is_plain_c = contenders.first().is_some_and(|it| {
        it.overload.decl.is_intrinsic() && it.reading.is_some_and(|it| it.own.part(CostPart::Unsafe) == 0)
    });
    let is_notable = |contender: &&Contender| {
        let decl = contender.overload.decl;
        match contender.outcome {
            Outcome::Chosen => false,
            // Nobody wonders why `1.5 + x` is not worked out in `__float80`.
            Outcome::Lost(_) if decl.is_intrinsic() && is_plain_c => false,
            Outcome::Tied | Outcome::Dropped | Outcome::Lost(_) => true,
            Outcome::Unsatisfied(_) => !is_catch_all(decl) && !is_plain_c,
            Outcome::Rejected(Rejection::Result { .. }) => {
                !decl.name.is_operator() || contenders.len() <= FEW_OVERLOADS
            }
            Outcome::Rejected(_) => decl.origin == Origin::Written && contenders.len() <= FEW_OVERLOADS,
        }
    };
    let Some(next) = contenders.iter().find(is_notable) else {
        let hidden = contest::hidden(cx, contenders).into_iter().next()?;
        return Some(RunnerUp { declaration: hidden.declaration, reason: hidden.reason });
    };
    Some(RunnerUp {
        declaration: abridged(cx, next.overload.decl, words::MAX_SIGNATURE),
        reason: contest::reason(cx, chooser, next),
    })
}
