//! The graph as it is shown to a user: arc by arc, the built-in ones too.

use cfa_hir::Basic;
use cfa_types::scope::Lookups;
use cfa_types::{Ty, TyKind};

use super::widening::{arcs, path};
use super::{Route, RouteStep};
use crate::budget::Budget;
use crate::conversion::{Manner, built_in_cost};
use crate::policy::{Inquiry, policy};
use crate::{Cost, CostPart, TypeEnv, Value, same_unqualified};

/// The safe arcs among the arithmetic types and from `0` and `1`, each with the cost of converting along it.
pub fn built_in_arcs(scope: &Lookups) -> Vec<(Ty, Ty, Cost)> {
    let literals = [(Ty::zero(), Ty::int()), (Ty::one(), Ty::int())];
    let priced = |(from, to)| {
        let cost = built_in_cost(scope, Value::rvalue(from), to, Manner::Implicit)?;
        Some((from, to, policy(scope.rules()).restate(cost)))
    };
    literals
        .into_iter()
        .chain(arcs().map(|(from, to, _)| (Ty::basic(from), Ty::basic(to))))
        .filter_map(priced)
        .collect()
}

pub struct Path {
    /// The route, with one step for each arc.
    pub route: Route,
    pub cost: Cost,
    pub needs_cast: bool,
}

/// The path of the implicit conversion between two types, or else of the cast.
pub fn conversion_path(scope: &Lookups, from: Ty, to: Ty) -> Option<Path> {
    let budget = Budget::new(scope.db);
    let inquiry = Inquiry::new(scope, &budget);
    let convert = |manner| inquiry.convert(Value::rvalue(from), to, manner);
    let implicit = convert(Manner::Implicit).filter(|_| inquiry.admits(&mut TypeEnv::default(), to, from));
    let (needs_cast, price) = (implicit.is_none(), implicit.or_else(|| convert(Manner::Cast))?);
    let direct = (!same_unqualified(scope, from, to)).then_some(RouteStep { to, via: None });
    let route = match &price.routes[..] {
        [route] if from.as_tuple().is_none() => {
            let rival = route.rival.as_ref().map(|rival| spelled_out(from, rival));
            Route { from, steps: spelled_out(from, &route.steps), rival }
        }
        _ if price.cost.part(CostPart::Unsafe) > 0 => Route { from, steps: direct.into_iter().collect(), rival: None },
        _ => Route { from, steps: spelled_out(from, direct.as_slice()), rival: None },
    };
    Some(Path { route, cost: price.cost, needs_cast })
}

/// Splits each run of widenings into its single arcs.
fn spelled_out(from: Ty, steps: &[RouteStep]) -> Box<[RouteStep]> {
    let sources = std::iter::once(from).chain(steps.iter().map(|step| step.to));
    let widenings = |source: Ty, step: RouteStep| {
        let is_literal = matches!(source.kind(), TyKind::Zero | TyKind::One);
        let start = if is_literal { Basic::Int } else { source.as_basic()? };
        let types = path(start, step.to.as_basic().filter(|_| step.via.is_none())?)?;
        Some(
            types
                .into_iter()
                .skip(usize::from(!is_literal))
                .map(|it| RouteStep { to: Ty::basic(it), via: None })
                .collect(),
        )
    };
    sources.zip(steps).flat_map(|(source, &step)| widenings(source, step).unwrap_or_else(|| vec![step])).collect()
}
