//! Brings a block's common parts into the processor's cache.
//!
//! After a pause they are all in main memory, and the walk would wait for each in turn. Reading one level of the whole
//! block at a time lets those waits overlap.

use std::hint::black_box;
use std::mem::discriminant;

use super::{Declaration, Definition, Expr, ExprKind, Group, Initializer, Stmt, StmtKind};

pub(crate) fn fetch(statements: &[Stmt]) {
    let (mut groups, mut exprs): (Vec<&Group>, Vec<&Expr>) = (Vec::new(), Vec::with_capacity(statements.len()));
    statements.iter().for_each(|statement| _ = black_box(discriminant(&*statement.kind)));
    for statement in statements {
        match &*statement.kind {
            StmtKind::Expr(expr) => exprs.push(expr),
            StmtKind::If { condition, .. } => exprs.extend(&condition.test),
            StmtKind::Declaration(Declaration::Group(group)) => groups.push(group),
            _ => {}
        }
    }
    for declarator in groups.iter().filter_map(|group| group.declarators.first()) {
        if let Definition::Constructed { initializer: Initializer::Single(value), .. } = &declarator.definition {
            exprs.push(value);
        }
    }
    for expr in exprs {
        if let ExprKind::Formula(formula) = &expr.kind {
            formula.0.iter().step_by(2).for_each(|step| _ = black_box(discriminant(step)));
        }
    }
}
