//! The words of the faults in statements and expressions.

use cfa_check::{Barrier, JumpFault};
use cfa_hir::JumpKind;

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
            let target = if kind == JumpKind::Continue { "loop" } else { "statement" };
            format!("`{} {label}` needs an enclosing {target} with that label", jump_keyword(kind))
        }
        JumpFault::LeavesBarrier(kind, block) => format!("`{}` cannot leave {}", jump_keyword(kind), barrier(block)),
        JumpFault::ReturnLeavesBarrier(block) => format!("`return` cannot leave {}", barrier(block)),
        JumpFault::ReturnWithoutValue(result) => format!("this function returns `{result}`, so `return` needs a value"),
        JumpFault::FallsBackwards(label) => {
            let target = label.map_or("`default`".to_owned(), |label| format!("label `{label}`"));
            format!("`fallthrough` can only go forwards, and no {target} follows it")
        }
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
    }
}
