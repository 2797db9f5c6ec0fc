//! The words of the faults in statements and expressions.

use cfa_check::{
    Barrier, CaseFault, ConcurrencyFault, ExprFault, JumpFault, MemberFault, TemporaryFault, Unassignable,
};
use cfa_hir::JumpKind;
use cfa_types::prelude::keyword;
use cfa_types::scope::Operation;

pub(super) fn invalid_jump(fault: &JumpFault) -> String {
    match *fault {
        JumpFault::NoTarget(kind, None) => {
            let target = match kind {
                JumpKind::Break => "loop, `switch` or `choose`",
                JumpKind::Continue => "loop",
                _ => "`switch` or `choose`",
            };
            format!("`{}` is not inside a {target}", jump_keyword(kind))
        }
        JumpFault::NoTarget(kind, Some(label)) => {
            let target = if kind == JumpKind::Continue { "loop" } else { "loop, block, `if`, `switch` or `try`" };
            format!("`{} {label}` needs an enclosing {target} with that label", jump_keyword(kind))
        }
        JumpFault::LeavesBarrier(kind, block) => format!("`{}` cannot leave {}", jump_keyword(kind), barrier(block)),
        JumpFault::ReturnLeavesBarrier(block) => format!("`return` cannot leave {}", barrier(block)),
        JumpFault::ReturnWithoutValue(result) => format!("this function returns `{result}`, so `return` needs a value"),
        JumpFault::FallsBackwards(label) => {
            let target = label.map_or("`default`".to_owned(), |label| format!("label `{label}`"));
            format!("`fallthrough` can only go forwards, and no {target} follows it")
        }
        JumpFault::FallsIntoBlock(label) => {
            format!("`fallthrough` cannot go into a block\nPut the label `{label}` directly under a `case`.")
        }
        JumpFault::SkipsDeclaration(Some(name)) => format!(
            "this `goto` jumps past the declaration of `{name}`\nDeclare it before the `goto`, or in a block that ends before the label."
        ),
        JumpFault::SkipsDeclaration(None) => "this `goto` jumps into a loop, past the start of its count".into(),
        JumpFault::EntersBarrier(block) => format!("`goto` cannot enter {}", barrier(block)),
        JumpFault::EntersExpression => "`goto` cannot enter a `({ ... })`".into(),
        JumpFault::UndefinedLabel(label) => format!("this function has no label `{label}`"),
        JumpFault::SuspendOutsideGenerator => "`suspend generator` is not inside a generator's `main`".into(),
        JumpFault::SuspendWithBlock => "only a generator's `suspend` can have a block".into(),
    }
}

fn jump_keyword(kind: JumpKind) -> &'static str {
    match kind {
        JumpKind::Goto => "goto",
        JumpKind::Break => "break",
        JumpKind::Continue => "continue",
        JumpKind::Fallthrough | JumpKind::FallthroughDefault => "fallthrough",
    }
}

fn barrier(barrier: Barrier) -> &'static str {
    match barrier {
        Barrier::Try => "a `try` block that has a `catch` clause",
        Barrier::ResumeHandler => "a `catchResume` clause",
        Barrier::Finally => "a `finally` clause",
        Barrier::Conjunction => "a clause of a `waituntil` that has an `and`",
    }
}

pub(super) fn invalid_case(fault: &CaseFault) -> String {
    match fault {
        CaseFault::NotConstant => {
            "a `case` needs an integer constant\nA `const` variable is not one, nor is the value of a typed enumerator."
                .into()
        }
        CaseFault::Duplicate(value) => format!("there is already a `case` for the value {value}"),
        CaseFault::DuplicateEnumerator(name) => format!("there is already a `case` for `{name}`"),
        CaseFault::SecondDefault => "there is already a `default`".into(),
    }
}

