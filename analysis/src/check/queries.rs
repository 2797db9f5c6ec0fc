//! The queries that run the walk: once for each header, once for a file's items, and once for each function body.

#[cfg(test)]
mod tests;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::effort::Tally;
use super::functions::FunctionHead;
use super::{Checker, Finding, Report};
use crate::Prelude;
use crate::db::Db;
use crate::decl::{Origin, Part, Place};
use crate::files::SourceFile;
use crate::hir::{Body, Item, ItemKind, Linkage, Span};
use crate::intern::fingerprint;
use crate::resolve::Context;
use crate::scope::{Operators, Scope};
use crate::unit::{Header, HeaderRole, header_unit, prelude_headers, unit};

/// A scope, named by a digest of the declarations that made it and of where they stand.
#[derive(Clone)]
struct Start {
    digest: u64,
    scope: Scope,
    part: u32,
    linkage: Linkage,
    origin: Origin,
}

impl PartialEq for Start {
    fn eq(&self, other: &Start) -> bool {
        self.digest == other.digest
    }
}

impl Eq for Start {}

impl Hash for Start {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

#[salsa::interned(revisions = 64)]
struct Inclusion<'db> {
    #[returns(copy)]
    header: Header<'db>,
    start: Start,
}

struct Ending {
    digest: u64,
    scope: Scope,
}

#[salsa::tracked(no_eq, lru = 128)]
fn header_scope<'db>(db: &'db dyn Db, inclusion: Inclusion<'db>) -> Ending {
    let (header, start) = (inclusion.header(db), inclusion.start(db));
    let items = &header_unit(db, header).lowered.items;
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let mut checker = Checker::new(context, start.scope.clone(), Part::Header(start.part));
    checker.is_prelude = header.role(db) == HeaderRole::Prelude;
    checker.origin = start.origin;
    checker.note_receivers(items);
    for (item, index) in items.iter().zip(0..) {
        checker.file_item(item, index, start.linkage);
    }
    // A scope is built once for each text of its header, so a fresh number tells it from every other.
    static BUILDS: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
    let build = BUILDS.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
    Ending { digest: fingerprint(&(start.digest, build)), scope: checker.scope }
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Outline<'db> {
    items: Vec<Arc<Item>>,
    headers: Vec<Header<'db>>,
}

/// All of a file that its declarations depend on. Typing in a function's body leaves it equal.
#[salsa::tracked(lru = 32)]
fn outline<'db>(db: &'db dyn Db, file: SourceFile) -> Outline<'db> {
    let unit = unit(db, file);
    Outline { items: unit.lowered.items.clone(), headers: unit.headers.clone() }
}

pub(crate) struct Declarations {
    /// Of everything outside function bodies.
    pub report: Report,
    /// At the end of the file.
    pub scope: Scope,
    /// Each function definition, by the index of its item.
    heads: Vec<(u32, FunctionHead)>,
}

#[salsa::tracked(no_eq, lru = 32)]
pub(crate) fn file_declarations(db: &dyn Db, file: SourceFile) -> Declarations {
    let config = file.config(db);
    let is_installed = matches!(config.prelude, Prelude::Installed { .. });
    let operators = if is_installed { Operators::Declared } else { Operators::BuiltIn };
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let mut checker = Checker::new(context, Scope::new(operators).under(config.rules), Part::Main);
    let (mut digest, mut part) = (fingerprint(&(operators, config.rules)), 0);
    let mut include = |checker: &mut Checker, header, linkage, origin, since: &dyn Fn() -> u64| {
        let scope = checker.scope.clone();
        let start = Start { digest: fingerprint(&(digest, linkage, since())), scope, part, linkage, origin };
        let ending = header_scope(db, Inclusion::new(db, header, start));
        (digest, part, checker.scope) = (ending.digest, part + 1, ending.scope.clone());
    };

    for (position, &header) in prelude_headers(db, config).iter().enumerate() {
        let (linkage, origin) = match position {
            0 if is_installed => (Linkage::Cforall, Origin::BuiltIn),
            1 if is_installed => (Linkage::C, Origin::Written),
            2 if is_installed => (Linkage::Cforall, Origin::Intrinsic),
            _ => (Linkage::Cforall, Origin::Written),
        };
        include(&mut checker, header, linkage, origin, &|| 0);
    }
    let Outline { items, headers } = outline(db, file);
    checker.note_receivers(items);
    let mut heads = Vec::new();
    let mut after_include = 0;
    for (item, index) in items.iter().zip(0..) {
        if let ItemKind::Header(nth) = item.kind
            && let Some(&header) = headers.get(nth as usize)
        {
            let own = &items[after_include..index as usize];
            let since = || if own.is_empty() { 0 } else { fingerprint(&(own, index)) };
            include(&mut checker, header, item.linkage.unwrap_or(Linkage::Cforall), Origin::Written, &since);
            after_include = index as usize + 1;
        }
        heads.extend(checker.file_item(item, index, Linkage::Cforall).map(|head| (index, head)));
    }
    Declarations { report: checker.report, scope: checker.scope, heads }
}

