//! What a name may mean where the resolver chose nothing for it, as in a call that does not resolve.

use cfa_check::FullExpr;
use cfa_resolve::{Node, NodeId, Trace};
use cfa_types::{Decl, Origin};
use rustc_hash::FxHashSet;

use crate::explain::{Explainer, contest, rejection, words};
use crate::view::View;

/// Each written name or operator in an expression that has no declaration chosen, with its candidates.
pub(crate) fn unresolved_names(view: View, expr: &FullExpr) -> Vec<(NodeId, Vec<Decl>)> {
    let is_open = |&node: &NodeId| expr.source(node).focus.is_some() && expr.resolved.pick(node).is_none();
    let nodes: Vec<NodeId> = (0..expr.resolved.term.nodes.len() as u32).map(NodeId).filter(is_open).collect();
    if nodes.is_empty() {
        return Vec::new();
    }
    // Resolving it again would spend the whole budget again, and rank nothing.
    let trace = if expr.resolved.is_too_complex { Trace::default() } else { view.trace(expr) };
    let cx = &Explainer::new(view, expr, &trace);
    nodes.into_iter().map(|node| (node, possible_meanings(cx, node))).collect()
}

/// The declarations that tie, or else all that are visible under the name, best first.
pub(crate) fn possible_meanings(cx: &Explainer, chooser: NodeId) -> Vec<Decl> {
    let tied = cx.tie.as_ref().map(|tie| tie.at(chooser)).unwrap_or_default();
    if !tied.is_empty() {
        return tied.into_iter().map(|(decl, _)| decl).collect();
    }
    let mut visible: Vec<Decl> = match *cx.term.node(chooser) {
        Node::Name(name) => cx.expr.scope.overloads(name).iter().map(|it| it.decl).collect(),
        _ => Vec::new(),
    };
    // An operator's overload counts only if it was written for the types of these operands.
    let is_plausible = |decl: Decl| match decl.name.is_operator() && !decl.name.as_str().starts_with("?`") {
        true => decl.origin == Origin::Written && rejection::shares_a_type(cx, chooser, decl),
        false => !words::is_internal(decl),
    };
    visible.retain(|&decl| is_plausible(decl));
    if visible.len() == 1 {
        return visible;
    }
    // The resolver ranks no overload if an argument fails first, so the argument count orders those.
    let count = cx.arguments(chooser).len();
    visible.sort_by_key(|decl| decl.ty.signature().map_or(count, |it| it.parameters.len().abs_diff(count)));
    let ranked = contest::contenders_among(cx, chooser, |it| is_plausible(it.decl));
    let mut seen = FxHashSet::default();
    ranked.iter().map(|it| it.overload.decl).chain(visible).filter(|&decl| seen.insert(decl)).collect()
}
