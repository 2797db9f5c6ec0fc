//! One way to understand an expression.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use cfa_types::scope::Overload;
use cfa_types::{Ty, TyKind};
use smallvec::SmallVec;

use crate::policy::Price;
use crate::{Cost, NodeId, PendingAssertions, Route, Solution, TypeEnv, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct ReadingId(u32);

#[derive(Clone)]
pub struct Reading {
    pub node: NodeId,
    pub value: Value,
    /// The total cost, including that of the operands.
    pub cost: Cost,
    /// The cost of this node's own conversions and polymorphism, which breaks ties.
    pub own: Cost,
    pub choice: Option<Choice>,
    pub operands: SmallVec<[ReadingId; 3]>,
    pub env: TypeEnv,
    /// The assertions to satisfy. Pruning puts their witnesses in `solution`.
    pub needs: SmallVec<[PendingAssertions; 1]>,
    pub solution: Option<Arc<Solution>>,
    pub uses_deleted: bool,
    /// The values that are given to parameters. They are kept only while recording.
    pub passes: Box<[Pass]>,
    /// The user-defined conversions at this node.
    pub routes: Vec<Routed>,
}

#[derive(Clone)]
pub struct Routed {
    /// The operand that the value comes from. `None` for a conversion that a witness needs.
    pub operand: Option<ReadingId>,
    pub route: Arc<Route>,
}

/// The declaration that a name, a member or a call stands for.
#[derive(Clone, Copy)]
pub struct Choice {
    /// The node of the name or member, or of the call for `?()`.
    pub node: NodeId,
    pub overload: Overload,
    /// The declaration's type at this use. A function's type has its variables open.
    pub ty: Ty,
    /// The reading's cost before any step into an `inline` member or an enumerator's value.
    pub cost: Cost,
}

/// One value given to one parameter.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// The operand that the value comes from. `None` for an empty pack.
    pub operand: Option<ReadingId>,
    pub from: Ty,
    /// The parameter's type, or `None` for an argument that `...` takes.
    pub to: Option<Ty>,
    pub cost: Cost,
}

impl Reading {
    pub fn new(node: NodeId, value: Value) -> Reading {
        Reading {
            node,
            value,
            cost: Cost::ZERO,
            own: Cost::ZERO,
            choice: None,
            operands: SmallVec::new(),
            env: TypeEnv::default(),
            needs: SmallVec::new(),
            solution: None,
            uses_deleted: false,
            passes: Box::default(),
            routes: Vec::new(),
        }
    }

    /// The user-defined conversion that `pass` takes, if any.
    pub fn route(&self, pass: &Pass) -> Option<&Route> {
        let bare = |ty: Ty| self.env.apply(ty).without_references().bare();
        let has_ends = |route: &&Route| route.from == bare(pass.from) && Some(route.to()) == pass.to.map(bare);
        self.routes.iter().filter(|routed| routed.operand == pass.operand).map(|routed| &*routed.route).find(has_ends)
    }

    /// Whether this is the value of the typed enumerator that a call returns.
    pub fn is_value_of_call(&self) -> bool {
        let result = self.choice.and_then(|choice| Some(choice.ty.signature()?.result.without_references()));
        let is_enum = |ty: Ty| matches!(self.env.apply(ty).kind(), TyKind::Enum(_));
        result.is_some_and(is_enum) && !is_enum(self.value.ty.without_references())
    }

    /// Adds the price of converting an operand's value.
    pub(crate) fn pay(&mut self, operand: Option<ReadingId>, price: Price) {
        self.cost += price.cost;
        for route in &price.routes {
            self.take_route(operand, Arc::clone(route));
        }
    }

    pub(crate) fn take_route(&mut self, operand: Option<ReadingId>, route: Arc<Route>) {
        self.uses_deleted |= route.conversions().any(|conversion| conversion.deleted.is_some());
        self.routes.push(Routed { operand, route });
    }

    pub fn choosing(mut self, node: NodeId, overload: Overload, ty: Ty) -> Reading {
        self.choice = Some(Choice { node, overload, ty, cost: self.cost });
        self.uses_deleted |= overload.deleted.is_some();
        self
    }
}

#[derive(Default)]
pub struct Readings {
    all: Vec<Reading>,
    /// Some reading has a user-defined conversion. Usually none does, and the search for them is skipped.
    has_routes: bool,
}

impl Readings {
    pub fn add(&mut self, reading: Reading) -> ReadingId {
        self.has_routes |= !reading.routes.is_empty();
        self.all.push(reading);
        ReadingId(self.all.len() as u32 - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    /// The readings that were added after the first `count`.
    pub(crate) fn since(&self, count: usize) -> &[Reading] {
        &self.all[count..]
    }

    /// A reading that costs what its operands do.
    pub fn over(&self, node: NodeId, value: Value, operands: &[ReadingId]) -> Reading {
        Reading {
            cost: operands.iter().map(|&operand| self[operand].cost).sum(),
            uses_deleted: operands.iter().any(|&operand| self[operand].uses_deleted),
            operands: operands.into(),
            ..Reading::new(node, value)
        }
    }

    /// A reading and all that it is built from, each user before its operands.
    pub fn descendants(&self, root: ReadingId) -> impl Iterator<Item = &Reading> {
        let mut pending = vec![root];
        let mut seen = rustc_hash::FxHashSet::default();
        std::iter::from_fn(move || {
            let reading = &self[pending.pop()?];
            pending.extend(reading.operands.iter().rev().filter(|&&operand| seen.insert(operand)));
            Some(reading)
        })
    }

    /// The user-defined conversions in a reading and its operands, each with the node whose value it converts.
    pub fn routes(&self, root: ReadingId) -> impl Iterator<Item = (NodeId, &Arc<Route>)> {
        self.has_routes.then(|| self.descendants(root)).into_iter().flatten().flat_map(move |reading| {
            reading.routes.iter().map(move |it| (it.operand.map_or(reading.node, |id| self[id].node), &it.route))
        })
    }

    /// The readings of the lowest cost, without the deleted ones unless all are deleted.
    pub fn cheapest(&self, ids: impl IntoIterator<Item = ReadingId>) -> Vec<ReadingId> {
        let mut ids = Vec::from_iter(ids);
        let rank = |id: ReadingId| (self[id].cost, self[id].uses_deleted);
        let best = ids.iter().copied().map(rank).min();
        ids.retain(|&id| Some(rank(id)) == best);
        ids
    }
}

impl Index<ReadingId> for Readings {
    type Output = Reading;

    fn index(&self, id: ReadingId) -> &Reading {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<ReadingId> for Readings {
    fn index_mut(&mut self, id: ReadingId) -> &mut Reading {
        &mut self.all[id.0 as usize]
    }
}
