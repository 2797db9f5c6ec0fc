//! Statements and function bodies.

use std::sync::Arc;

use crate::{AggregateKind, Declaration, Expr, Group, Name, Span, TypeRef, WithList};

/// A function's `with` clause and block. Spans and offsets count from the function's own statement or item.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Body {
    pub with: WithList,
    pub block: Stmt,
}

impl Body {
    /// The span of the block, braces included.
    pub fn span(&self) -> Span {
        Span { start: self.block.offset, end: self.block.offset + self.block.length }
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Stmt {
    /// The statement's first token, counted from the first token of the enclosing statement or item.
    pub offset: u32,
    /// The number of tokens in the statement.
    pub length: u32,
    pub kind: Arc<StmtKind>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum StmtKind {
    /// `;`, a pragma, or text that is no statement.
    Empty,
    /// An expression with a syntax error in it holds an [`super::ExprKind::Missing`].
    Expr(Expr),
    Declaration(Declaration),
    Block(Vec<Stmt>),
    Labelled {
        label: Name,
        statement: Stmt,
    },
    /// `__label__ a, b;`.
    LocalLabels(Vec<Name>),
    If {
        condition: Condition,
        then: Stmt,
        otherwise: Option<Stmt>,
    },
    /// `switch`, or `choose` if `falls_through` is false.
    Switch {
        subject: Expr,
        body: Stmt,
        falls_through: bool,
    },
    /// `case`, or `default` if there are no values. A range also has an upper bound.
    Case {
        values: Vec<(Expr, Option<Expr>)>,
        statement: Stmt,
    },
    While {
        condition: Condition,
        body: Stmt,
        otherwise: Option<Stmt>,
    },
    DoWhile {
        body: Stmt,
        condition: Option<Expr>,
        otherwise: Option<Stmt>,
    },
    /// `for`, or `cofor` if `concurrent` is true.
    For {
        controls: Vec<LoopControl>,
        body: Stmt,
        otherwise: Option<Stmt>,
        concurrent: bool,
    },
    Jump {
        kind: JumpKind,
        label: Option<Name>,
    },
    ComputedGoto(Expr),
    Return(Option<Expr>),
    With {
        operands: WithList,
        body: Stmt,
    },
    Mutex {
        operands: Vec<Expr>,
        body: Stmt,
    },
    Suspend {
        kind: Option<AggregateKind>,
        then: Option<Stmt>,
    },
    /// `throw`, or `throwResume` if `resumes` is true.
    Throw {
        exception: Option<Expr>,
        resumes: bool,
    },
    Try {
        body: Stmt,
        handlers: Vec<Handler>,
        finally: Option<Stmt>,
    },
    /// The clauses of `waitfor` or `waituntil`, in order, without the `and` and `or` between them.
    Wait(Vec<WaitClause>),
    Corun(Stmt),
    Asm {
        operands: Vec<Expr>,
        labels: Vec<Name>,
    },
}

/// `( x )`, `( int x = f() )`, `( int x = f(); x < 3 )`, or neither in `while ()`.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Condition {
    pub declaration: Option<Declaration>,
    pub test: Option<Expr>,
}

/// One of the parts that `:` separates in a `for`.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum LoopControl {
    /// C's three parts, and `@; test; step`.
    Classic {
        start: LoopStart,
        test: Option<Expr>,
        step: Option<Expr>,
    },
    Range(Box<LoopRange>),
    /// `for ( e; Colour )`.
    Enumeration {
        index: Name,
        ty: TypeRef,
        descending: bool,
    },
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum LoopStart {
    None,
    Expr(Expr),
    Declaration(Declaration),
}

/// `index; low ~ high ~ step`.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct LoopRange {
    pub index: LoopIndex,
    pub low: RangePart,
    pub comparison: RangeComparison,
    pub high: RangePart,
    pub step: RangePart,
    /// The first range operator, or the whole control where there is none.
    pub operator: Span,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum LoopIndex {
    Anonymous,
    Named(Name),
    Declared(Box<Group>),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum RangePart {
    /// The part is not written. The low bound defaults to 0, and the step to 1.
    Omitted,
    /// `@`.
    Open,
    Given(Expr),
}

/// How the index is compared with its limit: `~` is `Less`, `-~=` is `GreaterOrEqual`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum RangeComparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum JumpKind {
    Goto,
    Break,
    Continue,
    Fallthrough,
    FallthroughDefault,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Handler {
    /// The handler is a `catchResume` or a `fixup`.
    pub resumes: bool,
    pub exception: Group,
    pub predicate: Option<Expr>,
    pub body: Stmt,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct WaitClause {
    pub when: Option<Expr>,
    pub target: WaitTarget,
    /// The statement joins some of its clauses with `and`.
    pub is_in_conjunction: bool,
    pub body: Stmt,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum WaitTarget {
    /// `waitfor( function : monitors )`.
    Function {
        function: Expr,
        monitors: Vec<Expr>,
    },
    /// `waituntil( resource )`.
    Resource(Expr),
    /// The `timeout( duration )` of a `waitfor`.
    Timeout(Expr),
    Else,
}
