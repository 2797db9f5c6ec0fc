//! Function bodies: what is in scope when one starts, and `with`.

use std::sync::Arc;

use cfa_syntax::sym;

use super::forall::Clause;
use super::jumps::Jumps;
use super::signatures::{Declarator, Local};
use super::{Checker, Role, code};
use crate::decl::{Decl, DeclData, DeclKind, Origin};
use crate::hir::{Body, Span, Stmt, StmtKind, TypeOrExpr, WithList};
use crate::resolve::Goal;
use crate::scope::{Declared, Entry, Key, Status};
use crate::types::{Binder, Ty, TyKind};

/// The most aggregates that `with` opens for one operand. `inline` members can double at each level, or lead in a circle.
const OPENING_LIMIT: usize = 256;

pub(super) struct FunctionHead {
    pub decl: Decl,
    locals: Vec<Local>,
    clause: Option<Arc<Clause>>,
}

impl FunctionHead {
    pub fn new(declarator: Declarator, clause: Option<Arc<Clause>>) -> FunctionHead {
        FunctionHead { decl: declarator.decl, locals: declarator.locals, clause }
    }
}

/// The function whose body is being read.
pub(super) struct Function {
    pub ty: Ty,
    pub is_main: bool,
    pub jumps: Jumps,
    /// The type of each enclosing `switch`'s subject.
    pub switches: Vec<Ty>,
}

impl Function {
    fn new(decl: Decl) -> Function {
        Function { ty: decl.ty, is_main: decl.name == sym!("main"), jumps: Jumps::default(), switches: Vec::new() }
    }

    pub fn result(&self) -> Ty {
        self.ty.signature().map_or(Ty::unknown(), |signature| signature.result)
    }
}

impl Checker<'_> {
    pub(super) fn nested_function(&mut self, head: &FunctionHead, body: &Body) {
        self.report.nested_functions.push((self.item, head.decl));
        let (outer, was_damaged) = (self.function.take(), std::mem::take(&mut self.is_damaged));
        self.function_body(head, body);
        if let Some((mut outer, inner)) = outer.zip(self.function.take()) {
            outer.jumps.take_over(inner.jumps);
            self.function = Some(outer);
        }
        self.is_damaged = was_damaged;
    }

    pub(super) fn function_body(&mut self, head: &FunctionHead, body: &Body) {
        let is_nested = self.scope.depth() > 0;
        self.function = Some(Function::new(head.decl));
        self.in_block(|checker| {
            head.clause.iter().for_each(|clause| checker.assume(clause));
            if !body.with.is_empty() {
                // The members go outside the parameters, which hide them, but are found through the parameters.
                let opened = checker.in_block(|checker| {
                    checker.declare_locals(&head.locals);
                    checker.with_operands(&body.with)
                });
                _ = checker.scope.enter_block(checker.db);
                opened.into_iter().for_each(|ty| checker.open(ty));
            }
            _ = checker.scope.enter_block(checker.db);
            checker.declare_locals(&head.locals);
            checker.check_locks(&head.locals);
            checker.outermost_block(&body.block);
        });
        self.finish_labels(is_nested);
    }

    /// It shares the scope of the parameters.
    pub(super) fn outermost_block(&mut self, block: &Stmt) {
        self.at_statement(block, |checker| match &*block.kind {
            StmtKind::Block(statements) => {
                statements.iter().for_each(|statement| checker.statement(statement));
            }
            _ => checker.statement_kind(block),
        });
    }

    fn assume(&mut self, clause: &Clause) {
        for &(param, place) in &clause.params {
            self.scope.add(Key::Type(param.name), Entry::Type(Ty::new(TyKind::Parameter(param))), Some(place));
        }
        if !self.afford_copies(clause.assumed.len()) {
            return;
        }
        for assumed in &clause.assumed {
            let data = DeclData {
                kind: DeclKind::Assertion,
                origin: Origin::Written,
                parameters: assumed.written.map_or(Box::default(), |written| written.parameters.clone()),
            };
            let decl = Decl::of(assumed.assertion.name, assumed.assertion.ty, data);
            self.scope.declare(Declared::new(decl), assumed.place);
        }
    }

    pub(super) fn assume_binder(&mut self, binder: Option<Binder>) {
        let assertions = binder.map_or(&[][..], |binder| &binder.get().assertions);
        if !self.afford_copies(assertions.len()) {
            return;
        }
        for assertion in assertions {
            let decl = Decl::new(assertion.name, assertion.ty, DeclKind::Assertion, Origin::Written);
            self.scope.declare(Declared::new(decl), None);
        }
    }

    fn declare_locals(&mut self, locals: &[Local]) {
        for local in locals {
            self.scope.declare(Declared { status: Status::Defined, ..Declared::new(local.decl) }, Some(local.place));
        }
    }

    /// The type of each thing to open.
    pub(super) fn with_operands(&mut self, operands: &WithList) -> Vec<Ty> {
        let opened = |operand: &TypeOrExpr| match operand {
            TypeOrExpr::Type(ty) => self.ty(ty),
            TypeOrExpr::Expr(expr) => {
                self.full_expression(Role::With, Goal::Openable, |checker, term| checker.node(term, expr)).ty
            }
        };
        operands.iter().map(opened).collect()
    }

    /// Declares the members of an aggregate, or the enumerators of an enumeration, as plain names.
    pub(super) fn open(&mut self, ty: Ty) {
        let mut opened = 0;
        self.open_part(ty, &mut opened);
        if opened > OPENING_LIMIT {
            self.is_blind = true;
            let message = format!("`with` cannot open `{ty}`, which has over {OPENING_LIMIT} `inline` members in all");
            self.error(Span { start: 0, end: 1 }, code::TOO_COMPLEX, message);
        }
    }

    fn open_part(&mut self, ty: Ty, opened: &mut usize) {
        *opened += 1;
        let object = ty.without_references();
        match object.kind() {
            TyKind::Aggregate(tag, _) if *opened <= OPENING_LIMIT => {
                let Some(definition) = self.scope.aggregate(*tag).cloned() else { return };
                self.is_blind |= definition.damaged;
                if !self.afford_copies(definition.fields().len()) {
                    return;
                }
                for field in definition.fields().iter().filter(|field| !field.is_padding()) {
                    let field_ty = definition.field_ty(field, object);
                    let Some(name) = field.name else {
                        self.open_part(field_ty, opened);
                        continue;
                    };
                    let kind = DeclKind::Member { owner: *tag, references: ty.is_reference().into() };
                    self.scope.declare(Declared::new(Decl::new(name, field_ty, kind, Origin::Written)), field.place);
                }
            }
            TyKind::Enum(tag) if *opened == 1 => {
                let Some(definition) = self.scope.enumeration(*tag).cloned() else { return };
                if !self.afford_copies(definition.enumerators.len()) {
                    return;
                }
                for &(decl, place) in &definition.enumerators {
                    let DeclKind::Enumerator { value, .. } = decl.kind else { continue };
                    let shown =
                        Decl::new(decl.name, decl.ty, DeclKind::Enumerator { value, hidden: false }, decl.origin);
                    self.scope.declare(Declared::new(shown), place);
                }
            }
            TyKind::Unknown => self.is_blind = true,
            _ => {}
        }
    }
}
