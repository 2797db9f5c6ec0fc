//! Paths that take at least one user-defined conversion.

use std::fmt;
use std::sync::Arc;

use cfa_hir::Quals;
use cfa_types::scope::{Key, Lookups, Overload};
use cfa_types::{ConversionKind, Decl, Ty, TyKind};

use super::reach::{Edge, Reachable};
use super::{DeclaredArc, Follow};
use crate::budget::Budget;
use crate::policy::{Inquiry, Price};
use crate::unify::Unifier;
use crate::{Cost, TypeEnv, same_unqualified};

#[derive(PartialEq, Debug)]
pub struct Route {
    pub from: Ty,
    pub steps: Box<[RouteStep]>,
    /// A path through other user-defined conversions that is as cheap. It makes a use ambiguous.
    pub rival: Option<Box<[RouteStep]>>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct RouteStep {
    pub to: Ty,
    /// The user-defined conversion, or `None` for a run of built-in arcs.
    pub via: Option<Overload>,
}

impl Route {
    pub fn to(&self) -> Ty {
        self.steps.last().map_or(self.from, |step| step.to)
    }

    pub fn conversions(&self) -> impl Iterator<Item = Overload> {
        self.steps.iter().filter_map(|step| step.via)
    }

    /// The rival path of an ambiguous route.
    pub fn rival(&self) -> Option<Route> {
        Some(Route { from: self.from, steps: self.rival.clone()?, rival: None })
    }
}

/// Shows a route as "`inch` → `foot` → `yard`". A long route loses its middle.
impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN_AT_EACH_END: usize = 4;
        let left_out = SHOWN_AT_EACH_END..self.steps.len().saturating_sub(SHOWN_AT_EACH_END);
        write!(f, "`{}`", self.from)?;
        self.steps.iter().enumerate().try_for_each(|(at, step)| match left_out.contains(&at) && left_out.len() > 1 {
            true if at == left_out.start => write!(f, " → … {} more …", left_out.len()),
            true => Ok(()),
            false => write!(f, " → `{}`", step.to),
        })
    }
}

/// The end of a path: its last node, and perhaps a polymorphic arc from there.
#[derive(Clone, Copy)]
struct Ending {
    node: usize,
    arc: Option<DeclaredArc>,
}

/// Whether any declared arc could be the first on a path from this type.
pub(crate) fn has_conversions_from(scope: &Lookups, from: Ty) -> bool {
    [Key::conversions_from(from), Key::Conversions(None)].into_iter().any(|key| !scope.visible(key).is_empty())
}

/// The bare types at the two ends, if a conversion could lead from one to the other. Its result is a temporary.
fn ends(scope: &Lookups, from: Ty, to: Ty) -> Option<(Ty, Ty)> {
    let takes_temporary = to.referent().is_none_or(|it| it.quals().contains(Quals::CONST) && !it.is_reference());
    let is_possible = takes_temporary
        && !to.is_void()
        && !from.contents().variable
        && !to.contents().variable
        && has_conversions_from(scope, from);
    let (from, to) = (from.without_references().bare(), to.without_references().bare());
    (is_possible && !same_unqualified(scope, from, to)).then_some((from, to))
}

/// The cheapest implicit conversion that is not built in.
pub(crate) fn cheapest_route(inquiry: Inquiry, from: Ty, to: Ty) -> Option<Price> {
    let (scope, (from, to)) = (inquiry.scope, ends(inquiry.scope, from, to)?);
    let reach = Reachable::from(inquiry, from)?;
    let plain = reach.ways_to(scope, to).filter(|&(node, _)| node > 0);
    let polymorphic = reach.polymorphic.iter().filter(|edge| edge.arc.kind != ConversionKind::Explicit);
    let polymorphic = polymorphic.filter_map(|&Edge { node, arc }| {
        let arc = instance(inquiry, arc, reach.nodes[node].ty, to)?;
        Some((Ending { node, arc: Some(arc) }, reach.length_over(scope, Edge { node, arc })?))
    });
    let endings = plain.map(|(node, length)| (Ending { node, arc: None }, length)).chain(polymorphic);
    let (length, best, second) = two_shortest(endings.collect())?;
    let path = |ending: Ending, turn| reach.path(scope, ending, turn, to);
    let rival = match (second, reach.nodes_before(best.node).find(|&node| reach.nodes[node].rival.is_some())) {
        (Some(second), _) => Some(path(second, None)),
        (None, turn) => turn.map(|turn| path(best, Some(turn))),
    };
    Some(price(length, Route { from, steps: path(best, None), rival }))
}

