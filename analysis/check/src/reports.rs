//! Gathering a file's reports: that of file scope, and one for each function's body.

use cfa_base::{Db, SourceFile};
use cfa_hir::ItemId;
use cfa_types::scope::Scope;

use crate::effort::Tally;
use crate::queries::{FunctionId, HeaderScope, check_body, header_scope};
use crate::{CheckDiagnostic, Report, file_scope};

/// The report of everything outside function bodies.
pub fn file_scope_report(db: &dyn Db, file: SourceFile) -> &Report<'_> {
    &file_scope(db, file).report
}

/// Checks bodies in order, and stops when the file's budget is used up.
fn within_budget<'db>(
    db: &'db dyn Db,
    functions: impl Iterator<Item = FunctionId<'db>>,
) -> impl Iterator<Item = &'db Report<'db>> {
    let mut tally = Tally::default();
    functions.map_while(move |function| {
        let report = (!tally.is_spent()).then(|| check_body(db, function))?;
        tally.add(report.excess_steps);
        Some(report)
    })
}

fn own_functions(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = FunctionId<'_>> {
    file_scope(db, file).functions.iter().map(|&(_, function)| function)
}

fn function_at(db: &dyn Db, file: SourceFile, item: ItemId) -> Option<FunctionId<'_>> {
    let functions = &file_scope(db, file).functions;
    Some(functions[functions.binary_search_by_key(&item, |&(item, _)| item).ok()?].1)
}

pub fn reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report<'_>> {
    std::iter::once(file_scope_report(db, file)).chain(within_budget(db, own_functions(db, file)))
}

fn header_scopes(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &HeaderScope<'_>> {
    file_scope(db, file).headers.iter().map(|&header| header_scope(db, header))
}

fn header_functions(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = FunctionId<'_>> {
    header_scopes(db, file).flat_map(|scope| scope.functions.iter().copied())
}

/// The reports of the project's own headers, as a file includes them. Their bodies have one budget between them.
pub fn header_reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report<'_>> {
    header_scopes(db, file).map(|scope| &scope.report).chain(within_budget(db, header_functions(db, file)))
}

/// The reports that can say something about some items.
pub fn reports_at<'db>(db: &'db dyn Db, file: SourceFile, items: &[ItemId]) -> Vec<&'db Report<'db>> {
    let bodies = within_budget(db, items.iter().filter_map(|&item| function_at(db, file, item)));
    std::iter::once(file_scope_report(db, file)).chain(bodies).collect()
}

pub fn report_at(db: &dyn Db, file: SourceFile, item: ItemId) -> impl Iterator<Item = &Report<'_>> {
    reports_at(db, file, &[item]).into_iter()
}

/// What is visible before a token in a body. The token is counted from the start of its item.
pub fn scope_at(db: &dyn Db, file: SourceFile, item: ItemId, token: u32) -> Option<Scope> {
    let statements = &check_body(db, function_at(db, file, item)?).statements;
    let before = statements.iter().filter(|it| it.place.span.start <= token).max_by_key(|it| it.place.span.start);
    // Of the statements that end together, the outermost comes first.
    let after = statements.iter().rev().filter(|it| it.place.span.end <= token).max_by_key(|it| it.place.span.end);
    match (before?, after) {
        (before, Some(after)) if after.place.span.end > before.place.span.start => after.scope_after.clone(),
        (before, _) => Some(before.scope_before.clone()),
    }
}

/// Marks the first body that its budget does not reach: among the file's own, and among its headers'.
pub fn abandonments(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = CheckDiagnostic> {
    let lists: [Vec<_>; 2] = [own_functions(db, file).collect(), header_functions(db, file).collect()];
    lists.into_iter().filter_map(|functions| {
        let function = functions.get(within_budget(db, functions.iter().copied()).count())?;
        Some(CheckDiagnostic::abandoned(function.place(db)))
    })
}
