//! Views of statements.

use super::*;

choices! {
    Stmt {
        Empty(EmptyStmt),
        Expr(ExprStmt),
        Group(Declaration),
        Trait(TraitDefinition),
        StaticAssert(StaticAssert),
        Block(BlockStmt),
        Labelled(LabelledStmt),
        LocalLabels(LocalLabelsStmt),
        If(IfStmt),
        Switch(SwitchStmt),
        Case(CaseStmt),
        While(WhileStmt),
        Do(DoStmt),
        For(ForStmt),
        Jump(JumpStmt),
        Return(ReturnStmt),
        With(WithStmt),
        Mutex(MutexStmt),
        Suspend(SuspendStmt),
        Throw(ThrowStmt),
        Try(TryStmt),
        Wait(WaitStmt),
        Corun(CorunStmt),
        Asm(AsmStmt),
    }
    LoopControl { Classic(ClassicControl), Range(RangeControl), Enum(EnumControl) }
}

views! {
    EmptyStmt {}
    ExprStmt { value: one Expr }
    BlockStmt { statements: all Stmt }
    LabelledStmt { label: one Name, statement: one Stmt }
    LocalLabelsStmt { labels: all Name }
    IfStmt { condition: one Condition, then: one Stmt, otherwise: second Stmt }
    Condition { declaration: one AnyDeclaration, test: one Expr }
    SwitchStmt { subject: one Expr, body: one Stmt }
    CaseStmt { values: all CaseValue, statement: one Stmt }
    CaseValue { value: one Expr, last: second Expr }
    WhileStmt { condition: one Condition, body: one Stmt, otherwise: second Stmt }
    DoStmt { body: one Stmt, condition: one Expr, otherwise: second Stmt }
    ForStmt { controls: all LoopControl, body: one Stmt, otherwise: second Stmt }
    ClassicControl { start: one LoopStart, test: one LoopTest, step: one LoopStep }
    RangeControl { index: one LoopStart, low: one RangeLow, high: one RangeHigh, step: one LoopStep }
    EnumControl { index: one LoopStart, ty: one TypeName }
    LoopStart { declaration: one AnyDeclaration, value: one Expr }
    LoopTest { value: one Expr }
    /// The step of a loop. In a range, a step or a bound that is written `@` has no value.
    LoopStep { value: one Expr }
    RangeLow { value: one Expr }
    RangeHigh { value: one Expr }
    JumpStmt { label: one Name, address: one Expr }
    ReturnStmt { value: one Expr }
    WithStmt { with: one WithClause, body: one Stmt }
    MutexStmt { operands: all Expr, body: one Stmt }
    SuspendStmt { then: one Stmt }
    ThrowStmt { exception: one Expr }
    TryStmt { body: one Stmt, handlers: all Handler, finally: one Finally }
    Handler { exception: one Parameter, predicate: one Expr, body: one Stmt }
    Finally { body: one Stmt }
    /// `waitfor` or `waituntil`.
    WaitStmt { clauses: all WaitClause }
    WaitClause { guard: one WhenGuard, operands: all Expr, body: one Stmt }
    WhenGuard { condition: one Expr }
    CorunStmt { body: one Stmt }
    AsmStmt { operands: all Expr, labels: all Name }
}
