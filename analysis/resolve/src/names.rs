//! Names and members, and the extra readings that `inline` members and typed enumerators give them.

use cfa_syntax::Symbol;
use cfa_types::scope::Overload;
use cfa_types::{DeclKind, Tag, Ty, TyKind};

use crate::finder::{Abort, CandidateFinder, Candidates};
use crate::{Cost, CostPart, FailureKind, NodeId, Reading, ReadingId, Value};

/// The deepest nesting of `inline` members.
const INLINE_DEPTH_LIMIT: usize = 64;

impl CandidateFinder<'_> {
    pub(crate) fn name(&mut self, node: NodeId, name: Symbol) -> Result<Candidates, Abort> {
        let overloads = self.overloads(name);
        self.named(node, overloads.iter().copied().filter(|overload| !overload.is_hidden_enumerator()))
    }

    pub(crate) fn enumerator(&mut self, node: NodeId, tag: Tag, name: Symbol) -> Result<Candidates, Abort> {
        let overloads = self.overloads(name);
        self.named(node, overloads.iter().copied().filter(|overload| overload.decl.ty.tag() == Some(tag)))
    }

    fn named(&mut self, node: NodeId, overloads: impl Iterator<Item = Overload>) -> Result<Candidates, Abort> {
        let mut candidates = Vec::new();
        for overload in overloads {
            let Some(candidate) = self.name_reading(node, overload) else { continue };
            self.push_with_inner(candidate, &mut candidates)?;
        }
        if candidates.is_empty() { self.fail(node, FailureKind::Undeclared) } else { Ok(candidates) }
    }

    pub(crate) fn name_reading(&mut self, node: NodeId, overload: Overload) -> Option<Reading> {
        let decl = overload.decl;
        if decl.ty.is_unknown() {
            self.met_unknown = true;
            return None;
        }
        let is_lvalue = !matches!(decl.kind, DeclKind::Enumerator { .. });
        let mut reading = Reading::new(node, Value { ty: decl.ty, is_lvalue });
        if let DeclKind::Member { references, .. } = decl.kind {
            reading.own = self.policy.restate(CostPart::Reference.times(references.into()));
        }
        Some(reading.choosing(node, overload, decl.ty))
    }

    pub(crate) fn member(&mut self, node: NodeId, base: NodeId, name: Symbol) -> Result<Candidates, Abort> {
        let mut candidates = Vec::new();
        for &id in self.operand(base)?.iter() {
            self.members_of(node, id, name, &mut candidates)?;
        }
        Ok(candidates)
    }

    pub(crate) fn members_of(
        &mut self,
        node: NodeId,
        base: ReadingId,
        name: Symbol,
        candidates: &mut Candidates,
    ) -> Result<(), Abort> {
        let base_ty = self.readings[base].value.ty;
        let object = base_ty.without_references();
        let TyKind::Aggregate(tag, _) = object.kind() else { return Ok(()) };
        let definition = self.scope.aggregate(*tag);
        self.met_unknown |= definition.is_none_or(|definition| definition.damaged);
        let Some(definition) = definition else { return Ok(()) };
        for field in definition.fields_named(Some(name)) {
            let ty = definition.field_ty(field, object);
            if ty.is_unknown() {
                self.met_unknown = true;
                continue;
            }
            let mut candidate = self.readings.over(node, Value::lvalue(ty), &[base]);
            candidate.cost += self.dereference_cost(base_ty);
            self.push_with_inner(
                candidate.choosing(node, Overload::new(definition.decl_of(name, field)), ty),
                candidates,
            )?;
        }
        Ok(())
    }

    /// Adds a candidate, and one for each `inline` member or enumerator value that it can stand for.
    pub(crate) fn push_with_inner(&mut self, candidate: Reading, candidates: &mut Candidates) -> Result<(), Abort> {
        self.push_inner(&candidate, candidates, &mut Vec::new())?;
        candidates.push(candidate);
        Ok(())
    }

    /// Adds the candidates inside `outer`. `around` holds the enclosing objects, since an `inline` reference can cycle.
    fn push_inner(&mut self, outer: &Reading, candidates: &mut Candidates, around: &mut Vec<Ty>) -> Result<(), Abort> {
        let mut object = outer.value.ty.without_references();
        if let TyKind::Variable(..) = object.kind() {
            object = outer.env.apply(object);
        }
        let mut inner: Vec<(Value, Cost)> = Vec::new();
        match object.kind() {
            _ if around.contains(&object) => {}
            TyKind::Aggregate(tag, _) => {
                let Some(definition) = self.scope.aggregate(*tag) else { return Ok(()) };
                let fields = definition.fields_named(None).filter(|field| field.is_anonymous());
                let cost = || outer.cost + self.policy.restate(Cost::UNSAFE);
                inner.extend(fields.map(|it| (Value::lvalue(definition.field_ty(it, object)), cost())));
            }
            TyKind::Enum(tag) if !object.is_c_enum() => {
                let base = self.scope.enumeration(*tag).and_then(|definition| definition.base);
                inner.extend(
                    base.map(|base| (Value::rvalue(base), self.policy.restate(enumerator_value_cost(outer.value.ty)))),
                );
            }
            _ => {}
        }
        for (value, cost) in inner {
            if around.len() >= INLINE_DEPTH_LIMIT {
                return Err(Abort::Exhausted);
            }
            self.budget.spend(16)?;
            self.met_unknown |= value.ty.is_unknown();
            let candidate = Reading { value, cost, own: Cost::ZERO, ..outer.clone() };
            around.push(object);
            self.push_inner(&candidate, candidates, around)?;
            around.pop();
            candidates.push(candidate);
        }
        Ok(())
    }
}

/// The compiler resolves `value( e )` afresh around the finished `e`, so whatever `e` cost is forgotten.
fn enumerator_value_cost(ty: Ty) -> Cost {
    CostPart::Implicit.times(1) + CostPart::Sign.times(1) + CostPart::Reference.count(ty.reference_depth())
}
