//! Calls and operators: a draft for each function that fits the arguments.

use cfa_syntax::{Symbol, sym};

use super::arguments::{Arguments, Callee};
use super::finder::{Drafts, Finder, Found, Stop, Target};
use super::policy::derives_from;
use super::{Cost, FailureKind, Fate, Node, NodeId, Reading, ReadingId, Rejection, Value};
use crate::decl::Lifecycle;
use crate::scope::{Key, Overload, Overloads, lifecycle_object};
use crate::types::{Ty, TyKind};

impl Finder<'_> {
    pub(super) fn call(
        &mut self,
        node: NodeId,
        callee: NodeId,
        operands: &[NodeId],
        target: Target,
    ) -> Result<Drafts, Stop> {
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
        if let Some((fallback, [object])) = self.policy.fallback(name).map(|fallback| (fallback, &operands[..])) {
            return self.call_or_fall_back(node, callee, [name, fallback], &overloads, object, target);
        }
        let mut drafts = self.with_target(target, |finder, target| {
            let mut drafts = finder.call_overloads(node, callee, name, &overloads, &operands, target)?;
            let is_object = |overload: &Overload| overload.decl.ty.signature().is_none();
            if overloads.iter().any(is_object) {
                let objects = finder.operand(callee)?;
                let objects = objects
                    .iter()
                    .copied()
                    .filter(|&id| finder.readings[id].choice.is_some_and(|it| is_object(&it.overload)));
                drafts.extend(finder.call_values(node, &objects.collect(), &operands, target)?);
            }
            Ok(drafts)
        })?;
        drafts.extend(elementwise);
        Ok(drafts)
    }

    /// `++e` is `e += 1`, unless an overload of its own fits. `e++` then has the value of that, and is no reference.
    fn call_or_fall_back(
        &mut self,
        node: NodeId,
        callee: NodeId,
        [name, fallback]: [Symbol; 2],
        overloads: &[Overload],
        object: &Found,
        target: Target,
    ) -> Result<Drafts, Stop> {
        let own: Vec<Overload> = overloads.iter().copied().filter(|it| !derives_from(it.decl, fallback)).collect();
        let mut drafts = self.call_overloads(node, callee, name, &own, std::slice::from_ref(object), target)?;
        for draft in &drafts {
            if self.inquiry().holds(&draft.needs, &draft.env)? {
                return Ok(drafts);
            }
        }
        let one = self.readings.add(Reading::new(callee, Value::rvalue(Ty::one())));
        let (overloads, operands) = (self.overloads(fallback), [object.clone(), Found::from([one])]);
        for mut draft in self.call_overloads(node, callee, fallback, overloads, &operands, target)? {
            if name.as_str().starts_with('?') {
                draft.value = Value::rvalue(draft.value.ty.without_references());
            }
            drafts.push(draft);
        }
        Ok(drafts)
    }

    /// A preferred result is dropped if no function can give it.
    pub(super) fn with_target(
        &mut self,
        target: Target,
        mut attempt: impl FnMut(&mut Self, Target) -> Result<Drafts, Stop>,
    ) -> Result<Drafts, Stop> {
        let recorded = self.record.as_ref().map_or(0, |record| record.rejections.len());
        let drafts = attempt(self, target)?;
        if !drafts.is_empty() || !matches!(target, Target::Preferred(_)) {
            return Ok(drafts);
        }
        if let Some(record) = &mut self.record {
            record.rejections.truncate(recorded);
        }
        attempt(self, Target::None)
    }

    /// The declarations that a call by this name may mean. For a lifecycle function, the other two come along.
    pub(super) fn callable(&self, name: Symbol, operands: &[Found]) -> Overloads {
        let types = |found: &Found| found.iter().map(|&id| self.readings[id].value.ty).collect::<Vec<_>>();
        let overloads = match operands.first() {
            Some(object) if Lifecycle::of(name).is_some() => self.lifecycle_functions(types(object)),
            _ if self.records_losers() || self.term.bound(name).is_some() || self.may_convert_freely(operands) => None,
            _ => Some(self.scope.overloads_for(name, || operands.iter().map(types).collect())),
        };
        let overloads = overloads.unwrap_or_else(|| self.overloads(name).clone());
        self.budget.note_lookup(&overloads);
        overloads
    }

    /// Buckets know only the built-in conversions.
    fn may_convert_freely(&self, operands: &[Found]) -> bool {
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

    /// `chooser` is the node that shows which overload won.
    pub(super) fn call_overloads(
        &mut self,
        node: NodeId,
        chooser: NodeId,
        name: Symbol,
        overloads: &[Overload],
        operands: &[Found],
        target: Target,
    ) -> Result<Drafts, Stop> {
        self.budget.spend(overloads.len())?;
        let arguments = Arguments::new(self, operands);
        if let Some(favourites) = self.favourites(name, overloads, operands) {
            let drafts = self.try_each(node, chooser, name, &favourites.overloads, &arguments, target)?;
            if favourites.suffice(&drafts) {
                return Ok(drafts);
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
    ) -> Result<Drafts, Stop> {
        let (mut intrinsic, mut others) = (Vec::new(), Vec::new());
        self.record.iter_mut().for_each(|record| record.rejections.reserve(overloads.len()));
        for &overload in overloads.iter().filter(|overload| overload.decl.name == name) {
            let decl = overload.decl;
            if decl.ty.is_unknown() {
                self.met_unknown = true;
                continue;
            }
            let callee = Callee { ty: decl.ty, overload: Some((chooser, overload)), reading: None };
            let drafts = if decl.is_intrinsic() { &mut intrinsic } else { &mut others };
            if let Some(rejection) = self.apply(node, callee, arguments, target, drafts)? {
                self.reject(node, overload, rejection);
            }
        }
        let cheapest = intrinsic.iter().map(|draft| draft.cost).min();
        let mut drafts = Vec::with_capacity(others.len() + 1);
        for mut draft in intrinsic {
            if Some(draft.cost) == cheapest {
                draft.value.is_lvalue = name == sym!("*?") || name == sym!("?[?]");
                self.push_with_inner(draft, &mut drafts)?;
            } else {
                self.note_fate(draft, || Fate::DearerIntrinsic);
            }
        }
        for draft in others {
            self.push_with_inner(draft, &mut drafts)?;
        }
        Ok(drafts)
    }

    /// Calls through a pointer, or by `?()`.
    fn call_values(
        &mut self,
        node: NodeId,
        functions: &Found,
        operands: &[Found],
        target: Target,
    ) -> Result<Drafts, Stop> {
        let arguments = Arguments::new(self, operands);
        let mut direct = Vec::new();
        for &id in functions.iter() {
            let callee = Callee { ty: self.readings[id].value.ty, overload: None, reading: Some(id) };
            let rejection = self.apply(node, callee, &arguments, target, &mut direct)?;
            if let Some((rejection, choice)) =
                rejection.zip(self.readings[id].choice).filter(|it| it.0 != Rejection::NotCallable)
            {
                self.reject(node, choice.overload, rejection);
            }
        }
        let (name, operands) = (sym!("?()"), [std::slice::from_ref(functions), operands].concat());
        let mut drafts = self.call_overloads(node, node, name, self.overloads(name), &operands, target)?;
        for draft in direct {
            self.push_with_inner(draft, &mut drafts)?;
        }
        Ok(drafts)
    }

    /// A call that the compiler makes up around finished values. Returns its cheapest reading, if it has one.
    pub(super) fn implied_call(
        &mut self,
        node: NodeId,
        name: Symbol,
        values: &[Value],
    ) -> Result<Option<ReadingId>, Stop> {
        let operands: Vec<Found> =
            values.iter().map(|&it| Found::from([self.readings.add(Reading::new(node, it))])).collect();
        let (failure, record) = (self.failure.take(), self.record.take());
        let overloads = self.callable(name, &operands);
        let drafts = self.call_overloads(node, node, name, &overloads, &operands, Target::None);
        let found = drafts.and_then(|drafts| self.prune(node, drafts));
        (self.failure, self.record) = (failure, record);
        match found {
            Ok(found) => Ok(self.best(found)?.first().copied()),
            Err(Stop::Failed) => Ok(None),
            Err(Stop::Exhausted) => Err(Stop::Exhausted),
        }
    }

    /// `object{ arguments }`. The call's readings all have the type `void`, so they are not pruned as such.
    pub(super) fn construct(&mut self, node: NodeId, call: NodeId) -> Result<Drafts, Stop> {
        let mut drafts = self.drafts(call, Target::None)?;
        for draft in &mut drafts {
            let parameter = draft.choice.and_then(|choice| choice.ty.signature()?.parameters.first().copied());
            let object = parameter.or_else(|| Some(self.readings[*draft.operands.first()?].value.ty));
            (draft.node, draft.own) = (node, Cost::ZERO);
            draft.value = Value::rvalue(object.unwrap_or(draft.value.ty));
        }
        Ok(drafts)
    }

    fn reject(&mut self, node: NodeId, overload: Overload, rejection: Rejection) {
        if let Some(record) = &mut self.record {
            record.rejections.push((node, overload, rejection));
        }
    }
}
