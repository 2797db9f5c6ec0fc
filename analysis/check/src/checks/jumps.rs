//! Where `break`, `continue`, `fallthrough` and `return` may stand.

use std::sync::Arc;

use cfa_hir::{JumpKind, Stmt, StmtKind, WaitTarget};
use cfa_syntax::Symbol;

use super::{ResolvedBody, Sink};
use crate::{Barrier, DiagnosticKind, JumpFault, Statement};

pub(super) fn jumps_have_targets(body: &ResolvedBody, sink: &mut Sink) {
    for statement in body.statements() {
        if let Some(fault) = target_fault(body, statement) {
            sink.error(statement, DiagnosticKind::InvalidJump(fault));
        }
    }
}

pub(super) fn fallthrough_goes_forwards(body: &ResolvedBody, sink: &mut Sink) {
    for statement in body.statements() {
        let label = match *statement.kind {
            StmtKind::Jump { kind: JumpKind::Fallthrough, label: Some(label) } => Some(label.text),
            StmtKind::Jump { kind: JumpKind::FallthroughDefault, .. } => None,
            _ => continue,
        };
        let fault = match (body.labels.beside(statement, label).filter(|&target| target > statement.id), label) {
            (None, _) => JumpFault::FallsBackwards(label),
            (Some(target), Some(label)) if !is_directly_in_switch(body, body.statement(target)) => {
                JumpFault::FallsIntoBlock(label)
            }
            _ => continue,
        };
        if target_fault(body, statement).is_none() {
            sink.error(statement, DiagnosticKind::InvalidJump(fault));
        }
    }
}

fn is_directly_in_switch(body: &ResolvedBody, statement: &Statement) -> bool {
    let mut around = body.ancestors(statement).skip_while(|it| is_prefix(it)).take(2);
    around.any(|it| matches!(*it.kind, StmtKind::Switch { .. }))
}

fn is_prefix(statement: &Statement) -> bool {
    matches!(*statement.kind, StmtKind::Labelled { .. } | StmtKind::Case { .. })
}

pub(super) fn returns_fit_their_function(body: &ResolvedBody, sink: &mut Sink) {
    for statement in body.statements() {
        let StmtKind::Return(value) = &*statement.kind else { continue };
        let result = statement.function.result();
        let mut barriers = body.ancestors(statement).filter_map(|inner| barrier(body, inner));
        if let Some(barrier) = barriers.find(|&it| it != Barrier::Conjunction) {
            sink.error(statement, DiagnosticKind::InvalidJump(JumpFault::ReturnLeavesBarrier(barrier)));
        } else if value.is_none() && !result.is_void() && !result.is_unknown() {
            sink.error(statement, DiagnosticKind::InvalidJump(JumpFault::ReturnWithoutValue(result)));
        }
    }
}

/// Why a `break`, `continue` or `fallthrough` cannot leave the statement that it is for.
fn target_fault(body: &ResolvedBody, jump: &Statement) -> Option<JumpFault> {
    let (kind, label) = match *jump.kind {
        // The label of a `fallthrough` says where it lands, and not what it leaves.
        StmtKind::Jump { kind: kind @ (JumpKind::Fallthrough | JumpKind::FallthroughDefault), .. } => (kind, None),
        StmtKind::Jump { kind: kind @ (JumpKind::Break | JumpKind::Continue), label } => {
            (kind, label.map(|it| it.text))
        }
        _ => return None,
    };
    let mut crossed = None;
    for outer in body.ancestors(jump) {
        if can_leave(kind, label.is_some(), &outer.kind) && label.is_none_or(|label| has_label(body, outer, label)) {
            return crossed.map(|barrier| JumpFault::LeavesBarrier(kind, barrier));
        }
        crossed = crossed.or_else(|| barrier(body, outer));
    }
    Some(JumpFault::NoTarget(kind, label))
}

fn can_leave(kind: JumpKind, is_labelled: bool, statement: &StmtKind) -> bool {
    use StmtKind::{Block, DoWhile, For, If, Switch, Try, While};
    match statement {
        While { .. } | DoWhile { .. } | For { .. } => matches!(kind, JumpKind::Break | JumpKind::Continue),
        Switch { .. } => kind != JumpKind::Continue,
        Block(_) | If { .. } | Try { .. } => kind == JumpKind::Break && is_labelled,
        _ => false,
    }
}

/// A statement may have several labels, with `case`s among them.
fn has_label(body: &ResolvedBody, statement: &Statement, wanted: Symbol) -> bool {
    let mut prefixes = body.ancestors(statement).skip(1).take_while(|it| is_prefix(it));
    prefixes.any(|it| matches!(*it.kind, StmtKind::Labelled { label, .. } if label.text == wanted))
}

/// The barrier that a statement is, if it is a part of a `try` or a `waituntil`.
pub(super) fn barrier(body: &ResolvedBody, part: &Statement) -> Option<Barrier> {
    let is_part = |written: &Stmt| Arc::ptr_eq(&written.kind, &part.kind);
    match &*body.statement(part.parent?).kind {
        StmtKind::Try { body: guarded, handlers, .. } if is_part(guarded) => {
            handlers.iter().any(|handler| !handler.resumes).then_some(Barrier::Try)
        }
        StmtKind::Try { finally: Some(finally), .. } if is_part(finally) => Some(Barrier::Finally),
        StmtKind::Try { handlers, .. } => {
            handlers.iter().any(|handler| handler.resumes && is_part(&handler.body)).then_some(Barrier::ResumeHandler)
        }
        StmtKind::Wait(clauses) => {
            let clause = clauses.iter().find(|clause| is_part(&clause.body))?;
            (clause.is_in_conjunction && clause.target != WaitTarget::Else).then_some(Barrier::Conjunction)
        }
        _ => None,
    }
}
