//! Lowers expressions.

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Leaf, Node, Symbol, SyntaxKind, sym};

use super::specifiers::aggregate_kind;
use super::{Lowerer, operators};
use crate::*;

/// The first leaf that belongs to no operand.
fn operator(node: Node<'_>) -> Leaf {
    node.leaves().next().unwrap_or_else(|| node.first_leaf())
}

impl Lowerer {
    /// Lowers a full expression. If `owner` has a syntax error, the result holds a `Missing`.
    pub(super) fn full_expr(&mut self, value: Option<ast::Expr<'_>>, owner: Node<'_>) -> Expr {
        let before = self.missing;
        let value = self.operand(value, owner);
        if !owner.is_damaged() || self.missing != before {
            return value;
        }
        self.damaged(value)
    }

    /// Marks an expression as part of something with a syntax error. It is resolved, but gets no errors of its own.
    pub(super) fn damaged(&mut self, value: Expr) -> Expr {
        let span = value.span;
        Expr { kind: ExprKind::Comma(Box::new(value), Box::new(self.missing_at(span.end))), span }
    }

    fn missing_at(&mut self, token: u32) -> Expr {
        self.missing += 1;
        Expr { kind: ExprKind::Missing, span: Span { start: token, end: token } }
    }

    pub(super) fn operand(&mut self, value: Option<ast::Expr<'_>>, parent: Node<'_>) -> Expr {
        match value {
            Some(value) => self.expr(value),
            None => self.missing_at(self.span(parent).end),
        }
    }

    pub(super) fn boxed(&mut self, value: Option<ast::Expr<'_>>, parent: Node<'_>) -> Box<Expr> {
        Box::new(self.operand(value, parent))
    }