/// The nth function definition of a file.
#[salsa::interned(revisions = 64)]
struct Definition<'db> {
    #[returns(copy)]
    file: SourceFile,
    #[returns(copy)]
    nth: usize,
}

#[salsa::tracked(lru = 8192)]
fn body<'db>(db: &'db dyn Db, definition: Definition<'db>) -> Option<Arc<Body>> {
    let file = definition.file(db);
    let (item, _) = file_declarations(db, file).heads.get(definition.nth(db))?;
    unit(db, file).lowered.bodies.get(*item as usize)?.clone()
}

#[salsa::tracked(no_eq, lru = 8192)]
fn body_report<'db>(db: &'db dyn Db, definition: Definition<'db>) -> Report {
    let head = file_declarations(db, definition.file(db)).heads.get(definition.nth(db));
    let Some(((item, head), body)) = head.zip(body(db, definition).as_ref()) else { return Report::default() };
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let mut checker = Checker::new(context, head.scope.clone(), Part::Main);
    checker.item = *item;
    checker.function_body(head, body);
    checker.report
}

/// The report of the file's declarations, then that of each function body until the file's steps are spent.
pub(crate) fn reports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = &Report> {
    let declarations = file_declarations(db, file);
    let mut tally = Tally::default();
    tally.add(&declarations.report);
    let bodies = (0..declarations.heads.len()).map_while(move |nth| {
        let report = (!tally.is_spent()).then(|| body_report(db, Definition::new(db, file, nth)))?;
        tally.add(report);
        Some(report)
    });
    std::iter::once(&declarations.report).chain(bodies)
}

/// Marks the first function that [`reports`] left out, given how many it gave.
pub(crate) fn abandonment(db: &dyn Db, file: SourceFile, reports: usize) -> Option<Finding> {
    let &(item, _) = file_declarations(db, file).heads.get(reports - 1)?;
    Some(Finding::abandoned(Place { part: Part::Main, item, span: Span { start: 0, end: 1 } }))
}

/// The reports that can say something about one item.
pub(crate) fn report_at(db: &dyn Db, file: SourceFile, item: u32) -> impl Iterator<Item = &Report> {
    let declarations = file_declarations(db, file);
    let nth = declarations.heads.binary_search_by_key(&item, |&(item, _)| item).ok();
    std::iter::once(&declarations.report).chain(nth.map(|nth| body_report(db, Definition::new(db, file, nth))))
}

/// What is visible before a token in a function's body. It walks the body again, whose resolutions are remembered.
pub(crate) fn scope_at(db: &dyn Db, file: SourceFile, item: u32, token: u32) -> Option<Scope> {
    let heads = &file_declarations(db, file).heads;
    let nth = heads.binary_search_by_key(&item, |&(item, _)| item).ok()?;
    let body = body(db, Definition::new(db, file, nth)).as_ref()?;
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let mut checker = Checker::new(context, heads[nth].1.scope.clone(), Part::Main);
    (checker.item, checker.probe) = (item, Some(super::probe::Probe { token, scope: None }));
    checker.function_body(&heads[nth].1, body);
    checker.probe?.scope
}
