//! Why a reading that fits lost: the first cost part that differs, and the conversion that is behind it.

use cfa_base::Rules;
use cfa_resolve::{Cost, CostPart, FailureKind, Fate, NodeId, Pass, Reading, ReadingId, Trace};
use cfa_types::{Decl, Lifecycle, Ty, TyKind};
use rustc_hash::FxHashMap;

use super::{Explainer, words};

pub enum Defeat<'a> {
    Dearer {
        loser: Cost,
        winner: Cost,
        cause: Option<String>,
        /// The costs are those of the expression around the call, and differ from the call's own.
        is_whole: bool,
    },
    /// The totals are equal, but more of the loser's cost is its own conversions.
    DearerOwnConversions,
    /// The totals are equal, and the proposal's rules prefer the less polymorphic function.
    MorePolymorphic,
    AddsQualifier,
    Deleted,
    /// A reading of the same type is better, but did not win either.
    Beaten(Option<Decl>),
    DearerIntrinsic,
    /// The rest of the expression does not resolve with this overload.
    Unusable {
        ty: Ty,
        is_call: bool,
        leads_to_tie: bool,
    },
    /// The reading is the best of its type, but another type was chosen.
    PassedOver(&'a Reading),
}

/// How much more a reading costs than the winner, part by part.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Margin {
    Known(Vec<i64>),
    Unknown,
}

impl Margin {
    pub fn between(loser: Option<Cost>, winner: Option<Cost>) -> Margin {
        let Some((loser, winner)) = loser.zip(winner) else { return Margin::Unknown };
        Margin::Known(CostPart::ALL.map(|part| i64::from(loser.part(part)) - i64::from(winner.part(part))).into())
    }
}

impl Defeat<'_> {
    pub fn margin(&self) -> Margin {
        match *self {
            Defeat::Dearer { loser, winner, .. } => Margin::between(Some(loser), Some(winner)),
            Defeat::DearerOwnConversions | Defeat::MorePolymorphic | Defeat::AddsQualifier | Defeat::Deleted => {
                Margin::between(Some(Cost::ZERO), Some(Cost::ZERO))
            }
            _ => Margin::Unknown,
        }
    }

    pub fn reason(&self) -> String {
        match self {
            Defeat::Dearer { loser, winner, cause, is_whole } => {
                let costs = describe_costs(*loser, *winner) + if *is_whole { " in the whole expression" } else { "" };
                match cause {
                    Some(cause) => format!("{cause}, and {costs}"),
                    None => format!("is dearer: {costs}"),
                }
            }
            Defeat::DearerOwnConversions => {
                "costs the same in all, and loses the tie-break: more of that cost is its own conversions".to_owned()
            }
            Defeat::MorePolymorphic => "costs the same, and loses the tie-break: it is more polymorphic".to_owned(),
            Defeat::AddsQualifier => {
                "costs the same, and loses the tie-break: its reference adds a qualifier".to_owned()
            }
            Defeat::Deleted => "costs the same, but is deleted".to_owned(),
            Defeat::Beaten(Some(by)) => format!("loses to {}, which gives the same type", words::signature(*by)),
            Defeat::Beaten(None) => "loses to a cheaper reading of the same type".to_owned(),
            Defeat::DearerIntrinsic => "is not the cheapest of C's own operators, and only that one counts".to_owned(),
            Defeat::Unusable { ty, is_call, leads_to_tie } => {
                let effect = if *leads_to_tie { "would make the expression ambiguous" } else { "cannot be used here" };
                format!("{} `{ty}`, which {effect}", if *is_call { "returns" } else { "has type" })
            }
            Defeat::PassedOver(reading) => format!("is the best way to get `{}`", reading.value.ty),
        }
    }
}

/// The first part in which two costs differ.
pub fn deciding_part(first: Cost, second: Cost) -> Option<CostPart> {
    CostPart::ALL.into_iter().find(|&part| first.part(part) != second.part(part))
}

fn describe_costs(loser: Cost, winner: Cost) -> String {
    let Some(part) = deciding_part(loser, winner) else { return "it costs the same".to_owned() };
    let (name, lost, won) = (part.name(), loser.part(part), winner.part(part));
    let outranked = CostPart::ALL.into_iter().find(|&later| winner.part(later) > loser.part(later).max(0));
    match outranked {
        Some(later) if won == 0 => format!("{lost} {name} outranks any {} cost", later.name()),
        Some(later) => format!("{lost} {name} against {won} outranks any {} cost", later.name()),
        None => format!("costs {lost} {name} against {won}"),
    }
}

/// One value's conversion, within a whole reading.
#[derive(Clone, Copy)]
struct PassedValue<'t> {
    user: &'t Reading,
    operand: NodeId,
    pass: &'t Pass,
}

