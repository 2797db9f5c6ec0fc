//! The queries that run the walk over function bodies: once for each, or for each passage of a long one.

use std::sync::{Arc, OnceLock};

use super::effort::Tally;
use super::passages::{Handover, Handovers, Start};
use super::probe::Probe;
use super::queries::{Opening, nth_body};
use super::receipts::{Errand, Receipt};
use super::{Checker, Report, file_declarations};
use crate::db::{Db, with_resolver};
use crate::decl::Part;
use crate::files::SourceFile;
use crate::lower::Passage;
use crate::scope::Scope;
use crate::unit::unit;

/// The nth body of a file. What is known of it goes when the file has fewer.
#[salsa::tracked]
pub(super) struct BodyId<'db> {
    #[returns(copy)]
    file: SourceFile,
    #[returns(copy)]
    nth: usize,
}

#[salsa::tracked(returns(copy))]
fn body_count(db: &dyn Db, file: SourceFile) -> usize {
    file_declarations(db, file).bodies.len()
}

#[salsa::tracked]
fn body_ids<'db>(db: &'db dyn Db, file: SourceFile) -> Vec<BodyId<'db>> {
    (0..body_count(db, file)).map(|nth| BodyId::new(db, file, nth)).collect()
}

impl<'db> BodyId<'db> {
    pub fn all(db: &'db dyn Db, file: SourceFile) -> impl Iterator<Item = BodyId<'db>> {
        body_ids(db, file).iter().copied()
    }

    pub fn of_item(db: &'db dyn Db, file: SourceFile, item: u32) -> Option<BodyId<'db>> {
        body_ids(db, file).get(nth_body(&file_declarations(db, file).bodies, item)?).copied()
    }

    fn item_and_opening(self, db: &'db dyn Db) -> Option<&'db (u32, Opening)> {
        file_declarations(db, self.file(db)).bodies.get(self.nth(db))
    }
}

#[derive(Default)]
pub(super) struct Checked {
    /// Empty while a receipt stands in for the walk.
    report: OnceLock<Report>,
    pub receipt: Option<Arc<Receipt>>,
    handovers: Handovers,
    excess_steps: usize,
}

#[salsa::tracked]
fn body<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Option<Arc<Passage>> {
    let (item, _) = id.item_and_opening(db)?;
    unit(db, id.file(db)).lowered.bodies.get(*item as usize)?.clone()
}

/// What a later passage starts with. While this stays equal, it is not checked again.
#[salsa::tracked]
fn handover<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Option<Handover> {
    let &(_, Opening::After { nth, cut_out }) = id.item_and_opening(db)? else { return None };
    checked_body(db, *body_ids(db, id.file(db)).get(nth)?).handovers.get(cut_out).cloned()
}

#[salsa::tracked(no_eq)]
fn checked_body<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Checked {
    let Some(walk) = Walk::of(db, id) else { return Checked::default() };
    let errand = Errand::new(walk.start, walk.passage);
    if let Some(errand) = errand
        && let Some(receipt) = errand.find(db.receipts())
    {
        let handovers = Handovers { end: errand.handover(&receipt, walk.item), cut_outs: Vec::new() };
        return Checked { receipt: Some(receipt), handovers, ..Checked::default() };
    }
    walk.with_checker(|mut checker| {
        let mut receipt = None;
        match errand {
            Some(errand) => receipt = errand.walk(db.receipts(), &mut checker),
            None => checker.passage(walk.start, walk.passage),
        }
        let excess_steps = checker.report.excess_steps;
        Checked { report: checker.report.into(), receipt, handovers: checker.handovers, excess_steps }
    })
}

impl Checked {
    pub fn report<'db>(&self, db: &'db dyn Db, id: BodyId<'db>) -> &Report {
        // Queries are asked outside the lock, so that no thread waits for one while it holds the other.
        let walk = self.report.get().is_none().then(|| Walk::of(db, id)).flatten();
        self.report.get_or_init(|| walk.map(Walk::report).unwrap_or_default())
    }
}

/// All that the walk of one body needs.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pub db: &'a dyn Db,
    pub item: u32,
    pub start: Start<'a>,
    pub passage: &'a Passage,
}

impl<'a> Walk<'a> {
    fn of(db: &'a dyn Db, id: BodyId<'a>) -> Option<Walk<'a>> {
        let (item, opening) = id.item_and_opening(db)?;
        let start = match opening {
            Opening::Head(head, scope) => Start::Head(head, scope),
            Opening::After { .. } => Start::After(handover(db, id).as_ref()?),
        };
        Some(Walk { db, item: *item, start, passage: body(db, id).as_ref()? })
    }

    pub fn with_checker<T>(self, work: impl FnOnce(Checker<'_>) -> T) -> T {
        self.db.receipts().count_walk();
        with_resolver(self.db, |context| {
            work(Checker { item: self.item, ..Checker::new(context, self.start.scope().clone(), Part::Main) })
        })
    }

    fn report(self) -> Report {
        self.with_checker(|mut checker| {
            checker.passage(self.start, self.passage);
            checker.report
        })
    }
}

/// Until their steps are spent.
pub(super) fn within_budget<'db>(
    db: &'db dyn Db,
    bodies: impl Iterator<Item = BodyId<'db>>,
) -> impl Iterator<Item = (BodyId<'db>, &'db Checked)> {
    let mut tally = Tally::default();
    bodies.map_while(move |id| {
        let checked = (!tally.is_spent()).then(|| checked_body(db, id))?;
        tally.add(checked.excess_steps);
        Some((id, checked))
    })
}

/// What is visible before a token in a body. It walks the body again, whose resolutions are remembered.
pub(crate) fn scope_at(db: &dyn Db, file: SourceFile, item: u32, token: u32) -> Option<Scope> {
    let walk = Walk::of(db, BodyId::of_item(db, file, item)?)?;
    walk.with_checker(|mut checker| {
        checker.probe = Some(Probe { token, scope: None });
        checker.passage(walk.start, walk.passage);
        checker.probe?.scope
    })
}
