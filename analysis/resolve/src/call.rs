//! Calls and operators: a candidate for each function that fits the arguments.

use cfa_syntax::{Symbol, sym};
use cfa_types::scope::{Key, Overload, Overloads, lifecycle_object};
use cfa_types::{Lifecycle, Ty, TyKind};

use crate::arguments::{Arguments, Callee};
use crate::finder::{Abort, CandidateFinder, Candidates, Survivors, Target};
use crate::policy::derives_from;
use crate::{Cost, FailureKind, Fate, Node, NodeId, Reading, ReadingId, Rejection, Value};

/// About as many overloads as fit `sout | n`.
const USUAL_CANDIDATES: usize = 64;

impl CandidateFinder<'_> {
    pub(crate) fn call(
        &mut self,
        node: NodeId,
        callee: NodeId,
        operands: &[NodeId],
        target: Target,
    ) -> Result<Candidates, Abort> {
        let operands = self.operands(operands)?;
        let Node::Name(name) = *self.term.node(callee) else {
            let functions = self.operand(callee)?;
            return self.with_target(target, |finder, target| finder.call_values(node, &functions, &operands, target));
        };
        let elementwise = self.tuple_assignment(node, name, &operands)?;
        let overloads = self.callable(name, &operands);
        if elementwise.is_empty() && !overloads.iter().any(|overload| overload.decl.name == name) {
            return self.fail(callee, FailureKind::Undeclared);
        }
        if let Some(fallback) = self.policy.fallback(name)
            && let [object] = &operands[..]
        {
            return self.call_or_fall_back(node, callee, [name, fallback], &overloads, object, target);
        }
        let mut candidates = self.with_target(target, |finder, target| {
            let mut candidates = finder.call_overloads(node, callee, name, &overloads, &operands, target)?;
            let is_object = |overload: &Overload| overload.decl.ty.signature().is_none();
            if overloads.iter().any(is_object) {
                let objects = finder.operand(callee)?;
                let objects = objects
                    .iter()
                    .copied()
                    .filter(|&id| finder.readings[id].choice.is_some_and(|it| is_object(&it.overload)));
                candidates.extend(finder.call_values(node, &objects.collect(), &operands, target)?);
            }
            Ok(candidates)
        })?;
        candidates.extend(elementwise);
        Ok(candidates)
    }

    /// Resolves `++e` as `e += 1`, unless an overload of its own fits. `e++` then has that value as an rvalue.
    fn call_or_fall_back(
        &mut self,
        node: NodeId,
        callee: NodeId,
        [name, fallback]: [Symbol; 2],
        overloads: &[Overload],
        object: &Survivors,
        target: Target,
    ) -> Result<Candidates, Abort> {
        let own: Vec<Overload> = overloads.iter().copied().filter(|it| !derives_from(it.decl, fallback)).collect();
        let mut candidates = self.call_overloads(node, callee, name, &own, std::slice::from_ref(object), target)?;
        for candidate in &candidates {
            if self.inquiry().holds(&candidate.needs, &candidate.env)? {
                return Ok(candidates);
            }
        }
        let one = self.readings.add(Reading::new(callee, Value::rvalue(Ty::one())));
        let (overloads, operands) = (self.overloads(fallback), [object.clone(), Survivors::from([one])]);
        for mut candidate in self.call_overloads(node, callee, fallback, overloads, &operands, target)? {
            if name.as_str().starts_with('?') {
                candidate.value = Value::rvalue(candidate.value.ty.without_references());
            }
            candidates.push(candidate);
        }
        Ok(candidates)
    }

    /// Runs `attempt` with the target, and again without it if a preferred target gives no candidates.
    pub(crate) fn with_target(
        &mut self,
        target: Target,
        mut attempt: impl FnMut(&mut Self, Target) -> Result<Candidates, Abort>,
    ) -> Result<Candidates, Abort> {
        let recorded = self.record.as_ref().map_or(0, |record| record.rejections.len());
        let candidates = attempt(self, target)?;
        if !candidates.is_empty() || !matches!(target, Target::Preferred(_)) {
            return Ok(candidates);
        }
        if let Some(record) = &mut self.record {
            record.rejections.truncate(recorded);
        }
        attempt(self, Target::None)
    }

    /// The declarations that a call by this name may mean. For a lifecycle function, all three kinds may be included.
    pub(crate) fn callable(&self, name: Symbol, operands: &[Survivors]) -> Overloads {
        let types = |found: &Survivors| found.iter().map(|&id| self.readings[id].value.ty).collect::<Vec<_>>();
        let overloads = match operands.first() {
            Some(object) if Lifecycle::of(name).is_some() => self.lifecycle_functions(types(object)),
            _ if self.records_losers() || self.term.bound(name).is_some() || self.may_convert_freely(operands) => None,
            _ => Some(self.scope.overloads_for(name, || operands.iter().map(types).collect())),
        };
        let overloads = overloads.unwrap_or_else(|| self.overloads(name).clone());
        self.budget.note_lookup(&overloads);
        overloads
    }

    /// Whether an operand may have a user-defined conversion, which buckets do not allow for.
    fn may_convert_freely(&self, operands: &[Survivors]) -> bool {
        let mut readings = operands.iter().flat_map(|found| found.iter());
        readings.any(|&id| self.policy.may_convert_freely(self.scope, self.readings[id].value.ty))
    }

    /// The lifecycle functions of an object with readings of these types. `None` if one is a type variable.
    fn lifecycle_functions(&self, types: Vec<Ty>) -> Option<Overloads> {
        let mut objects: Vec<Ty> = Vec::new();
        for ty in types.into_iter().map(Ty::without_references) {
            let ty = if let Some(&[only]) = ty.as_tuple() { only } else { ty };
            if matches!(ty.kind(), TyKind::Variable(..)) {
                return None;
            }
            if !objects.contains(&lifecycle_object(ty)) {
                objects.push(lifecycle_object(ty));
            }
        }
        Some(Overloads::joined(objects.into_iter().map(|object| self.scope.visible(Key::Lifecycle(object)))))
    }

    /// Finds the candidates of a call to these overloads. `chooser` is the node that shows which overload won.
    pub(crate) fn call_overloads(
        &mut self,
        node: NodeId,
        chooser: NodeId,
        name: Symbol,
        overloads: &[Overload],
        operands: &[Survivors],
        target: Target,
    ) -> Result<Candidates, Abort> {
        self.budget.spend(overloads.len())?;
        let arguments = Arguments::new(self, operands);
        if let Some(favourites) = self.favourites(name, overloads, operands) {
            let candidates = self.try_each(node, chooser, name, &favourites.overloads, &arguments, target)?;
            if favourites.suffice(&candidates) {
                return Ok(candidates);
            }
        }
        self.try_each(node, chooser, name, overloads, &arguments, target)
    }

    fn try_each(
        &mut self,
        node: NodeId,
        chooser: NodeId,
        name: Symbol,
        overloads: &[Overload],
        arguments: &Arguments,
        target: Target,
    ) -> Result<Candidates, Abort> {
        // A reading is large, so a list that grows would spend its time on moving them.
        let (mut intrinsic, mut others) = (Vec::new(), Vec::with_capacity(overloads.len().min(USUAL_CANDIDATES)));
        if let Some(record) = &mut self.record {
            record.rejections.reserve(overloads.len());
        }
        for &overload in overloads.iter().filter(|overload| overload.decl.name == name) {
            let decl = overload.decl;
            if decl.ty.is_unknown() {
                self.met_unknown = true;
                continue;
            }
            let callee = Callee { ty: decl.ty, overload: Some((chooser, overload)), reading: None };
            let candidates = if decl.is_intrinsic() { &mut intrinsic } else { &mut others };
            if let Some(rejection) = self.apply(node, callee, arguments, target, candidates)? {
                self.reject(node, overload, rejection);
            }
        }
        let cheapest = intrinsic.iter().map(|candidate| candidate.cost).min();
        let mut candidates = Vec::with_capacity(others.len() + 1);
        for mut candidate in intrinsic {
            if Some(candidate.cost) == cheapest {
                candidate.value.is_lvalue = name == sym!("*?") || name == sym!("?[?]");
                self.push_with_inner(candidate, &mut candidates)?;
            } else {
                self.note_fate(candidate, || Fate::DearerIntrinsic);
            }
        }
        for candidate in others {
            self.push_with_inner(candidate, &mut candidates)?;
        }
        Ok(candidates)
    }

    /// Finds the candidates of a call through a pointer, or by `?()`.
    fn call_values(
        &mut self,
        node: NodeId,
        functions: &Survivors,
        operands: &[Survivors],
        target: Target,
    ) -> Result<Candidates, Abort> {
        let arguments = Arguments::new(self, operands);
        let mut direct = Vec::new();
        for &id in functions.iter() {
            let callee = Callee { ty: self.readings[id].value.ty, overload: None, reading: Some(id) };
            let rejection = self.apply(node, callee, &arguments, target, &mut direct)?;
            if let Some(rejection) = rejection
                && rejection != Rejection::NotCallable
                && let Some(choice) = self.readings[id].choice
            {
                self.reject(node, choice.overload, rejection);
            }
        }
        let (name, operands) = (sym!("?()"), [std::slice::from_ref(functions), operands].concat());
        let mut candidates = self.call_overloads(node, node, name, self.overloads(name), &operands, target)?;
        for candidate in direct {
            self.push_with_inner(candidate, &mut candidates)?;
        }
        Ok(candidates)
    }

    /// Resolves a call that the compiler generates around resolved values. Returns its cheapest reading, if it has one.
    pub(crate) fn implied_call(
        &mut self,
        node: NodeId,
        name: Symbol,
        values: &[Value],
    ) -> Result<Option<ReadingId>, Abort> {
        let operands: Vec<Survivors> =
            values.iter().map(|&it| Survivors::from([self.readings.add(Reading::new(node, it))])).collect();
        let (failure, record) = (self.failure.take(), self.record.take());
        let overloads = self.callable(name, &operands);
        let candidates = self.call_overloads(node, node, name, &overloads, &operands, Target::None);
        let found = candidates.and_then(|candidates| self.prune(node, candidates));
        (self.failure, self.record) = (failure, record);
        match found {
            Ok(found) => Ok(self.best(found)?.first().copied()),
            Err(Abort::Failed) => Ok(None),
            Err(Abort::Exhausted) => Err(Abort::Exhausted),
        }
    }

    /// Resolves `object{ arguments }`. The call's `void` candidates take the object's type before pruning.
    pub(crate) fn construct(&mut self, node: NodeId, call: NodeId) -> Result<Candidates, Abort> {
        let mut candidates = self.candidates(call, Target::None)?;
        for candidate in &mut candidates {
            let parameter = candidate.choice.and_then(|choice| choice.ty.signature()?.parameters.first().copied());
            let object = parameter.or_else(|| Some(self.readings[*candidate.operands.first()?].value.ty));
            (candidate.node, candidate.own) = (node, Cost::ZERO);
            candidate.value = Value::rvalue(object.unwrap_or(candidate.value.ty));
        }
        Ok(candidates)
    }

    fn reject(&mut self, node: NodeId, overload: Overload, rejection: Rejection) {
        if let Some(record) = &mut self.record {
            record.rejections.push((node, overload, rejection));
        }
    }
}
