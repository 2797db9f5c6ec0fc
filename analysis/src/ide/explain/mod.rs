//! Reads a recorded resolution back in the user's terms. Hovers, accounts, errors, warnings and fixes all start from
//! a [`Study`], so none of them can disagree with the verdict.

mod choice;
mod contest;
mod conversions;
mod dead_end;
mod defeat;
mod rejection;
mod tie;
mod tree;
pub(super) mod words;

use std::cell::Cell;

use cfa_syntax::{Symbol, TextRange};
use rustc_hash::FxHashMap;

pub(super) use self::contest::{Contender, Outcome};
pub(super) use self::dead_end::{Shortfall, is_catch_all};
pub(super) use self::defeat::deciding_part;
pub(super) use self::tie::{Side, Tie};
pub(super) use self::tree::constructor;
use super::view::View;
use super::{CostParts, Declared, Related};
use crate::check::Site;
use crate::decl::Decl;
use crate::hir::Span;
use crate::resolve::{Cost, Fate, Node, NodeId, Reading, Rejected, Term, Trace};
use crate::scope::{Lookups, Overload};
use crate::types::Ty;

const MAX_TOKENS_OF_TEXT: u32 = 200;

/// One full expression with its trace. A *chooser* is a node that stands for one overload among several: a name, a
/// member or an operator.
pub(super) struct Study<'a> {
    pub view: View<'a>,
    pub site: &'a Site<'a>,
    pub trace: &'a Trace,
    pub term: &'a Term,
    /// By chooser: its part of the verdict.
    chosen: FxHashMap<NodeId, &'a Reading>,
    /// By callee.
    calls: FxHashMap<NodeId, NodeId>,
    /// By chooser.
    fates: FxHashMap<NodeId, Vec<(&'a Reading, &'a Fate)>>,
    /// By call, in runs.
    rejections: FxHashMap<NodeId, Vec<&'a [Rejected]>>,
    pub tie: Option<Tie<'a>>,
    tried_nodes: Cell<usize>,
}

