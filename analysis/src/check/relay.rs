//! Checking a long file after an edit: by skims past the first few expressions that it affects, and on two threads if
//! it affects many.
//!
//! Each passage starts from the scope of the one before, so the later ones cannot truly begin. But most declare what
//! they did before the edit, and so their old receipts give a guess. A query takes a walk only if that was right.

#[cfg(test)]
mod tests;

use std::sync::Mutex;

use hashbrown::HashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Report;
use super::bodies::{BodyId, checked_body, within_budget};
use super::effort::Tally;
use super::passages::{Handover, Handovers};
use super::receipts::Errand;
use super::skim::Skimmer;
use super::walk::{Checked, Walk};
use crate::db::Db;
use crate::discard;
use crate::files::SourceFile;
use crate::lock::lock;
use crate::unit::unit;

/// Of the first passage that an edit affects. They are enough for the edited statement, where a hover is likely next.
const WHOLE_ANSWERS: usize = 8;
/// An edit that has had this many skimmed is likely to affect the rest.
const TOKENS_OF_SWEEP: usize = 300;
/// Fewer are checked before a second thread would be of help.
const LEAST_TOKENS_LEFT: usize = 10_000;

#[derive(Default)]
pub(crate) struct Relays {
    by_file: Mutex<HashMap<SourceFile, Progress, FxBuildHasher>>,
    /// For the queries, and for the second thread.
    skimmers: [Skimmer; 2],
}

#[derive(Default)]
struct Progress {
    /// The last item that a query has asked for.
    reached: u32,
    /// By the queries.
    has_walked: bool,
    tokens_skimmed: usize,
    /// The second thread's walks by item, each with the start that was guessed for it.
    deliveries: FxHashMap<u32, (Option<Handover>, Checked)>,
    is_incomplete: bool,
}

impl Relays {
    /// It takes what the second thread has made of this walk, if that started from the same point.
    pub(super) fn check(&self, walk: Walk<'_>) -> Checked {
        let Some((delivery, is_incomplete, has_walked)) = self.with_progress(walk.file, |progress| {
            progress.reached = walk.item;
            (progress.deliveries.remove(&walk.item), progress.is_incomplete, progress.has_walked)
        }) else {
            return walk.check(None);
        };
        if let Some((_, checked)) = delivery.filter(|(guess, _)| guess.as_ref() == walk.start.handover()) {
            return checked;
        }
        let checked = self.skimmers[0].check(walk, is_incomplete, if has_walked { 0 } else { WHOLE_ANSWERS });
        self.with_progress(walk.file, |progress| {
            progress.has_walked |= checked.report_at_hand().is_some();
            progress.tokens_skimmed += if checked.is_skimmed() { walk.passage.token_count() } else { 0 };
        });
        checked
    }

    fn with_progress<T>(&self, file: SourceFile, work: impl FnOnce(&mut Progress) -> T) -> Option<T> {
        lock(&self.by_file).get_mut(&file).map(work)
    }

    /// Returns whether it came in time.
    fn deliver(&self, walk: Walk<'_>, checked: Checked) -> bool {
        let mut by_file = lock(&self.by_file);
        let progress = by_file.get_mut(&walk.file).filter(|progress| progress.reached < walk.item);
        progress.map(|it| it.deliveries.insert(walk.item, (walk.start.handover().cloned(), checked))).is_some()
    }
}

/// Most of the phrases that an edit to a long file makes are in it already. Learning them would double its first skim.
pub(crate) fn learn_phrases(db: &dyn Db, file: SourceFile) {
    if unit(db, file).source.tokens.len() >= LEAST_TOKENS_LEFT {
        let [first, second] = &db.relays().skimmers;
        first.learn(db, file, second);
    }
}

/// While it lasts, the file's walks skim and can be delivered. It borrows the database, so no delivery outlives its
/// revision.
pub(crate) struct Relay<'db> {
    db: &'db dyn Db,
    file: SourceFile,
}

