//! The walk over a term, and the nodes that need no file of their own.

use std::rc::Rc;

use cfa_syntax::Symbol;
use cfa_types::Ty;
use cfa_types::scope::{Key, Lookups, Overloads};

use crate::budget::{Budget, Exhausted};
use crate::policy::{Inquiry, Policy, policy};
use crate::{Cost, Failure, FailureKind, Node, NodeId, Reading, ReadingId, Readings, Record, Term, TypeEnv, Value};

/// Variables that outlive their call are numbered from here, so that they meet no call's own.
const FIRST_LEFTOVER: u32 = 1 << 24;

pub(crate) struct CandidateFinder<'a> {
    pub term: &'a Term,
    pub scope: &'a Lookups<'a>,
    pub policy: &'static dyn Policy,
    pub budget: &'a Budget<'a>,
    pub readings: Readings,
    pub states: Vec<State>,
    /// The first failure that does not follow from another.
    pub failure: Option<Failure>,
    pub record: Option<Record>,
    /// A declaration with an error in its type was among the candidates, so no failure can be trusted.
    pub met_unknown: bool,
    /// Readings tied and were dropped, while a dearer one was kept.
    pub dropped_tie: bool,
    pub next_leftover: u32,
}

pub(crate) type Survivors = Rc<[ReadingId]>;

#[derive(Clone)]
pub(crate) enum State {
    Unvisited,
    Failed,
    Survivors(Survivors),
    /// The decayed survivors that were found with no target, which any user of the node can reuse.
    Operand(Survivors),
}

/// Why a node has no reading. The cause is in [`CandidateFinder::failure`], unless it is already reported.
pub(crate) enum Abort {
    Failed,
    Exhausted,
}

impl From<Exhausted> for Abort {
    fn from(_: Exhausted) -> Abort {
        Abort::Exhausted
    }
}

/// The type that a cast or an initializer hands down.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    None,
    Preferred(Ty),
    /// `(return T)`.
    Required(Ty),
}

pub(crate) type Candidates = Vec<Reading>;

impl<'a> CandidateFinder<'a> {
    pub fn new(term: &'a Term, scope: &'a Lookups<'a>, budget: &'a Budget<'a>) -> CandidateFinder<'a> {
        CandidateFinder {
            term,
            scope,
            policy: policy(scope.rules()),
            budget,
            readings: Readings::default(),
            states: vec![State::Unvisited; term.nodes.len()],
            failure: None,
            record: None,
            met_unknown: false,
            dropped_tie: false,
            next_leftover: FIRST_LEFTOVER,
        }
    }

    pub fn inquiry(&self) -> Inquiry<'a> {
        Inquiry::new(self.scope, self.budget)
    }

