//! Tries a fix on a copy of the file.
//!
//! A snapshot cannot be written to, so the copy lives in a database of its own, which is dropped afterwards.

use std::sync::Arc;

use cfa_base::{Database, SourceFile};
use cfa_check::Tally;
use cfa_hir::unit;
use cfa_syntax::{TextRange, TextSize};

use super::FixPlan;
use crate::cursor::Pointed;
use crate::errors::unit_diagnostics;
use crate::view::View;
use crate::{AnalysisHost, Edit, Fix, Severity, fixes};

/// The steps that are charged for reading one token of the copy again.
const STEPS_PER_TOKEN: usize = 4;

/// Returns the fixes that work when tried. The trials share one file's budget, and untried fixes are not offered.
pub(crate) fn verified(db: &Database, file: SourceFile, plans: Vec<FixPlan>) -> Vec<Fix> {
    let Some((path, text)) = file.path(db).zip(file.text(db)) else { return Vec::new() };
    // No trial of an incomplete file can succeed, and one of a file that includes itself is slow.
    if plans.is_empty() || unit(db, file).is_incomplete {
        return Vec::new();
    }
    let mut host = AnalysisHost { db: db.scratch() };
    for (path, text) in cfa_base::files::overlays(db) {
        host.set_overlay(&path, text);
    }
    let copy = SourceFile::at(&host.db, path);
    host.set_config(copy.id(&host.db), Arc::clone(file.config(db)));
    let faults = unit_diagnostics(db, file).len();

    let (mut fixes, mut tally) = (Vec::<Fix>::new(), Tally::default());
    for plan in &plans {
        let rewrite = plan.rewrites.iter().find(|rewrite| {
            salsa::Database::unwind_if_revision_cancelled(db);
            if tally.is_spent() {
                return false;
            }
            let Some(edited) = Edit::apply(&rewrite.edits, text) else { return false };
            host.set_overlay(path, edited.into());
            let view = View::new(&host.db, copy);
            tally.add(view.unit.source.tokens.len() * STEPS_PER_TOKEN);
            unit_diagnostics(&host.db, copy).len() <= faults && achieves(view, plan, &rewrite.edits, &mut tally)
        });
        if let Some(rewrite) = rewrite.filter(|rewrite| fixes.iter().all(|fix| fix.edits != rewrite.edits)) {
            fixes.push(Fix {
                title: rewrite.title.clone(),
                diagnostic: plan.diagnostic.clone(),
                edits: rewrite.edits.clone(),
            });
        }
    }
    fixes
}

/// Where the text at an offset stands after the edits. Text that is replaced leaves its start behind.
fn moved(offset: TextSize, edits: &[Edit]) -> TextSize {
    let replaced = edits.iter().find(|edit| edit.range.contains(offset));
    let offset = replaced.map_or(offset, |edit| edit.range.start());
    let before = edits.iter().filter(|edit| edit.range.end() <= offset);
    before.fold(offset, |offset, edit| offset + TextSize::of(&edit.text) - edit.range.len())
}

fn achieves(view: View, plan: &FixPlan, edits: &[Edit], tally: &mut Tally) -> bool {
    let old = plan.diagnostic.range;
    let range = TextRange::new(moved(old.start(), edits), moved(old.end(), edits));
    view.reports_touching(range).iter().for_each(|report| tally.add(report.excess_steps));
    let remains = fixes::diagnostics_in(view, range).any(|(reported, _)| {
        let found = reported.diagnostic;
        let is_grave = found.severity == Severity::Error || found.code == plan.diagnostic.code;
        is_grave && (!plan.is_one_step || range.contains_range(found.range) || found.code != plan.diagnostic.code)
    });
    let adds_error = edits.iter().enumerate().any(|(at, edit)| {
        let added = TextRange::at(moved(edit.range.start(), &edits[..at]), TextSize::of(&edit.text));
        let is_new = |found: &crate::Diagnostic| found.severity == Severity::Error && added.contains_range(found.range);
        fixes::diagnostics_in(view, added).any(|(reported, _)| is_new(&reported.diagnostic))
    });
    let means = |&(offset, decl): &_| match view.pointed(moved(offset, edits)) {
        Some(Pointed::Use(expr, node)) => expr.resolved.pick(node).is_some_and(|pick| pick.decl == decl),
        _ => false,
    };
    !view.unit.is_incomplete && !remains && !adds_error && plan.meanings.iter().all(means)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::{copies, path};

    #[test]
    fn the_trials_of_one_request_share_the_steps_of_one_file() {
        let fixes = |dear_statements: usize| {
            let program = format!(
                "int v; long v; double v; char v; float v; [void] take( [int, int, int, int, int, int], int );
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
