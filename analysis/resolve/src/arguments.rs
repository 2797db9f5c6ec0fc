//! Fits a call's arguments to one function's parameters.
//!
//! Tuples on both sides are spread into single values, which are paired off and unified. Only then, with every
//! variable bound as far as it will be, are the values regrouped and their conversions priced.

use cfa_types::scope::{Lookups, Overload};
use cfa_types::{Signature, Ty, TyKind};
use smallvec::SmallVec;

use crate::budget::{PARAMETERS_PER_STEP, steps_over};
use crate::conversion::{Manner, specialization_cost, variadic_cost};
use crate::finder::{Abort, CandidateFinder, Candidates, Survivors, Target};
use crate::opening::Opened;
use crate::policy::Price;
use crate::tuples::tuple_of;
use crate::unify::{TyList, Unifier};
use crate::{Cost, NodeId, Pass, PendingAssertions, Reading, ReadingId, Rejection, TypeEnv, Value, open};

/// The variables of polymorphic arguments are numbered from here, above the callee's own.
pub(crate) const FIRST_ARGUMENT_VARIABLE: u32 = 1 << 9;

/// With this many fits under way a tie is certain, and further ties between arguments need no fits of their own.
const TIE_LIMIT: usize = 16;

/// Laying out a parameter takes less than a unification.
const SLOTS_PER_STEP: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Callee {
    pub ty: Ty,
    /// The overload that is called, and the node that names it.
    pub overload: Option<(NodeId, Overload)>,
    /// The callee's reading, if it is called as a value and not as a named overload.
    pub reading: Option<ReadingId>,
}

/// The readings of each argument of a call.
pub(crate) struct Arguments {
    options: Vec<SmallVec<[Argument; 1]>>,
    /// Every reading spreads into exactly one value.
    are_single: bool,
}

struct Argument {
    reading: ReadingId,
    values: SmallVec<[Value; 1]>,
}

impl Arguments {
    pub fn new(finder: &CandidateFinder, operands: &[Survivors]) -> Arguments {
        let argument = |&reading: &ReadingId| Argument { reading, values: finder.spread(reading) };
        let options: Vec<SmallVec<[Argument; 1]>> =
            operands.iter().map(|found| found.iter().map(argument).collect()).collect();
        Arguments { are_single: options.iter().flatten().all(|option| option.values.len() == 1), options }
    }
}

/// One way to fit the leading arguments to their parameters.
#[derive(Clone, Default)]
struct Fit {
    env: TypeEnv,
    operands: SmallVec<[ReadingId; 3]>,
    /// The spread values, each with the position of its argument.
    values: SmallVec<[(Value, usize); 3]>,
    needs: SmallVec<[PendingAssertions; 1]>,
    opened_variables: u32,
    surcharge: Cost,
}

/// A function's parameters, with tuples flattened.
struct Slots {
    fixed: TyList,
    pack: Option<Ty>,
    is_variadic: bool,
    has_tuple: bool,
}

impl Slots {
    fn new(signature: &Signature) -> Slots {
        let mut fixed = TyList::new();
        signature.parameters.iter().for_each(|parameter| parameter.flatten_into(&mut fixed));
        let pack = fixed.iter().position(|ty| ty.is_pack()).and_then(|at| fixed.drain(at..).next());
        let has_tuple = signature.parameters.iter().any(|parameter| parameter.as_tuple().is_some());
        Slots { fixed, pack, is_variadic: signature.variadic, has_tuple }
    }
}

