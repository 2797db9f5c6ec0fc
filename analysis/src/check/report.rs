//! What the walk leaves behind for the editor.

use std::sync::Arc;

use cfa_syntax::Symbol;

use crate::decl::{Decl, Place};
use crate::hir::Span;
use crate::resolve::{Expression, NodeId, Resolved};
use crate::scope::Scope;
use crate::types::Ty;

#[derive(Default, salsa::SalsaValue)]
pub(crate) struct Report<'db> {
    pub sites: Vec<Site<'db>>,
    /// The scope at each start and end of a statement, after that token's index in its item.
    pub(super) scopes: Vec<(u32, Scope)>,
    pub findings: Vec<Finding>,
    pub mentions: Vec<Mention>,
    /// The functions that are defined inside a body, each after its item.
    pub nested_functions: Vec<(u32, Decl)>,
    /// The resolver's steps that count against the file's limit.
    pub excess_steps: usize,
}

/// A full expression, where it stands.
#[derive(salsa::SalsaValue)]
pub(crate) struct Site<'db> {
    pub item: u32,
    pub role: Role,
    pub expression: Expression<'db>,
    pub resolved: Arc<Resolved>,
    pub scope: Scope,
    /// One for each node of the term. They count from the start of the item.
    pub sources: Box<[Source]>,
    /// It is part of a declaration with a syntax error.
    pub is_damaged: bool,
}

impl Site<'_> {
    pub fn source(&self, node: NodeId) -> Source {
        self.sources[node.index()]
    }

    pub fn span(&self) -> Span {
        self.source(self.resolved.term.root()).span
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Source {
    pub span: Span,
    /// The name or operator that stands for it. `None` for what the language adds.
    pub focus: Option<Span>,
}

/// Why the expression is resolved.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Role {
    Statement,
    Condition,
    Return,
    Initializer,
    /// The constructor that a declaration runs, with the name declared.
    Construction(Span),
    Destruction(Span),
    /// The test or the step of a loop over a range.
    Range,
    Switch,
    Throw,
    With,
    /// An operand of some other construct.
    Operand,
    /// The compiler resolves it inside generated code that we do not model, so only a missing name is sure to be wrong.
    Loose,
}

/// An error outside expression resolution.
pub(crate) struct Finding {
    pub place: Place,
    pub code: &'static str,
    pub message: String,
    /// The declaration that it clashes with.
    pub earlier: Option<Place>,
}

pub(crate) mod code {
    pub const UNDECLARED: &str = "undeclared";
    pub const REDEFINITION: &str = "redefinition";
    pub const INVALID_DECLARATION: &str = "invalid-declaration";
    pub const INVALID_TYPE: &str = "invalid-type";
    pub const INVALID_INITIALIZER: &str = "invalid-initializer";
    pub const INVALID_JUMP: &str = "invalid-jump";
    pub const CONVERSION_CYCLE: &str = "conversion-cycle";
    pub const TOO_COMPLEX: &str = "too-complex";
    pub const NEEDS_HEADER: &str = "needs-header";
}

/// A name that is declared, or used outside an expression.
pub(crate) struct Mention {
    pub place: Place,
    pub subject: Subject,
    /// The same as `place` for a declaration.
    pub declared: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Subject {
    Value(Decl),
    Type(Ty),
    Trait(Symbol),
    Label(Symbol),
}
