//! Lowers statements. The spans in a statement count tokens from its start.

use std::sync::Arc;

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Node, SyntaxKind, sym};

use super::Lowerer;
use super::specifiers::{aggregate_kind, plain};
use crate::*;

impl Lowerer {
    pub(super) fn statement(&mut self, statement: ast::Stmt<'_>) -> Stmt {
        let span = self.span(statement.node());
        let origin = self.origin;
        self.origin += span.start;
        let kind = Arc::new(self.statement_kind(statement));
        self.origin = origin;
        Stmt { offset: span.start, length: span.end - span.start, kind }
    }

    pub(super) fn statements(&mut self, block: Option<ast::BlockStmt<'_>>) -> Vec<Stmt> {
        block.into_iter().flat_map(ast::BlockStmt::statements).map(|statement| self.statement(statement)).collect()
    }

    pub(super) fn required(&mut self, statement: Option<ast::Stmt<'_>>, parent: Node<'_>) -> Stmt {
        match statement {
            Some(statement) => self.statement(statement),
            None => Stmt { offset: self.span(parent).end, length: 0, kind: Arc::new(StmtKind::Empty) },
        }
    }

    pub(super) fn optional(&mut self, statement: Option<ast::Stmt<'_>>) -> Option<Stmt> {
        statement.map(|statement| self.statement(statement))
    }

    /// Lowers a full expression that is damaged only by its own syntax errors, and not by those of the statements
    /// beside it.
    pub(super) fn own_expr(&mut self, value: ast::Expr<'_>) -> Expr {
        self.full_expr(Some(value), value.node())
    }

    fn statement_kind(&mut self, statement: ast::Stmt<'_>) -> StmtKind {
        match statement {
            ast::Stmt::Expr(expression) => StmtKind::Expr(self.full_expr(expression.value(), statement.node())),
            ast::Stmt::Block(block) => StmtKind::Block(self.statements(Some(block))),
            ast::Stmt::Group(group) => StmtKind::Declaration(self.declaration(ast::AnyDeclaration::Group(group))),
            ast::Stmt::If(branch) => self.if_statement(branch),
            _ => self.rarer_statement(statement),
        }
    }

    fn if_statement(&mut self, branch: ast::IfStmt<'_>) -> StmtKind {
        StmtKind::If {
            condition: self.condition(branch.condition()),
            then: self.required(branch.then(), branch.node()),
            otherwise: self.optional(branch.otherwise()),
        }
    }

    fn rarer_statement(&mut self, statement: ast::Stmt<'_>) -> StmtKind {
        let node = statement.node();
        let keyword = node.first_leaf().kind;
        match statement {
            ast::Stmt::Trait(definition) => StmtKind::Declaration(self.trait_definition(definition)),
            ast::Stmt::StaticAssert(assertion) => StmtKind::Declaration(self.static_assertion(assertion)),
            ast::Stmt::Labelled(labelled) => StmtKind::Labelled {
                label: self.name_or_gap(labelled.label(), node),
                statement: self.required(labelled.statement(), node),
            },
            ast::Stmt::LocalLabels(list) => StmtKind::LocalLabels(list.labels().map(|name| self.name(name)).collect()),
            ast::Stmt::Switch(switch) => StmtKind::Switch {
                subject: self.full_expr(switch.subject(), switch.subject().map_or(node, View::node)),
                body: self.required(switch.body(), node),
                falls_through: keyword == SyntaxKind::SwitchKw,
            },
            ast::Stmt::Case(case) => {
                StmtKind::Case { values: self.case_values(case), statement: self.required(case.statement(), node) }
            }
            ast::Stmt::While(repeat) => StmtKind::While {
                condition: self.condition(repeat.condition()),
                body: self.required(repeat.body(), node),
                otherwise: self.optional(repeat.otherwise()),
            },
            ast::Stmt::Do(repeat) => StmtKind::DoWhile {
                body: self.required(repeat.body(), node),
                condition: repeat.condition().map(|test| self.own_expr(test)),
                otherwise: self.optional(repeat.otherwise()),
            },
            ast::Stmt::For(repeat) => StmtKind::For {
                controls: repeat.controls().map(|control| self.loop_control(control)).collect(),
                body: self.required(repeat.body(), node),
                otherwise: self.optional(repeat.otherwise()),
                concurrent: keyword == SyntaxKind::CoforKw,
            },
            ast::Stmt::Jump(jump) => self.jump(jump),
            ast::Stmt::Return(exit) => StmtKind::Return(exit.value().map(|value| self.full_expr(Some(value), node))),
            ast::Stmt::With(with) => {
                StmtKind::With { operands: self.with_list(with.with()), body: self.required(with.body(), node) }
            }
            ast::Stmt::Mutex(lock) => {
                StmtKind::Mutex { operands: self.exprs(lock.operands()), body: self.required(lock.body(), node) }
            }
            ast::Stmt::Suspend(suspend) => StmtKind::Suspend {
                kind: node.leaves().find_map(|leaf| aggregate_kind(leaf.kind)),
                then: self.optional(suspend.then()),
            },
            ast::Stmt::Throw(throw) => StmtKind::Throw {
                exception: throw.exception().map(|value| self.full_expr(Some(value), node)),
                resumes: keyword == SyntaxKind::ThrowResumeKw,
            },
            ast::Stmt::Try(guarded) => StmtKind::Try {
                body: self.required(guarded.body(), node),
                handlers: guarded.handlers().filter_map(|handler| self.handler(handler)).collect(),
                finally: self.optional(guarded.finally().and_then(ast::Finally::body)),
            },
            ast::Stmt::Wait(wait) => {
                let has_and = node.leaves().any(|leaf| leaf.kind == SyntaxKind::AmpAmp || leaf.text == sym!("and"));
                StmtKind::Wait(wait.clauses().map(|clause| self.wait_clause(clause, has_and)).collect())
            }
            ast::Stmt::Corun(corun) => StmtKind::Corun(self.required(corun.body(), node)),
            ast::Stmt::Asm(asm) => StmtKind::Asm {
                operands: self.exprs(asm.operands()),
                labels: asm.labels().map(|name| self.name(name)).collect(),
            },
            _ => StmtKind::Empty,
        }
    }

