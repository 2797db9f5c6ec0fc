//! Infix operators and their operands, in one array. They are most of a long function, and a walk over a tree of boxes
//! would mostly wait for memory.

use smallvec::SmallVec;

use super::{Expr, ExprKind, Literal, Name, Number, Span};

/// In postfix order.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Formula(pub Box<[Step]>);

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Step {
    Name(Name),
    Number(Number, Span),
    Other(Box<Expr>),
    /// Of the last two values.
    Call(Infix),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Infix {
    /// Such as `?+?`, with the span of the operator's token.
    pub name: Name,
    /// With its operands.
    pub span: Span,
}

impl From<Expr> for Step {
    fn from(operand: Expr) -> Step {
        match operand.kind {
            ExprKind::Name(text) => Step::Name(Name { text, span: operand.span }),
            ExprKind::Literal(Literal::Number(number)) => Step::Number(number, operand.span),
            _ => Step::Other(Box::new(operand)),
        }
    }
}

/// A node of the tree that a formula stands for.
pub(crate) enum Piece<'a, T> {
    Operand(&'a Expr),
    Call(Infix, [T; 2]),
}

impl Formula {
    /// From the leaves up, and from left to right. It ends at the first `None`.
    #[inline(always)]
    pub fn fold<T>(&self, mut value_of: impl FnMut(Piece<'_, T>) -> Option<T>) -> Option<T> {
        let mut values: SmallVec<[T; 8]> = SmallVec::new();
        for step in &self.0 {
            let value = match *step {
                Step::Name(Name { text, span }) => value_of(Piece::Operand(&Expr { kind: ExprKind::Name(text), span })),
                Step::Number(number, span) => {
                    value_of(Piece::Operand(&Expr { kind: ExprKind::Literal(Literal::Number(number)), span }))
                }
                Step::Other(ref operand) => value_of(Piece::Operand(operand)),
                Step::Call(infix) => {
                    let (right, left) = (values.pop()?, values.pop()?);
                    value_of(Piece::Call(infix, [left, right]))
                }
            };
            values.push(value?);
        }
        values.pop()
    }
}
