//! Tries a fix on a copy of the file.
//!
//! A snapshot cannot be written to, so the copy lives in a database of its own, which is dropped afterwards.

use std::sync::Arc;

use cfa_syntax::{TextRange, TextSize};

use super::Plan;
use crate::db::Database;
use crate::files::SourceFile;
use crate::ide::cursor::Pointed;
use crate::ide::view::View;
use crate::unit::unit_diagnostics;
use crate::{AnalysisHost, Edit, Fix, Severity};

pub(in crate::ide) fn verified(db: &Database, file: SourceFile, plans: Vec<Plan>) -> Vec<Fix> {
    let Some((path, text)) = file.path(db).zip(file.text(db)).filter(|_| !plans.is_empty()) else { return Vec::new() };
    let mut host = AnalysisHost { db: db.scratch() };
    for (path, text) in crate::files::overlays(db) {
        host.set_overlay(&path, text);
    }
    let copy = SourceFile::at(&host.db, path);
    host.set_config(copy.id(&host.db), Arc::clone(file.config(db)));
    let faults = unit_diagnostics(db, file).len();

    let mut fixes: Vec<Fix> = Vec::new();
    for plan in &plans {
        let way = plan.ways.iter().find(|way| {
            salsa::Database::unwind_if_revision_cancelled(db);
            let Some(edited) = apply(text, &way.edits) else { return false };
            host.set_overlay(path, edited.into());
            unit_diagnostics(&host.db, copy).len() <= faults && View::new(&host.db, copy).achieves(plan, &way.edits)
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
    fn achieves(self, plan: &Plan, edits: &[Edit]) -> bool {
        let old = plan.diagnostic.range;
        let range = TextRange::new(moved(old.start(), edits), moved(old.end(), edits));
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
