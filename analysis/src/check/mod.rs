//! The walk over declarations and statements. It builds the scope, hands each full expression to the resolver, and
//! makes the compiler's checks that lie outside resolution.

mod actors;
mod aggregates;
mod concurrency;
mod constants;
mod conversions;
mod declarations;
mod effort;
mod enums;
mod exceptions;
mod forall;
mod full_expressions;
mod functions;
mod initializers;
mod jumps;
mod literals;
mod loops;
mod objects;
mod queries;
mod report;
mod reports;
mod signatures;
mod statements;
mod terms;
mod types;

use cfa_syntax::Symbol;

pub(crate) use self::effort::Tally;
use self::forall::ForallBlock;
use self::functions::Function;
pub(crate) use self::queries::{FileScope, file_scope};
pub(crate) use self::report::*;
pub(crate) use self::reports::{abandonment, file_scope_report, report_at, reports, reports_at, scope_at};
use crate::db::Db;
use crate::decl::{Decl, DeclKind, Origin, Part, Place};
use crate::hir::{Linkage, Span};
use crate::scope::{CurrentScope, Declared};
use crate::types::{Param, Signature, Tag, Ty};

struct Checker<'a> {
    db: &'a dyn Db,
    scope: CurrentScope<'a>,
    part: Part,
    item: u32,
    /// The item whose body is being read.
    body: Option<u32>,
    /// The first token of the current statement, counted from the start of the item.
    base: u32,
    linkage: Linkage,
    /// Of the functions that it declares.
    origin: Origin,
    is_prelude: bool,
    blocks: Vec<ForallBlock>,
    /// Those of the declaration being read. They are not in `scope`, which the declaration is about to join.
    type_parameters: Vec<(Param, Place)>,
    /// The aggregates whose members are being read, innermost last.
    enclosing: Vec<Tag>,
    /// The names of the parameters before the one being read.
    parameter_names: Vec<Symbol>,
    function: Option<Function>,
    /// The pairs of types for which a `receive` is defined somewhere in the file.
    receivers: Vec<(Symbol, Symbol)>,
    /// Counts the array lengths that equal no other.
    unique_lengths: u32,
    /// The declaration being read has a syntax error, so nothing else is said about it.
    is_damaged: bool,
    /// A `with` around here could not be opened, so any name may be one of its members.
    is_blind: bool,
    effort: effort::Effort,
    report: Report<'a>,
}

impl<'a> Checker<'a> {
    fn new(db: &'a dyn Db, scope: CurrentScope<'a>, part: Part) -> Checker<'a> {
        Checker {
            db,
            scope,
            part,
            body: None,
            item: 0,
            base: 0,
            linkage: Linkage::Cforall,
            origin: Origin::Written,
            is_prelude: false,
            blocks: Vec::new(),
            type_parameters: Vec::new(),
            enclosing: Vec::new(),
            parameter_names: Vec::new(),
            function: None,
            receivers: Vec::new(),
            unique_lengths: 0,
            is_damaged: false,
            is_blind: false,
            effort: effort::Effort::default(),
            report: Report::default(),
        }
    }

    /// A header is read for its declarations alone.
    fn is_reporting(&self) -> bool {
        self.part == Part::Main
    }

    fn place(&self, span: Span) -> Place {
        Place {
            part: self.part,
            item: self.item,
            span: Span { start: self.base + span.start, end: self.base + span.end },
        }
    }

    fn error(&mut self, span: Span, code: &'static str, message: impl Into<String>) {
        self.error_beside(span, code, message, None);
    }

    fn error_beside(&mut self, span: Span, code: &'static str, message: impl Into<String>, earlier: Option<Place>) {
        if self.is_reporting() && !self.is_damaged && !self.is_spent() {
            self.report.findings.push(Finding { place: self.place(span), code, message: message.into(), earlier });
        }
    }

    fn mention(&mut self, span: Span, subject: Subject, declared: Option<Place>) {
        if self.is_reporting() {
            self.report.mentions.push(Mention { place: self.place(span), subject, declared });
        }
    }

    fn in_block<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, was_blind) = (self.scope.enter_block(self.db), self.is_blind);
        let result = walk(self);
        self.scope.leave_block(outer);
        self.is_blind = was_blind;
        result
    }

    fn generate_function(&mut self, owner: Tag, name: Symbol, signature: Signature) {
        self.scope.declare(Declared::new(Decl::function(name, signature, Origin::Generated(owner))), None);
    }

    fn generate_variable(&mut self, owner: Tag, name: Symbol, ty: Ty) {
        self.scope.declare(Declared::new(Decl::new(name, ty, DeclKind::Variable, Origin::Generated(owner))), None);
    }
}
