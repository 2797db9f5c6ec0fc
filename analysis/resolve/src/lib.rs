//! Overload resolution of one full expression.
//!
//! It works from the leaves up. Each node gets a candidate for every way to combine its operands' readings, and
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
mod lints;
mod matching;
mod names;
mod opening;
mod policy;
mod prune;
mod queries;
mod reading;
mod record;
mod term;
mod tuples;
mod unify;
mod verdict;
mod viable;
mod waitfor;

pub use self::assertions::{DeadEnd, DeadEndKind, Solution, Witness, assertion_order};
pub use self::budget::STEP_LIMIT;
pub use self::conversion::Value;
pub use self::cost::{Cost, CostPart};
pub use self::env::TypeEnv;
pub use self::graph::{DeclaredArc, Follow, Path, Route, RouteStep, built_in_arcs, conversion_path, cycle_closed_by};
pub use self::lints::{Lint, LintKind};
pub use self::opening::{PendingAssertions, open};
pub use self::policy::cost_parts;
pub use self::queries::Expression;
pub use self::reading::{Choice, Pass, Reading, ReadingId, Readings, Routed};
pub use self::record::{Fate, Record, Rejected, Rejection, dead_end, missing_assertions};
pub use self::term::{CastManner, Goal, Node, NodeId, Term};
pub use self::unify::same_unqualified;
pub use self::verdict::{ExprType, Failure, FailureKind, Pick, Resolved, Trace};