pub(super) fn invalid_expression(fault: &ExprFault) -> String {
    match fault {
        ExprFault::Unassignable(Unassignable::Array) => {
            "an array cannot be changed as a whole\nChange its elements, or use a pointer to them.".into()
        }
        ExprFault::Unassignable(Unassignable::Function) => {
            "a function cannot be assigned to\nA pointer to one can.".into()
        }
        ExprFault::Unassignable(Unassignable::Temporary) => {
            "this is a temporary value or part of one, so it cannot be changed".into()
        }
        ExprFault::Unassignable(Unassignable::ConstMember(ty, name)) => {
            format!("a `{ty}` cannot be assigned to, because its member `{name}` is `const`")
        }
        ExprFault::BitFieldAddress(name) => {
            format!("`{name}` is a bit-field, so no pointer or reference can lead to it\nCopy it to a variable first.")
        }
        ExprFault::IncompleteValue(ty) => {
            format!("`{ty}` is declared but not defined, so a value of it cannot be used")
        }
        ExprFault::ReferenceTooDeep(ty) => {
            format!("`{ty}` refers to a reference, and this is not one\nUse one `&` fewer.")
        }
        ExprFault::NotVirtual(ty) => format!(
            "a virtual cast needs a pointer to a type with a virtual table, such as an exception, and `{ty}` is not one"
        ),
        ExprFault::OffsetInScalar(ty) => format!("`offsetof` needs a struct or a union, and `{ty}` is neither"),
        ExprFault::VaStartWithFixedParameters => "`va_start` needs a function whose parameters end in `...`".into(),
    }
}

pub(super) fn unconstructed_member(fault: &MemberFault) -> String {
    match *fault {
        MemberFault::UsedBeforeConstruction(name) => format!(
            "the member `{name}` is used before it is constructed\nConstruct it first, or leave it to its default constructor."
        ),
        MemberFault::Lacks { name, ty, operation } => {
            let member = name.map_or_else(|| format!("its `inline {ty}`"), |name| format!("the member `{name}`"));
            let (function, verb) =
                if operation == Operation::Destroy { ("destructor", "destroy") } else { ("constructor", "construct") };
            format!("this {function} does not {verb} {member}, and `{ty}` has no usable {}", operation_noun(operation))
        }
    }
}

pub(super) fn temporary(&TemporaryFault { ty, is_result, operation, is_deleted }: &TemporaryFault) -> String {
    let noun = operation_noun(operation);
    let lack =
        if is_deleted { format!("the {noun} of `{ty}` is deleted") } else { format!("`{ty}` has no {noun} here") };
    if is_result {
        format!("the result of this call cannot be destroyed: {lack}\nReturn a reference or a pointer.")
    } else {
        format!("this argument cannot be passed by value: {lack}\nMake the parameter a reference, `{ty} &`.")
    }
}

fn operation_noun(operation: Operation) -> &'static str {
    match operation {
        Operation::DefaultConstruct => "default constructor",
        Operation::Copy => "copy constructor",
        Operation::Destroy => "destructor",
        Operation::Assign => "assignment",
    }
}

pub(super) fn concurrency_code(fault: &ConcurrencyFault) -> &'static str {
    use ConcurrencyFault::*;
    match fault {
        NotALock(_) | NotAwaitable(_) | WaitforWithoutMonitor => "no-match",
        MutexInMutexFunction | CoforWithSeveralIndexes => "invalid-expression",
        GeneratorMainResult | GenericMain(_) | QualifiedMain(_) | MainWithoutReference(..) => "invalid-declaration",
    }
}

pub(super) fn invalid_concurrency(fault: &ConcurrencyFault) -> String {
    let word = |kind| keyword(kind).map_or("", |keyword| keyword.word);
    match *fault {
        ConcurrencyFault::NotALock(ty) => format!("`mutex` cannot lock a `{ty}`\nIt takes a monitor, or any object with `lock` and `unlock`."),
        ConcurrencyFault::NotAwaitable(ty) => format!("`waituntil` cannot wait for a `{ty}`\nIt takes a lock, a future, a timeout, or an operation on a channel."),
        ConcurrencyFault::MutexInMutexFunction => "the compiler does not take a `mutex` statement inside a function with `mutex` parameters\nMove the statement into a function of its own.".into(),
        ConcurrencyFault::WaitforWithoutMonitor => "`waitfor` needs the monitor that the call is to lock, as in `waitfor( f : m )`".into(),
        ConcurrencyFault::CoforWithSeveralIndexes => "a `cofor` can have only one index".into(),
        ConcurrencyFault::GeneratorMainResult => "a generator's `main` must return `void`".into(),
        ConcurrencyFault::GenericMain(kind) => format!("the compiler cannot define `main` for a generic {0}\nDeclare the {0} without its `forall`.", word(kind)),
        ConcurrencyFault::MainWithoutReference(kind, ty) => format!("the `main` of a {} must take a `{ty} &`", word(kind)),
        ConcurrencyFault::QualifiedMain(kind) => format!("the `main` of a {} must take a reference without `const` or `volatile`", word(kind)),
    }
}
