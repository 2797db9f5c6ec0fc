//! The overloads that can win a call.
//!
//! `sout | n` fits dozens of overloads, and all but two are beaten before their assertions are tried. Which two
//! depends on the arguments' types and on how their readings differ in cost, and on nothing else of the expression.

use cfa_syntax::Symbol;
use cfa_types::TyKind;
use cfa_types::scope::{Environment, Overload, Overloads};
use salsa::Database;

use crate::budget::{Budget, Work};
use crate::finder::{Abort, CandidateFinder, Survivors, Target};
use crate::{Cost, Node, NodeId, Reading, ReadingId, Term, Value};

/// With fewer overloads, trying them all again is as quick.
const LEAST_OVERLOADS: usize = 4;

/// Everything that decides which overloads of a call can win.
#[salsa::interned(revisions = 32)]
struct CallShape<'db> {
    #[returns(copy)]
    environment: Environment<'db>,
    #[returns(copy)]
    name: Symbol,
    #[returns(copy)]
    target: Target,
    arguments: Vec<ArgumentShape>,
}

/// One reading of one argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ArgumentShape {
    position: usize,
    value: Value,
    /// The reading's cost above that of the argument's first reading.
    extra_cost: Cost,
    uses_deleted: bool,
}

/// Resolves a call of this shape alone. Gives `None` if all its overloads are to be tried, as when it is an error.
#[salsa::tracked]
fn viable_candidates<'db>(db: &'db dyn Database, shape: CallShape<'db>) -> (Option<Overloads>, Work) {
    let _span = tracing::trace_span!("viable_candidates", name = %shape.name(db)).entered();
    let (term, scope, budget) = (Term::default(), shape.environment(db).lookups(db), Budget::new(db));
    let mut finder = CandidateFinder::new(&term, &scope, &budget);
    let mut add = |&ArgumentShape { value, extra_cost, uses_deleted, .. }: &ArgumentShape| {
        finder.readings.add(Reading { cost: extra_cost, uses_deleted, ..Reading::new(NodeId(0), value) })
    };
    let arguments = shape.arguments(db).chunk_by(|first, second| first.position == second.position);
    let operands: Vec<Survivors> = arguments.map(|readings| readings.iter().map(&mut add).collect()).collect();
    (finder.contenders(shape.name(db), &operands, shape.target(db)), budget.work())
}

impl CandidateFinder<'_> {
    /// Finds a node's candidates, and prunes them.
    pub(crate) fn survivors(&mut self, node: NodeId, target: Target) -> Result<Vec<ReadingId>, Abort> {
        if let Node::Call { callee, arguments } = self.term.node(node)
            && let Node::Name(name) = *self.term.node(*callee)
            && !self.records_losers()
            && self.term.bound(name).is_none()
            && self.policy.fallback(name).is_none()
            && let operands = self.operands(arguments)?
            && let Some(viable) = self.viable(name, &operands, target)?
        {
            let candidates = self.with_target(target, |finder, target| {
                finder.call_overloads(node, *callee, name, &viable, &operands, target)
            })?;
            return self.prune(node, candidates);
        }
        let candidates = self.candidates(node, target)?;
        self.prune(node, candidates)
    }

    fn viable(&self, name: Symbol, operands: &[Survivors], target: Target) -> Result<Option<Overloads>, Abort> {
        let Some(arguments) = self.argument_shapes(operands) else { return Ok(None) };
        let db = self.scope.db;
        let (viable, work) = viable_candidates(db, CallShape::new(db, self.scope.environment, name, target, arguments));
        self.budget.charge(*work)?;
        Ok(viable.clone())
    }

    /// The shapes of the operands' readings, or `None` for an infinite cost or a tuple, whose elements count singly.
    fn argument_shapes(&self, operands: &[Survivors]) -> Option<Vec<ArgumentShape>> {
        let mut shapes = Vec::with_capacity(operands.len());
        for (position, found) in operands.iter().enumerate() {
            for &id in found.iter() {
                let Reading { value, cost, uses_deleted, .. } = self.readings[id];
                if value.ty.without_references().as_tuple().is_some() {
                    return None;
                }
                let extra_cost = cost.over(self.readings[found[0]].cost)?;
                shapes.push(ArgumentShape { position, value, extra_cost, uses_deleted });
            }
        }
        Some(shapes)
    }

    /// Finds the overloads that can win, which are those whose candidates pruning adds to the readings.
    fn contenders(&mut self, name: Symbol, operands: &[Survivors], target: Target) -> Option<Overloads> {
        let (call, overloads) = (NodeId(0), self.callable(name, operands));
        if overloads.len() < LEAST_OVERLOADS || overloads.iter().any(|it| it.decl.ty.signature().is_none()) {
            return None;
        }
        let attempt = |finder: &mut Self, target| finder.call_overloads(call, call, name, &overloads, operands, target);
        let candidates = self.with_target(target, attempt).ok()?;
        if candidates.iter().any(forgets_argument_costs) {
            return None;
        }
        let first_new = self.readings.len();
        if self.prune(call, candidates).is_err() || self.met_unknown {
            return None;
        }
        let entered = self.readings.since(first_new).iter().filter_map(|reading| Some(reading.choice?.overload));
        let entered: rustc_hash::FxHashSet<Overload> = entered.collect();
        Some(overloads.iter().copied().filter(|overload| entered.contains(overload)).collect())
    }
}

/// Whether the result is a Cforall enumeration, whose value has a cost of its own, whatever the call cost.
fn forgets_argument_costs(candidate: &Reading) -> bool {
    let result = candidate.env.apply(candidate.value.ty.without_references());
    matches!(result.kind(), TyKind::Enum(_)) && !result.is_c_enum()
}