    pub fn overloads(&self, name: Symbol) -> &'a Overloads {
        self.term.bound(name).unwrap_or_else(|| self.inquiry().visible(Key::Value(name)))
    }

    /// Whether every overload must be tried, because an explanation shows even those that had no chance.
    pub fn records_losers(&self) -> bool {
        self.record.as_ref().is_some_and(|record| !record.is_brief)
    }

    /// The cost of reaching a member, an element or a function through a value of this type.
    pub fn dereference_cost(&self, ty: Ty) -> Cost {
        if ty.is_reference() { self.policy.restate(Cost::REFERENCE) } else { Cost::ZERO }
    }

    pub fn fail<T>(&mut self, node: NodeId, kind: FailureKind) -> Result<T, Abort> {
        if !self.met_unknown {
            self.failure.get_or_insert(Failure { node, kind });
        }
        Err(Abort::Failed)
    }

    /// The readings of a node that survive pruning. There is at least one.
    pub fn find(&mut self, node: NodeId, target: Target) -> Result<Survivors, Abort> {
        self.states[node.index()] = State::Failed;
        let found: Survivors = match self.term.node(node) {
            Node::Name(_) | Node::Fixed(_) => {
                self.candidates(node, target)?.into_iter().map(|candidate| self.readings.add(candidate)).collect()
            }
            _ => self.survivors(node, target)?.into(),
        };
        found.iter().try_for_each(|&id| self.budget.spend_on(self.readings[id].value.ty))?;
        self.states[node.index()] = State::Survivors(found.clone());
        Ok(found)
    }

    /// Like [`CandidateFinder::find`], with arrays and functions as pointers.
    pub fn find_decayed(&mut self, node: NodeId, target: Target) -> Result<Survivors, Abort> {
        let found = self.find(node, target)?;
        for &id in found.iter() {
            self.readings[id].value.ty = self.readings[id].value.ty.decayed();
        }
        Ok(found)
    }

    pub fn operand(&mut self, node: NodeId) -> Result<Survivors, Abort> {
        match &self.states[node.index()] {
            State::Operand(found) => Ok(found.clone()),
            State::Failed => Err(Abort::Failed),
            State::Unvisited | State::Survivors(_) => {
                let found = self.find_decayed(node, Target::None)?;
                self.states[node.index()] = State::Operand(found.clone());
                Ok(found)
            }
        }
    }

    /// Resolves each operand. It continues past a failure, so that the others still have hovers.
    pub fn operands(&mut self, nodes: &[NodeId]) -> Result<Vec<Survivors>, Abort> {
        let mut all = Vec::with_capacity(nodes.len());
        for &node in nodes {
            match self.operand(node) {
                Ok(found) => all.push(found),
                Err(Abort::Failed) => {}
                Err(Abort::Exhausted) => return Err(Abort::Exhausted),
            }
        }
        if all.len() == nodes.len() { Ok(all) } else { Err(Abort::Failed) }
    }

    /// The readings of a node before pruning. There is at least one.
    pub fn candidates(&mut self, node: NodeId, target: Target) -> Result<Candidates, Abort> {
        let mut candidates = match self.term.node(node) {
            Node::Fixed(Value { ty, .. }) | Node::Cast(_, ty, _) if ty.is_outsized() => return Err(Abort::Exhausted),
            Node::Fixed(value) if value.ty.is_unknown() => return Err(Abort::Failed),
            Node::Fixed(value) => vec![Reading::new(node, *value)],
            Node::Name(name) => self.name(node, *name)?,
            Node::Enumerator(tag, name) => self.enumerator(node, *tag, *name)?,
            Node::Call { callee, arguments } => self.call(node, *callee, arguments, target)?,
            Node::Construct(call) => self.construct(node, *call)?,
            Node::Member(base, name) => self.member(node, *base, *name)?,
            Node::Element(base, index) => self.element(node, *base, *index)?,
            Node::Address(operand) => self.address(node, *operand)?,
            Node::Cast(manner, ty, operand) => self.cast(node, *manner, *ty, *operand)?,
            Node::KeywordCast(kind, operand) => self.keyword_cast(node, *kind, *operand)?,
            Node::Initialize(targets, operand) => self.initialize(node, targets, *operand)?,
            Node::Logical(first, second) => self.logical(node, [*first, *second])?,
            Node::Conditional { condition, then, otherwise } => {
                self.conditional(node, [*condition, *then, *otherwise])?
            }
            Node::Comma(first, second) => self.comma(node, [*first, *second])?,
            Node::Tuple(elements) => self.tuple(node, elements)?,
            Node::WaitFor { function, monitors } => self.wait_for(node, *function, monitors)?,
        };
        if let Some(record) = &self.record {
            candidates.retain(|candidate| record.allows(candidate));
        }
        self.budget.spend(candidates.len())?;
        if candidates.is_empty() { self.fail(node, FailureKind::NoMatch) } else { Ok(candidates) }
    }

    /// Every way to take one reading of each operand.
    pub fn combinations(&self, operands: &[Survivors]) -> Result<Vec<Vec<ReadingId>>, Abort> {
        let mut combinations = vec![Vec::new()];
        for found in operands {
            if let [only] = **found {
                self.budget.spend(combinations.len())?;
                combinations.iter_mut().for_each(|combination| combination.push(only));
                continue;
            }
            self.budget.spend(combinations.len() * found.len() * (64 + operands.len()))?;
            let extended = |start: Vec<ReadingId>| found.iter().map(move |&id| [&start[..], &[id]].concat());
            combinations = combinations.into_iter().flat_map(extended).collect();
        }
        Ok(combinations)
    }

    fn address(&mut self, node: NodeId, operand: NodeId) -> Result<Candidates, Abort> {
        let found = self.find(operand, Target::None)?;
        let address = |&id: &ReadingId| {
            let Value { ty, is_lvalue } = self.readings[id].value;
            let object = if is_lvalue { ty } else { ty.referent()? };
            Some(self.readings.over(node, Value::rvalue(address_of(object)), &[id]))
        };
        Ok(found.iter().filter_map(address).collect())
    }

    fn logical(&mut self, node: NodeId, conditions: [NodeId; 2]) -> Result<Candidates, Abort> {
        let operands = self.operands(&conditions)?;
        let combinations = self.combinations(&operands)?;
        Ok(combinations.iter().map(|operands| self.readings.over(node, Value::rvalue(Ty::int()), operands)).collect())
    }

    fn conditional(&mut self, node: NodeId, parts: [NodeId; 3]) -> Result<Candidates, Abort> {
        let operands = self.operands(&parts)?;
        let mut candidates = Vec::new();
        for operands in self.combinations(&operands)? {
            let (branches, mut env) = ([operands[1], operands[2]], TypeEnv::default());
            let [first, second] = branches.map(|branch| self.readings[branch].value.ty);
            for common in self.policy.common_types(self.inquiry(), &mut env, first, second) {
                let mut candidate = self.readings.over(node, Value::rvalue(common), &operands);
                for branch in branches {
                    let price = self.inquiry().pass(&env, self.readings[branch].value, common);
                    candidate.pay(Some(branch), price.unwrap_or(Cost::INFINITE.into()));
                }
                candidates.push(Reading { env: env.clone(), ..candidate });
            }
        }
        Ok(candidates)
    }

    /// Resolves `a, b`. The first operand is resolved on its own, and its cost does not count.
    fn comma(&mut self, node: NodeId, parts: [NodeId; 2]) -> Result<Candidates, Abort> {
        let operands = self.operands(&parts)?;
        let candidate = |operands: Vec<ReadingId>| {
            let last = &self.readings[operands[1]];
            Reading { cost: last.cost, ..self.readings.over(node, last.value, &operands) }
        };
        Ok(self.combinations(&operands)?.into_iter().map(candidate).collect())
    }
}

/// `&` takes away one reference: of an `int &&` it gives an `int * &&`, which can be assigned to rebind it.
fn address_of(ty: Ty) -> Ty {
    ty.referent().map_or_else(|| ty.pointer(), |referent| address_of(referent).reference())
}