/// Lists the conversions in a reading, except those inside the `skipped` operands.
fn passed_values<'t>(trace: &'t Trace, root: &'t Reading, skipped: &[ReadingId]) -> Vec<PassedValue<'t>> {
    let operands = root.operands.iter().filter(|operand| !skipped.contains(operand));
    let below = operands.flat_map(|&operand| trace.readings.descendants(operand));
    let of = |user: &'t Reading| {
        user.passes
            .iter()
            .filter_map(move |pass| Some(PassedValue { user, operand: trace.readings[pass.operand?].node, pass }))
    };
    std::iter::once(root).chain(below).flat_map(of).collect()
}

/// Explains a loss from the costs at one node, for a reading that pruning dropped or that is not worth a trial.
pub(crate) fn defeat_on_the_spot<'a>(
    cx: &Explainer<'a>,
    chooser: NodeId,
    loser: &'a Reading,
    fate: &Fate,
) -> Defeat<'a> {
    let tied = cx.tie.as_ref().and_then(|tie| Some(tie.at(chooser).first()?.1));
    let winner = cx.chosen(chooser).or(tied);
    match (winner, fate) {
        (Some(winner), _) if loser.cost > winner.cost => defeat_on_cost(cx, chooser, cx.trace, loser, loser, winner),
        (Some(winner), Fate::Beaten { by }) if std::ptr::eq(&cx.trace.readings[*by], winner) => {
            lost_tie(cx, loser, winner)
        }
        (_, Fate::Beaten { by }) => Defeat::Beaten(cx.overload(&cx.trace.readings[*by], chooser).map(|it| it.decl)),
        (_, Fate::DearerIntrinsic) => Defeat::DearerIntrinsic,
        _ => Defeat::PassedOver(loser),
    }
}

fn lost_tie<'a>(cx: &Explainer<'a>, loser: &Reading, winner: &Reading) -> Defeat<'a> {
    let added_qualifiers = |reading: &Reading| {
        let referents = reading.passes.iter().filter_map(|pass| pass.to?.referent());
        referents.map(|referent| referent.quals().keywords().count()).sum::<usize>()
    };
    let constructs = loser.choice.is_some_and(|choice| choice.overload.decl.name == Lifecycle::Constructor.name());
    let own_counts = cx.expr.scope.rules() == Rules::Compiler || constructs;
    if own_counts && loser.own > winner.own {
        Defeat::DearerOwnConversions
    } else if loser.uses_deleted {
        Defeat::Deleted
    } else if cx.expr.scope.rules() == Rules::Compiler {
        Defeat::DearerOwnConversions
    } else if added_qualifiers(loser) > added_qualifiers(winner) {
        Defeat::AddsQualifier
    } else {
        Defeat::MorePolymorphic
    }
}

/// Explains why the best reading of another type lost, by resolving the whole expression with only that declaration.
pub(crate) fn defeat_in_context<'a>(cx: &Explainer<'a>, chooser: NodeId, decl: Decl) -> Defeat<'a> {
    let trial = cx.view.trial(cx.expr, chooser, decl);
    let is_call = matches!(cx.term.node(cx.expression(chooser)), cfa_resolve::Node::Call { .. });
    let ty = if is_call && let Some(signature) = decl.ty.signature() { signature.result } else { decl.ty };
    let own = trial.winner.and_then(|root| {
        let is_own = |reading: &&Reading| trial.choice(cx.term, reading).is_some_and(|it| it.node == chooser);
        trial.readings.descendants(root).find(is_own)
    });
    let (Some(loser), Some(own), Some(winner)) = (trial.winner, own, cx.trace.winner) else {
        let leads_to_tie = matches!(trial.failure.map(|it| it.kind), Some(FailureKind::Ambiguous(_)));
        return Defeat::Unusable { ty, is_call, leads_to_tie };
    };
    let (loser, winner) = (&trial.readings[loser], &cx.trace.readings[winner]);
    match cx.chosen(chooser) {
        _ if loser.cost > winner.cost => defeat_on_cost(cx, chooser, &trial, own, loser, winner),
        // An initializer, or an operand that is resolved on its own, looks at this cost first.
        Some(chosen) if own.cost > chosen.cost => defeat_on_cost(cx, chooser, &trial, own, own, chosen),
        _ if loser.uses_deleted => Defeat::Deleted,
        _ if loser.cost == winner.cost => lost_tie(cx, own, cx.chosen(chooser).unwrap_or(winner)),
        _ => Defeat::Unusable { ty, is_call, leads_to_tie: false },
    }
}

