//! Every place that a path from one type can get to, by Dijkstra's search.
//!
//! A stop is the end of a declared arc. A polymorphic arc can only end a path, and where it leads depends on what is
//! wanted, so it is noted beside the stop that it leaves and tried later.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use salsa::Database;
use smallvec::SmallVec;

use super::{DeclaredArc, Follow};
use crate::decl::ConversionKind;
use crate::resolve::budget::{Budget, Exhausted, Work};
use crate::resolve::conversion::{Manner, built_in_cost};
use crate::resolve::policy::Inquiry;
use crate::resolve::{Cost, CostPart, Value, same_unqualified};
use crate::scope::{Environment, Key, Lookups};
use crate::types::{Ty, TyKind};

/// From a stop: a built-in leg to the arc's source, if that is another type, and then the arc.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Hop {
    pub stop: usize,
    pub arc: DeclaredArc,
}

#[derive(PartialEq)]
pub(super) struct Stop {
    pub ty: Ty,
    pub follow: Follow,
    pub length: Cost,
    /// `None` for the start.
    pub hop: Option<Hop>,
    /// Another way here that is as short.
    pub rival: Option<Hop>,
}

#[derive(Default, PartialEq)]
pub(super) struct Reach {
    /// The start is first.
    pub stops: Vec<Stop>,
    /// Under `None` are those that built-in arcs may leave.
    by_aggregate: FxHashMap<Option<Ty>, SmallVec<[usize; 1]>>,
    pub polymorphic: Vec<Hop>,
}

fn aggregate(ty: Ty) -> Option<Ty> {
    matches!(ty.kind(), TyKind::Aggregate(..)).then_some(ty)
}

/// The length of the built-in path between two types, if it may come next.
pub(super) fn leg(scope: &Lookups, from: Ty, to: Ty, follow: Follow) -> Option<Cost> {
    if same_unqualified(scope, from, to) {
        return Some(Cost::ZERO);
    }
    let length = built_in_cost(scope, Value::rvalue(from), to, Manner::Implicit)?.in_arcs();
    let kind = if length.part(CostPart::Unsafe) > 0 { ConversionKind::Unsafe } else { ConversionKind::Safe };
    follow.allows(kind).then_some(length)
}

impl Reach {
    /// `view` may leave an arc out, or change what can follow it.
    pub fn explore(
        scope: &Lookups,
        budget: &Budget,
        start: Ty,
        follow: Follow,
        view: impl Fn(DeclaredArc) -> Option<DeclaredArc>,
    ) -> Result<Reach, Exhausted> {
        let arcs = |key| DeclaredArc::under(scope, key).into_iter().filter_map(&view);
        let from_others: Vec<DeclaredArc> = arcs(Key::Conversions(None)).collect();
        let from_any: Vec<DeclaredArc> = from_others.iter().copied().filter(|arc| arc.from.param().is_some()).collect();
        let mut reach = Reach::default();
        let mut known = FxHashMap::from_iter([((start, follow), 0)]);
        reach.stops.push(Stop { ty: start, follow, length: Cost::ZERO, hop: None, rival: None });
        let mut pending = BinaryHeap::from([Reverse((Cost::ZERO, 0))]);
        while let Some(Reverse((length, stop))) = pending.pop() {
            let Stop { ty, follow, length: shortest, .. } = reach.stops[stop];
            if shortest < length {
                continue;
            }
            reach.by_aggregate.entry(aggregate(ty)).or_default().push(stop);
            let (own, shared) = match aggregate(ty) {
                _ if follow == Follow::Nothing => continue,
                Some(_) => (Some(arcs(Key::conversions_from(ty))), &from_any),
                None => (None, &from_others),
            };
            for arc in own.into_iter().flatten().chain(shared.iter().copied()) {
                budget.spend(1)?;
                let hop = Hop { stop, arc };
                if arc.is_polymorphic {
                    reach.polymorphic.push(hop);
                } else if let Some(length) = reach.length_over(scope, hop) {
                    let end = *known.entry((arc.to, arc.follow)).or_insert(reach.stops.len());
                    if reach.arrive(end, hop, length) {
                        pending.push(Reverse((length, end)));
                    }
                }
            }
        }
        Ok(reach)
    }

    /// The length of the whole path that ends with this hop, if the hop may be taken.
    pub fn length_over(&self, scope: &Lookups, Hop { stop, arc }: Hop) -> Option<Cost> {
        let Stop { ty, follow, length, .. } = self.stops[stop];
        let leg = leg(scope, ty, arc.from, follow)?;
        // An unsafe leg is itself the unsafe conversion that was asked for.
        let follow = if leg.part(CostPart::Unsafe) > 0 { Follow::Anything } else { follow };
        follow.allows(arc.kind).then(|| length + leg + arc.length())
    }

    /// Returns whether this is the shortest way there so far.
    fn arrive(&mut self, end: usize, hop: Hop, length: Cost) -> bool {
        let new = Stop { ty: hop.arc.to, follow: hop.arc.follow, length, hop: Some(hop), rival: None };
        match self.stops.get_mut(end) {
            None => self.stops.push(new),
            Some(old) if length < old.length => *old = new,
            Some(old) => {
                old.rival = old.rival.or((length == old.length).then_some(hop));
                return false;
            }
        }
        true
    }

    /// The stops from which nothing or a built-in leg leads to a type, each with the length of the whole path.
    pub fn ways_to<'a>(&'a self, scope: &'a Lookups, to: Ty) -> impl Iterator<Item = (usize, Cost)> + 'a {
        self.by_aggregate.get(&aggregate(to)).into_iter().flatten().filter_map(move |&at| {
            let stop = &self.stops[at];
            Some((at, stop.length + leg(scope, stop.ty, to, stop.follow)?))
        })
    }
}

/// The part of the conversion graph that one type reaches. A call asks about the same argument for every overload.
#[salsa::tracked]
fn conversions_from<'db>(db: &'db dyn Database, environment: Environment<'db>, start: Ty) -> (Option<Reach>, Work) {
    let _span = tracing::trace_span!("conversions_from", %start).entered();
    let budget = Budget::new(db);
    (Reach::explore(&environment.lookups(db), &budget, start, Follow::Anything, Some).ok(), budget.work())
}

impl Reach {
    /// `None` if the steps are spent.
    pub fn from<'a>(inquiry: Inquiry<'a>, start: Ty) -> Option<&'a Reach> {
        let (reach, work) = conversions_from(inquiry.scope.db, inquiry.scope.environment, start);
        inquiry.budget.charge(*work).ok().and(reach.as_ref())
    }
}
