//! What became of the candidates that did not win. The resolver keeps this only when asked to explain.

use cfa_types::scope::{Lookups, Overload};
use cfa_types::{Decl, Ty};

use crate::budget::Budget;
use crate::policy::Inquiry;
use crate::{Choice, DeadEnd, Node, NodeId, Reading, ReadingId, Term, Trace};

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
