//! Expressions. Parentheses and `__extension__` are gone, and every overloadable operator is a call.

use cfa_syntax::Symbol;

use crate::{AggregateKind, Initializer, Name, Number, Span, Stmt, TypeOrExpr, TypeRef};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum ExprKind {
    /// A syntax error, already reported.
    Missing,
    Name(Symbol),
    /// `Colour.Red`.
    Qualified {
        ty: Box<TypeRef>,
        name: Name,
    },
    Literal(Literal),
    Call {
        callee: Box<Expr>,
        arguments: Box<[Expr]>,
    },
    /// A call of a name such as `?+?`, whose span is the operator's token: the `[` of an index, the `{` of a
    /// constructor call, the `^` of a destructor call, the name of a postfix call. `a[ i, j ]` has two operands, the
    /// second a tuple. `a @= b` calls `?=?`.
    Operator {
        name: Name,
        operands: Box<[Expr]>,
    },
    /// `p->m` has `*p` as its base, with the arrow as the operator's span.
    Member {
        base: Box<Expr>,
        member: Member,
    },
    Address(Box<Expr>),
    Cast {
        kind: CastKind,
        ty: Box<TypeRef>,
        operand: Box<Expr>,
    },
    /// `(thread &)e` or `e.thread`.
    KeywordCast {
        kind: AggregateKind,
        operand: Box<Expr>,
    },
    CompoundLiteral {
        ty: Box<TypeRef>,
        initializer: Box<Initializer>,
        raw: bool,
    },
    Logical(LogicalKind, Box<Expr>, Box<Expr>),
    Conditional {
        condition: Box<Expr>,
        then: Option<Box<Expr>>,
        otherwise: Box<Expr>,
    },
    Comma(Box<Expr>, Box<Expr>),
    Tuple(Vec<Expr>),
    Measure {
        kind: MeasureKind,
        operand: Box<TypeOrExpr>,
    },
    Offsetof {
        ty: Box<TypeRef>,
        member: Name,
    },
    VaArg {
        list: Box<Expr>,
        ty: Box<TypeRef>,
    },
    /// `_Generic`. The `default` association has no type.
    Generic {
        control: Box<Expr>,
        associations: Box<[(Option<TypeRef>, Expr)]>,
    },
    /// `({ ... })`.
    Statements(Vec<Stmt>),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Literal {
    Number(Number),
    Character(Symbol),
    /// Adjacent strings, each with its prefix and quotes.
    String(Vec<Symbol>),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Member {
    /// A member's name. It is empty in a half-typed `s.`, which the parser has reported.
    Named(Name),
    Index(u32, Span),
    /// `s.[ a, b.c ]`: each element is a path from the base.
    Tuple(Box<[Vec<Member>]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum CastKind {
    Convert,
    /// `(return T)`.
    Select,
    /// `(virtual T)`.
    Virtual,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum MeasureKind {
    Size,
    Alignment,
    Count,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum LogicalKind {
    And,
    Or,
}
