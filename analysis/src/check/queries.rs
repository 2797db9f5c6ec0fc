//! The queries that run the walk over declarations: once for each header, and once for a file's items.

#[cfg(test)]
mod tests;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::functions::FunctionHead;
use super::{Checker, Report};
use crate::db::Db;
use crate::decl::{Origin, Part};
use crate::files::SourceFile;
use crate::hir::{Item, ItemKind, Linkage};
use crate::intern::{fingerprint, fresh_number};
use crate::resolve::Context;
use crate::scope::{Operators, Scope};
use crate::unit::{Header, HeaderRole, header_unit, prelude_headers, unit};
use crate::{Config, Prelude};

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
    excess_steps: usize,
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
    let digest = fingerprint(&(start.digest, fresh_number()));
    Ending { digest, excess_steps: checker.report.excess_steps, scope: checker.scope }
}

/// A file's headers so far.
struct Inclusions {
    digest: u64,
    count: u32,
    scope: Scope,
}

impl Inclusions {
    fn of_prelude(db: &dyn Db, config: &Arc<Config>) -> Inclusions {
        let is_installed = matches!(config.prelude, Prelude::Installed { .. });
        let operators = if is_installed { Operators::Declared } else { Operators::BuiltIn };
        let scope = Scope::new(operators).under(config.rules);
        let mut inclusions = Inclusions { digest: fingerprint(&(operators, config.rules)), count: 0, scope };
        for (position, &header) in prelude_headers(db, config).iter().enumerate() {
            let (linkage, origin) = match position {
                0 if is_installed => (Linkage::Cforall, Origin::BuiltIn),
                1 if is_installed => (Linkage::C, Origin::Written),
                2 if is_installed => (Linkage::Cforall, Origin::Intrinsic),
                _ => (Linkage::Cforall, Origin::Written),
            };
            inclusions.add(db, header, linkage, origin, 0);
        }
        inclusions
    }

    /// `since` is a digest of what the file has declared after its last header, or 0. Returns the header's steps that
    /// count against the file.
    fn add<'db>(
        &mut self,
        db: &'db dyn Db,
        header: Header<'db>,
        linkage: Linkage,
        origin: Origin,
        since: u64,
    ) -> usize {
        let digest = fingerprint(&(self.digest, linkage, since));
        let start = Start { digest, scope: self.scope.clone(), part: self.count, linkage, origin };
        let ending = header_scope(db, Inclusion::new(db, header, start));
        *self = Inclusions { digest: ending.digest, count: self.count + 1, scope: ending.scope.clone() };
        ending.excess_steps
    }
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
    /// Of everything outside function bodies .
    pub(super) report: Report,
    /// At the end of the file.
    pub scope: Scope,
    /// Each item that has a body, by its index.
    pub(super) bodies: Vec<(u32, FunctionHead, Scope)>,
}

#[salsa::tracked(no_eq, lru = 32)]
pub(crate) fn file_declarations(db: &dyn Db, file: SourceFile) -> Declarations {
    let mut inclusions = Inclusions::of_prelude(db, file.config(db));
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let mut checker = Checker { detaches_sites: true, ..Checker::new(context, inclusions.scope.clone(), Part::Main) };
    let Outline { items, headers } = outline(db, file);
    checker.note_receivers(items);
    let mut bodies = Vec::new();
    let (mut index, mut after_include) = (0, 0);
    while let Some(item) = items.get(index as usize).filter(|_| !checker.is_spent()) {
        let mut header_steps = 0;
        if let ItemKind::Header(nth) = item.kind
            && let Some(&header) = headers.get(nth as usize)
        {
            let own = &items[after_include..index as usize];
            inclusions.scope = checker.scope.clone();
            let since = if own.is_empty() { 0 } else { fingerprint(&(own, index, &checker.receivers)) };
            header_steps = inclusions.add(db, header, item.linkage.unwrap_or(Linkage::Cforall), Origin::Written, since);
            checker.scope = inclusions.scope.clone();
            after_include = index as usize + 1;
        }
        let head = checker.file_item(item, index, Linkage::Cforall);
        if !checker.afford(header_steps) {
            break;
        }
        bodies.extend(head.map(|head| (index, head, checker.scope.detached())));
        index += 1;
    }
    bodies.iter_mut().for_each(|(.., scope)| scope.attach(&checker.scope));
    checker.report.attach(&checker.scope);
    Declarations { report: checker.report, scope: checker.scope, bodies }
}
