//! Trying only the overloads that had a chance when a call last had the same arguments.
//!
//! `sout | n` fits dozens of overloads, and all but two are beaten before their assertions are tried. Which two
//! depends on the arguments' types and on how their readings differ in cost, and on nothing else of the expression.

use cfa_syntax::Symbol;

use super::finder::{Finder, Found, Stop, Target};
use super::{Node, NodeId, Reading, ReadingId, Sketch};
use crate::intern::fingerprint;
use crate::scope::{Overload, Overloads};
use crate::types::TyKind;

/// Fewer are as quick to try again.
const LEAST_OVERLOADS: usize = 4;

/// A digest of what decides a call, beside the declarations in scope.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct CallShape(u64);

impl Finder<'_> {
    /// Drafts a node's readings, and prunes them.
    pub(super) fn survivors(&mut self, node: NodeId, target: Target) -> Result<Vec<ReadingId>, Stop> {
        if let Node::Call { callee, arguments } = self.term.node(node)
            && let Node::Name(name) = *self.term.node(*callee)
            && self.record.is_none()
            && self.policy.fallback(name).is_none()
            && let operands = self.operands(arguments)?
            && let Some(shape) = self.shape(name, &operands, target)
        {
            let Some(shortlist) = self.memo.shortlists.get(&shape, self.scope) else {
                return self.try_all_overloads(node, name, shape, &operands, target);
            };
            let drafts = self.with_target(target, |finder, target| {
                finder.call_overloads(node, *callee, name, &shortlist, &operands, target)
            })?;
            return self.prune(node, drafts);
        }
        let drafts = self.drafts(node, target)?;
        self.prune(node, drafts)
    }

    /// `None` if there is a tuple, whose elements count one by one.
    fn shape(&self, name: Symbol, operands: &[Found], target: Target) -> Option<CallShape> {
        let mut digest = fingerprint(&(name, self.scope.fingerprint_of(name), target));
        for (position, found) in operands.iter().enumerate() {
            for &id in found.iter() {
                let Reading { value, cost, uses_deleted, .. } = self.readings[id];
                if value.ty.without_references().as_tuple().is_some() {
                    return None;
                }
                let extra_cost = cost.over(self.readings[found[0]].cost)?;
                digest = fingerprint(&(digest, position, Sketch { value, extra_cost, uses_deleted }));
            }
        }
        Some(CallShape(digest))
    }

    /// Pruning adds a reading for each draft that is in the running, so the new readings give the shortlist.
    fn try_all_overloads(
        &mut self,
        node: NodeId,
        name: Symbol,
        shape: CallShape,
        operands: &[Found],
        target: Target,
    ) -> Result<Vec<ReadingId>, Stop> {
        let (scope, first_new) = (self.scope, self.readings.len());
        let mut is_repeatable = false;
        let (outcome, footprint) = scope.apart(|| {
            let drafts = self.drafts(node, target)?;
            is_repeatable = !drafts.iter().any(forgets_argument_costs);
            Ok((self.prune(node, drafts)?, self.callable(name, operands)))
        });
        outcome.map(|(survivors, overloads)| {
            let is_function = |overload: &Overload| overload.decl.ty.signature().is_some();
            if is_repeatable
                && !self.met_unknown
                && overloads.len() >= LEAST_OVERLOADS
                && overloads.iter().all(is_function)
            {
                let entered = self.readings.since(first_new);
                let was_entered = |overload: &Overload| {
                    entered.iter().any(|reading| reading.choice.is_some_and(|choice| choice.overload == *overload))
                };
                let shortlist: Overloads = overloads.iter().copied().filter(was_entered).collect();
                self.memo.shortlists.insert(shape, footprint, shortlist);
            }
            survivors
        })
    }
}

/// The value of a typed enumerator has a cost of its own, whatever the call that gave it cost.
fn forgets_argument_costs(draft: &Reading) -> bool {
    let result = draft.env.apply(draft.value.ty.without_references());
    matches!(result.kind(), TyKind::Enum(_)) && !result.is_c_enum()
}
