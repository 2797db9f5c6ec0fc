//! Statements: the scopes that they open, and the expressions that they resolve.

use std::sync::Arc;

use cfa_hir::{Basic, Condition, Declaration, Expr, Handler, Span, Stmt, StmtKind, WaitClause, WaitTarget};
use cfa_resolve::{Goal, Node};
use cfa_types::scope::Scope;
use cfa_types::{Lifecycle, Ty, TyKind};

use super::cases::{self, Switch};
use super::{loops, with};
use crate::context::Context;
use crate::declarations::{declaration, define_variable};
use crate::expressions::{self, converted, discarded};
use crate::library::{concurrency, exceptions};
use crate::types::{lower_over, lower_type};
use crate::{ConcurrencyFault, DeclarationFault, DiagnosticKind, Role, Statement, StatementId};

/// A function's outermost block shares the scope of its parameters.
pub(super) fn outermost_block(cx: &mut Context, block: &Stmt) {
    at_statement(cx, block, |cx| match &*block.kind {
        StmtKind::Block(inner) => statements(cx, inner),
        _ => statement_kind(cx, block),
    });
}

/// The type of `({ ... })` is that of its last statement.
pub(crate) fn statement_expression(cx: &mut Context, all: &[Stmt]) -> Ty {
    cx.in_block(|cx| match all {
        [others @ .., last] if let StmtKind::Expr(value) = &*last.kind => {
            statements(cx, others);
            at_statement(cx, last, |cx| discarded(cx, Role::Statement, value).discarded)
        }
        _ => {
            statements(cx, all);
            Ty::void()
        }
    })
}

fn statements<'s>(cx: &mut Context, all: impl IntoIterator<Item = &'s Stmt>) {
    all.into_iter().for_each(|written| statement(cx, written));
}

fn statement(cx: &mut Context, written: &Stmt) {
    at_statement(cx, written, |cx| statement_kind(cx, written));
}

/// Enters a statement in the report. Spans count from its first token while `walk` runs.
fn at_statement<'db, T>(cx: &mut Context<'db>, written: &Stmt, walk: impl FnOnce(&mut Context<'db>) -> T) -> T {
    cx.db.unwind_if_revision_cancelled();
    cx.position.base += written.offset;
    let (id, place) = (StatementId(cx.report.statements.len()), cx.place(Span { start: 0, end: written.length }));
    if let Some(function) = &mut cx.function {
        cx.report.statements.push(Statement {
            id,
            kind: Arc::clone(&written.kind),
            place,
            parent: function.statement.replace(id),
            function: function.decl,
            body: *function.body.get_or_insert(id),
            scope_before: Scope::clone(&cx.scope),
            scope_after: None,
            is_damaged: cx.is_damaged,
        });
    }
    let result = walk(cx);
    if let Some((function, statement)) = cx.function.as_mut().zip(cx.report.statements.get_mut(id.0)) {
        (function.statement, statement.scope_after) = (statement.parent, Some(Scope::clone(&cx.scope)));
    }
    cx.position.base -= written.offset;
    result
}

fn statement_kind(cx: &mut Context, written: &Stmt) {
    match &*written.kind {
        _ if cx.effort.is_spent() => {}
        StmtKind::Empty | StmtKind::LocalLabels(_) | StmtKind::Jump { .. } | StmtKind::Return(None) => {}
        StmtKind::Expr(expr) => _ = discarded(cx, Role::Statement, expr),
        StmtKind::Declaration(declared) => drop(declaration(cx, declared)),
        StmtKind::Block(inner) => cx.in_block(|cx| statements(cx, inner)),
        StmtKind::Labelled { statement: inner, .. } | StmtKind::Corun(inner) => statement(cx, inner),
        StmtKind::If { condition: test, then: body, otherwise }
        | StmtKind::While { condition: test, body, otherwise } => {
            controlled(cx, body, otherwise, |cx| condition(cx, test));
        }
        StmtKind::DoWhile { body, condition, otherwise } => controlled(cx, body, otherwise, |cx| {
            if let Some(test) = condition {
                expressions::condition(cx, test);
            }
        }),
        StmtKind::For { controls, body, otherwise, .. } => {
            controlled(cx, body, otherwise, |cx| loops::controls(cx, controls));
        }
        StmtKind::Switch { subject, body, .. } => switch(cx, subject, body),
        StmtKind::Case { values, statement: inner } => {
            cases::case(cx, values);
            statement(cx, inner);
        }
        StmtKind::ComputedGoto(target) => _ = converted(cx, Role::Operand, target, Ty::void().pointer()),
        StmtKind::Return(Some(value)) => return_value(cx, value, Span { start: 0, end: written.length }),
        StmtKind::With { operands, body } => {
            let opened = with::operands(cx, operands);
            with::open(cx, &opened, |cx| statement(cx, body));
        }
        StmtKind::Mutex { operands, body } => {
            if cx.function.as_ref().is_some_and(|function| function.is_in_mutex_function) {
                cx.error(Span::FIRST_TOKEN, DiagnosticKind::InvalidConcurrency(ConcurrencyFault::MutexInMutexFunction));
            }
            controlled(cx, body, &None, |cx| {
                operands.iter().for_each(|operand| concurrency::lock_operand(cx, operand))
            });
        }
        StmtKind::Suspend { then, .. } => statements(cx, then),
        StmtKind::Throw { exception, resumes } => {
            if let Some(exception) = exception {
                exceptions::throw(cx, exception, *resumes);
            }
        }
        StmtKind::Try { body, handlers, finally } => {
            statement(cx, body);
            handlers.iter().for_each(|written| cx.in_block(|cx| handler(cx, written)));
            statements(cx, finally);
        }
        StmtKind::Wait(clauses) => clauses.iter().for_each(|clause| wait_clause(cx, clause)),
        StmtKind::Asm { operands, .. } => discard_all(cx, Role::Operand, operands),
    }
}

