//! Statements.

use cfa_syntax::sym;

use super::jumps::Construct;
use super::{Checker, Role, code};
use crate::decl::{Decl, DeclKind, Origin};
use crate::hir::{Condition, Declaration, Expr, Name, Span, Stmt, StmtKind, WaitClause, WaitTarget};
use crate::resolve::{Goal, Node};
use crate::scope::{Scope, Status};
use crate::types::{Basic, Ty, TyKind};

impl Checker<'_> {
    pub(super) fn statement(&mut self, statement: &Stmt) {
        self.at_statement(statement, |checker| checker.statement_kind(statement));
    }

    /// Spans count from the statement's first token while `walk` runs.
    pub(super) fn at_statement<T>(&mut self, statement: &Stmt, walk: impl FnOnce(&mut Self) -> T) -> T {
        self.db.unwind_if_revision_cancelled();
        self.base += statement.offset;
        self.pass_boundary(self.base);
        let result = walk(self);
        self.pass_boundary(self.base + statement.length);
        self.base -= statement.offset;
        result
    }

    /// Completion needs the scope even where no expression stands.
    fn pass_boundary(&mut self, token: u32) {
        if self.body.is_some() {
            self.report.scopes.push((token, Scope::clone(&self.scope)));
        }
    }

    pub(super) fn statement_kind(&mut self, statement: &Stmt) {
        let (span, keyword) = (Span { start: 0, end: statement.length }, Span { start: 0, end: 1 });
        match &*statement.kind {
            _ if self.is_spent() => {}
            StmtKind::Empty => {}
            StmtKind::Expr(expr) => _ = self.discarded(Role::Statement, expr),
            StmtKind::Declaration(declaration) => drop(self.declaration(declaration)),
            StmtKind::Block(statements) => self.compound(Construct::Other, |it| it.statements(statements)),
            StmtKind::Labelled { label, statement } => self.labelled(*label, |checker| checker.statement(statement)),
            StmtKind::LocalLabels(labels) => self.local_labels(labels),
            StmtKind::If { condition, then, otherwise } => self.compound(Construct::Other, |checker| {
                checker.condition(condition);
                checker.statement(then);
                checker.statements(otherwise.as_slice());
            }),
            StmtKind::Switch { subject, body, .. } => self.switch(subject, body),
            StmtKind::Case { values, statement } => {
                if values.is_empty() {
                    self.reach(None);
                }
                let subject = self.function.as_ref().and_then(|function| function.switches.last().copied());
                for value in values.iter().flat_map(|(low, high)| [low].into_iter().chain(high)) {
                    self.converted(Role::Operand, value, subject.unwrap_or(Ty::unknown()));
                }
                self.statement(statement);
            }
            StmtKind::While { condition, body, otherwise } => {
                self.looping(body, otherwise, |it| it.condition(condition))
            }
            StmtKind::DoWhile { body, condition, otherwise } => {
                self.looping(body, otherwise, |checker| condition.iter().for_each(|condition| checker.test(condition)));
            }
            StmtKind::For { controls, body, otherwise, concurrent } => {
                if *concurrent {
                    self.require(sym!("cofor_runner"), "cofor", "cofor.hfa", keyword);
                }
                self.looping(body, otherwise, |it| it.loop_controls(controls))
            }
            StmtKind::Jump { kind, label } => self.jump(*kind, *label, span),
            StmtKind::ComputedGoto(target) => _ = self.converted(Role::Operand, target, Ty::void().pointer()),
            StmtKind::Return(value) => self.return_statement(value.as_ref(), span),
            StmtKind::With { operands, body } => self.compound(Construct::Other, |checker| {
                checker.with_operands(operands).into_iter().for_each(|ty| checker.open(ty));
                checker.statement(body);
            }),
            StmtKind::Mutex { operands, body } => self.compound(Construct::Other, |checker| {
                checker.require(sym!("__mutex_stmt_lock_guard"), "mutex", "mutex_stmt.hfa", keyword);
                operands.iter().for_each(|operand| _ = checker.discarded(Role::Loose, operand));
                checker.statement(body);
            }),
            StmtKind::Suspend { kind, then } => {
                self.check_suspend(*kind, then.is_some(), keyword);
                self.statements(then.as_slice());
            }
            StmtKind::Throw { exception, resumes, at } => {
                exception.iter().for_each(|exception| self.throw(exception, *resumes));
                at.iter().for_each(|target| _ = self.discarded(Role::Loose, target));
            }
            StmtKind::Try { body, handlers, finally } => {
                self.within(Construct::Other, |checker| checker.try_statement(body, handlers, finally.as_ref()));
            }
            StmtKind::Wait(clauses) => {
                self.within(Construct::Other, |it| clauses.iter().for_each(|clause| it.wait_clause(clause)))
            }
            StmtKind::Corun(body) => {
                self.require(sym!("runner_block"), "corun", "cofor.hfa", keyword);
                self.statement(body);
            }
            StmtKind::Asm { operands, labels } => {
                operands.iter().for_each(|operand| _ = self.discarded(Role::Operand, operand));
                labels.iter().for_each(|&label| self.use_label(label));
            }
        }
    }

    fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn compound(&mut self, construct: Construct, walk: impl FnOnce(&mut Self)) {
        self.within(construct, |checker| checker.in_block(walk));
    }

    fn looping(&mut self, body: &Stmt, otherwise: &Option<Stmt>, control: impl FnOnce(&mut Self)) {
        self.compound(Construct::Loop, |checker| {
            control(checker);
            checker.statement(body);
            checker.statements(otherwise.as_slice());
        });
    }

    /// With no test of its own, a declaration tests each variable that it declares.
    fn condition(&mut self, condition: &Condition) {
        condition.declaration.iter().for_each(|declaration| drop(self.declaration(declaration)));
        match (&condition.test, &condition.declaration) {
            (Some(test), _) => self.test(test),
            (None, Some(Declaration::Group(group))) => {
                for name in group.declarators.iter().filter_map(|declarator| declarator.name) {
                    self.full_expression(Role::Condition, Goal::Any, |_, term| {
                        let variable = term.implicit(Node::Name(name.text), name.span);
                        term.condition(variable, name.span)
                    });
                }
            }
            (None, _) => {}
        }
    }

    fn switch(&mut self, subject: &Expr, body: &Stmt) {
        let subject = self.full_expression(Role::Switch, Goal::Integral, |checker, term| checker.node(term, subject));
        self.function.iter_mut().for_each(|function| function.switches.push(subject.ty.without_references()));
        self.within(Construct::Switch, |checker| checker.statement(body));
        self.function.iter_mut().for_each(|function| _ = function.switches.pop());
    }

    /// The result is constructed from the value, unless it is a reference.
    fn return_statement(&mut self, value: Option<&Expr>, span: Span) {
        self.check_return(span);
        let result = self.function.as_ref().map_or(Ty::unknown(), |function| function.result());
        let Some(value) = value else {
            if !result.is_void() && !result.is_unknown() {
                self.error(
                    span,
                    code::INVALID_JUMP,
                    format!("this function returns `{result}`, so `return` needs a value"),
                );
            }
            return;
        };
        if matches!(result.kind(), TyKind::Void | TyKind::Reference(_) | TyKind::VaList)
            || result.is_unknown()
            || result.is_pack()
        {
            self.converted(Role::Return, value, result);
            return;
        }
        self.full_expression(Role::Return, Goal::Any, |checker, term| {
            let arguments = [term.object(result, span), checker.node(term, value)];
            let call = term.call(sym!("?{}"), &arguments, span, None);
            term.cast(Ty::void(), call, span)
        });
    }

    fn wait_clause(&mut self, clause: &WaitClause) {
        clause.when.iter().for_each(|condition| self.test(condition));
        match &clause.target {
            WaitTarget::Function { function, monitors } => {
                let span = Span { end: monitors.last().unwrap_or(function).span.end, ..function.span };
                self.full_expression(Role::Operand, Goal::Any, |checker, term| {
                    let function = checker.node(term, function);
                    let monitors = monitors.iter().map(|monitor| checker.node(term, monitor)).collect();
                    term.implicit(Node::WaitFor { function, monitors }, span)
                });
            }
            WaitTarget::Resource(resource) => self.awaited(resource),
            WaitTarget::Timeout(duration) => {
                _ = self.converted(Role::Loose, duration, Ty::basic(Basic::UnsignedLongLong))
            }
            WaitTarget::Else => {}
        }
        self.statement(&clause.body);
    }

    /// A `waituntil` clause binds a reference to its resource, of the type that the library names for it.
    fn awaited(&mut self, resource: &Expr) {
        let chooser = sym!("__CFA_select_get_type");
        if !self.scope.declares(chooser) {
            self.error(resource.span, code::NEEDS_HEADER, "`waituntil` needs `#include <select.hfa>`");
        }
        let chosen = self.silently(|checker| {
            checker.full_expression(Role::Operand, Goal::Any, |checker, term| {
                let operand = checker.node(term, resource);
                let call = term.call(chooser, &[operand], resource.span, None);
                term.cast(Ty::void(), call, resource.span)
            })
        });
        if chosen.discarded.is_unknown() {
            self.discarded(Role::Loose, resource);
        } else {
            self.initial_value(resource, &[chosen.discarded.reference()]);
        }
    }

    pub(super) fn declare_variable(&mut self, name: Name, ty: Ty, status: Status) {
        self.declare(name, Decl::new(name.text, ty, DeclKind::Variable, Origin::Written), status);
    }
}
