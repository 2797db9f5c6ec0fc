//! `for` loops: ranges and enumerations are written out as the C loops that the compiler makes of them.

use cfa_hir::{
    Expr, ExprKind, Initializer, Literal, LoopControl, LoopIndex, LoopRange, LoopStart, Number, RangeComparison,
    RangePart, Span,
};
use cfa_resolve::{Goal, Node, NodeId, Value};
use cfa_syntax::{Symbol, sym};
use cfa_types::{Ty, TyKind};

use crate::Role;
use crate::context::Context;
use crate::declarations::{Object, declaration, define_variable, initialize};
use crate::expressions::{self, TermBuilder, discarded, type_of};
use crate::types::{base_of, lower_over, lower_type};

/// The variable that a loop counts with.
#[derive(Clone, Copy)]
struct Index {
    name: Option<Symbol>,
    ty: Ty,
}

impl Index {
    fn node(self, term: &mut TermBuilder, span: Span) -> NodeId {
        term.implicit(self.name.map_or(Node::Fixed(Value::lvalue(self.ty)), Node::Name), span)
    }
}

/// Every index is declared before any test, so a test may use another control's index.
pub(super) fn controls(cx: &mut Context, controls: &[LoopControl]) {
    let indexes: Vec<Option<Index>> = controls.iter().map(|control| start(cx, control)).collect();
    for (control, index) in controls.iter().zip(indexes) {
        match (control, index) {
            (LoopControl::Classic { test, step, .. }, _) => {
                if let Some(test) = test {
                    expressions::condition(cx, test);
                }
                if let Some(step) = step {
                    discarded(cx, Role::Statement, step);
                }
            }
            (LoopControl::Range(range), Some(index)) if !index.ty.is_unknown() => range_test_and_step(cx, range, index),
            (LoopControl::Enumeration { index: name, descending, .. }, Some(index)) => {
                enumeration_test_and_step(cx, index, *descending, name.span);
            }
            _ => {}
        }
    }
}

fn start(cx: &mut Context, control: &LoopControl) -> Option<Index> {
    match control {
        LoopControl::Classic { start: LoopStart::Expr(start), .. } => _ = discarded(cx, Role::Statement, start),
        LoopControl::Classic { start: LoopStart::Declaration(start), .. } => drop(declaration(cx, start)),
        LoopControl::Classic { start: LoopStart::None, .. } => {}
        LoopControl::Range(range) => return range_start(cx, range),
        LoopControl::Enumeration { index, ty, .. } => {
            let ty = lower_type(cx, ty);
            define_variable(cx, *index, ty);
            return Some(Index { name: Some(index.text), ty });
        }
    }
    None
}

fn range_start(cx: &mut Context, range: &LoopRange) -> Option<Index> {
    let (name, ty) = match &range.index {
        LoopIndex::Declared(group) => {
            let (base, declarator) = (lower_type(cx, &group.base), group.declarators.first()?);
            (declarator.name, lower_over(cx, &declarator.ty, base))
        }
        LoopIndex::Named(name) => (Some(*name), index_type(cx, range)),
        LoopIndex::Anonymous => (None, index_type(cx, range)),
    };
    if let Some(start) = bound(ends(range).0, sym!("0"), range.operator) {
        let (name, span) = (name.map_or(start.span.at_start(), |name| name.span), start.span);
        initialize(cx, Object { ty, name, span, token: None, is_static: false }, Some(&Initializer::Single(start)));
    }
    if let Some(name) = name {
        define_variable(cx, name, ty);
    }
    Some(Index { name: name.map(|name| name.text), ty })
}

/// An index that is not declared has the type of the first bound that is written.
fn index_type(cx: &mut Context, range: &LoopRange) -> Ty {
    let ((RangePart::Given(first), _) | (_, RangePart::Given(first))) = (&range.low, &range.high) else {
        return Ty::int();
    };
    let mark = cx.report.mark();
    let ty = base_of(type_of(cx, first));
    // The bound is resolved again for its own sake, so this resolution is kept only for its error.
    if !ty.is_unknown() {
        cx.report.rewind(mark);
    }
    if matches!(ty.kind(), TyKind::Zero | TyKind::One) { Ty::int() } else { ty }
}

fn range_test_and_step(cx: &mut Context, range: &LoopRange, index: Index) {
    let comparison = match range.comparison {
        RangeComparison::Less => sym!("?<?"),
        RangeComparison::LessOrEqual => sym!("?<=?"),
        RangeComparison::Greater => sym!("?>?"),
        RangeComparison::GreaterOrEqual => sym!("?>=?"),
        RangeComparison::Equal => sym!("?==?"),
        RangeComparison::NotEqual => sym!("?!=?"),
    };
    let (advance, operator) = (if ascends(range) { sym!("?+=?") } else { sym!("?-=?") }, range.operator);
    let (limit, step) = (bound(ends(range).1, sym!("0"), operator), bound(&range.step, sym!("1"), operator));
    for (name, operand) in [(comparison, limit), (advance, step)] {
        let Some(operand) = operand else { continue };
        let span = Span { start: operand.span.start.min(operator.start), end: operand.span.end.max(operator.end) };
        expressions::resolve(cx, Role::Range, Goal::Any, |term| {
            let arguments = [index.node(term, span), term.expr(&operand)];
            let call = term.call(name, &arguments, span, None);
            if name == comparison { term.test(call, span) } else { term.cast(Ty::void(), call, span) }
        });
    }
}

fn enumeration_test_and_step(cx: &mut Context, index: Index, descends: bool, span: Span) {
    let (comparison, limit, next) = match descends {
        false => (sym!("?<=?"), sym!("upperBound"), sym!("succ_unsafe")),
        true => (sym!("?>=?"), sym!("lowerBound"), sym!("pred_unsafe")),
    };
    let test = expressions::resolve(cx, Role::Range, Goal::Any, |term| {
        let arguments = [index.node(term, span), term.call(limit, &[], span, None)];
        let call = term.call(comparison, &arguments, span, None);
        term.test(call, span)
    });
    if !test.expr_type.has_failure {
        expressions::resolve(cx, Role::Range, Goal::Any, |term| {
            let current = index.node(term, span);
            let arguments = [index.node(term, span), term.call(next, &[current], span, None)];
            term.call_statement(sym!("?=?"), &arguments, span, None)
        });
    }
}

fn ascends(range: &LoopRange) -> bool {
    matches!(range.comparison, RangeComparison::Less | RangeComparison::LessOrEqual | RangeComparison::NotEqual)
}

/// Returns the bound that the index starts at, and the one that it stops at.
fn ends(range: &LoopRange) -> (&RangePart, &RangePart) {
    if ascends(range) { (&range.low, &range.high) } else { (&range.high, &range.low) }
}

fn bound(part: &RangePart, omitted: Symbol, span: Span) -> Option<Expr> {
    match part {
        RangePart::Given(expr) => Some(expr.clone()),
        RangePart::Omitted => Some(Expr { kind: ExprKind::Literal(Literal::Number(Number::new(omitted))), span }),
        RangePart::Open => None,
    }
}
