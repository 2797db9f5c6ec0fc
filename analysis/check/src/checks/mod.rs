//! The checks that run over a body once all of it is resolved.
//!
//! A check is a function that reads a [`ResolvedBody`] and reports what it finds. To add one, write it, list it in
//! [`CHECKS`], and give its error a case in [`DiagnosticKind`].

mod concurrency;
mod gotos;
mod jumps;
mod labels;
mod operands;
pub(crate) mod warnings;

use cfa_hir::{Place, Span};
use cfa_resolve::NodeId;

use self::labels::Labels;
use crate::{CheckDiagnostic, DiagnosticKind, FullExpr, Report, Statement, StatementId};

const CHECKS: &[fn(&ResolvedBody, &mut Sink)] = &[
    concurrency::cofor_has_one_index,
    concurrency::headers_are_included,
    concurrency::suspend_fits_its_function,
    gotos::gotos_stay_in_scope,
    jumps::fallthrough_goes_forwards,
    jumps::jumps_have_targets,
    jumps::returns_fit_their_function,
    labels::labels_are_defined,
    labels::labels_are_unique,
    operands::operands_meet_constraints,
    operands::va_start_has_variable_arguments,
    warnings::run,
];

pub(crate) fn run(report: &mut Report) {
    let (body, mut sink) = (ResolvedBody { report, labels: Labels::new(&report.statements) }, Sink::default());
    for check in CHECKS {
        check(&body, &mut sink);
    }
    let name_refs = labels::name_refs(&body);
    report.name_refs.extend(name_refs);
    report.diagnostics.extend(sink.0);
}

/// A function at file scope, with the functions inside it. Each statement has its scope, and each full expression its
/// resolution.
struct ResolvedBody<'a, 'db> {
    report: &'a Report<'db>,
    labels: Labels,
}

impl<'a> ResolvedBody<'a, '_> {
    /// Every statement, each before those inside it.
    fn statements(&self) -> &'a [Statement] {
        &self.report.statements
    }

    fn statement(&self, id: StatementId) -> &'a Statement {
        &self.report.statements[id.0]
    }

    /// A statement and those around it, innermost first. The outermost block of its function is the last.
    fn ancestors(&self, statement: &'a Statement) -> impl Iterator<Item = &'a Statement> {
        let parent =
            |inner: &&Statement| if inner.id == inner.body { None } else { Some(self.statement(inner.parent?)) };
        std::iter::successors(Some(statement), parent)
    }
}

#[derive(Default)]
struct Sink(Vec<CheckDiagnostic>);

impl Sink {
    /// Reports a whole statement.
    fn error(&mut self, statement: &Statement, kind: DiagnosticKind) {
        self.error_beside(statement, kind, None);
    }

    fn error_beside(&mut self, statement: &Statement, kind: DiagnosticKind, related: Option<Place>) {
        let Span { start, end } = statement.place.span;
        self.error_at(statement, Span { start: 0, end: end - start }, kind, related);
    }

    /// Reports a node of an expression.
    fn error_in(&mut self, expr: &FullExpr, node: NodeId, kind: DiagnosticKind) {
        let place = Place { part: expr.part, item: expr.item, span: expr.source(node).span };
        self.0.push(CheckDiagnostic { place, kind, related: None });
    }

    /// Reports a span of a statement. `related` is the declaration that the error is about, or clashes with.
    fn error_at(&mut self, statement: &Statement, span: Span, kind: DiagnosticKind, related: Option<Place>) {
        if !statement.is_damaged {
            self.0.push(CheckDiagnostic { place: statement.place_of(span), kind, related });
        }
    }
}

impl Statement {
    fn place_of(&self, span: Span) -> Place {
        Place { span: span.shifted(self.place.span.start), ..self.place }
    }
}