    pub(super) fn exprs<'t>(&mut self, values: impl Iterator<Item = ast::Expr<'t>>) -> Vec<Expr> {
        values.map(|value| self.expr(value)).collect()
    }

    /// Lowers a name. One that is not yet typed, as in `s.`, is empty and stands at the end of its parent.
    pub(super) fn name_or_gap(&self, name: Option<ast::Name<'_>>, parent: Node<'_>) -> Name {
        let end = self.span(parent).end;
        self.optional_name(name).unwrap_or(Name { text: sym!(""), span: Span { start: end, end } })
    }

    pub(super) fn expr(&mut self, value: ast::Expr<'_>) -> Expr {
        let node = value.node();
        // Larger arms have their own functions, to keep this recursive stack frame small.
        let kind = match value {
            ast::Expr::Paren(paren) => return self.operand(paren.inner(), node),
            ast::Expr::Prefix(prefix) => return self.prefix(prefix),
            ast::Expr::Name(_) => ExprKind::Name(node.first_leaf().text),
            ast::Expr::Binary(binary) => self.binary(binary),
            ast::Expr::Call(call) => self.call(call),
            ast::Expr::Member(member) => self.member(member),
            _ => self.rarer_expr(value),
        };
        Expr { kind, span: self.span(node) }
    }

    fn rarer_expr(&mut self, value: ast::Expr<'_>) -> ExprKind {
        let node = value.node();
        match value {
            ast::Expr::Literal(_) if !node.is_damaged() => ExprKind::Literal(literal(node)),
            // The compiler has a placeholder here: `f( 1, ? )` is `f( 1, 2 )`.
            ast::Expr::Omitted(_) => ExprKind::Literal(Literal::Number(Number::new(sym!("2")))),
            ast::Expr::Qualified(qualified) => ExprKind::Qualified {
                ty: Box::new(self.type_path(qualified.ty())),
                name: self.name_or_gap(qualified.name(), node),
            },
            ast::Expr::Tuple(tuple) => ExprKind::Tuple(self.exprs(tuple.elements())),
            ast::Expr::Statements(block) => ExprKind::Statements(self.statements(block.block())),
            ast::Expr::Generic(generic) => self.generic_selection(generic),
            ast::Expr::Index(index) => self.index(index),
            ast::Expr::Construct(call) => {
                let arguments = self.arguments(call.operands(), node, SyntaxKind::RBrace);
                self.operator_call(sym!("?{}"), operator(node), arguments)
            }
            ast::Expr::Destruct(call) => {
                let arguments = self.arguments(call.operands(), node, SyntaxKind::RBrace);
                self.operator_call(sym!("^?{}"), operator(node), arguments)
            }
            ast::Expr::BackquoteCall(call) => self.backquote_call(call),
            ast::Expr::Postfix(postfix) => {
                let (leaf, arguments) = (operator(node), vec![self.operand(postfix.operand(), node)]);
                self.operator_call(operators::postfix(leaf.kind), leaf, arguments)
            }
            ast::Expr::Cast(cast) => self.cast(cast),
            ast::Expr::KeywordCast(cast) => ExprKind::KeywordCast {
                kind: node.leaves().find_map(|leaf| aggregate_kind(leaf.kind)).unwrap_or(AggregateKind::Monitor),
                operand: self.boxed(cast.operand(), node),
            },
            ast::Expr::CompoundLiteral(literal) => self.compound_literal(literal),
            ast::Expr::Measure(measure) => self.measure(measure),
            ast::Expr::Offsetof(offsetof) => ExprKind::Offsetof {
                ty: Box::new(self.type_name(offsetof.ty())),
                member: self.name_or_gap(offsetof.member(), node),
            },
            ast::Expr::VaArg(next) => {
                ExprKind::VaArg { list: self.boxed(next.list(), node), ty: Box::new(self.type_name(next.ty())) }
            }
            ast::Expr::Conditional(conditional) => self.conditional(conditional),
            _ => self.missing_at(0).kind,
        }
    }

    pub(super) fn operator_call(&self, name: Symbol, operator: Leaf, operands: Vec<Expr>) -> ExprKind {
        ExprKind::Operator { name: Name { text: name, span: self.leaf_span(operator) }, operands: operands.into() }
    }

    fn binary(&mut self, binary: ast::BinaryExpr<'_>) -> ExprKind {
        let (node, leaf) = (binary.node(), operator(binary.node()));
        let (left, right) = (self.operand(binary.left(), node), self.operand(binary.right(), node));
        match operators::binary(leaf.kind) {
            Some(name) => self.operator_call(name, leaf, vec![left, right]),
            None if leaf.kind == SyntaxKind::Comma => ExprKind::Comma(left.into(), right.into()),
            None if leaf.kind == SyntaxKind::AmpAmp => ExprKind::Logical(LogicalKind::And, left.into(), right.into()),
            None => ExprKind::Logical(LogicalKind::Or, left.into(), right.into()),
        }
    }

    fn prefix(&mut self, prefix: ast::PrefixExpr<'_>) -> Expr {
        let (leaf, span) = (prefix.node().first_leaf(), self.span(prefix.node()));
        let operand = self.operand(prefix.operand(), prefix.node());
        let address = |operand| Expr { kind: ExprKind::Address(Box::new(operand)), span };
        match (operators::prefix(leaf.kind), leaf.kind) {
            (Some(name), _) => Expr { kind: self.operator_call(name, leaf, vec![operand]), span },
            (None, SyntaxKind::Amp) => address(operand),
            (None, SyntaxKind::AmpAmp) => address(address(operand)),
            (None, _) => operand,
        }
    }

    fn call(&mut self, call: ast::CallExpr<'_>) -> ExprKind {
        let mut operands = call.operands();
        let callee = self.boxed(operands.next(), call.node());
        let arguments = self.arguments(operands, call.node(), SyntaxKind::RParen);
        ExprKind::Call { callee, arguments: arguments.into() }
    }

    /// Lowers a call's arguments. A list that is cut short, or holds text that is no argument, ends with a missing one.
    fn arguments<'t>(
        &mut self,
        values: impl Iterator<Item = ast::Expr<'t>>,
        call: Node<'_>,
        closer: SyntaxKind,
    ) -> Vec<Expr> {
        let mut arguments = self.exprs(values);
        let is_cut_short = call.is_damaged()
            && (!call.has(closer) || call.children().any(|part| part.kind() == SyntaxKind::Error))
            && arguments.last().is_none_or(|last| last.kind != ExprKind::Missing);
        if is_cut_short {
            arguments.push(self.missing_at(self.span(call).end));
        }
        arguments
    }

    fn index(&mut self, index: ast::IndexExpr<'_>) -> ExprKind {
        let node = index.node();
        let mut operands = index.operands();
        let array = self.operand(operands.next(), node);
        let mut indexes = self.exprs(operands);
        let subscript = match &indexes[..] {
            [first, .., last] => {
                Expr { span: Span { start: first.span.start, end: last.span.end }, kind: ExprKind::Tuple(indexes) }
            }
            _ => indexes.pop().unwrap_or_else(|| self.operand(None, node)),
        };
        self.operator_call(sym!("?[?]"), operator(node), vec![array, subscript])
    }

    fn backquote_call(&mut self, call: ast::BackquoteCallExpr<'_>) -> ExprKind {
        let operand = self.boxed(call.operand(), call.node());
        let Some(function) = call.function().map(ast::Name::leaf) else {
            return ExprKind::Comma(operand, self.boxed(None, call.node()));
        };
        self.operator_call(Symbol::new(&format!("?`{}", function.text)), function, vec![*operand])
    }

    fn cast(&mut self, cast: ast::CastExpr<'_>) -> ExprKind {
        let kind = match cast.node().leaves().nth(1).map(|leaf| leaf.kind) {
            Some(SyntaxKind::ReturnKw) => CastKind::Select,
            Some(SyntaxKind::VirtualKw) => CastKind::Virtual,
            _ => CastKind::Convert,
        };
        ExprKind::Cast {
            kind,
            ty: Box::new(self.type_name(cast.ty())),
            operand: self.boxed(cast.operand(), cast.node()),
        }
    }

    fn compound_literal(&mut self, literal: ast::CompoundLiteralExpr<'_>) -> ExprKind {
        let initializer = literal.initializer().map(ast::Initializer::List);
        ExprKind::CompoundLiteral {
            ty: Box::new(self.type_name(literal.ty())),
            initializer: Box::new(self.optional_initializer(initializer, literal.node())),
            raw: literal.node().has(SyntaxKind::At),
        }
    }

    fn measure(&mut self, measure: ast::MeasureExpr<'_>) -> ExprKind {
        let kind = match measure.node().first_leaf().kind {
            SyntaxKind::SizeofKw => MeasureKind::Size,
            SyntaxKind::AlignofKw => MeasureKind::Alignment,
            _ => MeasureKind::Count,
        };
        match measure.operand() {
            Some(operand) => ExprKind::Measure { kind, operand: Box::new(self.type_or_expr(operand)) },
            None => self.missing_at(0).kind,
        }
    }

    fn conditional(&mut self, conditional: ast::ConditionalExpr<'_>) -> ExprKind {
        let node = conditional.node();
        let (then, otherwise) = match conditional.second_branch() {
            None => (None, conditional.first_branch()),
            otherwise => (conditional.first_branch(), otherwise),
        };
        ExprKind::Conditional {
            condition: self.boxed(conditional.condition(), node),
            then: then.map(|then| Box::new(self.expr(then))),
            otherwise: self.boxed(otherwise, node),
        }
    }

    fn generic_selection(&mut self, generic: ast::GenericExpr<'_>) -> ExprKind {
        let control = self.boxed(generic.control(), generic.node());
        let associations = generic.associations().map(|association| {
            let ty = association.ty().map(|ty| self.type_name(Some(ty)));
            (ty, self.operand(association.value(), association.node()))
        });
        ExprKind::Generic { control, associations: associations.collect() }
    }
}

fn literal(node: Node<'_>) -> Literal {
    let first = node.first_leaf();
    match first.kind {
        SyntaxKind::Number => Literal::Number(Number::new(first.text)),
        SyntaxKind::Character => Literal::Character(first.text),
        _ => Literal::String(node.leaves().map(|leaf| leaf.text).collect()),
    }
}
