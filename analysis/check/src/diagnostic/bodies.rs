//! The faults of statements and expressions.

use cfa_hir::JumpKind;
use cfa_syntax::Symbol;
use cfa_types::Ty;

pub enum JumpFault {
    /// No statement around a `break`, `continue` or `fallthrough` is one that it can leave.
    NoTarget(JumpKind, Option<Symbol>),
    LeavesBarrier(JumpKind, Barrier),
    ReturnLeavesBarrier(Barrier),
    /// The function returns this type.
    ReturnWithoutValue(Ty),
    /// No such label follows a `fallthrough`. `None` stands for `default`.
    FallsBackwards(Option<Symbol>),
    UndefinedLabel(Symbol),
    SuspendOutsideGenerator,
    /// A coroutine's `suspend` has a block.
    SuspendWithBlock,
}

/// A block that the compiler moves into a function of its own, so that no jump can leave it.
#[derive(Clone, Copy)]
pub enum Barrier {
    /// A `try` block that has a `catch` clause.
    Try,
    ResumeHandler,
    Finally,
}
