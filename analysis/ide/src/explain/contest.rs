//! Every candidate for one chooser, ranked.

use std::cmp::Reverse;

use cfa_hir::Place;
use cfa_resolve::{Cost, DeadEnd, Fate, Node, NodeId, Reading, Rejection, dead_end};
use cfa_types::scope::{Key, Overload};
use cfa_types::{Decl, Origin};

use super::defeat::{Defeat, Margin};
use super::{Explainer, Shortfall, words};
use crate::explain::{defeat, rejection};
use crate::{Candidate, Declared, Standing};

/// How many candidates of other types are each tried in the whole expression, to learn why it passed them over.
const MAX_TRIALS: usize = 6;
/// How many nodes the trials for one expression may resolve in all. Each trial resolves the whole of it.
const TRIAL_NODE_LIMIT: usize = 100_000;
/// When more than this many candidates fail alike, all but the first [`KEPT_OF_RUN`] are shown as a count.
const MAX_RUN: usize = 5;
const KEPT_OF_RUN: usize = 3;

pub struct Contender<'a> {
    pub overload: Overload,
    /// The overload's best reading, if it fits the arguments.
    pub reading: Option<&'a Reading>,
    pub outcome: Outcome<'a>,
}

pub enum Outcome<'a> {
    Chosen,
    /// The overload is in the tie that makes the expression an error.
    Tied,
    /// The overload is in a tie that was dropped.
    Dropped,
    Lost(Defeat<'a>),
    Unsatisfied(DeadEnd),
    Rejected(Rejection),
}

impl Outcome<'_> {
    fn standing(&self) -> Standing {
        match self {
            Outcome::Chosen => Standing::Chosen,
            Outcome::Tied => Standing::Tied,
            Outcome::Dropped | Outcome::Lost(_) => Standing::Lost,
            Outcome::Unsatisfied(_) | Outcome::Rejected(_) => Standing::Rejected,
        }
    }
}

/// Returns one contender for each declaration that a chooser could mean, best first.
pub(crate) fn contenders<'a>(cx: &Explainer<'a>, chooser: NodeId) -> Vec<Contender<'a>> {
    contenders_among(cx, chooser, |_| true)
}

/// Like [`contenders`], but filters before ranking, which would otherwise take most of an error's time.
pub(crate) fn contenders_among<'a>(
    cx: &Explainer<'a>,
    chooser: NodeId,
    is_wanted: impl Fn(&Overload) -> bool,
) -> Vec<Contender<'a>> {
    let mut all = fitting(cx, chooser);
    all.retain(|it| is_wanted(&it.overload));
    let mut seen: rustc_hash::FxHashSet<Decl> = all.iter().map(|it| it.overload.decl).collect();
    let rejected = rejected(cx, chooser).filter(|(overload, _)| is_wanted(overload) && seen.insert(overload.decl));
    let mut rejected = Vec::from_iter(rejected);
    rejected.sort_by_cached_key(|&(overload, rejection)| {
        Reverse(rejection::nearness(cx, chooser, overload.decl, rejection))
    });
    all.extend(rejected.into_iter().map(|(overload, rejection)| Contender {
        overload,
        reading: None,
        outcome: Outcome::Rejected(rejection),
    }));
    all.retain(|it| matches!(it.outcome, Outcome::Chosen) || !words::is_internal(it.overload.decl));
    all
}

/// The overloads that do not fit the arguments. One may appear twice.
pub(crate) fn rejected(cx: &Explainer, chooser: NodeId) -> impl Iterator<Item = (Overload, Rejection)> {
    let (runs, name) = (cx.rejections.get(&cx.expression(chooser)), cx.name(chooser));
    let all = runs.into_iter().flatten().copied().flatten().map(|&(_, overload, rejection)| (overload, rejection));
    all.filter(move |(overload, _)| name.is_none_or(|name| name == overload.decl.name))
}

