//! What a name may mean where the resolver chose nothing for it, as in a call that does not resolve.

use rustc_hash::FxHashSet;

use crate::check::Site;
use crate::decl::{Decl, Origin};
use crate::ide::explain::{Study, words};
use crate::ide::view::View;
use crate::resolve::{Node, NodeId, Trace};

impl View<'_> {
    /// Each written name or operator in an expression that has no declaration chosen, with its candidates.
    pub(super) fn unresolved_names(self, site: &Site) -> Vec<(NodeId, Vec<Decl>)> {
        let is_open = |&node: &NodeId| site.source(node).focus.is_some() && site.resolved.pick(node).is_none();
        let nodes: Vec<NodeId> = (0..site.resolved.term.nodes.len() as u32).map(NodeId).filter(is_open).collect();
        if nodes.is_empty() {
            return Vec::new();
        }
        // Resolving it again would spend the whole budget again, and rank nothing.
        let trace = if site.resolved.is_too_complex { Trace::default() } else { self.trace(site) };
        let study = Study::new(self, site, &trace);
        nodes.into_iter().map(|node| (node, study.possible_meanings(node))).collect()
    }
}

impl Study<'_> {
    /// The declarations that tie, or else all that are visible under the name, best first.
    pub(in crate::ide) fn possible_meanings(&self, chooser: NodeId) -> Vec<Decl> {
        let tied = self.tie.as_ref().map(|tie| tie.at(chooser)).unwrap_or_default();
        if !tied.is_empty() {
            return tied.into_iter().map(|(decl, _)| decl).collect();
        }
        let mut visible: Vec<Decl> = match *self.term.node(chooser) {
            Node::Name(name) => self.site.scope.overloads(name).iter().map(|it| it.decl).collect(),
            _ => Vec::new(),
        };
        // Of an operator's many overloads, only those count that were written for these operands.
        let is_plausible = |decl: Decl| match decl.name.is_operator() && !decl.name.as_str().starts_with("?`") {
            true => decl.origin == Origin::Written && self.shares_a_type(chooser, decl),
            false => !words::is_internal(decl),
        };
        visible.retain(|&decl| is_plausible(decl));
        if visible.len() == 1 {
            return visible;
        }
        // The resolver ranks none if an argument fails first.
        let count = self.arguments(chooser).len();
        visible.sort_by_key(|decl| decl.ty.signature().map_or(count, |it| it.parameters.len().abs_diff(count)));
        let ranked = self.contenders_among(chooser, |it| is_plausible(it.decl));
        let mut seen = FxHashSet::default();
        ranked.iter().map(|it| it.overload.decl).chain(visible).filter(|&decl| seen.insert(decl)).collect()
    }
}
