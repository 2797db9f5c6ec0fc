//! Casts and initializers: the nodes that ask their operand for a type.

use cfa_hir::AggregateKind;
use cfa_types::Ty;
use cfa_types::prelude::{Keyword, keyword};
use smallvec::SmallVec;

use crate::arguments::{FIRST_ARGUMENT_VARIABLE, instantiated};
use crate::conversion::Manner;
use crate::finder::{Abort, CandidateFinder, Candidates, Target};
use crate::policy::Price;
use crate::unify::{Unifier, same_unqualified};
use crate::{CastManner, Cost, CostPart, NodeId, Pass, Reading, ReadingId, TypeEnv, Value};

impl CandidateFinder<'_> {
    pub(crate) fn cast(
        &mut self,
        node: NodeId,
        manner: CastManner,
        ty: Ty,
        operand: NodeId,
    ) -> Result<Candidates, Abort> {
        let ty = ty.decayed();
        if ty.is_unknown() {
            self.met_unknown = true;
            self.operand(operand)?;
            return Err(Abort::Failed);
        }
        let found = match manner {
            CastManner::Select => return self.select(node, ty, operand),
            CastManner::Virtual => {
                let candidates = self.candidates(operand, Target::None)?.into_iter();
                return Ok(candidates
                    .map(|candidate| Reading { node, value: Value::rvalue(ty), own: Cost::ZERO, ..candidate })
                    .collect());
            }
            _ if ty.is_void() => self.find(operand, Target::None)?,
            _ => self.find_decayed(operand, Target::Preferred(ty))?,
        };
        let manner = if manner == CastManner::Explicit { Manner::Cast } else { Manner::Implicit };
        let price =
            |env: &TypeEnv, value: Value| self.inquiry().convert(value.with_ty(env.apply(value.ty)), ty, manner);
        let mut candidates: Candidates = found.iter().filter_map(|&id| self.converted(node, id, ty, price)).collect();
        let cheapest = candidates.iter().map(|candidate| candidate.cost).min();
        candidates.retain(|candidate| Some(candidate.cost) == cheapest);
        Ok(candidates)
    }

    fn select(&mut self, node: NodeId, ty: Ty, operand: NodeId) -> Result<Candidates, Abort> {
        let found = self.find_decayed(operand, if ty.is_void() { Target::None } else { Target::Required(ty) })?;
        let selected = found.iter().filter(|&&id| same_unqualified(self.scope, ty, self.readings[id].value.ty));
        let candidate = |&id: &ReadingId| Reading {
            own: self.readings[id].own,
            ..self.readings.over(node, self.readings[id].value, &[id])
        };
        Ok(selected.map(candidate).collect())
    }

    pub(crate) fn initialize(&mut self, node: NodeId, targets: &[Ty], operand: NodeId) -> Result<Candidates, Abort> {
        if targets.iter().any(|target| target.is_unknown()) {
            return self.cast(node, CastManner::Implicit, Ty::unknown(), operand);
        }
        for ty in targets.iter().rev().map(|target| target.decayed()) {
            let found = self.find_decayed(operand, Target::Preferred(ty))?;
            let price = |env: &TypeEnv, value: Value| self.inquiry().pass(env, value, ty);
            let mut candidates: Candidates =
                found.iter().filter_map(|&id| self.converted(node, id, ty, price)).collect();
            let rank = |candidate: &Reading| {
                self.policy.initializer_rank(self.readings[candidate.operands[0]].cost, candidate.cost)
            };
            let best = candidates.iter().map(rank).min();
            candidates.retain(|candidate| Some(rank(candidate)) == best);
            if !candidates.is_empty() {
                return Ok(candidates);
            }
        }
        Ok(Vec::new())
    }

    fn converted(
        &self,
        node: NodeId,
        operand: ReadingId,
        ty: Ty,
        price: impl Fn(&TypeEnv, Value) -> Option<Price>,
    ) -> Option<Reading> {
        let (mut env, mut needs) = (TypeEnv::default(), SmallVec::new());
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
        let mut candidate = Reading { env, needs, ..self.readings.over(node, value.with_ty(ty), &[operand]) };
        if self.record.is_some() {
            candidate.passes = [Pass { operand: Some(operand), from: value.ty, to: Some(ty), cost: price.cost }].into();
        }
        candidate.pay(Some(operand), price);
        Some(candidate)
    }

    /// Resolves a cast such as `(thread &)e` to the type's hidden member, or else to what its accessor returns.
    pub(crate) fn keyword_cast(
        &mut self,
        node: NodeId,
        kind: AggregateKind,
        operand: NodeId,
    ) -> Result<Candidates, Abort> {
        let Some(Keyword { field, accessor, .. }) = keyword(kind) else { return Ok(Vec::new()) };
        let found = self.operand(operand)?;
        let mut candidates = Vec::new();
        for &id in found.iter() {
            self.members_of(node, id, field, &mut candidates)?;
        }
        candidates.retain(|candidate| candidate.choice.is_some_and(|choice| choice.ty == candidate.value.ty));
        if candidates.is_empty() {
            candidates = self.call_overloads(node, node, accessor, self.overloads(accessor), &[found], Target::None)?;
            candidates.retain_mut(|candidate| {
                let Some(descriptor) = candidate.value.ty.pointee() else { return false };
                candidate.value = Value::lvalue(descriptor.reference());
                true
            });
        }
        Ok(candidates)
    }
}
