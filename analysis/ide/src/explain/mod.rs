//! Reads a recorded resolution back in the user's terms. Hovers, accounts, errors, warnings and fixes all start from
//! an [`Explainer`], so none of them can disagree with the verdict.

pub(crate) mod choice;
pub(crate) mod contest;
pub(crate) mod conversions;
mod dead_end;
mod defeat;
pub(crate) mod rejection;
mod source;
mod tie;
pub(crate) mod tree;
pub(crate) mod words;

use std::cell::Cell;

use cfa_check::FullExpr;
use cfa_resolve::{Cost, Fate, Node, NodeId, Reading, Rejected, Term, Trace};
use cfa_syntax::Symbol;
use cfa_types::scope::{Lookups, Overload};
use cfa_types::{Decl, Ty};
use rustc_hash::FxHashMap;

pub(crate) use self::contest::{Contender, Outcome};
pub(crate) use self::dead_end::{Shortfall, is_catch_all};
pub(crate) use self::defeat::deciding_part;
use self::source::ExprSource;
pub(crate) use self::tie::{Side, Tie};
pub(crate) use self::tree::constructor;
use crate::view::View;
use crate::{CostParts, Declared, Related};

/// One full expression with its trace. A *chooser* is a node that stands for one overload among several: a name, a
/// member or an operator.
pub(crate) struct Explainer<'a> {
    pub view: View<'a>,
    pub expr: &'a FullExpr<'a>,
    pub source: ExprSource<'a>,
    pub trace: &'a Trace,
    pub term: &'a Term,
    /// The reading that the verdict gives each chooser.
    chosen: FxHashMap<NodeId, &'a Reading>,
    /// The call that each callee belongs to.
    calls: FxHashMap<NodeId, NodeId>,
    /// Each chooser's readings, with what became of them.
    fates: FxHashMap<NodeId, Vec<(&'a Reading, &'a Fate)>>,
    /// The overloads that each call rejected, as slices of the trace's record.
    rejections: FxHashMap<NodeId, Vec<&'a [Rejected]>>,
    pub tie: Option<Tie<'a>>,
    tried_nodes: Cell<usize>,
}

impl<'a> Explainer<'a> {
    pub fn new(view: View<'a>, expr: &'a FullExpr<'a>, trace: &'a Trace) -> Explainer<'a> {
        let term = &expr.resolved.term;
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
        Explainer {
            view,
            expr,
            source: ExprSource { view, expr },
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
        self.expr.expression.lookups(self.view.db)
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

    /// The chooser of a call or of `object{ arguments }`.
    pub fn callee(&self, node: NodeId) -> Option<NodeId> {
        match *self.term.node(node) {
            Node::Call { callee, .. } => Some(callee),
            Node::Construct(call) => self.callee(call),
            _ => None,
        }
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

    /// Whether the user wrote this chooser. The language adds calls of its own, as for a condition or `return`.
    pub fn is_written(&self, chooser: NodeId) -> bool {
        self.expr.source(chooser).focus.is_some()
    }

    /// The types that a node can have, cheapest first.
    pub fn types(&self, node: NodeId) -> Vec<Ty> {
        let mut readings = Vec::from_iter(self.survivors(node));
        readings.sort_by_key(|reading| reading.cost);
        readings.into_iter().map(|reading| reading.value.ty).collect()
    }

    /// The type of a node's cheapest reading.
    pub fn ty(&self, node: NodeId) -> Ty {
        self.survivors(node).min_by_key(|reading| reading.cost).map_or(Ty::unknown(), |reading| reading.value.ty)
    }

    fn survivors(&self, node: NodeId) -> impl Iterator<Item = &'a Reading> {
        self.trace.survivors.get(node.index()).into_iter().flatten().map(|&id| &self.trace.readings[id])
    }

    pub fn cost_parts(&self, cost: Cost) -> CostParts {
        CostParts::of(cost, self.expr.scope.rules())
    }

    pub fn declared(&self, decl: Decl) -> Declared {
        self.view.declared(&self.expr.scope, decl)
    }

    /// A link to a declaration, or `None` if it has no source text.
    pub fn related(&self, decl: Decl, message: impl Into<String>) -> Option<Related> {
        let site = self.view.declaration_site(&self.expr.scope, decl)?;
        Some(Related { site, message: message.into() })
    }

    pub fn is_in_this_file(&self, decl: Decl) -> bool {
        self.expr.scope.places(decl).any(|place| place.part == cfa_hir::Part::Main)
    }
}
