//! The second thread's share of checking a file that has just been opened.

use std::sync::Arc;

use super::bodies::BodyId;
use super::effort::{Tally, charge_for};
use super::passages::Handovers;
use super::walk::Walk;
use crate::db::Db;
use crate::files::SourceFile;
use crate::resolve::{Context, Resolved, Term};
use crate::scope::Scope;

/// Rehearses the walk to collect the expressions, and resolves them last first. Whoever checks the file from its start
/// meanwhile finds the later answers in the memo, as long as they are held.
pub(crate) fn resolve_from_the_end(db: &dyn Db, file: SourceFile) -> Vec<Arc<Resolved>> {
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let (mut deferred, mut handovers, mut tally) = (Vec::new(), Vec::<Handovers>::new(), Tally::default());
    for id in BodyId::all(db, file) {
        let rehearse = |walk: Walk<'_>| {
            walk.with_checker(|mut checker| {
                checker.deferred = Some(std::mem::take(&mut deferred));
                walk.run(&mut checker);
                deferred = checker.deferred.take().unwrap_or_default();
                tally.add(checker.report.excess_steps);
                checker.handovers
            })
        };
        handovers
            .push(Walk::after(db, id, |nth, cut_out| handovers[nth].get(cut_out)).map(rehearse).unwrap_or_default());
        if tally.is_spent() {
            return Vec::new();
        }
    }
    let resolve = |(term, scope): (Term, Scope)| {
        check_cancelled();
        let resolved = (!tally.is_spent()).then(|| context.resolve(&term.nodes, term.goal, &scope))?;
        tally.add(charge_for(&resolved));
        Some(resolved)
    };
    deferred.into_iter().rev().map_while(resolve).collect()
}
