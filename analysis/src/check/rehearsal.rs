//! The second thread's share of checking a file that has just been opened.

use std::sync::Arc;

use super::bodies::Walk;
use super::effort::{Tally, charge_for};
use super::file_declarations;
use super::passages::{Handovers, Start};
use super::queries::Opening;
use crate::db::Db;
use crate::files::SourceFile;
use crate::resolve::{Context, Resolved, Term};
use crate::scope::Scope;
use crate::unit::unit;

/// Rehearses the walk to collect the expressions, and resolves them last first. Whoever checks the file from its start
/// meanwhile finds the later answers in the memo, as long as they are held.
pub(crate) fn resolve_from_the_end(db: &dyn Db, file: SourceFile) -> Vec<Arc<Resolved>> {
    let check_cancelled = || db.unwind_if_revision_cancelled();
    let context = Context { memo: db.memo(), check_cancelled: &check_cancelled };
    let (mut deferred, mut handovers, mut tally) = (Vec::new(), Vec::<Handovers>::new(), Tally::default());
    for &(item, ref opening) in &file_declarations(db, file).bodies {
        let start = match opening {
            Opening::Head(head, scope) => Some(Start::Head(head, scope)),
            &Opening::After { nth, cut_out } => handovers[nth].get(cut_out).map(Start::After),
        };
        let passage = unit(db, file).lowered.bodies.get(item as usize).and_then(Option::as_deref);
        let rehearse = |(start, passage)| {
            Walk { db, item, start, passage }.with_checker(|mut checker| {
                checker.deferred = Some(std::mem::take(&mut deferred));
                checker.passage(start, passage);
                deferred = checker.deferred.take().unwrap_or_default();
                tally.add(checker.report.excess_steps);
                checker.handovers
            })
        };
        handovers.push(start.zip(passage).map(rehearse).unwrap_or_default());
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
