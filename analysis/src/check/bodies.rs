//! The queries that run the walk over function bodies: once for each, or for each passage of a long one.

use std::sync::Arc;

use super::effort::{Tally, charge_for};
use super::passages::{Handover, Start};
use super::probe::Probe;
use super::{Checker, Finding, Report, file_declarations};
use crate::db::Db;
use crate::decl::{Part, Place};
use crate::files::SourceFile;
use crate::hir::Span;
use crate::lower::Passage;
use crate::resolve::{Context, Resolved};
use crate::scope::Scope;
use crate::unit::unit;

/// The nth body of a file.
#[salsa::interned(revisions = 64)]
struct BodyId<'db> {
    #[returns(copy)]
    file: SourceFile,
    #[returns(copy)]
    nth: usize,
}

impl<'db> BodyId<'db> {
    fn of_item(db: &'db dyn Db, file: SourceFile, item: u32) -> Option<BodyId<'db>> {
        let nth = file_declarations(db, file).bodies.binary_search_by_key(&item, |&(item, _)| item).ok()?;
        Some(BodyId::new(db, file, nth))
    }
}

#[derive(Default)]
struct Checked {
    report: Report,
    handover: Option<Handover>,
    probed: Option<Scope>,
}

#[salsa::tracked(lru = 8192)]
fn body<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Option<Arc<Passage>> {
    let (item, _) = file_declarations(db, id.file(db)).bodies.get(id.nth(db))?;
    unit(db, id.file(db)).lowered.bodies.get(*item as usize)?.clone()
}

#[salsa::tracked(no_eq, lru = 8192)]
fn checked_body<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Checked {
    check(db, id, None).unwrap_or_default()
}

/// While this stays equal, the next passage is not checked again.
#[salsa::tracked(lru = 8192)]
fn handover<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Option<Handover> {
    checked_body(db, id).handover.clone()
}

fn check<'db>(db: &'db dyn Db, id: BodyId<'db>, probe: Option<Probe>) -> Option<Checked> {
    let (file, nth) = (id.file(db), id.nth(db));
    let (item, head) = file_declarations(db, file).bodies.get(nth)?;
    let start = match head {
        Some(head) => Start::Head(head),
        None => Start::After(handover(db, BodyId::new(db, file, nth.checked_sub(1)?)).as_ref()?),
    };
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let mut checker = Checker { item: *item, probe, ..Checker::new(context, start.scope(), Part::Main) };
    let handover = Some(checker.passage(start, body(db, id).as_ref()?));
    Some(Checked { report: checker.report, handover, probed: checker.probe.and_then(|it| it.scope) })
}

/// Rehearses the walk to collect the expressions, and resolves them last first. Whoever checks the file from its start
/// meanwhile finds the later answers in the memo, as long as they are held.
pub(crate) fn resolve_from_the_end(db: &dyn Db, file: SourceFile) -> Vec<Arc<Resolved>> {
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let (mut deferred, mut before, mut tally) = (Vec::new(), None, Tally::default());
    for (item, head) in &file_declarations(db, file).bodies {
        let start = head.as_ref().map(Start::Head).or(before.as_ref().map(Start::After));
        let passage = unit(db, file).lowered.bodies.get(*item as usize).and_then(Option::as_ref);
        let Some((start, passage)) = start.zip(passage) else { continue };
        let mut checker =
            Checker { item: *item, deferred: Some(deferred), ..Checker::new(context, start.scope(), Part::Main) };
        before = Some(checker.passage(start, passage));
        deferred = checker.deferred.take().unwrap_or_default();
        tally.add(checker.report.excess_steps);
        if tally.is_spent() {
            return Vec::new();
        }
    }
    let resolve = |(term, scope)| {
        check_cancelled();
        let resolved = (!tally.is_spent()).then(|| context.resolve(term, &scope))?;
        tally.add(charge_for(&resolved));
        Some(resolved)
    };
    deferred.into_iter().rev().map_while(resolve).collect()
}

/// The report of the file's declarations, then that of each body until the bodies' steps are spent.
pub(crate) fn reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report> {
    let bodies = (0..file_declarations(db, file).bodies.len()).map(move |nth| BodyId::new(db, file, nth));
    reports_within_budget(db, file, bodies)
}

/// Like [`reports`], for the bodies of some items.
pub(crate) fn reports_at(
    db: &dyn Db,
    file: SourceFile,
    items: impl Iterator<Item = u32>,
) -> impl Iterator<Item = &Report> {
    reports_within_budget(db, file, items.filter_map(move |item| BodyId::of_item(db, file, item)))
}

fn reports_within_budget<'db>(
    db: &'db dyn Db,
    file: SourceFile,
    bodies: impl Iterator<Item = BodyId<'db>>,
) -> impl Iterator<Item = &'db Report> {
    let mut tally = Tally::default();
    let bodies = bodies.map_while(move |id| {
        let report = (!tally.is_spent()).then(|| &checked_body(db, id).report)?;
        tally.add(report.excess_steps);
        Some(report)
    });
    std::iter::once(&file_declarations(db, file).report).chain(bodies)
}

/// Marks the first function that [`reports`] left out, given how many it gave.
pub(crate) fn abandonment(db: &dyn Db, file: SourceFile, reports: usize) -> Option<Finding> {
    let &(item, _) = file_declarations(db, file).bodies.get(reports - 1)?;
    Some(Finding::abandoned(Place { part: Part::Main, item, span: Span { start: 0, end: 1 } }))
}

/// The reports that can say something about one item.
pub(crate) fn report_at(db: &dyn Db, file: SourceFile, item: u32) -> impl Iterator<Item = &Report> {
    reports_at(db, file, std::iter::once(item))
}

/// What is visible before a token in a body. It walks the body again, whose resolutions are remembered.
pub(crate) fn scope_at(db: &dyn Db, file: SourceFile, item: u32, token: u32) -> Option<Scope> {
    check(db, BodyId::of_item(db, file, item)?, Some(Probe { token, scope: None }))?.probed
}
