//! The queries that run the walk over function bodies: once for each, or for each passage of a long one.

use std::sync::Arc;

use super::effort::Tally;
use super::file_declarations;
use super::passages::Handover;
use super::probe::Probe;
use super::queries::{Opening, nth_body};
use super::walk::{Checked, Walk};
use crate::db::Db;
use crate::files::SourceFile;
use crate::hir::Body;
use crate::lower::Passage;
use crate::scope::Scope;
use crate::unit::unit;

/// The nth body of a file. What is known of it goes when the file has fewer.
#[salsa::tracked]
pub(super) struct BodyId<'db> {
    #[returns(copy)]
    pub file: SourceFile,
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

    /// From its first to the file's last.
    pub fn tokens_to_end(self, db: &'db dyn Db) -> Option<usize> {
        let (unit, (item, _)) = (unit(db, self.file(db)), self.item_and_opening(db)?);
        unit.source.tokens.len().checked_sub(*unit.lowered.starts.get(*item as usize)? as usize)
    }

    pub fn item_and_opening(self, db: &'db dyn Db) -> Option<&'db (u32, Opening)> {
        file_declarations(db, self.file(db)).bodies.get(self.nth(db))
    }
}

#[salsa::tracked]
pub(super) fn body<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Option<Arc<Passage>> {
    let (item, _) = id.item_and_opening(db)?;
    unit(db, id.file(db)).lowered.bodies.get(*item as usize)?.clone()
}

/// Kept, since a passage is walked again whenever a declaration that it looks up changes. It is filed by its digest
/// too, as a new body gives each later one another id.
#[salsa::tracked(no_eq)]
pub(super) fn lowered_body<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Option<Arc<Body>> {
    let (passage, known) = (body(db, id).as_ref()?, db.known_bodies());
    Some(known.find(passage.digest, |_| true).unwrap_or_else(|| known.add(passage.digest, passage.lower())))
}

/// What a later passage starts with. While this stays equal, it is not checked again.
#[salsa::tracked]
pub(super) fn handover<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Option<Handover> {
    let &(_, Opening::After { nth, cut_out }) = id.item_and_opening(db)? else { return None };
    checked_body(db, *body_ids(db, id.file(db)).get(nth)?).handovers.get(cut_out).cloned()
}

#[salsa::tracked(no_eq)]
pub(super) fn checked_body<'db>(db: &'db dyn Db, id: BodyId<'db>) -> Checked {
    Walk::of(db, id).map(|walk| db.relays().check(walk)).unwrap_or_default()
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
        walk.run(&mut checker);
        checker.probe?.scope
    })
}
