//! What became of the candidates that did not win. The resolver keeps this only when asked to explain.

use cfa_types::scope::{Lookups, Overload};
use cfa_types::{Assertion, Decl, Ty};
use rustc_hash::FxHashSet;

use crate::assertions::search;
use crate::budget::Budget;
use crate::policy::Inquiry;
use crate::{Choice, DeadEnd, DeadEndKind, Node, NodeId, Reading, ReadingId, Term, Trace};

/// One search finds all that is missing at one depth, so this many are seldom needed.
const MAX_SEARCHES: usize = 16;

/// A call's node, an overload that does not fit the call, and the reason.
pub type Rejected = (NodeId, Overload, Rejection);

#[derive(Default)]
pub struct Record {
    pub rejections: Vec<Rejected>,
    /// The fate of each candidate in pruning.
    pub fates: Vec<(ReadingId, Fate)>,
    /// The node that a trial pins, and the one declaration that it may stand for.
    pub pin: Option<(NodeId, Decl)>,
    /// Only the chosen readings will be read, so the overloads that cannot win may be passed over.
    pub is_brief: bool,
}

impl Record {
    pub(crate) fn allows(&self, candidate: &Reading) -> bool {
        let (Some((node, decl)), Some(choice)) = (self.pin, candidate.choice) else { return true };
        node != choice.node || decl == choice.overload.decl
    }
}

/// Finds why a reading's assertions fail, if they do. Pruning does not check a reading that has already lost.
pub fn dead_end(scope: &Lookups, reading: &Reading) -> Option<DeadEnd> {
    if reading.needs.is_empty() || reading.solution.is_some() {
        return None;
    }
    let budget = Budget::new(scope.db);
    let found = Inquiry::new(scope, &budget).satisfy(&reading.needs, &reading.env, reading.value.ty).ok()?;
    if found.solutions.is_empty() { found.dead_end.clone() } else { None }
}

/// Finds all that a reading's assertions lack. Each search leaves out the assertions that have already failed.
pub fn missing_assertions(scope: &Lookups, reading: &Reading) -> Vec<DeadEnd> {
    let (budget, mut missing) = (Budget::new(scope.db), Vec::<DeadEnd>::new());
    let mut needs: Vec<Assertion> = reading.needs.iter().flat_map(|it| it.assertions(scope.db)).copied().collect();
    for _ in 0..MAX_SEARCHES {
        let found = search(Inquiry::new(scope, &budget), needs.iter().copied(), &reading.env, reading.value.ty, true);
        let Ok((outcome, dead_ends)) = found else { break };
        if let [only] = &outcome.solutions[..] {
            // The assertions that hold may bind a type variable of those that do not.
            for dead_end in missing.iter_mut().filter(|it| it.path.is_empty()) {
                dead_end.assertion.ty = only.env.apply(dead_end.assertion.ty);
            }
        }
        if !outcome.solutions.is_empty() || outcome.dead_end.is_none_or(|it| it.kind != DeadEndKind::Missing) {
            break;
        }
        let failed: FxHashSet<u32> = dead_ends.iter().map(|it| it.0).collect();
        needs = needs.into_iter().zip(0..).filter(|(_, root)| !failed.contains(root)).map(|it| it.0).collect();
        missing.extend(dead_ends.into_iter().map(|it| it.1));
    }
    missing
}

impl Trace {
    /// The declaration that a reading stands for. For a call through a pointer, that is the pointer's.
    pub fn choice(&self, term: &Term, reading: &Reading) -> Option<Choice> {
        reading.choice.or_else(|| {
            let Node::Call { callee, .. } = term.node(reading.node) else { return None };
            self.readings[*reading.operands.last()?].choice.filter(|choice| choice.node == *callee)
        })
    }
}

/// Why a function does not fit a call's arguments.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Rejection {
    NotCallable,
    TooFewArguments,
    TooManyArguments,
    /// No reading of this argument suits the parameter, given with the bindings made so far.
    Argument {
        index: usize,
        parameter: Ty,
    },
    /// The function's result cannot become the type that the context asks for.
    Result {
        wanted: Ty,
    },
}

#[derive(Clone, Debug)]
pub enum Fate {
    /// The reading is the best of its type.
    Kept,
    /// Another reading of the same type is better.
    Beaten {
        by: ReadingId,
    },
    /// The reading ties for the best of its type, which drops that type.
    Tied,
    /// Among C's own operators only the cheapest count, whatever their types.
    DearerIntrinsic,
    Unsatisfied(DeadEnd),
}