    fn condition(&mut self, condition: Option<ast::Condition<'_>>) -> Condition {
        Condition {
            declaration: condition
                .and_then(ast::Condition::declaration)
                .map(|declaration| self.declaration(declaration)),
            test: condition.and_then(ast::Condition::test).map(|test| self.own_expr(test)),
        }
    }

    fn case_values(&mut self, case: ast::CaseStmt<'_>) -> Vec<(Expr, Option<Expr>)> {
        let values = case.values();
        values.map(|case| (self.operand(case.value(), case.node()), case.last().map(|last| self.expr(last)))).collect()
    }

    fn jump(&mut self, jump: ast::JumpStmt<'_>) -> StmtKind {
        let label = self.optional_name(jump.label());
        let kind = match (jump.node().first_leaf().kind, jump.address()) {
            (_, Some(address)) => return StmtKind::ComputedGoto(self.own_expr(address)),
            (SyntaxKind::GotoKw, _) if label.is_none() => return StmtKind::Empty,
            (SyntaxKind::GotoKw, _) => JumpKind::Goto,
            (SyntaxKind::BreakKw, _) => JumpKind::Break,
            (SyntaxKind::ContinueKw, _) => JumpKind::Continue,
            _ if jump.node().has(SyntaxKind::DefaultKw) => JumpKind::FallthroughDefault,
            _ => JumpKind::Fallthrough,
        };
        StmtKind::Jump { kind, label }
    }

    fn handler(&mut self, handler: ast::Handler<'_>) -> Option<Handler> {
        let caught = handler.exception()?;
        let span = self.span(caught.node());
        let mut specified = self.specifiers(caught.specifiers());
        let declared = self.declare(caught.declarator(), plain(TypeRefKind::Base), &mut specified);
        let declarator = Declarator {
            name: declared.name,
            ty: declared.ty,
            definition: Definition::None,
            span: caught.declarator().map_or(span, |declarator| self.span(declarator.node())),
        };
        let exception = Group {
            storage: specified.storage,
            forall: specified.forall,
            base: specified.ty,
            declarators: vec![declarator],
            damaged: caught.node().is_damaged(),
            span,
        };
        let keyword = handler.node().first_leaf().text;
        Some(Handler {
            resumes: keyword == sym!("catchResume") || keyword == sym!("fixup"),
            exception,
            predicate: handler.predicate().map(|predicate| self.own_expr(predicate)),
            body: self.required(handler.body(), handler.node()),
        })
    }

    fn wait_clause(&mut self, clause: ast::WaitClause<'_>, is_in_conjunction: bool) -> WaitClause {
        let node = clause.node();
        let when = clause.guard().and_then(ast::WhenGuard::condition).map(|condition| self.own_expr(condition));
        let mut operands = clause.operands();
        let target = match node.leaves().next().map(|keyword| keyword.kind) {
            Some(SyntaxKind::WaitforKw) => {
                WaitTarget::Function { function: self.operand(operands.next(), node), monitors: self.exprs(operands) }
            }
            Some(SyntaxKind::WaituntilKw) => WaitTarget::Resource(self.operand(operands.next(), node)),
            Some(SyntaxKind::Identifier) => WaitTarget::Timeout(self.operand(operands.next(), node)),
            _ => WaitTarget::Else,
        };
        WaitClause { when, target, is_in_conjunction, body: self.required(clause.body(), node) }
    }
}
