//! The control flow inside expressions and declarations.

use cfa_hir::{Declaration, Definition, Expr, ExprKind, Group, Initializer, Literal, LogicalKind};
use cfa_syntax::sym;

use super::{Event, FlowBuilder, Local, Written};

impl<'a> FlowBuilder<'a> {
    pub(super) fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    pub(super) fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Name(_) => self.event(Event::Name(self.span(expr.span))),
            ExprKind::Literal(Literal::String(parts)) => self.event(Event::String(self.span(expr.span), parts)),
            ExprKind::Call { callee, arguments } => {
                self.exprs(arguments);
                self.expr(callee);
                if let ExprKind::Name(_) = callee.kind {
                    self.event(Event::Call(self.span(callee.span)));
                }
            }
            // The target of an assignment is written after the value is read.
            ExprKind::Operator { name, operands, .. } if name.text == sym!("?=?") => self.exprs(operands.iter().rev()),
            ExprKind::Operator { operands, .. } => self.exprs(operands),
            ExprKind::Tuple(elements) => self.exprs(elements),
            ExprKind::Member { base: operand, .. }
            | ExprKind::Address(operand)
            | ExprKind::Cast { operand, .. }
            | ExprKind::KeywordCast { operand, .. }
            | ExprKind::VaArg { list: operand, .. } => self.expr(operand),
            ExprKind::CompoundLiteral { initializer, .. } => self.initializer(initializer),
            ExprKind::Comma(first, second) => self.exprs([&**first, second]),
            ExprKind::Logical(_, first, second) => {
                self.expr(first);
                self.branch(None, |flow| flow.expr(second), |_| {});
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.expr(condition);
                self.branch(Some(condition), |flow| flow.exprs(then.as_deref()), |flow| flow.expr(otherwise));
            }
            ExprKind::Statements(statements) => self.statements(statements),
            _ => {}
        }
    }

    fn initializer(&mut self, initializer: &'a Initializer) {
        match initializer {
            Initializer::Single(value) => self.expr(value),
            Initializer::List { elements, .. } => elements.iter().for_each(|element| self.initializer(&element.value)),
        }
    }

    pub(super) fn declaration(&mut self, declaration: &'a Declaration) {
        if let Declaration::Group(group) = declaration {
            self.group(group);
        }
    }

    pub(super) fn group(&mut self, group: &'a Group) {
        for declarator in group.declarators.iter().filter(|_| !group.storage.is_typedef) {
            if let Definition::Constructed { initializer, .. } | Definition::Raw(initializer) = &declarator.definition {
                self.initializer(initializer);
            }
            if let Some(name) = declarator.name {
                let written = Some(Written { group, declarator, statement: self.statement });
                self.event(Event::Declare(Local { span: self.span(name.span), name: Some(name.text), written }));
            }
        }
    }
}

/// The value of a test that is plainly constant, as in `while ( true )` and `assert( ! "reached" )`.
pub(super) fn truth(test: &Expr) -> Option<bool> {
    match &test.kind {
        ExprKind::Literal(Literal::Number(number)) => Some(number.value()? != 0),
        ExprKind::Literal(Literal::String(_)) => Some(true),
        ExprKind::Cast { operand, .. } => truth(operand),
        ExprKind::Operator { name, operands, .. } if name.text == sym!("!?") => Some(!truth(operands.first()?)?),
        ExprKind::Call { callee, arguments } if callee.kind == ExprKind::Name(sym!("__builtin_expect")) => {
            truth(arguments.first()?)
        }
        ExprKind::Logical(kind, first, _) => truth(first).filter(|&is_true| is_true == (*kind == LogicalKind::Or)),
        _ => None,
    }
}

/// Whether an expression is made of literals alone, such as `1 == 1`.
pub(super) fn is_constant(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Measure { .. } => true,
        ExprKind::Cast { operand, .. } => is_constant(operand),
        ExprKind::Operator { operands, .. } => operands.iter().all(is_constant),
        _ => false,
    }
}
