//! `for` loops: ranges and enumerations are written out as the C loops that the compiler makes of them.

use cfa_syntax::{Symbol, sym};

use super::full_expressions::TermBuilder;
use super::objects::Object;
use super::types::base_of;
use super::{Checker, Role};
use crate::hir::{
    Expr, ExprKind, Initializer, Literal, LoopControl, LoopIndex, LoopRange, LoopStart, Name, Number, RangeComparison,
    RangePart, Span,
};
use crate::resolve::{Goal, Node, NodeId, Value};
use crate::scope::Status;
use crate::types::{Ty, TyKind};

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

impl Checker<'_> {
    /// Every index is declared before any test, so a test may use another control's index.
    pub(super) fn loop_controls(&mut self, controls: &[LoopControl]) {
        let indexes: Vec<Option<Index>> = controls.iter().map(|control| self.loop_start(control)).collect();
        for (control, index) in controls.iter().zip(indexes) {
            match (control, index) {
                (LoopControl::Classic { test, step, .. }, _) => {
                    test.iter().for_each(|test| self.test(test));
                    step.iter().for_each(|step| _ = self.discarded(Role::Statement, step));
                }
                (LoopControl::Range(range), Some(index)) => self.range_test_and_step(range, index),
                (LoopControl::Enumeration { index: name, descending, .. }, Some(index)) => {
                    self.enumeration_test_and_step(index, *descending, name.span);
                }
                _ => {}
            }
        }
    }

    fn loop_start(&mut self, control: &LoopControl) -> Option<Index> {
        match control {
            LoopControl::Classic { start: LoopStart::Expr(start), .. } => _ = self.discarded(Role::Statement, start),
            LoopControl::Classic { start: LoopStart::Declaration(start), .. } => drop(self.declaration(start)),
            LoopControl::Classic { start: LoopStart::None, .. } => {}
            LoopControl::Range(range) => return self.range_start(range),
            LoopControl::Enumeration { index, ty, .. } => {
                let ty = self.ty(ty);
                self.declare_variable(*index, ty, Status::Defined);
                return Some(Index { name: Some(index.text), ty });
            }
        }
        None
    }

    fn range_start(&mut self, range: &LoopRange) -> Option<Index> {
        let (start, _) = ends(range);
        let start = bound(start, sym!("0"), range.operator);
        let (name, ty): (Option<Name>, Ty) = match &range.index {
            LoopIndex::Declared(group) => {
                let (base, declarator) = (self.ty(&group.base), group.declarators.first()?);
                (declarator.name, self.ty_over(&declarator.ty, base))
            }
            LoopIndex::Named(name) => (Some(*name), self.index_ty(range)),
            LoopIndex::Anonymous => (None, self.index_ty(range)),
        };
        if let Some(start) = start {
            let name = name.map_or(Span { end: start.span.start, ..start.span }, |name| name.span);
            self.initialize(
                Object { ty, name, span: start.span, token: None, is_static: false },
                Some(&Initializer::Single(start)),
            );
        }
        name.into_iter().for_each(|name| self.declare_variable(name, ty, Status::Defined));
        Some(Index { name: name.map(|name| name.text), ty })
    }

    /// That of the first bound that is written.
    fn index_ty(&mut self, range: &LoopRange) -> Ty {
        let ((RangePart::Given(first), _) | (_, RangePart::Given(first))) = (&range.low, &range.high) else {
            return Ty::int();
        };
        let reported = self.report.sites.len();
        let ty = base_of(self.type_of(first));
        // The bound is resolved again for its own sake, so this one is kept only for its error.
        if !ty.is_unknown() {
            self.report.sites.truncate(reported);
        }
        if matches!(ty.kind(), TyKind::Zero | TyKind::One) { Ty::int() } else { ty }
    }

    fn range_test_and_step(&mut self, range: &LoopRange, index: Index) {
        if index.ty.is_unknown() {
            return;
        }
        let comparison = match range.comparison {
            RangeComparison::Less => sym!("?<?"),
            RangeComparison::LessOrEqual => sym!("?<=?"),
            RangeComparison::Greater => sym!("?>?"),
            RangeComparison::GreaterOrEqual => sym!("?>=?"),
            RangeComparison::Equal => sym!("?==?"),
            RangeComparison::NotEqual => sym!("?!=?"),
        };
        let advance = if ascends(range) { sym!("?+=?") } else { sym!("?-=?") };
        let (limit, step) =
            (bound(ends(range).1, sym!("0"), range.operator), bound(&range.step, sym!("1"), range.operator));
        for (name, operand) in [(comparison, limit), (advance, step)] {
            let Some(operand) = operand else { continue };
            let span = Span {
                start: operand.span.start.min(range.operator.start),
                end: operand.span.end.max(range.operator.end),
            };
            self.full_expression(Role::Range, Goal::Any, |checker, term| {
                let arguments = [index.node(term, span), checker.node(term, &operand)];
                let call = term.call(name, &arguments, span, None);
                if name == comparison { term.condition(call, span) } else { term.cast(Ty::void(), call, span) }
            });
        }
    }

    fn enumeration_test_and_step(&mut self, index: Index, descends: bool, span: Span) {
        let (comparison, limit, next) = match descends {
            false => (sym!("?<=?"), sym!("upperBound"), sym!("succ_unsafe")),
            true => (sym!("?>=?"), sym!("lowerBound"), sym!("pred_unsafe")),
        };
        let test = self.full_expression(Role::Range, Goal::Any, |_, term| {
            let arguments = [index.node(term, span), term.call(limit, &[], span, None)];
            let call = term.call(comparison, &arguments, span, None);
            term.condition(call, span)
        });
        if !test.has_failure {
            self.full_expression(Role::Range, Goal::Any, |_, term| {
                let current = index.node(term, span);
                let arguments = [index.node(term, span), term.call(next, &[current], span, None)];
                let call = term.call(sym!("?=?"), &arguments, span, None);
                term.cast(Ty::void(), call, span)
            });
        }
    }
}

fn ascends(range: &LoopRange) -> bool {
    matches!(range.comparison, RangeComparison::Less | RangeComparison::LessOrEqual | RangeComparison::NotEqual)
}

/// Where the index starts, and where it stops.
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