impl CandidateFinder<'_> {
    /// Adds a candidate for each way in which the arguments fit, or says why there is none.
    pub(crate) fn apply(
        &self,
        node: NodeId,
        callee: Callee,
        arguments: &Arguments,
        target: Target,
        candidates: &mut Candidates,
    ) -> Result<Option<Rejection>, Abort> {
        let Some(declared) = callee.ty.signature() else { return Ok(Some(Rejection::NotCallable)) };
        let mut steps = declared.parameters.len() / PARAMETERS_PER_STEP;
        let misfit = self.plain_misfit(declared, callee, arguments, &mut steps);
        // The caller has already spent one step on this overload.
        self.budget.spend(steps.saturating_sub(1))?;
        if misfit.is_some() {
            return Ok(misfit);
        }
        let Some(opened) = open(self.scope.db, callee.ty, 0) else { return Ok(Some(Rejection::NotCallable)) };
        let mut start = Fit { needs: opened.needs.into_iter().collect(), ..Fit::default() };
        let result = opened.signature.result;
        match target {
            _ if result.is_void() => {}
            Target::Preferred(wanted) if !self.policy.aim(self.scope, &mut start.env, opened.signature, wanted) => {
                return Ok(Some(Rejection::Result { wanted }));
            }
            Target::Required(wanted) if !Unifier::new(&mut start.env, self.scope).equal(result, wanted) => {
                return Ok(Some(Rejection::Result { wanted }));
            }
            _ => {}
        }
        let slots = Slots::new(opened.signature);
        self.budget.spend(slots.fixed.len() / SLOTS_PER_STEP + steps_over(result))?;
        let (mut fits, mut longer) = (vec![start], Vec::new());
        let mut rejection = Rejection::TooFewArguments;
        for (index, options) in arguments.options.iter().enumerate() {
            let is_crowded = fits.len() >= TIE_LIMIT;
            // Unless tuples are spread, every fit has come to the same parameter.
            let mut worthy = (usize::MAX, SmallVec::new());
            for mut fit in fits.drain(..) {
                let walk = slots.fixed.get(fit.values.len()).copied().map_or(0, steps_over);
                self.budget.spend((options.len() * (1 + walk)).saturating_sub(1))?;
                if worthy.0 != fit.values.len() {
                    worthy = (fit.values.len(), self.worth_trying(&slots, fit.values.len(), options, is_crowded));
                }
                let options = &worthy.1;
                for (at, option) in options.iter().enumerate() {
                    let is_last = at + 1 == options.len();
                    self.budget.spend(if is_last { 1 } else { 16 + fit.values.len() })?;
                    let mut fit = if is_last { std::mem::take(&mut fit) } else { fit.clone() };
                    match self.take(&mut fit, &slots, index, option) {
                        Ok(()) => longer.push(fit),
                        Err(cause) => rejection = cause,
                    }
                }
            }
            std::mem::swap(&mut fits, &mut longer);
        }
        let before = candidates.len();
        for fit in fits {
            match self.finish(node, callee, opened, &slots, fit) {
                Ok(candidate) => candidates.push(candidate),
                Err(cause) => rejection = cause,
            }
        }
        Ok((candidates.len() == before).then_some(rejection))
    }

    /// Rejects most overloads without opening the function. Adds its work to `steps`.
    fn plain_misfit(
        &self,
        signature: &Signature,
        callee: Callee,
        arguments: &Arguments,
        steps: &mut usize,
    ) -> Option<Rejection> {
        let parameters = &signature.parameters;
        if !arguments.are_single || parameters.iter().any(|ty| ty.is_pack() || ty.as_tuple().is_some()) {
            return None;
        }
        if arguments.options.len() > parameters.len() && !signature.variadic {
            return Some(Rejection::TooManyArguments);
        }
        if arguments.options.len() < parameters.len() && default_of(callee, arguments.options.len()).is_none() {
            return Some(Rejection::TooFewArguments);
        }
        let mut env = TypeEnv::default();
        let mut may_fit = |parameter: Ty, argument: Ty| {
            let fits = !is_closed(argument) || self.inquiry().admits(&mut env, parameter, argument);
            *steps += usize::from(!fits) + steps_over(parameter);
            fits
        };
        let index = parameters.iter().zip(&arguments.options).position(|(&parameter, options)| {
            let contents = parameter.contents();
            !contents.parameter && !contents.variable && !options.iter().any(|it| may_fit(parameter, it.values[0].ty))
        })?;
        Some(Rejection::Argument { index, parameter: parameters[index] })
    }

    /// The readings of an argument that can win. If the choice affects nothing but the cost, those are the cheapest.
    fn worth_trying<'o>(
        &self,
        slots: &Slots,
        position: usize,
        options: &'o [Argument],
        is_crowded: bool,
    ) -> SmallVec<[&'o Argument; 4]> {
        let parameter = slots.fixed.get(position).copied();
        let is_independent = options.len() > 1
            && !slots.has_tuple
            && parameter.map_or(slots.pack.is_none(), |parameter| !parameter.contents().variable)
            && options.iter().all(|option| matches!(option.values[..], [value] if is_closed(value.ty)));
        if !is_independent {
            return options.iter().collect();
        }
        let price = |option: &'o Argument| {
            let (value, reading, mut env) = (option.values[0], &self.readings[option.reading], TypeEnv::default());
            let (own, surcharge) = match parameter {
                Some(parameter) => {
                    self.inquiry().admits(&mut env, parameter, value.ty).then_some(())?;
                    let (value, surcharge) = self.renumbered(value, parameter);
                    (self.inquiry().pass(&env, value, parameter)?.cost, surcharge)
                }
                None => (self.policy.restate(variadic_cost(value.ty)), Cost::ZERO),
            };
            Some(((reading.cost + own + surcharge, own, reading.uses_deleted), option))
        };
        let priced: SmallVec<[_; 8]> = options.iter().filter_map(price).collect();
        let Some(&(best, cheapest)) = priced.iter().min_by_key(|(price, _)| *price) else {
            return options.iter().take(1).collect();
        };
        if is_crowded {
            return [cheapest].into_iter().collect();
        }
        priced.into_iter().filter(|(price, _)| price.0 == best.0).map(|(_, option)| option).collect()
    }

    fn take(&self, fit: &mut Fit, slots: &Slots, index: usize, option: &Argument) -> Result<(), Rejection> {
        fit.operands.push(option.reading);
        for &value in &option.values {
            let value = match slots.fixed.get(fit.values.len()) {
                Some(&parameter) => {
                    let base = FIRST_ARGUMENT_VARIABLE + fit.opened_variables;
                    fit.opened_variables += value.ty.signature().map_or(0, |it| it.params().len() as u32);
                    let value = instantiated(self.scope, value, parameter, base, &mut fit.needs);
                    if !self.inquiry().admits(&mut fit.env, parameter, value.ty) {
                        return Err(Rejection::Argument { index, parameter: self.shown(&fit.env, parameter) });
                    }
                    let (value, surcharge) = self.renumbered(value, parameter);
                    fit.surcharge += surcharge;
                    value
                }
                None if slots.pack.is_some() || slots.is_variadic => value,
                None => return Err(Rejection::TooManyArguments),
            };
            fit.values.push((value, index));
        }
        Ok(())
    }

    /// Converts an enumerator to a parameter's enumeration that inlines it. This happens before the call, so its cost
    /// is not part of the call's own cost.
    fn renumbered(&self, value: Value, parameter: Ty) -> (Value, Cost) {
        match (value.ty.kind(), parameter.kind()) {
            (TyKind::Enum(from), TyKind::Enum(to)) if from != to => {
                match self.inquiry().convert(value, parameter, Manner::Cast).unwrap_or_default() {
                    price if price.routes.is_empty() => (value.with_ty(parameter), price.cost),
                    _ => (value, Cost::ZERO),
                }
            }
            _ => (value, Cost::ZERO),
        }
    }

    fn shown(&self, env: &TypeEnv, parameter: Ty) -> Ty {
        if self.record.is_some() { env.apply(parameter) } else { parameter }
    }

    fn finish(
        &self,
        node: NodeId,
        callee: Callee,
        opened: Opened,
        slots: &Slots,
        mut fit: Fit,
    ) -> Result<Reading, Rejection> {
        let mut rest = &fit.values[..];
        let mut grouped: SmallVec<[(Value, Option<usize>, Ty); 3]> = SmallVec::new();
        for (position, &parameter) in opened.signature.parameters.iter().enumerate() {
            let index = rest.first().map(|&(_, index)| index);
            let mut unifier = Unifier::new(&mut fit.env, self.scope);
            match regroup(parameter, &mut rest, &mut unifier) {
                Some(value) => grouped.push((value, index, parameter)),
                None if slots.pack.is_some() && fit.values.len() >= slots.fixed.len() => {
                    return Err(Rejection::Argument { index: index.unwrap_or(position), parameter });
                }
                None => {
                    let default = default_of(callee, position).and_then(|default| unifier.unify(parameter, default));
                    default.ok_or(Rejection::TooFewArguments)?;
                }
            }
        }
        fit.operands.extend(callee.reading);
        let mut candidate = self.readings.over(node, Value::rvalue(opened.signature.result), &fit.operands);
        let name = callee.overload.map(|(_, overload)| overload.decl.name);
        candidate.own = callee.ty.signature().map_or(Cost::ZERO, |declared| self.policy.function_cost(name, declared));
        candidate.cost += candidate.own + fit.surcharge + self.dereference_cost(callee.ty);
        let mut passes = Vec::new();
        let mut pass = |index: Option<usize>, from, to: Option<Ty>, mut price: Price| {
            let operand = index.map(|index| fit.operands[index]);
            if self.record.is_some() {
                passes.push(Pass { operand, from, to, cost: price.cost });
            }
            if let Some(parameter) = to.filter(|to| to.contents().variable || to.contents().parameter) {
                price.cost += self.policy.restate(specialization_cost(parameter));
            }
            candidate.own += price.cost;
            candidate.pay(operand, price);
        };
        for (value, index, parameter) in grouped {
            let misfit =
                || Rejection::Argument { index: index.unwrap_or(0), parameter: self.shown(&fit.env, parameter) };
            pass(index, value.ty, Some(parameter), self.inquiry().pass(&fit.env, value, parameter).ok_or_else(misfit)?);
        }
        for &(value, index) in rest {
            pass(Some(index), value.ty, None, self.policy.restate(variadic_cost(value.ty)).into());
        }
        let candidate = Reading { env: fit.env, needs: fit.needs, passes: passes.into(), ..candidate };
        Ok(match callee.overload {
            Some((chooser, overload)) => candidate.choosing(chooser, overload, opened.ty),
            None => candidate,
        })
    }
}

