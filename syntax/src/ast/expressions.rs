//! Views of expressions.

use super::*;

choices! {
    Expr {
        Missing(MissingExpr),
        Name(NameExpr),
        Qualified(QualifiedExpr),
        Literal(LiteralExpr),
        Paren(ParenExpr),
        Tuple(TupleExpr),
        Statements(StatementExpr),
        Generic(GenericExpr),
        Call(CallExpr),
        Index(IndexExpr),
        Construct(ConstructExpr),
        Destruct(DestructExpr),
        BackquoteCall(BackquoteCallExpr),
        Member(MemberExpr),
        Postfix(PostfixExpr),
        Prefix(PrefixExpr),
        Cast(CastExpr),
        KeywordCast(KeywordCastExpr),
        CompoundLiteral(CompoundLiteralExpr),
        Measure(MeasureExpr),
        Offsetof(OffsetofExpr),
        VaArg(VaArgExpr),
        Binary(BinaryExpr),
        Conditional(ConditionalExpr),
        Omitted(OmittedArgument),
    }
}

views! {
    MissingExpr {}
    NameExpr {}
    /// `Colour.Red`.
    QualifiedExpr { ty: one TypePath, name: one Name }
    LiteralExpr {}
    ParenExpr { inner: one Expr }
    TupleExpr { elements: all Expr }
    StatementExpr { block: one BlockStmt }
    GenericExpr { control: one Expr, associations: all Association }
    Association { ty: one TypeName, value: one Expr }
    CallExpr {
        /// The function, then its arguments.
        operands: all Expr,
    }
    IndexExpr { operands: all Expr }
    /// `object{ arguments }`.
    ConstructExpr { operands: all Expr }
    /// `^object{}`.
    DestructExpr { operands: all Expr }
    BackquoteCallExpr { operand: one Expr, function: one Name }
    /// What follows the base is a name, a member tuple, a keyword or numbers such as `.0.1`.
    MemberExpr { base: one Expr }
    MemberTuple { paths: all MemberPath }
    MemberPath {}
    PostfixExpr { operand: one Expr }
    PrefixExpr { operand: one Expr }
    CastExpr { ty: one TypeName, operand: one Expr }
    KeywordCastExpr { operand: one Expr }
    CompoundLiteralExpr { ty: one TypeName, initializer: one InitializerList }
    /// `sizeof`, `alignof` or `countof`.
    MeasureExpr { operand: one TypeOrExpr }
    OffsetofExpr { ty: one TypeName, member: one Name }
    VaArgExpr { list: one Expr, ty: one TypeName }
    /// An infix operator and its operands. Assignments and the comma count as infix operators.
    BinaryExpr { left: one Expr, right: second Expr }
    ConditionalExpr {
        condition: one Expr,
        /// The expression after the `?`. In `a ?: b` this is `b`.
        first_branch: second Expr,
        second_branch: third Expr,
    }
    /// A `?` that stands for a default argument.
    OmittedArgument {}
}
