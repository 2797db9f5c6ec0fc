//! Verdicts that are right by the rules, but are not what a reader would expect.

use cfa_syntax::sym;
use cfa_types::scope::{Key, Lookups, lifecycle_object, object_of};
use cfa_types::{AssertionSource, Decl, Lifecycle, Origin, Signature, Ty, TyKind};
use rustc_hash::FxHashMap;

use crate::conversion::{Manner, built_in_cost};
use crate::opening::open;
use crate::unify::Unifier;
use crate::{Cost, CostPart, Fate, Node, NodeId, Reading, ReadingId, Term, Trace, TypeEnv, dead_end};

#[derive(Clone, Copy)]
pub struct Lint {
    pub kind: LintKind,
    /// The node of the called name or operator.
    pub chooser: NodeId,
    /// The reading that a reader may have expected.
    pub rival: ReadingId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LintKind {
    HiddenTie,
    LessSpecific,
    LossyOverload,
    ConvertedOverExact,
    Incomparable,
}

/// Whether a reader could have expected another declaration in place of this one. Most calls have no rival, and so need
/// no trace.
pub(crate) fn has_rival(decl: Decl, term: &Term, scope: &Lookups) -> bool {
    let Some(own) = decl.ty.as_function() else { return false };
    if decl.origin != Origin::Written || is_chained(decl) {
        return false;
    }
    let namesakes = match object_of(decl).filter(|_| Lifecycle::of(decl.name).is_some()) {
        Some(object) => scope.visible(Key::Lifecycle(lifecycle_object(object))).clone(),
        None if let Some(bound) = term.bound(decl.name) => bound.clone(),
        None if own.binder.is_some() => scope.visible(Key::Value(decl.name)).clone(),
        None => scope.overloads_for(decl.name, || own.parameters.iter().map(|&ty| vec![ty]).collect()),
    };
    let others = namesakes
        .iter()
        .map(|it| it.decl)
        .filter(|it| *it != decl && it.name == decl.name && it.origin == Origin::Written);
    let mut others = others.filter_map(|other| other.ty.as_function());
    others.any(|other| {
        other.parameters.len() == own.parameters.len()
            && (other.binder.is_some() || own.result.is_integer() && is_floating(other.result))
    })
}

/// Whether this is a stream's `|`, whose hundreds of overloads are built to be told apart by cost.
fn is_chained(decl: Decl) -> bool {
    decl.name == sym!("?|?") && object_of(decl).is_some()
}

fn is_floating(ty: Ty) -> bool {
    ty.as_basic().is_some_and(|basic| !basic.is_integer())
}

/// Finds at most one lint for each call, the gravest.
pub(crate) fn find(term: &Term, scope: &Lookups, trace: &Trace) -> Vec<Lint> {
    let Some(root) = trace.winner else { return Vec::new() };

    let verdict: Vec<&Reading> = trace.readings.descendants(root).collect();
    let winners: FxHashMap<NodeId, &Reading> =
        verdict.iter().filter_map(|&reading| Some((reading.choice?.node, reading))).collect();
    let destinations = destinations(trace, &verdict);
    let mut found: Vec<Lint> = Vec::new();
    for (id, fate) in &trace.record.fates {
        let rival = &trace.readings[*id];
        if rival.uses_deleted || matches!(fate, Fate::Unsatisfied(_)) {
            continue;
        }
        let Some(choice) = rival.choice else { continue };
        let Some(&winner) = winners.get(&choice.node).filter(|it| it.node == rival.node) else { continue };
        let destination = destinations.get(&std::ptr::from_ref(winner)).copied();
        let rivalry = Rivalry { term, scope, trace, winner, destination, rival };
        if let Some(kind) = rivalry.lint(fate)
            && dead_end(scope, rival).is_none()
        {
            found.push(Lint { kind, chooser: choice.node, rival: *id });
        }
    }
    found.sort_by_key(|lint| (lint.chooser, lint.kind, trace.readings[lint.rival].cost));
    found.dedup_by_key(|lint| lint.chooser);
    found
}

/// For each reading that is passed on, its first user and the type that it is converted to.
fn destinations<'a>(trace: &Trace, verdict: &[&'a Reading]) -> FxHashMap<*const Reading, (&'a Reading, Ty)> {
    let mut destinations = FxHashMap::default();
    for &user in verdict {
        for (operand, to) in user.passes.iter().filter_map(|pass| pass.operand.zip(pass.to)) {
            destinations.entry(std::ptr::from_ref(&trace.readings[operand])).or_insert((user, user.env.apply(to)));
        }
    }
    destinations
}

/// Two readings of one call.
struct Rivalry<'a> {
    term: &'a Term,
    scope: &'a Lookups<'a>,
    trace: &'a Trace,
    winner: &'a Reading,
    /// If the winner's result is passed on, its user and the type that it is converted to.
    destination: Option<(&'a Reading, Ty)>,
    rival: &'a Reading,
}

