//! The queries that check function bodies, and the ways to gather a file's reports.

use std::sync::Arc;

use super::effort::Tally;
use super::probe::Probe;
use super::{Checker, Finding, Report, file_declarations};
use crate::db::{Db, with_resolver};
use crate::decl::{Part, Place};
use crate::files::SourceFile;
use crate::hir::{Body, Span};
use crate::scope::Scope;
use crate::unit::unit;

#[salsa::tracked]
fn body(db: &dyn Db, file: SourceFile, item: u32) -> Option<Arc<Body>> {
    unit(db, file).lowered.bodies.get(item as usize)?.clone()
}

#[salsa::tracked(no_eq)]
fn checked_body(db: &dyn Db, file: SourceFile, item: u32) -> Report {
    walk(db, file, item, None).map(|(report, _)| report).unwrap_or_default()
}

/// What is visible before a token in a body.
pub(crate) fn scope_at(db: &dyn Db, file: SourceFile, item: u32, token: u32) -> Option<Scope> {
    walk(db, file, item, Some(Probe { token, scope: None }))?.1?.scope
}

fn walk(db: &dyn Db, file: SourceFile, item: u32, probe: Option<Probe>) -> Option<(Report, Option<Probe>)> {
    let bodies = &file_declarations(db, file).bodies;
    let (_, head, scope) = &bodies[bodies.binary_search_by_key(&item, |&(item, ..)| item).ok()?];
    let body = body(db, file, item).as_ref()?;
    with_resolver(db, |context| {
        let mut checker = Checker { item, probe, ..Checker::new(context, scope.clone(), Part::Main) };
        checker.function_body(head, body);
        Some((checker.report, checker.probe))
    })
}

/// The report of everything outside function bodies.
pub(crate) fn file_scope_reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report> {
    std::iter::once(&file_declarations(db, file).report)
}

/// Checks bodies in order, and stops when the file's budget is used up.
pub(crate) fn body_reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report> {
    let mut tally = Tally::default();
    file_declarations(db, file).bodies.iter().map_while(move |&(item, ..)| {
        let report = (!tally.is_spent()).then(|| checked_body(db, file, item))?;
        tally.add(report.excess_steps);
        Some(report)
    })
}

pub(crate) fn reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report> {
    file_scope_reports(db, file).chain(body_reports(db, file))
}

/// The reports that can say something about some items.
pub(crate) fn reports_at<'db>(db: &'db dyn Db, file: SourceFile, items: &[u32]) -> Vec<&'db Report> {
    let mut tally = Tally::default();
    let bodies = items.iter().map_while(|&item| {
        let report = (!tally.is_spent()).then(|| checked_body(db, file, item))?;
        tally.add(report.excess_steps);
        Some(report)
    });
    file_scope_reports(db, file).chain(bodies).collect()
}

pub(crate) fn report_at(db: &dyn Db, file: SourceFile, item: u32) -> impl Iterator<Item = &Report> {
    reports_at(db, file, &[item]).into_iter()
}

/// Marks the first body that the file's budget does not reach.
pub(crate) fn abandonment(db: &dyn Db, file: SourceFile) -> Option<Finding> {
    let &(item, ..) = file_declarations(db, file).bodies.get(body_reports(db, file).count())?;
    Some(Finding::abandoned(Place { part: Part::Main, item, span: Span { start: 0, end: 1 } }))
}
