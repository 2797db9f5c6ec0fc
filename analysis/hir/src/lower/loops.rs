//! Lowers the controls of a `for`.

use cfa_syntax::SyntaxKind;
use cfa_syntax::ast::{self, View};

use super::Lowerer;
use crate::*;

impl Lowerer {
    pub(super) fn loop_control(&mut self, control: ast::LoopControl<'_>) -> LoopControl {
        match control {
            ast::LoopControl::Classic(classic) => LoopControl::Classic {
                start: self.loop_start(classic.start()),
                test: classic.test().and_then(ast::LoopTest::value).map(|test| self.own_expr(test)),
                step: classic.step().and_then(ast::LoopStep::value).map(|step| self.own_expr(step)),
            },
            ast::LoopControl::Range(range) => self.loop_range(range),
            ast::LoopControl::Enum(each) => {
                let index = each.index().map_or(each.node(), View::node).first_leaf();
                LoopControl::Enumeration {
                    index: Name { text: index.text, span: self.leaf_span(index) },
                    ty: self.type_name(each.ty()),
                    descending: each.node().has(SyntaxKind::RangeDownInclusive),
                }
            }
        }
    }

    fn loop_start(&mut self, start: Option<ast::LoopStart<'_>>) -> LoopStart {
        match (start.and_then(ast::LoopStart::declaration), start.and_then(ast::LoopStart::value)) {
            (Some(declaration), _) => LoopStart::Declaration(self.declaration(declaration)),
            (None, Some(value)) => LoopStart::Expr(self.own_expr(value)),
            (None, None) => LoopStart::None,
        }
    }

    fn loop_range(&mut self, range: ast::RangeControl<'_>) -> LoopControl {
        let node = range.node();
        let index = match self.loop_start(range.index()) {
            LoopStart::None => LoopIndex::Anonymous,
            LoopStart::Expr(Expr { kind: ExprKind::Name(text), span }) => LoopIndex::Named(Name { text, span }),
            LoopStart::Declaration(Declaration::Group(group)) if !node.is_damaged() => LoopIndex::Declared(group),
            // Anything else is most likely a half-typed C loop.
            start => {
                let bound = range.low().and_then(ast::RangeLow::value).or(range.high().and_then(ast::RangeHigh::value));
                let test = self.operand(bound, node);
                let test = if bound.is_some() { self.damaged(test) } else { test };
                return LoopControl::Classic { start, test: Some(test), step: None };
            }
        };
        let operator = node.leaves().find(|leaf| leaf.kind.is_range_operator());
        let comparison = match operator.map(|leaf| leaf.kind) {
            Some(SyntaxKind::RangeUpInclusive) => RangeComparison::LessOrEqual,
            Some(SyntaxKind::RangeDown) => RangeComparison::Greater,
            Some(SyntaxKind::RangeDownInclusive) => RangeComparison::GreaterOrEqual,
            Some(SyntaxKind::RangeEqual) => RangeComparison::Equal,
            Some(SyntaxKind::RangeNotEqual) => RangeComparison::NotEqual,
            _ => RangeComparison::Less,
        };
        let mut part = |written: Option<Option<ast::Expr<'_>>>| match written {
            None => RangePart::Omitted,
            // A range that the parser rejects still declares its index, though of no known type.
            Some(None) if node.is_damaged() => RangePart::Given(self.operand(None, node)),
            Some(None) => RangePart::Open,
            Some(Some(value)) => RangePart::Given(self.full_expr(Some(value), node)),
        };
        let low = part(range.low().map(ast::RangeLow::value));
        let high = part(range.high().map(ast::RangeHigh::value));
        let step = part(range.step().map(ast::LoopStep::value));
        let operator = operator.map_or(self.span(node), |leaf| self.leaf_span(leaf));
        LoopControl::Range(Box::new(LoopRange { index, low, comparison, high, step, operator }))
    }
}