impl<'db> Relay<'db> {
    /// `None` for a short file.
    pub fn begin(db: &'db dyn Db, file: SourceFile) -> Option<Relay<'db>> {
        if unit(db, file).source.tokens.len() < LEAST_TOKENS_LEFT {
            return None;
        }
        let progress = Progress { is_incomplete: unit(db, file).is_incomplete, ..Progress::default() };
        lock(&db.relays().by_file).try_insert(file, progress).is_ok().then(|| Relay { db, file })
    }

    /// Checks for as long as that is best done alone. `None` if little is left by then.
    pub fn share_of_second_thread(&self) -> Option<Share> {
        let Relay { db, file } = *self;
        let is_sweep = || db.relays().with_progress(file, |it| it.tokens_skimmed > TOKENS_OF_SWEEP) == Some(true);
        let ((_, last), first) = within_budget(db, BodyId::all(db, file)).zip(1..).find(|_| is_sweep())?;
        let tokens_left = BodyId::all(db, file).nth(first)?.tokens_to_end(db)?;
        let has_errors = last.report_at_hand().is_some_and(Report::has_errors) && !unit(db, file).is_incomplete;
        (tokens_left >= LEAST_TOKENS_LEFT).then_some(if has_errors { Share::Ahead } else { Share::Last { first } })
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Share {
    /// The last bodies, back to the nth at most.
    Last { first: usize },
    /// All the walks, while the first thread words their errors. That ends once an editor has enough, so the last bodies
    /// are not wanted.
    Ahead,
}

impl Share {
    pub fn run(self, db: &dyn Db, file: SourceFile) {
        match self {
            Share::Last { first } => walk_from_the_end(db, file, first),
            Share::Ahead => within_budget(db, BodyId::all(db, file)).for_each(drop),
        }
    }
}

impl Drop for Relay<'_> {
    fn drop(&mut self) {
        let left_over = lock(&self.db.relays().by_file).remove(&self.file);
        discard::in_background(left_over);
    }
}

/// Goes forward over the bodies after the first few to guess where each starts, and then walks them last first until it
/// meets the queries.
fn walk_from_the_end(db: &dyn Db, file: SourceFile, first: usize) {
    let ids: Vec<BodyId> = BodyId::all(db, file).collect();
    let mut guesses = Guesses { db, first, ids: &ids, handovers: Vec::new() };
    let mut tally = Tally::default();
    let mut deliver = |walk: Walk<'_>, checked: Checked| {
        db.unwind_if_revision_cancelled();
        tally.add(checked.excess_steps);
        db.relays().deliver(walk, checked) && !tally.is_spent()
    };
    let is_incomplete = unit(db, file).is_incomplete;
    let skim = |walk: Walk<'_>| db.relays().skimmers[1].check(walk, is_incomplete, 0);
    let mut put_off = Vec::new();
    for nth in first..ids.len() {
        let Some(walk) = guesses.walk(nth) else { return };
        let handovers = match Errand::new(walk).and_then(Errand::likely_handovers) {
            Some(handovers) => {
                put_off.push(nth);
                handovers
            }
            None => {
                let checked = skim(walk);
                let handovers = checked.handovers.clone();
                if !deliver(walk, checked) {
                    return;
                }
                handovers
            }
        };
        guesses.handovers.push(handovers);
    }
    let mut last_first = put_off.into_iter().rev().map_while(|nth| guesses.walk(nth));
    last_first.all(|walk| deliver(walk, skim(walk)));
}

struct Guesses<'a> {
    db: &'a dyn Db,
    ids: &'a [BodyId<'a>],
    first: usize,
    /// Of the bodies from `first` on.
    handovers: Vec<Handovers>,
}

impl Guesses<'_> {
    fn walk(&self, nth: usize) -> Option<Walk<'_>> {
        Walk::after(self.db, self.ids[nth], |earlier, cut_out| match earlier.checked_sub(self.first) {
            Some(guessed) => self.handovers[guessed].get(cut_out),
            None => checked_body(self.db, self.ids[earlier]).handovers.get(cut_out),
        })
    }
}