impl Rivalry<'_> {
    fn lint(&self, fate: &Fate) -> Option<LintKind> {
        let (chosen, other) = (self.winner.choice?.overload.decl, self.rival.choice?.overload.decl);
        if is_chained(chosen) {
            return None;
        }
        if matches!(fate, Fate::Tied) {
            return (self.rival.cost < self.winner.cost && self.would_serve()).then_some(LintKind::HiddenTie);
        }
        if chosen == other || chosen.origin != Origin::Written || other.origin != Origin::Written {
            return None;
        }
        let (own, others) = (chosen.ty.as_function()?, other.ty.as_function()?);
        if own.parameters.len() != others.parameters.len() || own.has_pack() || others.has_pack() {
            return None;
        }
        match (own.binder, others.binder) {
            _ if self.is_lossy() => Some(LintKind::LossyOverload),
            (_, None) => None,
            _ if self.converts(self.rival) || !self.would_serve() || !self.is_decided_by_polymorphism() => None,
            // A subscript is meant to be converted to the index type.
            _ if self.converts(self.winner) => (chosen.name != sym!("?[?]")).then_some(LintKind::ConvertedOverExact),
            (None, _) => None,
            // An overload for `0` or `1` is as specific as can be.
            _ if own.parameters.iter().any(|ty| matches!(ty.kind(), TyKind::Zero | TyKind::One)) => None,
            _ => match (self.covers(chosen, others), self.covers(other, own)) {
                (true, false) if !asserts_more(own, others) => Some(LintKind::LessSpecific),
                (false, false) => Some(LintKind::Incomparable),
                _ => None,
            },
        }
    }

    /// Whether both take the same readings of the arguments, and the rival lost on `poly`, `vars` or `spec`.
    fn is_decided_by_polymorphism(&self) -> bool {
        let (lost, won) = (self.rival.cost, self.winner.cost);
        let part = CostPart::ALL.into_iter().find(|&part| lost.part(part) != won.part(part));
        self.rival.operands == self.winner.operands
            && lost > won
            && matches!(part, Some(CostPart::Poly | CostPart::Vars | CostPart::Spec))
    }

    /// Whether the rival's result would do where the winner's is used.
    fn would_serve(&self) -> bool {
        let ty = self.rival.env.apply(self.rival.value.ty);
        self.destination.is_none_or(|(_, wanted)| {
            built_in_cost(self.scope, self.rival.value.with_ty(ty), wanted, Manner::Implicit).is_some()
        })
    }

    /// Whether a call converts an argument to another type. Passing `0` or `1` as an `int` does not count.
    fn converts(&self, reading: &Reading) -> bool {
        let steps_inside = |operand: &ReadingId| {
            let operand = &self.trace.readings[*operand];
            operand.choice.is_some_and(|choice| choice.cost != operand.cost)
        };
        reading.operands.iter().any(steps_inside)
            || reading.passes.iter().any(|pass| {
                let from = reading.env.apply(pass.from).without_references().bare();
                let Some(to) = pass.to.map(|to| reading.env.apply(to).without_references().bare()) else { return true };
                match (from.kind(), to.kind()) {
                    (TyKind::Zero | TyKind::One, _) if to == Ty::int() => false,
                    (TyKind::Pointer(from), TyKind::Pointer(to)) => !super::same_unqualified(self.scope, *from, *to),
                    _ => !super::same_unqualified(self.scope, from, to),
                }
            })
    }

    /// Whether the winner's integer result is implicitly converted to the floating type that the rival returns.
    fn is_lossy(&self) -> bool {
        let (result, offered) = (self.winner.value.ty, self.rival.env.apply(self.rival.value.ty));
        let is_stored = |user: &Reading| match self.term.node(user.node) {
            Node::Cast(manner, ..) => *manner == super::CastManner::Implicit,
            _ => true,
        };
        let narrows = |cost: Cost| cost.part(CostPart::Unsafe);
        result.is_integer()
            && is_floating(offered)
            && narrows(self.rival.cost) <= narrows(self.winner.cost)
            && self
                .destination
                .is_some_and(|(user, to)| is_stored(user) && to.without_references().bare() == offered.bare())
    }

    /// Whether `general` takes, as they are, all the arguments that `specific` does.
    fn covers(&self, general: Decl, specific: &Signature) -> bool {
        let Some(opened) = open(self.scope.db, general.ty, 0) else { return false };
        let mut env = TypeEnv::default();
        let mut unifier = Unifier::new(&mut env, self.scope);
        let plain = |ty: Ty| {
            let ty = ty.without_references();
            ty.pointee().map_or(ty, |pointee| pointee.unqualified().pointer()).unqualified()
        };
        opened
            .signature
            .parameters
            .iter()
            .zip(&specific.parameters)
            .all(|(&own, &other)| unifier.equal(plain(own), plain(other)))
    }
}

/// Whether `first` asserts a name that `second` does not, which also makes it more specific.
fn asserts_more(first: &Signature, second: &Signature) -> bool {
    let mut written = first.assertions().iter().filter(|it| !matches!(it.source, AssertionSource::Implied(_)));
    written.any(|assertion| second.assertions().iter().all(|other| other.name != assertion.name))
}