/// The overloads that fit the arguments, best first.
fn fitting<'a>(cx: &Explainer<'a>, chooser: NodeId) -> Vec<Contender<'a>> {
    let winner = cx.chosen(chooser);
    let tied = cx.tie.as_ref().map(|tie| tie.at(chooser)).unwrap_or_default();
    let mut all: Vec<Contender> = Vec::new();
    let mut add = |reading: &'a Reading, outcome: &mut dyn FnMut(Decl) -> Outcome<'a>| {
        let is_new = |new: &Overload| all.iter().all(|known| known.overload.decl != new.decl);
        if let Some(overload) = cx.overload(reading, chooser).filter(is_new) {
            all.push(Contender { overload, reading: Some(reading), outcome: outcome(overload.decl) });
        }
    };
    if let Some(reading) = winner {
        add(reading, &mut |_| Outcome::Chosen);
    }
    tied.into_iter().for_each(|(_, reading)| add(reading, &mut |_| Outcome::Tied));
    let mut trials = 0;
    for (reading, fate) in fates_at(cx, chooser) {
        add(reading, &mut |decl| match fate {
            Fate::Unsatisfied(dead_end) => Outcome::Unsatisfied(dead_end.clone()),
            Fate::Tied => Outcome::Dropped,
            _ if let Some(dead_end) = dead_end(&cx.lookups(), reading) => Outcome::Unsatisfied(dead_end),
            Fate::Kept if trials < MAX_TRIALS && cx.trace.winner.is_some() && afford_trial(cx) => {
                trials += 1;
                Outcome::Lost(defeat::defeat_in_context(cx, chooser, decl))
            }
            _ => Outcome::Lost(defeat::defeat_on_the_spot(cx, chooser, reading, fate)),
        });
    }
    all.sort_by_cached_key(|it| {
        let margin = match &it.outcome {
            Outcome::Lost(defeat) => defeat.margin(),
            Outcome::Dropped => Margin::between(it.reading.map(|it| it.cost), winner.map(|it| it.cost)),
            _ => Margin::Unknown,
        };
        // An overload that costs no more than the winner at this node is the likeliest to have been expected.
        let excess = it.reading.map(|it| it.cost).max(winner.map(|it| it.cost));
        (it.outcome.standing(), excess, margin, it.overload.deleted.is_some())
    });
    all
}

fn afford_trial(cx: &Explainer) -> bool {
    cx.tried_nodes.update(|nodes| nodes + cx.term.nodes.len());
    cx.tried_nodes.get() <= TRIAL_NODE_LIMIT
}

/// A chooser's readings, cheapest first, but last if their assertions fail. A name's readings are never pruned.
fn fates_at<'a>(cx: &Explainer<'a>, chooser: NodeId) -> Vec<(&'a Reading, &'a Fate)> {
    let mut fates = cx.fates.get(&chooser).cloned().unwrap_or_default();
    if matches!(cx.term.node(chooser), Node::Name(_)) && cx.expression(chooser) == chooser {
        fates = cx.survivors(chooser).map(|reading| (reading, &Fate::Kept)).collect();
    }
    fates.sort_by_key(|(reading, fate)| {
        (matches!(fate, Fate::Unsatisfied(_)), reading.cost, !matches!(fate, Fate::Kept))
    });
    fates
}

/// Says why a contender did not win, worded to follow its signature.
pub(crate) fn reason(cx: &Explainer, chooser: NodeId, contender: &Contender) -> String {
    let decl = contender.overload.decl;
    let reason = match &contender.outcome {
        Outcome::Chosen => String::new(),
        Outcome::Tied => "ties for the lowest cost".to_owned(),
        Outcome::Dropped => dropped_reason(contender.reading),
        Outcome::Lost(defeat) => defeat.reason(),
        Outcome::Unsatisfied(dead_end) => Shortfall::new(dead_end).reason(),
        Outcome::Rejected(rejection) => rejection::reason(cx, chooser, decl, *rejection),
    };
    match contender.overload.deleted {
        Some(_) if reason.is_empty() => "is deleted".to_owned(),
        Some(_) if !reason.contains("deleted") => format!("{reason}; it is also deleted"),
        _ => reason,
    }
}

