//! The faults of statements and expressions.

use cfa_hir::{AggregateKind, JumpKind};
use cfa_syntax::Symbol;
use cfa_types::Ty;
use cfa_types::scope::Operation;

pub enum JumpFault {
    /// No statement around a `break`, `continue` or `fallthrough` is one that it can leave.
    NoTarget(JumpKind, Option<Symbol>),
    LeavesBarrier(JumpKind, Barrier),
    ReturnLeavesBarrier(Barrier),
    /// The function returns this type.
    ReturnWithoutValue(Ty),
    /// No such label follows a `fallthrough`. `None` stands for `default`.
    FallsBackwards(Option<Symbol>),
    /// The label of a `fallthrough` is not among the statements of a `case` itself.
    FallsIntoBlock(Symbol),
    UndefinedLabel(Symbol),
    /// A `goto` enters the scope of this variable, or of a loop's hidden index.
    SkipsDeclaration(Option<Symbol>),
    EntersBarrier(Barrier),
    EntersExpression,
    SuspendOutsideGenerator,
    /// A coroutine's `suspend` has a block.
    SuspendWithBlock,
}

/// A block that the compiler moves into a function of its own, so that no jump can leave it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Barrier {
    /// A `try` block that has a `catch` clause.
    Try,
    ResumeHandler,
    Finally,
    /// A clause of a `waituntil` that has an `and`, which the compiler repeats in a `finally`. A `return` may leave it.
    Conjunction,
}

pub enum CaseFault {
    NotConstant,
    Duplicate(i128),
    DuplicateEnumerator(Symbol),
    SecondDefault,
}

pub enum ExprFault {
    /// An assignment, `++` or `--` is applied to this.
    Unassignable(Unassignable),
    /// The address of this bit-field is taken, or a reference is bound to it.
    BitFieldAddress(Symbol),
    /// A value of this type is read, though its struct or union is not defined.
    IncompleteValue(Ty),
    /// An object that is no reference is bound to a reference to a reference.
    ReferenceTooDeep(Ty),
    NotVirtual(Ty),
    OffsetInScalar(Ty),
    VaStartWithFixedParameters,
}

impl ExprFault {
    pub fn is_left_to_gcc(&self) -> bool {
        !matches!(self, ExprFault::NotVirtual(_) | ExprFault::OffsetInScalar(_))
    }
}

pub enum Unassignable {
    Array,
    Function,
    /// The result of a comma, or a member of a struct that a call or an operator gives.
    Temporary,
    /// The struct has this `const` member.
    ConstMember(Ty, Symbol),
}

pub enum MemberFault {
    UsedBeforeConstruction(Symbol),
    /// The body leaves a member to an operation that its type lacks. An `inline` member has no name.
    Lacks {
        name: Option<Symbol>,
        ty: Ty,
        operation: Operation,
    },
}

pub struct TemporaryFault {
    pub ty: Ty,
    pub is_result: bool,
    pub operation: Operation,
    /// The function for the operation is deleted, and not merely missing.
    pub is_deleted: bool,
}

pub enum ConcurrencyFault {
    /// The operand of a `mutex` statement has this type.
    NotALock(Ty),
    /// The operand of a `waituntil` has this type.
    NotAwaitable(Ty),
    MutexInMutexFunction,
    WaitforWithoutMonitor,
    CoforWithSeveralIndexes,
    GeneratorMainResult,
    GenericMain(AggregateKind),
    QualifiedMain(AggregateKind),
    /// The `main` takes its object by value, or by a reference to a reference.
    MainWithoutReference(AggregateKind, Ty),
}
