//! Tries a fix on a copy of the file.
//!
//! A snapshot cannot be written to, so the copy lives in a database of its own, which is dropped afterwards.

use std::sync::Arc;

use cfa_syntax::{TextRange, TextSize};

use super::Plan;
use crate::check::Tally;
use crate::db::Database;
use crate::files::SourceFile;
use crate::ide::cursor::Pointed;
use crate::ide::view::View;
use crate::unit::{unit, unit_diagnostics};
use crate::{AnalysisHost, Edit, Fix, Severity};

/// What it takes to read one token of the copy again.
const STEPS_PER_TOKEN: usize = 4;

/// Together the trials get the steps of one file. Fixes that they do not reach are not offered.
pub(in crate::ide) fn verified(db: &Database, file: SourceFile, plans: Vec<Plan>) -> Vec<Fix> {
    let Some((path, text)) = file.path(db).zip(file.text(db)).filter(|_| !plans.is_empty()) else { return Vec::new() };
    // No trial would be believed, and one of a file that includes itself is dear.
    if unit(db, file).is_incomplete {
        return Vec::new();
    }
    let mut host = AnalysisHost { db: db.scratch() };
    for (path, text) in crate::files::overlays(db) {
        host.set_overlay(&path, text);
    }
    let copy = SourceFile::at(&host.db, path);
    host.set_config(copy.id(&host.db), Arc::clone(file.config(db)));
    let faults = unit_diagnostics(db, file).len();

    let (mut fixes, mut tally) = (Vec::<Fix>::new(), Tally::default());
    for plan in &plans {
        let way = plan.ways.iter().find(|way| {
            salsa::Database::unwind_if_revision_cancelled(db);
            let Some(edited) = apply(text, &way.edits).filter(|_| !tally.is_spent()) else { return false };
            host.set_overlay(path, edited.into());
            let view = View::new(&host.db, copy);
            tally.add(view.unit.source.tokens.len() * STEPS_PER_TOKEN);
            unit_diagnostics(&host.db, copy).len() <= faults && view.achieves(plan, &way.edits, &mut tally)
        });
        if let Some(way) = way.filter(|way| fixes.iter().all(|fix| fix.edits != way.edits)) {
            fixes.push(Fix { title: way.title.clone(), diagnostic: plan.diagnostic.clone(), edits: way.edits.clone() });
        }
    }
    fixes
}

/// `None` if the edits are out of order.
fn apply(text: &str, edits: &[Edit]) -> Option<String> {
    let (mut edited, mut done) = (String::new(), 0);
    for edit in edits {
        edited += text.get(done..edit.range.start().into())?;
        edited += &edit.text;
        done = edit.range.end().into();
    }
    Some(edited + text.get(done..)?)
}

/// Where the text at an offset stands after the edits.
fn moved(offset: TextSize, edits: &[Edit]) -> TextSize {
    let before = edits.iter().filter(|edit| edit.range.end() <= offset);
    before.fold(offset, |offset, edit| offset + TextSize::of(&edit.text) - edit.range.len())
}

impl View<'_> {
    fn achieves(self, plan: &Plan, edits: &[Edit], tally: &mut Tally) -> bool {
        let old = plan.diagnostic.range;
        let range = TextRange::new(moved(old.start(), edits), moved(old.end(), edits));
        self.reports_touching(range).iter().for_each(|report| tally.add(report.excess_steps));
        let remains = self.reported_in(range).any(|(reported, _)| {
            let found = reported.diagnostic;
            let is_grave = found.severity == Severity::Error || found.code == plan.diagnostic.code;
            is_grave && (!plan.is_one_step || range.contains_range(found.range) || found.code != plan.diagnostic.code)
        });
        let adds_error = edits.iter().enumerate().any(|(at, edit)| {
            let added = TextRange::at(moved(edit.range.start(), &edits[..at]), TextSize::of(&edit.text));
            let is_new =
                |found: &crate::Diagnostic| found.severity == Severity::Error && added.contains_range(found.range);
            self.reported_in(added).any(|(reported, _)| is_new(&reported.diagnostic))
        });
        let means = |&(offset, decl): &_| match self.pointed(moved(offset, edits)) {
            Some(Pointed::Use(site, node)) => site.resolved.pick(node).is_some_and(|pick| pick.decl == decl),
            _ => false,
        };
        !self.unit.is_incomplete && !remains && !adds_error && plan.meanings.iter().all(means)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{copies, path};

    #[test]
    fn the_trials_of_one_request_share_the_steps_of_one_file() {
        let fixes = |dear_statements: usize| {
            let program = format!(
                "int v; long v; double v; char v; float v; void take( [int, int, int, int, int, int], int );
                void f( int total ) {{ {} {} }}",
                "totl;".repeat(6),
                copies(dear_statements, "take( [v, v, v, v, v, v], 2 );")
            );
            let mut host = AnalysisHost::default();
            let file = host.set_overlay(&path("main.cfa"), program.as_str().into());
            host.snapshot().fixes(file, TextRange::up_to(TextSize::of(&program))).unwrap().len()
        };
        assert_eq!([1, 30].map(fixes), [6, 1]);
    }
}
