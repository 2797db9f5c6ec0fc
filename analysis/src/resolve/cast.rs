//! Casts and initializers: the nodes that ask their operand for a type.

use smallvec::SmallVec;

use super::arguments::{FIRST_ARGUMENT_VARIABLE, instantiated};
use super::conversion::Manner;
use super::finder::{Drafts, Finder, Stop, Target};
use super::policy::Price;
use super::unify::{Unifier, same_unqualified};
use super::{CastManner, Cost, CostPart, Env, NodeId, Pass, Reading, ReadingId, Value};
use crate::hir::AggregateKind;
use crate::prelude::{Keyword, keyword};
use crate::types::Ty;

impl Finder<'_> {
    pub(super) fn cast(&mut self, node: NodeId, manner: CastManner, ty: Ty, operand: NodeId) -> Result<Drafts, Stop> {
        let ty = ty.decayed();
        if ty.is_unknown() {
            self.met_unknown = true;
            self.operand(operand)?;
            return Err(Stop::Failed);
        }
        let found = match manner {
            CastManner::Select => return self.select(node, ty, operand),
            CastManner::Virtual => {
                let drafts = self.drafts(operand, Target::None)?.into_iter();
                return Ok(drafts
                    .map(|draft| Reading { node, value: Value::rvalue(ty), own: Cost::ZERO, ..draft })
                    .collect());
            }
            _ if ty.is_void() => self.find(operand, Target::None)?,
            _ => self.find_decayed(operand, Target::Preferred(ty))?,
        };
        let manner = if manner == CastManner::Explicit { Manner::Cast } else { Manner::Implicit };
        let price = |env: &Env, value: Value| self.inquiry().convert(value.with_ty(env.apply(value.ty)), ty, manner);
        let mut drafts: Drafts = found.iter().filter_map(|&id| self.converted(node, id, ty, price)).collect();
        let cheapest = drafts.iter().map(|draft| draft.cost).min();
        drafts.retain(|draft| Some(draft.cost) == cheapest);
        Ok(drafts)
    }

    fn select(&mut self, node: NodeId, ty: Ty, operand: NodeId) -> Result<Drafts, Stop> {
        let found = self.find_decayed(operand, if ty.is_void() { Target::None } else { Target::Required(ty) })?;
        let selected = found.iter().filter(|&&id| same_unqualified(self.scope, ty, self.readings[id].value.ty));
        let draft = |&id: &ReadingId| Reading {
            own: self.readings[id].own,
            ..self.readings.over(node, self.readings[id].value, &[id])
        };
        Ok(selected.map(draft).collect())
    }

    pub(super) fn initialize(&mut self, node: NodeId, targets: &[Ty], operand: NodeId) -> Result<Drafts, Stop> {
        if targets.iter().any(|target| target.is_unknown()) {
            return self.cast(node, CastManner::Implicit, Ty::unknown(), operand);
        }
        for ty in targets.iter().rev().map(|target| target.decayed()) {
            let found = self.find_decayed(operand, Target::Preferred(ty))?;
            let price = |env: &Env, value: Value| self.inquiry().pass(env, value, ty);
            let mut drafts: Drafts = found.iter().filter_map(|&id| self.converted(node, id, ty, price)).collect();
            let rank =
                |draft: &Reading| self.policy.initializer_rank(self.readings[draft.operands[0]].cost, draft.cost);
            let best = drafts.iter().map(rank).min();
            drafts.retain(|draft| Some(rank(draft)) == best);
            if !drafts.is_empty() {
                return Ok(drafts);
            }
        }
        Ok(Vec::new())
    }

    fn converted(
        &self,
        node: NodeId,
        operand: ReadingId,
        ty: Ty,
        price: impl Fn(&Env, Value) -> Option<Price>,
    ) -> Option<Reading> {
        let (mut env, mut needs) = (Env::default(), SmallVec::new());
        let value = self.readings[operand].value;
        let value =
            instantiated(self.scope, value.with_ty(value.ty.decayed()), ty, FIRST_ARGUMENT_VARIABLE, &mut needs);
        let discarded = value.ty.value_count().checked_sub(ty.value_count())?;
        if value.ty.contents().variable {
            // Only the bindings matter: the price says whether the conversion can be done.
            Unifier::new(&mut env, self.scope).unify(ty, value.ty);
        }
        let mut price = price(&env, value)?;
        price.cost += CostPart::Safe.count(discarded);
        let mut draft = Reading { env, needs, ..self.readings.over(node, value.with_ty(ty), &[operand]) };
        if self.record.is_some() {
            draft.passes = [Pass { operand: Some(operand), from: value.ty, to: Some(ty), cost: price.cost }].into();
        }
        draft.pay(Some(operand), price);
        Some(draft)
    }

    /// The hidden member of a concurrent type, or failing that, what its accessor returns.
    pub(super) fn keyword_cast(&mut self, node: NodeId, kind: AggregateKind, operand: NodeId) -> Result<Drafts, Stop> {
        let Some(Keyword { field, accessor, .. }) = keyword(kind) else { return Ok(Vec::new()) };
        let found = self.operand(operand)?;
        let mut drafts = Vec::new();
        for &id in found.iter() {
            self.members_of(node, id, field, &mut drafts)?;
        }
        drafts.retain(|draft| draft.choice.is_some_and(|choice| choice.ty == draft.value.ty));
        if drafts.is_empty() {
            drafts = self.call_overloads(node, node, accessor, self.overloads(accessor), &[found], Target::None)?;
            drafts.retain_mut(|draft| {
                let descriptor = draft.value.ty.pointee();
                descriptor.inspect(|descriptor| draft.value = Value::lvalue(descriptor.reference())).is_some()
            });
        }
        Ok(drafts)
    }
}
