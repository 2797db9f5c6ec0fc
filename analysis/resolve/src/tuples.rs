//! Tuples: making one, taking one apart, and assigning to one element by element.

use cfa_syntax::Symbol;
use cfa_types::{Ty, changes_its_object};
use smallvec::SmallVec;

use crate::conversion::Manner;
use crate::finder::{Abort, CandidateFinder, Candidates, Survivors};
use crate::{FailureKind, Node, NodeId, Reading, ReadingId, Routed, Value};

impl CandidateFinder<'_> {
    pub(crate) fn tuple(&mut self, node: NodeId, elements: &[NodeId]) -> Result<Candidates, Abort> {
        let operands = self.operands(elements)?;
        let candidate = |operands: Vec<ReadingId>| {
            let ty = tuple_of(operands.iter().map(|&id| self.readings[id].value.ty).collect());
            self.readings.over(node, Value::rvalue(ty), &operands)
        };
        Ok(self.combinations(&operands)?.into_iter().map(candidate).collect())
    }

    pub(crate) fn element(&mut self, node: NodeId, base: NodeId, index: u32) -> Result<Candidates, Abort> {
        let found = self.operand(base)?;
        let candidate = |&id: &ReadingId| {
            let base = self.readings[id].value;
            let ty = *base.ty.without_references().as_tuple()?.get(index as usize)?;
            let mut candidate = self.readings.over(node, base.with_ty(ty), &[id]);
            candidate.cost += self.dereference_cost(base.ty);
            Some(candidate)
        };
        Ok(found.iter().filter_map(candidate).collect())
    }

    /// The single values that a reading passes to a call.
    pub(crate) fn spread(&self, id: ReadingId) -> SmallVec<[Value; 1]> {
        let reading = &self.readings[id];
        let mut values = SmallVec::new();
        match reading.value.ty.without_references().as_tuple() {
            None => values.push(reading.value),
            Some(_) if matches!(self.term.node(reading.node), Node::Tuple(_)) && !reading.operands.is_empty() => {
                values.extend(reading.operands.iter().flat_map(|&element| self.spread(element)));
            }
            Some(_) => spread_value(reading.value, &mut values),
        }
        values
    }

    /// Resolves a constructor, destructor or assignment on a tuple as a call on each element. Each element takes its
    /// own value, or all take the same one.
    pub(crate) fn tuple_assignment(
        &mut self,
        node: NodeId,
        name: Symbol,
        operands: &[Survivors],
    ) -> Result<Candidates, Abort> {
        let is_tuple =
            |finder: &Self, id: ReadingId| finder.readings[id].value.ty.without_references().as_tuple().is_some();
        if !operands.first().is_some_and(|found| found.iter().any(|&id| is_tuple(self, id)))
            || !changes_its_object(name)
        {
            return Ok(Vec::new());
        }
        let mut candidates = Vec::new();
        for operands in self.combinations(operands)? {
            if !is_tuple(self, operands[0]) {
                continue;
            }
            let targets = self.spread(operands[0]);
            let sources: Vec<Value> = operands[1..].iter().flat_map(|&id| self.spread(id)).collect();
            let pairs: Option<Vec<_>> = match operands[1..] {
                [] if !name.as_str().ends_with("{}") => None,
                [] => Some(targets.iter().map(|target| (target.ty, None)).collect()),
                [only] if !is_tuple(self, only) => {
                    Some(targets.iter().map(|it| (it.ty, Some(sources[0].ty))).collect())
                }
                _ if sources.len() != targets.len() => None,
                _ => targets.iter().zip(sources).map(|(target, source)| self.pair(target.ty, source)).collect(),
            };
            if let Some(pairs) = pairs {
                // Each value is first copied to a temporary, which the compiler resolves as a full expression. So
                // something deleted is an error at once, even in a reading that would lose.
                if let Some(&source) = operands[1..].iter().find(|&&id| self.readings[id].uses_deleted) {
                    return self.fail(node, FailureKind::Deleted(source));
                }
                candidates.extend(self.elementwise(node, name, &operands, pairs)?);
            }
        }
        Ok(candidates)
    }

    /// In a multiple assignment each value is first converted to its target's type, at no cost.
    fn pair(&self, target: Ty, source: Value) -> Option<(Ty, Option<Ty>)> {
        let object = target.referent().unwrap_or(target);
        let converts =
            source.ty.contents().variable || self.inquiry().convert(source, object, Manner::Implicit).is_some();
        converts.then_some((target, Some(object)))
    }

    fn elementwise(
        &mut self,
        node: NodeId,
        name: Symbol,
        operands: &[ReadingId],
        pairs: Vec<(Ty, Option<Ty>)>,
    ) -> Result<Option<Reading>, Abort> {
        let mut candidate = self.readings.over(node, Value::rvalue(Ty::void()), operands);
        // The compiler charges an operand's whole cost for each value that it spreads into.
        let charges = |&id: &ReadingId| std::iter::repeat_n(self.readings[id].cost, self.spread(id).len());
        candidate.cost = operands.iter().flat_map(charges).sum();
        let mut results = Vec::new();
        for (target, source) in pairs {
            let target = if target.is_reference() { target } else { target.reference() };
            let values: Vec<Value> = [target].into_iter().chain(source).map(Value::lvalue).collect();
            let Some(call) = self.implied_call(node, name, &values)? else { return Ok(None) };
            candidate.cost += self.readings[call].cost;
            candidate.uses_deleted |= self.readings[call].uses_deleted;
            let routes = self.readings[call].routes.iter();
            candidate
                .routes
                .extend(routes.map(|routed| Routed { operand: operands.last().copied(), ..routed.clone() }));
            results.push(self.readings[call].value.ty);
        }
        candidate.value.ty = tuple_of(results);
        Ok(Some(candidate))
    }
}

fn spread_value(value: Value, values: &mut SmallVec<[Value; 1]>) {
    match value.ty.without_references().as_tuple() {
        Some(elements) => elements.iter().for_each(|&element| spread_value(value.with_ty(element), values)),
        None => values.push(value),
    }
}

/// The type of a tuple. It has the qualifiers that all its elements share, and is `void` if any of them is.
pub(crate) fn tuple_of(elements: Vec<Ty>) -> Ty {
    if elements.iter().any(|element| element.is_void()) {
        return Ty::void();
    }
    let shared = elements.iter().map(|element| element.quals()).reduce(|a, b| a.only(b)).unwrap_or_default();
    Ty::tuple(elements).with_quals(shared)
}