fn dropped_reason(reading: Option<&Reading>) -> String {
    let ty = reading.map(|reading| format!(" that gives `{}`", reading.env.apply(reading.value.ty)));
    format!("ties with another reading{}, and readings that tie are dropped", ty.unwrap_or_default())
}

/// Returns the candidates to list, and a count of the rest for each reason.
pub(crate) fn candidates(
    cx: &Explainer,
    chooser: NodeId,
    contenders: &[Contender],
) -> (Vec<Candidate>, Vec<(String, usize)>) {
    let runs: Vec<_> = contenders.iter().map(|contender| fold_reason(cx, chooser, contender)).collect();
    let (mut listed, mut folded) = (Vec::new(), Vec::<(String, usize)>::new());
    for (at, (contender, run)) in contenders.iter().zip(&runs).enumerate() {
        let alike = |runs: &[Option<String>], most| runs.iter().filter(|other| *other == run).take(most).count();
        match run {
            Some(run) if alike(&runs[..at], KEPT_OF_RUN) == KEPT_OF_RUN && alike(&runs, MAX_RUN + 1) > MAX_RUN => {
                match folded.iter_mut().find(|(known, _)| known == run) {
                    Some((_, count)) => *count += 1,
                    None => folded.push((run.clone(), 1)),
                }
            }
            _ => listed.push(Candidate {
                declaration: cx.declared(contender.overload.decl),
                standing: contender.outcome.standing(),
                cost: cost_of(chooser, contender).map(|cost| cx.cost_parts(cost)),
                reason: reason(cx, chooser, contender),
            }),
        }
    }
    listed.extend(hidden(cx, contenders));
    listed.sort_by_key(|candidate| candidate.standing);
    (listed, folded)
}

fn cost_of(chooser: NodeId, contender: &Contender) -> Option<Cost> {
    if matches!(contender.outcome, Outcome::Unsatisfied(_)) {
        return None;
    }
    let reading = contender.reading?;
    Some(reading.choice.filter(|choice| choice.node == chooser).map_or(reading.cost, |choice| choice.cost))
}

/// The reason under which a candidate may be folded with others, or `None` if it is always listed.
fn fold_reason(cx: &Explainer, chooser: NodeId, contender: &Contender) -> Option<String> {
    Some(match &contender.outcome {
        Outcome::Chosen | Outcome::Tied | Outcome::Dropped => return None,
        Outcome::Lost(_) if cx.is_in_this_file(contender.overload.decl) => return None,
        Outcome::Lost(_) => "they fit, at a higher cost".to_owned(),
        Outcome::Unsatisfied(_) => "their assertions do not hold".to_owned(),
        Outcome::Rejected(rejection) => rejection::kind_of_rejection(cx, chooser, *rejection),
    })
}

/// The outer declarations that are hidden by a fitting contender of the same type.
pub(crate) fn hidden(cx: &Explainer, contenders: &[Contender]) -> Vec<Candidate> {
    if cx.expr.scope.depth() == 0 {
        return Vec::new();
    }
    let fitting = contenders.iter().filter(|it| it.outcome.standing() != Standing::Rejected);
    let written = fitting.map(|it| it.overload.decl).filter(|decl| decl.origin == Origin::Written);
    let candidate = |(decl, place): (Decl, Place)| Candidate {
        declaration: Declared {
            signature: decl.to_string(),
            documentation: None,
            site: cx.view.site_of(place),
            author: crate::Author::Written,
        },
        standing: Standing::Hidden,
        cost: None,
        reason: "would fit, but an inner declaration of the same type hides it".to_owned(),
    };
    written.filter_map(|it| hidden_by(cx, it)).map(candidate).collect()
}

fn hidden_by(cx: &Explainer, inner: Decl) -> Option<(Decl, Place)> {
    let chain = cx.expr.scope.chain(Key::of(inner)).filter_map(|link| Some((link, link.entry.decl()?)));
    let mut alike = chain.filter(|(_, decl)| decl.name == inner.name && decl.ty.erased() == inner.ty.erased());
    let depth = alike.next()?.0.depth;
    alike.find(|(link, _)| link.depth < depth).and_then(|(link, decl)| Some((decl, link.place?)))
}
