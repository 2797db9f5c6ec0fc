//! Why the conversions that a program declares do not lead from one type to another.

use cfa_base::Rules;
use cfa_resolve::{DeclaredArc, Follow, Path, conversion_path};
use cfa_types::scope::{Key, lifecycle_object};
use cfa_types::{ConversionKind, Lifecycle, Ty};

use super::Explainer;

/// How many declared arcs are tried as the place where a path breaks off.
const MAX_ARCS: usize = 32;

/// Whether any conversion is declared and in force.
pub(crate) fn may_convert(cx: &Explainer) -> bool {
    let is_declared = |kind: ConversionKind| cx.expr.scope.newest(Key::Value(kind.function())).is_some();
    cx.expr.scope.rules() == Rules::Proposal && ConversionKind::ALL.into_iter().any(is_declared)
}

/// The cheapest path between two types, if it takes at least one user-defined conversion.
fn declared_path(cx: &Explainer, from: Ty, to: Ty) -> Option<Path> {
    cheapest_path(cx, from, to).filter(|path| path.route.conversions().next().is_some())
}

fn cheapest_path(cx: &Explainer, from: Ty, to: Ty) -> Option<Path> {
    let is_possible = may_convert(cx) && !from.is_unknown() && !to.contents().variable;
    if is_possible { conversion_path(&cx.lookups(), from, to) } else { None }
}

/// Says why a declared conversion does not apply, worded to follow "`a` does not convert to `b`".
pub(crate) fn near_conversion(cx: &Explainer, from: Ty, target: Ty) -> Option<String> {
    if cx.expr.scope.rules() != Rules::Proposal {
        return None;
    }
    let (from, to) = (from.bare(), target.without_references().bare());
    match declared_path(cx, from, to) {
        Some(path) if path.needs_cast => Some(" without a cast, since its conversion is `?{explicit}`".to_owned()),
        Some(_) => target
            .is_reference()
            .then(|| ": a conversion gives a temporary, which needs a `const` reference".to_owned()),
        None => broken_path(cx, from, to).or_else(|| constructor_from(cx, from, to)),
    }
}

/// The type to cast to, where an explicit conversion or two paths in a row would do.
pub(crate) fn helpful_cast(cx: &Explainer, from: Ty, to: Ty) -> Option<Ty> {
    match declared_path(cx, from, to) {
        Some(path) => path.needs_cast.then_some(to),
        None => break_between(cx, from, to).map(|(arc, _)| arc.to),
    }
}

fn broken_path(cx: &Explainer, from: Ty, to: Ty) -> Option<String> {
    let (arc, Path { route, .. }) = break_between(cx, from, to)?;
    Some(match arc.follow {
        Follow::Only(kind) => format!(": after {route}, only a conversion that is {} may follow", kind.name()),
        _ => format!(": {route} ends a path, since its last step is not declared with the chain idiom"),
    })
}

/// Finds an arc where a path from `from` must stop although another leads on to `to`, and the path up to it.
fn break_between(cx: &Explainer, from: Ty, to: Ty) -> Option<(DeclaredArc, Path)> {
    let scope = &cx.lookups();
    let declared =
        [ConversionKind::Safe, ConversionKind::Unsafe].map(|kind| scope.visible(Key::Value(kind.function())));
    let arcs = declared.iter().flat_map(|all| all.iter()).filter_map(|&it| DeclaredArc::in_force(it, scope));
    let mut arcs: Vec<DeclaredArc> = arcs.filter(|arc| !arc.is_polymorphic && arc.to != from).collect();
    arcs.sort_by_key(|arc| (arc.follow != Follow::Nothing, arc.from != from));
    let implicit = |from, to| cheapest_path(cx, from, to).filter(|path| !path.needs_cast);
    arcs.into_iter().take(MAX_ARCS).find_map(|arc| {
        let first =
            implicit(from, arc.to).filter(|it| it.route.steps.last().is_some_and(|it| it.via == Some(arc.overload)))?;
        implicit(arc.to, to).map(|_| (arc, first))
    })
}

fn constructor_from(cx: &Explainer, from: Ty, to: Ty) -> Option<String> {
    let constructors = cx.lookups().visible(Key::Lifecycle(lifecycle_object(to)));
    let mut written = constructors
        .iter()
        .map(|it| it.decl)
        .filter(|it| it.name == Lifecycle::Constructor.name() && !it.is_overridable());
    let converts = written.any(|decl| decl.ty.signature().and_then(DeclaredArc::ends) == Some((from, to)));
    converts.then(|| ": its constructor converts only in an initializer".to_owned())
}
