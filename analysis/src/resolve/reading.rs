//! One way to understand an expression.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Cost, Env, Needs, NodeId, Solution, Value};
use crate::scope::Overload;
use crate::types::Ty;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct ReadingId(u32);

#[derive(Clone)]
pub(crate) struct Reading {
    pub node: NodeId,
    pub value: Value,
    /// Its operands' included.
    pub cost: Cost,
    /// Of its own conversions. It breaks ties.
    pub own: Cost,
    pub choice: Option<Choice>,
    pub operands: SmallVec<[ReadingId; 3]>,
    pub env: Env,
    /// Pruning turns these into `solution`.
    pub needs: SmallVec<[Needs; 1]>,
    pub solution: Option<Arc<Solution>>,
    pub uses_deleted: bool,
    /// Kept only while recording.
    pub passes: Box<[Pass]>,
}

/// The declaration that a name, a member or a call stands for.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    /// The name or member; for `?()`, the call.
    pub node: NodeId,
    pub overload: Overload,
    /// As used: a function's type with its variables open.
    pub ty: Ty,
    /// Before any step into an `inline` member or an enumerator's value.
    pub cost: Cost,
}

/// One value given to one parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pass {
    /// The operand that the value comes from. `None` for an empty pack.
    pub operand: Option<ReadingId>,
    pub from: Ty,
    /// `None` past the `...`.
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
            env: Env::default(),
            needs: SmallVec::new(),
            solution: None,
            uses_deleted: false,
            passes: Box::default(),
        }
    }

    pub fn choosing(mut self, node: NodeId, overload: Overload, ty: Ty) -> Reading {
        self.choice = Some(Choice { node, overload, ty, cost: self.cost });
        self.uses_deleted |= overload.deleted.is_some();
        self
    }
}

#[derive(Default)]
pub(crate) struct Readings(Vec<Reading>);

impl Readings {
    pub fn add(&mut self, reading: Reading) -> ReadingId {
        self.0.push(reading);
        ReadingId(self.0.len() as u32 - 1)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Those added since there were `count`.
    pub(super) fn since(&self, count: usize) -> &[Reading] {
        &self.0[count..]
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

    /// Those of the lowest cost, without the deleted ones if any other is among them.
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
        &self.0[id.0 as usize]
    }
}

impl IndexMut<ReadingId> for Readings {
    fn index_mut(&mut self, id: ReadingId) -> &mut Reading {
        &mut self.0[id.0 as usize]
    }
}