/// Explains a loss on cost. `own` is the chooser's part of `loser`, and both belong to `trace`.
fn defeat_on_cost<'a>(
    cx: &Explainer<'a>,
    chooser: NodeId,
    trace: &Trace,
    own: &Reading,
    loser: &Reading,
    winner: &Reading,
) -> Defeat<'a> {
    let cause = deciding_part(loser.cost, winner.cost).and_then(|part| {
        // A shared operand costs both readings the same, and in a chain of operators it is nearly all of each.
        let is_shared = |operand: &ReadingId| std::ptr::eq(trace, cx.trace) && winner.operands.contains(operand);
        let shared: Vec<ReadingId> = loser.operands.iter().copied().filter(is_shared).collect();
        let paid = passed_values(cx.trace, winner, &shared).into_iter().rev();
        let paid: FxHashMap<_, _> = paid.map(|it| ((it.user.node, it.operand), it.pass.cost.part(part))).collect();
        let excess =
            |step: &PassedValue| step.pass.cost.part(part) - paid.get(&(step.user.node, step.operand)).unwrap_or(&0);
        // The zero that a condition is compared with is not the user's.
        let is_written = |step: &PassedValue| {
            step.pass.from != Ty::zero() || step.user.choice.is_none_or(|it| cx.is_written(it.node))
        };
        let dearest = passed_values(trace, loser, &shared)
            .into_iter()
            .rev()
            .filter(|it| is_written(it) && excess(it) > 0)
            .max_by_key(excess);
        let step = dearest.filter(|step| part != CostPart::Poly || step.user.route(step.pass).is_some());
        step.map(|step| step_cause(cx, own, step, part)).or_else(|| signature_cause(cx, chooser, own, part))
    });
    let decided = deciding_part(loser.cost, winner.cost).zip(cx.chosen(chooser));
    let is_whole = decided.is_some_and(|(part, chosen)| chosen.cost.part(part) != winner.cost.part(part));
    Defeat::Dearer { loser: loser.cost, winner: winner.cost, cause, is_whole }
}

fn step_cause(cx: &Explainer, own: &Reading, step: PassedValue, part: CostPart) -> String {
    let env = &step.user.env;
    let (from, to) = (env.apply(step.pass.from), step.pass.to.map(|to| env.apply(to)));
    let conversion = step
        .user
        .route(step.pass)
        .map_or_else(|| describe_conversion(from, to, part, step.pass.cost), |route| format!("converts {route}"));
    if std::ptr::eq(step.user, own) {
        return conversion;
    }
    let is_call = !own.operands.is_empty() || own.choice.is_some_and(|choice| choice.node != own.node);
    if step.operand != own.node {
        return format!("fits only if {} {conversion}", cx.source.quote(step.operand));
    }
    let (verb, from) = (if is_call { "returns" } else { "has type" }, words::plain(from));
    match (to, part) {
        (Some(to), _) if to.is_void() => format!("{verb} `{from}`, which would be thrown away"),
        (Some(to), CostPart::Unsafe) if is_arithmetic(from) => {
            format!("{verb} `{from}`, which would narrow to `{to}`")
        }
        (Some(to), _) => format!("{verb} `{from}`, which would be converted to `{to}`"),
        (None, _) => format!("{verb} `{from}`, which would go through `...`"),
    }
}

/// Explains a difference in the cost parts that come from the signature, not from conversions.
fn signature_cause(cx: &Explainer, chooser: NodeId, own: &Reading, part: CostPart) -> Option<String> {
    let signature = |reading| cx.overload(reading, chooser)?.decl.ty.signature();
    let (loser, winner) = (signature(own)?, signature(cx.chosen(chooser)?)?);
    let has_variable = |parameter: &&Ty| parameter.contents().parameter;
    let polymorphic = |it: &cfa_types::Signature| it.parameters.iter().filter(has_variable).count();
    let cause = match part {
        CostPart::Poly | CostPart::Vars if loser.binder.is_some() && winner.binder.is_none() => "is polymorphic",
        CostPart::Poly if polymorphic(loser) > polymorphic(winner) => "has more polymorphic parameters",
        CostPart::Vars if loser.params().len() > winner.params().len() => "has more type variables",
        CostPart::Spec if loser.assertions().len() < winner.assertions().len() => "has fewer assertions",
        CostPart::Spec if loser.binder.is_some() => "has less specific parameters",
        _ => return None,
    };
    Some(cause.to_owned())
}

fn is_arithmetic(ty: Ty) -> bool {
    matches!(ty.without_references().kind(), TyKind::Basic(_) | TyKind::Zero | TyKind::One)
}

/// Describes a conversion, as in "narrows `long` → `int`".
fn describe_conversion(from: Ty, to: Option<Ty>, part: CostPart, cost: Cost) -> String {
    let Some(to) = to else { return format!("passes `{}` through `...`", words::plain(from)) };
    let verb = match part {
        _ if to.is_reference() && part == CostPart::Unsafe => "needs a temporary for",
        _ if to.is_reference() => "binds",
        CostPart::Reference => "dereferences",
        CostPart::Sign => "changes the sign in",
        CostPart::Unsafe if is_arithmetic(from) && is_arithmetic(to) => "narrows",
        CostPart::Safe if cost.part(CostPart::Sign) > 0 => "converts",
        CostPart::Safe if from.without_references().as_basic().is_some() && is_arithmetic(to) => "widens",
        _ => "converts",
    };
    let from = if part == CostPart::Reference { from } else { from.without_references() };
    format!("{verb} `{from}` → `{to}`")
}
