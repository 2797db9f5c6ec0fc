//! Overload resolution of one full expression.
//!
//! It works from the leaves up. Each node drafts a reading for every way to combine its operands' readings, and
//! pruning keeps the cheapest of each type whose assertions hold. A cast or an initializer hands its type down to a
//! call directly under it. The root's cheapest reading is the verdict. Wherever the rule sets differ, it asks
//! their policy.

mod arguments;
mod assertions;
mod budget;
mod call;
mod cast;
mod common;
mod conversion;
mod cost;
mod env;
mod finder;
mod graph;
mod intrinsics;
mod matching;
mod names;
mod opening;
mod policy;
mod prune;
mod queries;
mod reading;
mod record;
#[cfg(test)]
mod reference;
mod surprises;
mod term;
mod tuples;
mod unify;
mod verdict;
mod viable;
mod waitfor;

pub(crate) use self::assertions::{DeadEnd, DeadEndKind, Solution, Witness, assertion_order};
pub(crate) use self::budget::STEP_LIMIT;
pub(crate) use self::conversion::Value;
pub(crate) use self::cost::{Cost, CostPart};
pub(crate) use self::env::Env;
pub(crate) use self::graph::{DeclaredArc, Follow, Path, Route, Step, built_in_arcs, conversion_path, cycle_closed_by};
pub(crate) use self::opening::{Needs, open};
pub(crate) use self::queries::Expression;
pub(crate) use self::reading::{Choice, Pass, Reading, ReadingId, Readings, Routed};
pub(crate) use self::record::{Fate, Record, Rejected, Rejection, dead_end};
pub(crate) use self::surprises::{Surprise, SurpriseKind};
pub(crate) use self::term::{CastManner, Goal, Node, NodeId, Term};
pub(crate) use self::unify::same_unqualified;
pub(crate) use self::verdict::{Failure, FailureKind, Gist, Pick, Resolved, Trace};
