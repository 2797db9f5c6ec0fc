//! The outcome of resolving a term: in full for explanations, and in brief for everything else.

use std::sync::Arc;

use cfa_types::scope::Lookups;
use cfa_types::{Decl, Ty, TyKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Work};
use crate::finder::{Abort, CandidateFinder, State, Target};
use crate::lints::has_rival;
use crate::{Choice, DeadEnd, Goal, NodeId, ReadingId, Readings, Record, Route, Solution, Term, Value};

#[derive(Clone, Debug)]
pub struct Failure {
    /// The node at fault, which is usually the first that has no reading.
    pub node: NodeId,
    pub kind: FailureKind,
}

#[derive(Clone, Debug)]
pub enum FailureKind {
    Undeclared,
    NoMatch,
    Ambiguous(Vec<ReadingId>),
    /// The best reading converts the node's value, and two paths are equally cheap.
    AmbiguousConversion(Arc<Route>),
    /// Assertions fail. The dead end is that of the cheapest candidate that fitted the arguments.
    Unsatisfied(DeadEnd),
    Recursion(DeadEnd),
    /// The best reading uses something deleted.
    Deleted(ReadingId),
    TooComplex,
}

impl FailureKind {
    pub fn code(&self) -> &'static str {
        match self {
            FailureKind::Undeclared => "undeclared",
            FailureKind::NoMatch => "no-match",
            FailureKind::Ambiguous(_) | FailureKind::AmbiguousConversion(_) => "ambiguous",
            FailureKind::Unsatisfied(_) => "unsatisfied-assertion",
            FailureKind::Recursion(_) => "assertion-recursion",
            FailureKind::Deleted(_) => "deleted",
            FailureKind::TooComplex => "too-complex",
        }
    }
}

/// The full result of one run of the resolver.
#[derive(Default)]
pub struct Trace {
    pub readings: Readings,
    /// The best reading, or `None` if the term has none.
    pub winner: Option<ReadingId>,
    /// The error to report. There is none if the cause is an error that is already reported.
    pub failure: Option<Failure>,
    /// For each node, the readings that survived pruning.
    pub survivors: Vec<Vec<ReadingId>>,
    pub record: Record,
    dropped_tie: bool,
    work: Work,
}

impl Trace {
    pub(crate) fn run(term: &Term, scope: &Lookups, record: Option<Record>) -> Trace {
        let budget = Budget::new(scope.db);

        let mut finder = CandidateFinder::new(term, scope, &budget);
        finder.record = record;
        let outcome = finder.winner();
        let winner = match budget.check().map_err(Abort::from).and(outcome) {
            Ok(winner) => Some(winner),
            Err(Abort::Failed) => None,
            Err(Abort::Exhausted) => {
                finder.failure = Some(Failure { node: term.root(), kind: FailureKind::TooComplex });
                None
            }
        };
        let survivors = |state: &State| match state {
            State::Survivors(found) | State::Operand(found) => found.to_vec(),
            State::Unvisited | State::Failed => Vec::new(),
        };
        let is_wanted = finder.record.is_some() || winner.is_none();
        Trace {
            survivors: if is_wanted { finder.states.iter().map(survivors).collect() } else { Vec::new() },
            readings: finder.readings,
            winner,
            failure: finder.failure,
            record: finder.record.unwrap_or_default(),
            dropped_tie: finder.dropped_tie,
            work: budget.work(),
        }
    }

    /// The reading that stands for the whole term or, after a failure, one for each largest part that has a best one.
    pub fn roots(&self, term: &Term) -> Vec<ReadingId> {
        if let Some(winner) = self.winner {
            return vec![winner];
        }
        let mut is_covered = vec![false; term.nodes.len()];
        let mut roots = self.shared_by_ties();
        for reading in roots.iter().flat_map(|&root| self.readings.descendants(root)) {
            is_covered[reading.node.index()] = true;
        }
        for (node, survivors) in self.survivors.iter().enumerate().rev() {
            if !is_covered[node]
                && let [best] = self.readings.cheapest(survivors.iter().copied())[..]
                // Skip a reading that overlaps a chosen root: it may read an operand differently from the ties.
                && self.readings.descendants(best).all(|reading| !is_covered[reading.node.index()])
            {
                self.readings.descendants(best).for_each(|reading| is_covered[reading.node.index()] = true);
                roots.push(best);
            }
        }
        roots
    }

    /// The largest parts that all the readings of an ambiguity agree on.
    fn shared_by_ties(&self) -> Vec<ReadingId> {
        let Some(Failure { kind: FailureKind::Ambiguous(tied), .. }) = &self.failure else { return Vec::new() };
        let mut users = FxHashMap::<ReadingId, usize>::default();
        for &root in tied {
            let parts: FxHashSet<_> = self.readings.descendants(root).flat_map(|it| it.operands.clone()).collect();
            parts.into_iter().for_each(|part| *users.entry(part).or_default() += 1);
        }
        let (mut pending, mut shared) = (tied.first().map_or(Vec::new(), |&first| vec![first]), Vec::new());
        while let Some(id) = pending.pop() {
            match users.remove(&id) {
                Some(count) if count == tied.len() => shared.push(id),
                None if Some(&id) != tied.first() => {}
                _ => pending.extend(&self.readings[id].operands),
            }
        }
        shared
    }
}