impl<'a> Study<'a> {
    pub fn new(view: View<'a>, site: &'a Site<'a>, trace: &'a Trace) -> Study<'a> {
        let term = &site.resolved.term;
        let calls = term.nodes.iter().zip(0..).filter_map(|(node, id)| match node {
            Node::Call { callee, .. } => Some((*callee, NodeId(id))),
            _ => None,
        });
        let tie = Tie::of_failure(trace);
        let mut chosen = FxHashMap::default();
        for reading in trace.roots(term).into_iter().flat_map(|root| trace.readings.descendants(root)) {
            if let Some(choice) = trace.choice(term, reading) {
                chosen.entry(choice.node).or_insert(reading);
            }
        }
        // The sides of a tie may agree on a declaration and yet bind its type variables differently.
        let agreed = tie.iter().flat_map(|tie| tie.sides.first()).flat_map(|side| &side.readings);
        agreed.for_each(|(&chooser, &reading)| _ = chosen.entry(chooser).or_insert(reading));
        chosen.retain(|chooser, _| tie.as_ref().is_none_or(|tie| !tie.choosers.contains(chooser)));
        let mut fates: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, fate) in &trace.record.fates {
            let reading = &trace.readings[*id];
            if let Some(choice) = trace.choice(term, reading) {
                fates.entry(choice.node).or_default().push((reading, fate));
            }
        }
        let mut rejections: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for run in trace.record.rejections.chunk_by(|first, second| first.0 == second.0) {
            rejections.entry(run[0].0).or_default().push(run);
        }
        Study {
            view,
            site,
            trace,
            term,
            chosen,
            calls: calls.collect(),
            fates,
            rejections,
            tie,
            tried_nodes: Cell::new(0),
        }
    }

    pub fn lookups(&self) -> Lookups<'a> {
        self.site.expression.lookups(self.view.db)
    }

    pub fn chosen(&self, chooser: NodeId) -> Option<&'a Reading> {
        self.chosen.get(&chooser).copied()
    }

    /// The declaration that a reading gives to a chooser of its own.
    pub fn overload(&self, reading: &Reading, chooser: NodeId) -> Option<Overload> {
        self.trace.choice(self.term, reading).filter(|choice| choice.node == chooser).map(|choice| choice.overload)
    }

    /// The call that a chooser is the callee of, or else the chooser itself.
    pub fn expression(&self, chooser: NodeId) -> NodeId {
        self.calls.get(&chooser).copied().unwrap_or(chooser)
    }

    pub fn arguments(&self, chooser: NodeId) -> &'a [NodeId] {
        match self.term.node(self.expression(chooser)) {
            Node::Call { arguments, .. } => arguments,
            _ => &[],
        }
    }

    pub fn name(&self, chooser: NodeId) -> Option<Symbol> {
        match self.term.node(chooser) {
            Node::Name(name) | Node::Enumerator(_, name) | Node::Member(_, name) => Some(*name),
            _ => None,
        }
    }

    /// Whether the user wrote it. The language adds calls of its own, as for a condition or `return`.
    pub fn is_written(&self, chooser: NodeId) -> bool {
        self.site.source(chooser).focus.is_some()
    }

    /// The types that a node can have, cheapest first.
    pub fn types(&self, node: NodeId) -> Vec<Ty> {
        let mut readings = Vec::from_iter(self.survivors(node));
        readings.sort_by_key(|reading| reading.cost);
        readings.into_iter().map(|reading| reading.value.ty).collect()
    }

    /// The first of those.
    pub fn ty(&self, node: NodeId) -> Ty {
        self.survivors(node).min_by_key(|reading| reading.cost).map_or(Ty::unknown(), |reading| reading.value.ty)
    }

    fn survivors(&self, node: NodeId) -> impl Iterator<Item = &'a Reading> {
        self.trace.survivors.get(node.index()).into_iter().flatten().map(|&id| &self.trace.readings[id])
    }

    /// As written or, for a part of what a macro expands to, as expanded.
    pub fn text(&self, node: NodeId) -> String {
        self.text_of(self.site.source(node).span)
    }

    /// Of a long text, only the ends. Otherwise the accounts of a chain would grow with the square of its length.
    pub fn abridged(&self, node: NodeId) -> String {
        let Span { start, end } = self.site.source(node).span;
        if end.saturating_sub(start) <= MAX_TOKENS_OF_TEXT {
            return self.text_of(Span { start, end });
        }
        let kept = MAX_TOKENS_OF_TEXT / 2;
        format!(
            "{} … {}",
            self.text_of(Span { start, end: start + kept }),
            self.text_of(Span { start: end - kept, end })
        )
    }

    fn text_of(&self, span: Span) -> String {
        let unit = self.view.unit;
        let start = unit.lowered.starts.get(self.site.item as usize).copied().unwrap_or(0);
        let tokens = start + span.start..start + span.end;
        let is_part = unit
            .source
            .call_of(tokens.start)
            .is_some_and(|call| tokens.end <= call.tokens.end && call.tokens != tokens);
        if is_part { unit.source.spelling(tokens) } else { self.view.text(self.site.item, span) }
    }

    /// Its text in backquotes, short enough for a sentence.
    pub fn quote(&self, node: NodeId) -> String {
        words::excerpt(&self.abridged(node))
    }

    /// Whether a cast can stand before it with no parentheses: a name, a literal, or a call by name.
    pub fn is_primary(&self, node: NodeId) -> bool {
        let source = self.site.source(node);
        match self.term.node(node) {
            Node::Name(_) | Node::Enumerator(..) | Node::Fixed(_) | Node::Member(..) | Node::Element(..) => true,
            Node::Cast(..) | Node::Address(_) | Node::Tuple(_) => true,
            Node::Call { callee, arguments } => {
                let is_indexing = self.name(*callee) == Some(cfa_syntax::sym!("?[?]"));
                arguments.len() < 2 || is_indexing || self.site.source(*callee).span.start == source.span.start
            }
            _ => false,
        }
    }

    pub fn range(&self, node: NodeId) -> Option<TextRange> {
        self.view.range(self.site.item, self.site.source(node).span)
    }

    /// Of its name or operator.
    pub fn focus(&self, node: NodeId) -> Option<TextRange> {
        self.view.range(self.site.item, self.site.source(node).focus?)
    }

    pub fn cost_parts(&self, cost: Cost) -> CostParts {
        CostParts::of(cost, self.site.scope.rules())
    }

    pub fn declared(&self, decl: Decl) -> Declared {
        self.view.declared(&self.site.scope, decl)
    }

    /// A link to a declaration. `None` if it is written nowhere.
    pub fn related(&self, decl: Decl, message: impl Into<String>) -> Option<Related> {
        let site = self.view.declaration_site(&self.site.scope, decl)?;
        Some(Related { site, message: message.into() })
    }

    pub fn is_in_this_file(&self, decl: Decl) -> bool {
        self.site.scope.places(decl).any(|place| place.part == crate::decl::Part::Main)
    }
}