/// Takes as many values as a parameter holds, in its shape. A pack takes all that are left, and is bound to them.
fn regroup(parameter: Ty, rest: &mut &[(Value, usize)], unifier: &mut Unifier) -> Option<Value> {
    if let Some(elements) = parameter.as_tuple() {
        let elements = elements.iter().map(|&element| Some(regroup(element, rest, unifier)?.ty));
        return Some(Value::rvalue(Ty::tuple(elements.collect::<Option<Vec<_>>>()?)));
    }
    if parameter.is_pack() {
        let packed = match std::mem::take(rest) {
            [(only, _)] if only.ty.is_pack() => *only,
            values => Value::rvalue(tuple_of(values.iter().map(|(value, _)| value.ty).collect()).unqualified()),
        };
        return unifier.unify(parameter, packed.ty).map(|_| packed);
    }
    rest.split_off_first().map(|&(value, _)| value)
}

/// Opens a polymorphic function that is passed as a function, and collects its assertions if `wanted` has no `forall`.
pub(crate) fn instantiated(
    scope: &Lookups,
    value: Value,
    wanted: Ty,
    base: u32,
    needs: &mut SmallVec<[PendingAssertions; 1]>,
) -> Value {
    let is_polymorphic = value.ty.signature().is_some_and(|signature| signature.binder.is_some());
    if is_polymorphic
        && let Some(wanted) = wanted.signature()
        && let Some(opened) = open(scope.db, value.ty, base)
    {
        if wanted.binder.is_none() {
            needs.extend(opened.needs);
        }
        return value.with_ty(opened.ty.pointer());
    }
    value
}

fn default_of(callee: Callee, position: usize) -> Option<Ty> {
    callee.overload?.1.decl.parameters.get(position)?.default
}

fn is_closed(ty: Ty) -> bool {
    !ty.contents().variable && ty.signature().is_none_or(|signature| signature.binder.is_none())
}