impl CandidateFinder<'_> {
    pub(crate) fn winner(&mut self) -> Result<ReadingId, Abort> {
        let root = self.term.root();
        let found = self.find(root, Target::None)?;
        let suitable = found.iter().copied().filter(|&id| self.term.goal.accepts(self.readings[id].value.ty));
        match self.best(suitable)?[..] {
            [] => self.fail(root, FailureKind::NoMatch),
            [winner] => {
                if !self.met_unknown
                    && let Some(fault) = self.fault_in(winner)
                {
                    self.failure = Some(fault);
                }
                Ok(winner)
            }
            ref tied => self.fail(root, FailureKind::Ambiguous(tied.to_vec())),
        }
    }

    /// Finds an error in the winning reading: a deleted declaration or an ambiguous conversion.
    fn fault_in(&self, winner: ReadingId) -> Option<Failure> {
        if self.readings[winner].uses_deleted {
            return Some(Failure { node: self.term.root(), kind: FailureKind::Deleted(winner) });
        }
        let (node, route) = self.readings.routes(winner).find(|(_, route)| route.rival.is_some())?;
        Some(Failure { node, kind: FailureKind::AmbiguousConversion(Arc::clone(route)) })
    }
}

impl Goal {
    fn accepts(self, ty: Ty) -> bool {
        match self {
            Goal::Any => true,
            // The compiler does not look through a reference here, so it rejects even `switch ( *p )`.
            Goal::Integral => ty.is_integer() || matches!(ty.kind(), TyKind::Enum(_) | TyKind::Zero | TyKind::One),
            Goal::Openable => ty.without_references().tag().is_some(),
        }
    }
}

/// The part of a resolution that the statement checker needs in order to continue.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct ExprType {
    /// The type of the expression, which is unknown if there is no reading.
    pub ty: Ty,
    /// The type of the root's first operand: for a statement, of the value that it throws away.
    pub discarded: Ty,
    /// There is an error to report. A [`Trace`] has the details.
    pub has_failure: bool,
}

impl ExprType {
    pub(crate) fn of(readings: &Readings, winner: Option<ReadingId>, has_failure: bool) -> ExprType {
        let ty = |reading: Option<ReadingId>| reading.map_or(Ty::unknown(), |id| readings[id].value.ty);
        let operand = winner.and_then(|winner| readings[winner].operands.first().copied());
        ExprType { ty: ty(winner), discarded: ty(operand), has_failure }
    }
}

/// The memoized summary of a resolution.
pub struct Resolved {
    pub term: Arc<Term>,
    pub expr_type: ExprType,
    /// The chosen declarations, sorted by node.
    pub picks: Box<[Pick]>,
    /// The value of each node before its user converts it, by the node's index.
    values: Box<[Option<Value>]>,
    /// The user-defined conversions, each with the node whose value it converts.
    pub routes: Box<[(NodeId, Arc<Route>)]>,
    pub is_too_complex: bool,
    pub work: Work,
    /// False if a look at the declarations shows that the expression has no lint.
    pub(crate) may_have_lints: bool,
}

pub struct Pick {
    pub node: NodeId,
    pub decl: Decl,
    pub solution: Option<Arc<Solution>>,
}

impl Resolved {
    pub(crate) fn new(term: Arc<Term>, trace: &Trace, scope: &Lookups) -> Resolved {
        let roots = trace.roots(&term);
        let readings = roots.iter().flat_map(|&root| trace.readings.descendants(root));
        let routes = roots.iter().flat_map(|&root| trace.readings.routes(root));
        let routes = routes.map(|(node, route)| (node, Arc::clone(route))).collect();
        let pick = |reading: &super::Reading| {
            let Choice { node, overload, .. } = reading.choice?;
            Some(Pick { node, decl: overload.decl, solution: reading.solution.clone() })
        };
        let mut values = vec![None; term.nodes.len()];
        let readings = readings.inspect(|reading| values[reading.node.index()] = Some(reading.value));
        let mut picks: Box<[Pick]> = readings.filter_map(pick).collect();
        picks.sort_by_key(|pick| pick.node);
        let may_have_lints = trace.dropped_tie || picks.iter().any(|pick| has_rival(pick.decl, &term, scope));
        Resolved {
            term,
            expr_type: ExprType::of(&trace.readings, trace.winner, trace.failure.is_some()),
            picks,
            values: values.into(),
            routes,
            is_too_complex: matches!(trace.failure, Some(Failure { kind: FailureKind::TooComplex, .. })),
            work: trace.work,
            may_have_lints,
        }
    }

    /// The steps of the resolution, doubled if an error must be explained by resolving again.
    pub fn steps_with_explanation(&self) -> usize {
        if self.expr_type.has_failure && !self.is_too_complex { 2 * self.work.steps } else { self.work.steps }
    }

    /// The value that a node has in the chosen reading. A name that is called has none: see [`Resolved::pick`].
    pub fn value(&self, node: NodeId) -> Option<Value> {
        self.values[node.index()]
    }

    pub fn pick(&self, node: NodeId) -> Option<&Pick> {
        self.picks.get(self.picks.binary_search_by_key(&node, |pick| pick.node).ok()?)
    }
}
