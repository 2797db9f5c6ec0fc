//! Finds every type that conversions can reach from one type, by Dijkstra's search.
//!
//! A node is the end of a declared arc. A polymorphic arc can only end a path, and where it leads depends on what is
//! wanted, so it is noted beside the node that it leaves and tried later.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cfa_types::scope::{Environment, Key, Lookups};
use cfa_types::{ConversionKind, Ty, TyKind};
use rustc_hash::FxHashMap;
use salsa::Database;
use smallvec::SmallVec;

use super::{DeclaredArc, Follow};
use crate::budget::{Budget, Exhausted, Work};
use crate::conversion::{Manner, built_in_cost};
use crate::policy::Inquiry;
use crate::{Cost, CostPart, Value, same_unqualified};

/// A step from `node`: a run of built-in arcs to the source of `arc`, if that is another type, and then `arc`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Edge {
    pub node: usize,
    pub arc: DeclaredArc,
}

#[derive(PartialEq)]
pub(super) struct GraphNode {
    pub ty: Ty,
    pub follow: Follow,
    pub length: Cost,
    /// The last edge of the shortest path to this node, or `None` for the start.
    pub edge: Option<Edge>,
    /// The last edge of another path that is equally short.
    pub rival: Option<Edge>,
}

#[derive(Default, PartialEq)]
pub(super) struct Reachable {
    /// The reached nodes, with the start first.
    pub nodes: Vec<GraphNode>,
    /// The nodes of each aggregate type. The other nodes, which built-in arcs may leave, are under `None`.
    by_aggregate: FxHashMap<Option<Ty>, SmallVec<[usize; 1]>>,
    pub polymorphic: Vec<Edge>,
}

fn aggregate(ty: Ty) -> Option<Ty> {
    matches!(ty.kind(), TyKind::Aggregate(..)).then_some(ty)
}

/// The length of the built-in path between two types, if it may come next.
pub(super) fn built_in_run(scope: &Lookups, from: Ty, to: Ty, follow: Follow) -> Option<Cost> {
    if same_unqualified(scope, from, to) {
        return Some(Cost::ZERO);
    }
    let length = built_in_cost(scope, Value::rvalue(from), to, Manner::Implicit)?.in_arcs();
    let kind = if length.part(CostPart::Unsafe) > 0 { ConversionKind::Unsafe } else { ConversionKind::Safe };
    follow.allows(kind).then_some(length)
}

impl Reachable {
    /// Searches the graph from `start`. `view` may leave an arc out, or change what can follow it.
    pub fn explore(
        scope: &Lookups,
        budget: &Budget,
        start: Ty,
        follow: Follow,
        view: impl Fn(DeclaredArc) -> Option<DeclaredArc>,
    ) -> Result<Reachable, Exhausted> {
        let arcs = |key| DeclaredArc::under(scope, key).into_iter().filter_map(&view);
        let from_others: Vec<DeclaredArc> = arcs(Key::Conversions(None)).collect();
        let from_any: Vec<DeclaredArc> = from_others.iter().copied().filter(|arc| arc.from.param().is_some()).collect();
        let mut reach = Reachable::default();
        let mut known = FxHashMap::from_iter([((start, follow), 0)]);
        reach.nodes.push(GraphNode { ty: start, follow, length: Cost::ZERO, edge: None, rival: None });
        let mut pending = BinaryHeap::from([Reverse((Cost::ZERO, 0))]);
        while let Some(Reverse((length, node))) = pending.pop() {
            let GraphNode { ty, follow, length: shortest, .. } = reach.nodes[node];
            if shortest < length {
                continue;
            }
            reach.by_aggregate.entry(aggregate(ty)).or_default().push(node);
            let (own, shared) = match aggregate(ty) {
                _ if follow == Follow::Nothing => continue,
                Some(_) => (Some(arcs(Key::conversions_from(ty))), &from_any),
                None => (None, &from_others),
            };
            for arc in own.into_iter().flatten().chain(shared.iter().copied()) {
                budget.spend(1)?;
                let edge = Edge { node, arc };
                if arc.is_polymorphic {
                    reach.polymorphic.push(edge);
                } else if let Some(length) = reach.length_over(scope, edge) {
                    let end = *known.entry((arc.to, arc.follow)).or_insert(reach.nodes.len());
                    if reach.arrive(end, edge, length) {
                        pending.push(Reverse((length, end)));
                    }
                }
            }
        }
        Ok(reach)
    }

    /// The length of the whole path that ends with this edge, if the edge may be taken.
    pub fn length_over(&self, scope: &Lookups, Edge { node, arc }: Edge) -> Option<Cost> {
        let GraphNode { ty, follow, length, .. } = self.nodes[node];
        let built_in_run = built_in_run(scope, ty, arc.from, follow)?;
        // An unsafe run is itself the unsafe conversion that was asked for.
        let follow = if built_in_run.part(CostPart::Unsafe) > 0 { Follow::Anything } else { follow };
        follow.allows(arc.kind).then(|| length + built_in_run + arc.length())
    }

    /// Records a path to the node `end`, and returns whether it is the shortest so far.
    fn arrive(&mut self, end: usize, edge: Edge, length: Cost) -> bool {
        let new = GraphNode { ty: edge.arc.to, follow: edge.arc.follow, length, edge: Some(edge), rival: None };
        match self.nodes.get_mut(end) {
            None => self.nodes.push(new),
            Some(old) if length < old.length => *old = new,
            Some(old) => {
                old.rival = old.rival.or((length == old.length).then_some(edge));
                return false;
            }
        }
        true
    }

    /// The nodes that have type `to` or reach it by built-in arcs, each with the length of the whole path.
    pub fn ways_to<'a>(&'a self, scope: &'a Lookups, to: Ty) -> impl Iterator<Item = (usize, Cost)> + 'a {
        self.by_aggregate.get(&aggregate(to)).into_iter().flatten().filter_map(move |&at| {
            let node = &self.nodes[at];
            Some((at, node.length + built_in_run(scope, node.ty, to, node.follow)?))
        })
    }
}

/// The part of the conversion graph that one type reaches. A call asks about the same argument for every overload.
#[salsa::tracked]
fn conversions_from<'db>(db: &'db dyn Database, environment: Environment<'db>, start: Ty) -> (Option<Reachable>, Work) {
    let _span = tracing::trace_span!("conversions_from", %start).entered();
    let budget = Budget::new(db);
    (Reachable::explore(&environment.lookups(db), &budget, start, Follow::Anything, Some).ok(), budget.work())
}

impl Reachable {
    /// The part of the graph that `start` reaches, or `None` if the steps are spent.
    pub fn from<'a>(inquiry: Inquiry<'a>, start: Ty) -> Option<&'a Reachable> {
        let (reach, work) = conversions_from(inquiry.scope.db, inquiry.scope.environment, start);
        inquiry.budget.charge(*work).ok().and(reach.as_ref())
    }
}