/// The cheapest `?{explicit}` conversion directly between these two types.
pub(crate) fn explicit_route(inquiry: Inquiry, from: Ty, to: Ty) -> Option<Price> {
    let (from, to) = ends(inquiry.scope, from, to)?;
    let mut keys = vec![Key::conversions_from(from), Key::Conversions(None)];
    keys.dedup();
    let arcs = keys.into_iter().flat_map(|key| DeclaredArc::under(inquiry.scope, key));
    let arcs =
        arcs.filter(|arc| arc.kind == ConversionKind::Explicit).filter_map(|arc| instance(inquiry, arc, from, to));
    let arcs = arcs.filter(|arc| same_unqualified(inquiry.scope, arc.from, from));
    let (length, best, second) = two_shortest(arcs.map(|arc| (arc, arc.length())).collect())?;
    let path = |arc: DeclaredArc| Box::from([RouteStep { to, via: Some(arc.overload) }]);
    Some(price(length, Route { from, steps: path(best), rival: second.map(path) }))
}

fn price(length: Cost, route: Route) -> Price {
    Price { cost: length + Cost::COUNT, routes: vec![Arc::new(route)] }
}

/// The least length, a way that has it, and any other that does.
fn two_shortest<T: Copy>(ways: Vec<(T, Cost)>) -> Option<(Cost, T, Option<T>)> {
    let least = ways.iter().map(|&(_, length)| length).min()?;
    let mut shortest = ways.into_iter().filter(|&(_, length)| length == least).map(|(way, _)| way);
    Some((least, shortest.next()?, shortest.next()))
}

/// An arc with its variables bound so that it ends at `to`, if its assertions then hold.
fn instance(inquiry: Inquiry, arc: DeclaredArc, from: Ty, to: Ty) -> Option<DeclaredArc> {
    inquiry.budget.spend(1).ok()?;
    let mut env = TypeEnv::default();
    let mut unifier = Unifier::new(&mut env, inquiry.scope);
    let fits = unifier.equal(arc.to, to) && (!arc.from.contents().variable || unifier.equal(arc.from, from));
    let holds = fits && arc.needs.is_none_or(|needs| inquiry.holds(&[needs], &env).unwrap_or(false));
    holds.then(|| DeclaredArc { from: env.apply(arc.from), to, ..arc })
}

impl Reachable {
    /// The nodes on the shortest path from `last` back to the start.
    fn nodes_before(&self, last: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(last), |&node| Some(self.nodes[node].edge?.node))
    }

    /// The steps of the path to `ending`. The path enters the node `turn` by its rival edge.
    fn path(&self, scope: &Lookups, ending: Ending, turn: Option<usize>, to: Ty) -> Box<[RouteStep]> {
        let edge_to = |node: usize| if turn == Some(node) { self.nodes[node].rival } else { self.nodes[node].edge };
        let edges = std::iter::successors(edge_to(ending.node), |edge| edge_to(edge.node));
        let arcs: Vec<DeclaredArc> = ending.arc.into_iter().chain(edges.map(|edge| edge.arc)).collect();
        let (mut steps, mut here) = (Vec::with_capacity(arcs.len()), self.nodes[0].ty);
        let built_in_run =
            |from: Ty, to: Ty| (!same_unqualified(scope, from, to)).then_some(RouteStep { to, via: None });
        for arc in arcs.into_iter().rev() {
            steps.extend(built_in_run(here, arc.from));
            steps.push(RouteStep { to: arc.to, via: Some(arc.overload) });
            here = arc.to;
        }
        steps.extend(built_in_run(here, to));
        steps.into()
    }
}

/// The shortest cycle of safe chain arcs that a declaration would close. Built-in widenings are such arcs.
pub fn cycle_closed_by(decl: Decl, scope: &Lookups) -> Option<Route> {
    let new = DeclaredArc::of(scope.db, Overload::new(decl)).filter(DeclaredArc::is_safe_chain)?;
    // No built-in arc leads to an aggregate. This spares a chain that is declared from its end a search for each link.
    let declared = DeclaredArc::under(scope, Key::Value(decl.name)).into_iter();
    if matches!(new.from.kind(), TyKind::Aggregate(..)) && declared.chain([new]).all(|arc| arc.to != new.from) {
        return None;
    }
    let follow = Follow::Only(ConversionKind::Safe);
    let chained = |arc: DeclaredArc| arc.is_safe_chain().then_some(DeclaredArc { follow, ..arc });
    let reach = Reachable::explore(scope, &Budget::new(scope.db), new.to, follow, chained).ok()?;
    let (node, _) = reach.ways_to(scope, new.from).min_by_key(|&(_, length)| length)?;
    let back = reach.path(scope, Ending { node, arc: None }, None, new.from);
    let steps = std::iter::once(RouteStep { to: new.to, via: Some(new.overload) }).chain(back).collect();
    Some(Route { from: new.from, steps, rival: None })
}