fn discard_all(cx: &mut Context, role: Role, exprs: &[Expr]) {
    for expr in exprs {
        discarded(cx, role, expr);
    }
}

/// Reads a statement whose control may declare names for its body and its `else`.
fn controlled<'db>(
    cx: &mut Context<'db>,
    body: &Stmt,
    otherwise: &Option<Stmt>,
    control: impl FnOnce(&mut Context<'db>),
) {
    cx.in_block(|cx| {
        control(cx);
        statement(cx, body);
        statements(cx, otherwise);
    });
}

/// With no test of its own, a declaration tests each variable that it declares.
fn condition(cx: &mut Context, condition: &Condition) {
    if let Some(declared) = &condition.declaration {
        declaration(cx, declared);
    }
    match (&condition.test, &condition.declaration) {
        (Some(test), _) => expressions::condition(cx, test),
        (None, Some(Declaration::Group(group))) => {
            for name in group.declarators.iter().filter_map(|declarator| declarator.name) {
                expressions::resolve(cx, Role::Condition, Goal::Any, |term| {
                    let variable = term.implicit(Node::Name(name.text), name.span);
                    term.test(variable, name.span)
                });
            }
        }
        (None, _) => {}
    }
}

fn switch(cx: &mut Context, subject: &Expr, body: &Stmt) {
    let subject = expressions::resolve(cx, Role::Switch, Goal::Integral, |term| term.expr(subject)).expr_type.ty;
    let outer = cx.function.as_mut().and_then(|function| function.switch.replace(Switch::new(subject)));
    statement(cx, body);
    if let Some(function) = &mut cx.function {
        function.switch = outer;
    }
}

/// The result is constructed from the value, unless it is a reference.
fn return_value(cx: &mut Context, value: &Expr, span: Span) {
    let result = cx.function.as_ref().map_or(Ty::unknown(), |function| function.decl.result());
    let is_plain = matches!(result.kind(), TyKind::Void | TyKind::Reference(_) | TyKind::VaList);
    if is_plain || result.is_unknown() || result.is_pack() {
        converted(cx, Role::Return, value, result);
        return;
    }
    expressions::resolve(cx, Role::Return, Goal::Any, |term| {
        let arguments = [term.object(result, span), term.expr(value)];
        term.call_statement(Lifecycle::Constructor.name(), &arguments, span, None)
    });
}

fn handler(cx: &mut Context, handler: &Handler) {
    let (group, declarator) = (&handler.exception, handler.exception.declarators.first());
    let base = lower_type(cx, &group.base);
    let ty = declarator.map_or(base, |declarator| lower_over(cx, &declarator.ty, base));
    let fault = match ty.pointee() {
        _ if ty.is_unknown() || group.damaged => None,
        None => Some(DeclarationFault::HandlerNotPointer(ty)),
        Some(object) if object.is_unknown() || exceptions::is_virtual(cx, ty) => None,
        Some(object) => Some(DeclarationFault::HandlerNotException(object)),
    };
    if let Some(fault) = fault {
        cx.error(group.span, DiagnosticKind::InvalidDeclaration(fault));
    }
    if let Some(name) = declarator.and_then(|declarator| declarator.name) {
        define_variable(cx, name, ty);
    }
    if let Some(predicate) = &handler.predicate {
        expressions::condition(cx, predicate);
    }
    statement(cx, &handler.body);
}

fn wait_clause(cx: &mut Context, clause: &WaitClause) {
    if let Some(guard) = &clause.when {
        expressions::condition(cx, guard);
    }
    match &clause.target {
        WaitTarget::Function { function, monitors } if monitors.is_empty() => {
            cx.error(function.span, DiagnosticKind::InvalidConcurrency(ConcurrencyFault::WaitforWithoutMonitor));
        }
        WaitTarget::Function { function, monitors } => {
            let span = Span { end: monitors.last().unwrap_or(function).span.end, ..function.span };
            expressions::resolve(cx, Role::Operand, Goal::Any, |term| {
                let (function, monitors) = (term.expr(function), term.exprs(monitors).into_boxed_slice());
                term.implicit(Node::WaitFor { function, monitors }, span)
            });
        }
        WaitTarget::Resource(resource) => concurrency::await_resource(cx, resource),
        WaitTarget::Timeout(duration) => _ = converted(cx, Role::Loose, duration, Ty::basic(Basic::UnsignedLongLong)),
        WaitTarget::Else => {}
    }
    statement(cx, &clause.body);
}
