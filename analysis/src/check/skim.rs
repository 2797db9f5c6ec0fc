//! Walks for diagnostics alone, which keep nothing of an expression that has no error or warning. Any other request
//! walks the body again.

use std::sync::Mutex;

use super::walk::{Checked, Walk};
use super::{Site, reports};
use crate::db::{Db, with_resolver};
use crate::files::SourceFile;
use crate::lock::try_lock;
use crate::resolve::Phrasebook;

pub(super) struct Skim<'a> {
    pub phrasebook: &'a mut Phrasebook,
    /// As long as a header is missing, none is told.
    pub may_omit_failures: bool,
    /// The skim begins once so many more new expressions have been resolved. Until then the walk keeps everything.
    pub whole_answers: usize,
}

/// Keeps one thread's phrasebook between edits. No one waits for it: its holder may be waiting for their query.
#[derive(Default)]
pub(super) struct Skimmer(Mutex<Phrasebook>);

impl Skimmer {
    pub fn check(&self, walk: Walk<'_>, may_omit_failures: bool, whole_answers: usize) -> Checked {
        let (mut kept, mut spare) = (try_lock(&self.0), Phrasebook::default());
        let phrasebook = kept.as_deref_mut().unwrap_or(&mut spare);
        phrasebook.begin_walk();
        walk.check(Some(Skim { phrasebook, may_omit_failures, whole_answers }))
    }

    /// Learns the phrases of a whole file, and gives another a copy.
    pub fn learn(&self, db: &dyn Db, file: SourceFile, other: &Skimmer) {
        let Some(mut phrasebook) = try_lock(&self.0) else { return };
        for report in reports(db, file) {
            db.unwind_if_revision_cancelled();
            phrasebook.begin_walk();
            for Site { resolved, scope, .. } in &report.sites {
                with_resolver(db, |context| phrasebook.tell(context, &resolved.term.nodes, resolved.term.goal, scope));
            }
        }
        try_lock(&other.0).into_iter().for_each(|mut other| other.clone_from(&phrasebook));
    }
}
