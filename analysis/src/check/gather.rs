//! A file's reports: that of its declarations, those of its runs, and those of its bodies.

use super::bodies::{BodyId, within_budget};
use super::receipts::Receipt;
use super::{Finding, Report, Site, file_declarations};
use crate::db::Db;
use crate::decl::{Part, Place};
use crate::files::SourceFile;
use crate::hir::Span;

/// Of everything outside function bodies.
pub(crate) fn file_scope_reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report> {
    let declarations = file_declarations(db, file);
    std::iter::once(&declarations.report).chain(declarations.runs.iter().map(move |run| run.report(db, file)))
}

/// Those of file scope, then that of each body until the bodies' steps are spent.
pub(crate) fn reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report> {
    file_scope_reports(db, file).chain(body_reports(db, BodyId::all(db, file)))
}

/// The reports that can say something about some items, which are given in order.
pub(crate) fn reports_at<'db>(db: &'db dyn Db, file: SourceFile, items: &[u32]) -> Vec<&'db Report> {
    let declarations = file_declarations(db, file);
    let runs = declarations.runs.iter().filter(|run| {
        items.get(items.partition_point(|&item| item < run.items.start)).is_some_and(|item| run.items.contains(item))
    });
    let bodies = body_reports(db, items.iter().filter_map(|&item| BodyId::of_item(db, file, item)));
    std::iter::once(&declarations.report).chain(runs.map(|run| run.report(db, file))).chain(bodies).collect()
}

pub(crate) fn report_at(db: &dyn Db, file: SourceFile, item: u32) -> impl Iterator<Item = &Report> {
    reports_at(db, file, &[item]).into_iter()
}

fn body_reports<'db>(db: &'db dyn Db, bodies: impl Iterator<Item = BodyId<'db>>) -> impl Iterator<Item = &'db Report> {
    within_budget(db, bodies).map(|(id, checked)| checked.report(db, id))
}

/// Without the runs that have no finding and no notable site, whose walks may so be spared.
pub(crate) fn notable_file_scope_reports(
    db: &dyn Db,
    file: SourceFile,
    is_notable: impl Fn(&Site) -> bool + Copy,
) -> impl Iterator<Item = &Report> {
    let declarations = file_declarations(db, file);
    let runs = declarations.runs.iter();
    let of_runs = runs.filter_map(move |run| unless_quiet(run.receipt.as_deref(), || run.report(db, file), is_notable));
    std::iter::once(&declarations.report).chain(of_runs)
}

/// The same for bodies. Each is checked only when the iterator reaches it.
pub(crate) fn notable_body_reports(
    db: &dyn Db,
    file: SourceFile,
    is_notable: impl Fn(&Site) -> bool + Copy,
) -> impl Iterator<Item = &Report> {
    within_budget(db, BodyId::all(db, file)).filter_map(move |(id, checked)| {
        unless_quiet(checked.receipt.as_deref(), || checked.report_of_faults(db, id), is_notable)
    })
}

/// Marks the first body that the steps do not reach.
pub(crate) fn abandonment(db: &dyn Db, file: SourceFile) -> Option<Finding> {
    let &(item, _) = file_declarations(db, file).bodies.get(within_budget(db, BodyId::all(db, file)).count())?;
    Some(Finding::abandoned(Place { part: Part::Main, item, span: Span { start: 0, end: 1 } }))
}

/// Keeps the receipts of an editor's first text, and then of its last one without errors. A `/*` or a slip in a name
/// can take the meaning from all that follows, and the key that puts it right then finds the work done.
pub(crate) fn hold_receipts(db: &dyn Db, file: SourceFile, has_errors: bool) {
    if file.has_overlay(db) && !(has_errors && db.receipts().holds(file)) {
        let of_runs = file_declarations(db, file).runs.iter().map(|run| &run.receipt);
        let of_bodies = within_budget(db, BodyId::all(db, file)).map(|(_, checked)| &checked.receipt);
        db.receipts().hold(file, of_runs.chain(of_bodies).flatten().cloned().collect());
    }
}

fn unless_quiet<'db>(
    receipt: Option<&Receipt>,
    report: impl FnOnce() -> &'db Report,
    is_notable: impl Fn(&Site) -> bool,
) -> Option<&'db Report> {
    if receipt.is_some_and(Receipt::is_quiet) {
        return None;
    }
    let report = report();
    if report.omits_failures || !report.findings.is_empty() || report.notable_sites(is_notable).next().is_some() {
        return Some(report);
    }
    receipt.into_iter().for_each(Receipt::mark_quiet);
    None
}
