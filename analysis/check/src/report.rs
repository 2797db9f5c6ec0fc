//! What a walk leaves behind, for the checks and for the editor.

use std::sync::Arc;

use cfa_hir::{ItemId, Name, Part, Place, Span, StmtKind};
use cfa_resolve::{Expression, NodeId, Resolved};
use cfa_syntax::Symbol;
use cfa_types::scope::Scope;
use cfa_types::{Decl, Ty};

use crate::CheckDiagnostic;

#[derive(Default, salsa::SalsaValue)]
pub struct Report<'db> {
    pub exprs: Vec<FullExpr<'db>>,
    pub diagnostics: Vec<CheckDiagnostic>,
    pub name_refs: Vec<NameRef>,
    /// The functions that are defined inside a body, each paired with its item.
    pub nested_functions: Vec<(ItemId, Decl)>,
    /// Each list in braces that initializes an object as C does, with the type of that object.
    pub initializer_lists: Vec<(Place, Ty)>,
    /// Every statement of a body, each before those inside it.
    pub(crate) statements: Vec<Statement>,
    /// The label of each `&&label`, paired with its statement.
    pub(crate) label_addresses: Vec<(StatementId, Name)>,
    /// The steps that count against the file's limit.
    pub excess_steps: usize,
}

/// The lengths that a report's lists had at some point.
#[derive(Clone, Copy)]
pub(crate) struct Mark([usize; 6]);

impl Report<'_> {
    pub(crate) fn mark(&self) -> Mark {
        let Report { exprs, diagnostics, name_refs, nested_functions, statements, label_addresses, .. } = self;
        Mark([
            exprs.len(),
            diagnostics.len(),
            name_refs.len(),
            nested_functions.len(),
            statements.len(),
            label_addresses.len(),
        ])
    }

    /// Forgets all that has been reported since a mark.
    pub(crate) fn rewind(&mut self, Mark([exprs, diagnostics, name_refs, functions, statements, labels]): Mark) {
        self.exprs.truncate(exprs);
        self.diagnostics.truncate(diagnostics);
        self.name_refs.truncate(name_refs);
        self.nested_functions.truncate(functions);
        self.statements.truncate(statements);
        self.label_addresses.truncate(labels);
    }
}

/// An index into [`Report::statements`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct StatementId(pub usize);

/// A statement as the walk met it. It may stand inside an expression or a nested function.
pub(crate) struct Statement {
    pub id: StatementId,
    pub kind: Arc<StmtKind>,
    /// Where the statement stands. The spans inside `kind` count from its start.
    pub place: Place,
    pub parent: Option<StatementId>,
    /// The innermost function around the statement.
    pub function: Decl,
    /// The outermost block of that function.
    pub body: StatementId,
    pub scope_before: Scope,
    /// The scope after the statement, or `None` until the walk has left it.
    pub scope_after: Option<Scope>,
    /// The statement is part of a declaration with a syntax error.
    pub is_damaged: bool,
}

/// A full expression, where it stands.
#[derive(salsa::SalsaValue)]
pub struct FullExpr<'db> {
    pub part: Part,
    pub item: ItemId,
    pub role: Role,
    pub expression: Expression<'db>,
    pub resolved: Arc<Resolved>,
    pub scope: Scope,
    /// Where each node of the term is written, counted from the start of the item.
    pub sources: Box<[Source]>,
    /// The expression is part of a declaration with a syntax error.
    pub is_damaged: bool,
}

impl FullExpr<'_> {
    pub fn source(&self, node: NodeId) -> Source {
        self.sources[node.index()]
    }

    pub fn span(&self) -> Span {
        self.source(self.resolved.term.root()).span
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Source {
    pub span: Span,
    /// The name or operator that stands for the node, or `None` for a node that the language adds.
    pub focus: Option<Span>,
}

/// Why the expression is resolved.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Statement,
    Condition,
    Return,
    Initializer,
    /// The constructor call that a declaration runs, with the span of the declared name.
    Construction(Span),
    Destruction(Span),
    /// The test or the step of a loop over a range.
    Range,
    Switch,
    Throw,
    With,
    /// The operand of `typeof` or `sizeof`, which does not run.
    Unevaluated,
    /// An operand of some other construct.
    Operand,
    /// An operand of generated code that we do not model, so only an undeclared name is sure to be wrong.
    Loose,
}

/// A name that is declared, or used outside an expression.
pub struct NameRef {
    pub place: Place,
    pub subject: Subject,
    /// Where the name is declared. For a declaration that is `place` itself.
    pub declared: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Subject {
    Value(Decl),
    Type(Ty),
    Trait(Symbol),
    Label(Symbol),
}
