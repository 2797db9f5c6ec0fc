//! Function bodies: what is in scope when one starts.

mod cases;
mod loops;
mod members;
mod statements;
mod with;

use std::sync::Arc;

use cfa_hir::Body;
use cfa_types::scope::{DeclaredValue, Entry, Key, Status};
use cfa_types::{Binder, Decl, DeclData, DeclKind, Origin, Ty, TyKind};

use self::cases::Switch;
pub(crate) use self::statements::statement_expression;
use crate::context::Context;
use crate::library::concurrency::{check_main, has_guard, lock_parameters};
use crate::types::{Clause, Local, TypedDeclarator};
use crate::{StatementId, effort};

/// What a function's declaration gives to its body.
pub(crate) struct FunctionHead {
    pub decl: Decl,
    locals: Vec<Local>,
    clause: Option<Arc<Clause>>,
}

impl FunctionHead {
    pub fn new(declarator: TypedDeclarator, clause: Option<Arc<Clause>>) -> FunctionHead {
        FunctionHead { decl: declarator.decl, locals: declarator.locals, clause }
    }
}

/// The state of the walk inside one function.
pub(crate) struct FunctionContext {
    decl: Decl,
    /// The statement that is being read. At the start of a nested function, that is its declaration.
    pub statement: Option<StatementId>,
    /// The function's outermost block, once the walk has reached it.
    body: Option<StatementId>,
    /// The innermost `switch`.
    switch: Option<Switch>,
    /// This function, or one around it, locks its `mutex` parameters and is no destructor.
    is_in_mutex_function: bool,
}

pub(crate) fn nested_function(cx: &mut Context, head: &FunctionHead, body: &Body) {
    cx.report.nested_functions.push((cx.position.item, head.decl));
    cx.with_damage(false, |cx| function_body(cx, head, body));
}

pub(crate) fn function_body(cx: &mut Context, head: &FunctionHead, body: &Body) {
    let statement = cx.function.as_ref().and_then(|outer| outer.statement);
    let is_in_mutex_function =
        cx.function.as_ref().is_some_and(|outer| outer.is_in_mutex_function) || has_guard(head.decl);
    let own = FunctionContext { decl: head.decl, statement, body: None, switch: None, is_in_mutex_function };
    let (outer, first_expr) = (cx.function.replace(own), cx.report.exprs.len());
    check_main(cx, head.decl);
    cx.in_block(|cx| {
        if let Some(clause) = &head.clause {
            assume(cx, clause);
        }
        // The members that `with` opens go outside the parameters, which hide them, but are found through them.
        let opened = cx.in_block(|cx| {
            if !body.with.is_empty() {
                declare_locals(cx, &head.locals);
            }
            with::operands(cx, &body.with)
        });
        with::open(cx, &opened, |cx| {
            cx.in_block(|cx| {
                declare_locals(cx, &head.locals);
                lock_parameters(cx, &head.locals);
                statements::outermost_block(cx, &body.block);
            });
        });
        members::check(cx, head, first_expr);
    });
    cx.function = outer;
}

/// Brings a function's type parameters and assertions into scope.
fn assume(cx: &mut Context, clause: &Clause) {
    for &(param, place) in &clause.params {
        cx.scope.add(Key::Type(param.name), Entry::Type(Ty::new(TyKind::Parameter(param))), Some(place));
    }
    if !cx.afford(effort::of_copies(clause.assumed.len())) {
        return;
    }
    for assumed in &clause.assumed {
        let parameters = assumed.written.map_or(Box::default(), |written| written.parameters.clone());
        let data = DeclData { kind: DeclKind::Assertion, origin: Origin::Written, parameters };
        cx.scope
            .declare(DeclaredValue::new(Decl::of(assumed.assertion.name, assumed.assertion.ty, data)), assumed.place);
    }
}

/// Brings a generic type's assertions into scope, as its generated functions have them.
pub(crate) fn assume_binder(cx: &mut Context, binder: Option<Binder>) {
    let assertions = binder.map_or(&[][..], |binder| &binder.get().assertions);
    if !cx.afford(effort::of_copies(assertions.len())) {
        return;
    }
    for assertion in assertions {
        let decl = Decl::new(assertion.name, assertion.ty, DeclKind::Assertion, Origin::Written);
        cx.scope.declare(DeclaredValue::new(decl), None);
    }
}

fn declare_locals(cx: &mut Context, locals: &[Local]) {
    for local in locals {
        cx.scope
            .declare(DeclaredValue { status: Status::Defined, ..DeclaredValue::new(local.decl) }, Some(local.place));
    }
}
