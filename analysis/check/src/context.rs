//! What every part of the walk shares: the scope, the position, and the report so far.

use cfa_base::Db;
use cfa_hir::{ItemId, Part, Place, Span};
use cfa_types::scope::{CurrentScope, Lookups};

use crate::bodies::FunctionContext;
use crate::declarations::ItemContext;
use crate::effort::Effort;
use crate::types::TypeContext;
use crate::{CheckDiagnostic, DiagnosticKind, NameRef, Report, Subject};

pub(crate) struct Context<'db> {
    pub db: &'db dyn Db,
    pub scope: CurrentScope<'db>,
    pub position: Position,
    pub report: Report<'db>,
    pub effort: Effort,
    pub items: ItemContext,
    pub types: TypeContext,
    /// The innermost function whose body is being read.
    pub function: Option<FunctionContext>,
    /// The declaration being read has a syntax error, so nothing else is said about it.
    pub is_damaged: bool,
    /// A `with` around here could not be opened, so any name may be one of its members.
    pub is_blind: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub part: Part,
    pub item: ItemId,
    /// The first token of the current statement, counted from the start of the item.
    pub base: u32,
}

impl<'db> Context<'db> {
    /// `body` is the item whose body is to be read, if any.
    pub fn new(db: &'db dyn Db, scope: CurrentScope<'db>, part: Part, body: Option<ItemId>) -> Context<'db> {
        Context {
            db,
            scope,
            position: Position { part, item: body.unwrap_or_default(), base: 0 },
            report: Report::default(),
            effort: Effort::default(),
            items: ItemContext::default(),
            types: TypeContext::new(part, body),
            function: None,
            is_damaged: false,
            is_blind: false,
        }
    }

    pub fn finish(self) -> Report<'db> {
        let mut report = Report { excess_steps: self.effort.excess_steps(), ..self.report };
        report.diagnostics.extend(self.effort.spent_at().map(CheckDiagnostic::abandoned));
        report
    }

    /// Whether the item is checked. A library's is read only for what it declares.
    pub fn is_reporting(&self) -> bool {
        !self.items.is_in_library
    }

    pub fn lookups(&mut self) -> Lookups<'db> {
        self.scope.environment(self.db).lookups(self.db)
    }

    /// Where a span of the current statement or item is.
    pub fn place(&self, span: Span) -> Place {
        let Position { part, item, base } = self.position;
        Place { part, item, span: span.shifted(base) }
    }

    pub fn error(&mut self, span: Span, kind: DiagnosticKind) {
        self.error_beside(span, kind, None);
    }

    /// `related` is the declaration that the error is about, or clashes with.
    pub fn error_beside(&mut self, span: Span, kind: DiagnosticKind, related: Option<Place>) {
        self.error_in_item(span.shifted(self.position.base), kind, related);
    }

    /// Reports a span that counts from the start of the item, as those of a resolved expression do.
    pub fn error_in_item(&mut self, span: Span, kind: DiagnosticKind, related: Option<Place>) {
        if self.is_reporting() && !self.is_damaged && !self.effort.is_spent() {
            let place = Place { span, ..self.place(span) };
            self.report.diagnostics.push(CheckDiagnostic { place, kind, related });
        }
    }

    pub fn name_ref(&mut self, span: Span, subject: Subject, declared: Option<Place>) {
        if self.is_reporting() {
            self.report.name_refs.push(NameRef { place: self.place(span), subject, declared });
        }
    }

    /// Charges steps to the current statement or item, and returns whether the walk goes on.
    pub fn afford(&mut self, steps: usize) -> bool {
        self.effort.spend(steps, self.place(Span::FIRST_TOKEN));
        !self.effort.is_spent()
    }

    pub fn in_block<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, was_blind) = (self.scope.enter_block(self.db), self.is_blind);
        let result = walk(self);
        self.scope.leave_block(outer);
        self.is_blind = was_blind;
        result
    }

    pub fn with_damage<T>(&mut self, is_damaged: bool, walk: impl FnOnce(&mut Self) -> T) -> T {
        let was_damaged = std::mem::replace(&mut self.is_damaged, is_damaged);
        let result = walk(self);
        self.is_damaged = was_damaged;
        result
    }

    /// Reads something without reporting it.
    pub fn silently<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.report.mark();
        let result = read(self);
        self.report.rewind(mark);
        result
    }
}
