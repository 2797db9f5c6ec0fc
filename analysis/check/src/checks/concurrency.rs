//! The rules for concurrent statements.

use cfa_hir::{AggregateKind, Span, StmtKind};
use cfa_syntax::sym;
use cfa_types::Ty;

use super::{ResolvedBody, Sink};
use crate::library::concurrency::keyword_of;
use crate::library::library_tag;
use crate::{ConcurrencyFault, DiagnosticKind, Feature, JumpFault};

/// The compiler turns each of these statements into uses of a struct of the library.
pub(super) fn headers_are_included(body: &ResolvedBody, sink: &mut Sink) {
    for statement in body.statements() {
        let (feature, support) = match *statement.kind {
            StmtKind::For { concurrent: true, .. } => (Feature::Cofor, sym!("cofor_runner")),
            StmtKind::Corun(_) => (Feature::Corun, sym!("runner_block")),
            StmtKind::Mutex { .. } => (Feature::MutexStatement, sym!("__mutex_stmt_lock_guard")),
            _ => continue,
        };
        if library_tag(&statement.scope_before, support).is_none() {
            sink.error_at(statement, Span::FIRST_TOKEN, DiagnosticKind::NeedsHeader(feature), None);
        }
    }
}

/// Without a keyword, `suspend` suspends a generator inside that generator's `main`, and a coroutine anywhere else.
pub(super) fn suspend_fits_its_function(body: &ResolvedBody, sink: &mut Sink) {
    for statement in body.statements() {
        let StmtKind::Suspend { kind, then } = &*statement.kind else { continue };
        let (function, scope) = (statement.function, &statement.scope_before);
        let main = if function.name == sym!("main") { function.ty.signature() } else { None };
        let object = main.and_then(|main| main.parameters.first().copied());
        let is_in_generator = object.and_then(|object| keyword_of(scope, object)) == Some(AggregateKind::Generator);
        let error = match kind {
            _ if object.is_some_and(Ty::is_unknown) => continue,
            Some(AggregateKind::Generator) | None if is_in_generator => continue,
            Some(AggregateKind::Generator) => DiagnosticKind::InvalidJump(JumpFault::SuspendOutsideGenerator),
            _ if then.is_some() => DiagnosticKind::InvalidJump(JumpFault::SuspendWithBlock),
            _ if library_tag(scope, sym!("coroutine$")).is_none() => DiagnosticKind::NeedsHeader(Feature::Suspend),
            _ => continue,
        };
        sink.error_at(statement, Span::FIRST_TOKEN, error, None);
    }
}

pub(super) fn cofor_has_one_index(body: &ResolvedBody, sink: &mut Sink) {
    for statement in body.statements() {
        if matches!(&*statement.kind, StmtKind::For { concurrent: true, controls, .. } if controls.len() > 1) {
            let kind = DiagnosticKind::InvalidConcurrency(ConcurrencyFault::CoforWithSeveralIndexes);
            sink.error_at(statement, Span::FIRST_TOKEN, kind, None);
        }
    }
}
