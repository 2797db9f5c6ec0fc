//! Finds the declarations that are behind a change of meaning.
//!
//! A *lead* is a declaration that one version's resolution uses and the other version does not have. The lead that is
//! nearest to the use is taken for its cause.

use std::cell::OnceCell;
use std::cmp::Reverse;

use cfa_hir::Span;
use cfa_resolve::{Node, NodeId, Pick};
use cfa_types::scope::{Key, Overload};
use cfa_types::{Decl, Origin};
use rustc_hash::FxHashSet;

use super::causes::Tracer;
use super::pairing::Pair;
use super::scopes::{Relation, Scopes};
use super::{Cause, NEW, OLD, only};
use crate::explain::Explainer;

/// The most leads that are kept for one expression, which bounds the work for each of its changes.
const MAX_LEADS: usize = 64;

struct Lead {
    /// The new version's node, if the old version's has a partner.
    node: Option<NodeId>,
    /// The declaration that was lost and the one that was gained. At least one is there.
    decls: [Option<Decl>; 2],
}

pub(super) struct Leads<'a> {
    tracer: &'a Tracer<'a>,
    scopes: &'a Scopes<'a>,
    pair: &'a Pair<'a>,
    sides: [&'a Explainer<'a>; 2],
    leads: OnceCell<Vec<Lead>>,
}

impl<'a> Leads<'a> {
    pub fn new(
        tracer: &'a Tracer<'a>,
        scopes: &'a Scopes<'a>,
        pair: &'a Pair<'a>,
        sides: [&'a Explainer<'a>; 2],
    ) -> Self {
        Leads { tracer, scopes, pair, sides, leads: Default::default() }
    }

    /// The span of the use that a node of the new version stands for, if it is within the use at `outer`.
    fn span_within(&self, node: NodeId, outer: NodeId) -> Option<Span> {
        let new = self.sides[NEW];
        let [span, outer] = [node, outer].map(|it| new.expr.source(new.expression(it)).span);
        (outer.start <= span.start && span.end <= outer.end).then_some(span)
    }

    /// Returns `None` if the statement was edited, and so the change is presumably what its author wanted.
    pub fn cause(&self, node: NodeId) -> Option<Cause> {
        let rank = |lead: &&Lead| {
            let length = lead.node.and_then(|it| self.span_within(it, node)).map(|it| it.end.saturating_sub(it.start));
            let is_generated = lead.decls.iter().flatten().all(|decl| decl.origin != Origin::Written);
            // A declaration that has only gained an assertion, or a variable that has become a reference, explains little.
            let is_slight = matches!(lead.decls, [Some(a), Some(b)] if self.scopes.relation([a, b]) == Relation::Same || !a.ty.is_function() && a.ty.erased() == b.ty.erased());
            (
                length.is_none(),
                is_slight,
                is_generated,
                lead.node != Some(node),
                Reverse(length),
                lead.decls[NEW].is_none(),
            )
        };
        let nearest = self.leads.get_or_init(|| self.find()).iter().min_by_key(rank);
        let of_lead = || self.tracer.of_declarations(self.scopes, nearest?.decls);
        if self.pair.is_edited {
            return nearest.filter(|lead| lead.node == Some(node)).and_then(|_| of_lead());
        }
        let sites = || [OLD, NEW].map(|at| self.tracer.site_of(at, self.sides[at].expr));
        let in_text = || self.tracer.in_use(self.scopes, sites(), self.pair);
        // A macro in the use comes first if the names themselves differ, or if the lead is in another operand.
        let found = match nearest {
            Some(lead) if !rank(&lead).0 && !self.is_respelled() => of_lead().or_else(in_text),
            _ => in_text().or_else(of_lead),
        };
        let found = found.or_else(|| self.tracer.moved_function(self.pair)).or_else(|| self.among_rivals(node));
        Some(
            found
                .or_else(|| self.tracer.near_use(self.scopes, sites(), self.pair))
                .unwrap_or_else(|| self.tracer.last_resort()),
        )
    }

    fn is_respelled(&self) -> bool {
        let [old, new] = self.sides.map(|side| side.term.nodes.iter().filter_map(Node::name));
        !old.eq(new)
    }

    fn find(&self) -> Vec<Lead> {
        let mut leads: Vec<Lead> = Vec::new();
        let unpaired = self.pair.nodes.len() != self.sides[NEW].term.nodes.len();
        let alone = |side: usize| {
            let nodes = (0..=self.sides[side].term.root().0).filter(move |_| unpaired);
            nodes.map(move |id| only(side, NodeId(id)))
        };
        for nodes in self.pair.nodes.iter().map(|nodes| nodes.map(Some)).chain(alone(NEW)).chain(alone(OLD)) {
            let used = [OLD, NEW].map(|at| nodes[at].map(|node| used_at(self.sides[at], node)).unwrap_or_default());
            let mut add = |decls| leads.push(Lead { node: nodes[NEW], decls });
            if let [Some(old), Some(new)] = used.each_ref().map(|it| it.first())
                && old.decl.name == new.decl.name
                && let Some(side) = self.scopes.inner([old.decl, new.decl])
            {
                add(only(side, used[side][0].decl));
            }
            for side in [NEW, OLD] {
                for overload in used[side].iter().filter(|&&it| !self.scopes.has(1 - side, it)) {
                    add(self.scopes.with_counterpart(side, overload.decl, &used[1 - side]));
                }
            }
            if leads.len() >= MAX_LEADS {
                break;
            }
        }
        leads
    }

    /// A declaration that no reading uses can still matter, as when it ties with another and both are dropped. The
    /// names in the use and in its assertions are tried first.
    fn among_rivals(&self, node: NodeId) -> Option<Cause> {
        let inside = self.pair.nodes.iter().filter(|it| self.span_within(it[NEW], node).is_some());
        let picks = inside.flat_map(|it| [OLD, NEW].map(|at| self.sides[at].expr.resolved.pick(it[at]))).flatten();
        let asserted = |pick: &'a Pick| pick.solution.iter().flat_map(|it| &it.witnesses).map(|it| it.assertion.name);
        let near = picks.flat_map(|pick| asserted(pick).chain([pick.decl.name]));
        let (far, mut seen) =
            (self.sides.iter().flat_map(|side| &side.term.nodes).filter_map(Node::name), FxHashSet::default());
        let mut names = near.chain(far).filter(|&name| seen.insert(name)).take(MAX_LEADS);
        let decls = names.find_map(|name| self.scopes.other_overload(Key::Value(name)))?;
        self.tracer.of_declarations(self.scopes, decls)
    }
}

/// The declaration that a node stands for, or those that tie there, each followed by its witnesses.
fn used_at(side: &Explainer, node: NodeId) -> Vec<Overload> {
    let tied = side.tie.iter().flat_map(|tie| &tie.sides).filter_map(|it| it.readings.get(&node).copied());
    let mut used = Vec::new();
    for reading in side.chosen(node).into_iter().chain(tied.take(MAX_LEADS)) {
        used.extend(side.overload(reading, node));
        used.extend(reading.solution.iter().flat_map(|it| &it.witnesses).map(|witness| witness.overload));
        used.extend(reading.routes.iter().flat_map(|it| it.route.conversions()));
    }
    used.extend(side.expr.resolved.routes.iter().filter(|it| it.0 == node).flat_map(|it| it.1.conversions()));
    used
}
