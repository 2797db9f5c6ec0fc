//! One walk of a body, and what is kept of it.

use std::sync::{Arc, OnceLock};

use super::bodies::{BodyId, body, handover, lowered_body};
use super::passages::{Handover, Handovers, Start};
use super::queries::Opening;
use super::receipts::{Errand, Receipt};
use super::skim::Skim;
use super::{Checker, Report};
use crate::db::{Db, with_resolver};
use crate::decl::Part;
use crate::discard;
use crate::files::SourceFile;
use crate::lower::Passage;
use crate::unit::unit;

/// All that the walk of one body needs.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pub db: &'a dyn Db,
    id: BodyId<'a>,
    pub file: SourceFile,
    pub item: u32,
    pub start: Start<'a>,
    pub passage: &'a Passage,
}

impl<'a> Walk<'a> {
    pub fn of(db: &'a dyn Db, id: BodyId<'a>) -> Option<Walk<'a>> {
        Walk::after(db, id, |_, _| handover(db, id).as_ref())
    }

    /// A later passage starts from what `handover` gives for the body that it follows and the block cut out of that.
    pub fn after(
        db: &'a dyn Db,
        id: BodyId<'a>,
        handover: impl FnOnce(usize, Option<u32>) -> Option<&'a Handover>,
    ) -> Option<Walk<'a>> {
        let (item, opening) = id.item_and_opening(db)?;
        let start = match opening {
            Opening::Head(head, scope) => Start::Head(head, scope),
            &Opening::After { nth, cut_out } => Start::After(handover(nth, cut_out)?),
        };
        Some(Walk { db, id, file: id.file(db), item: *item, start, passage: body(db, id).as_ref()? })
    }

    /// By a receipt if one fits.
    pub fn check(self, skim: Option<Skim>) -> Checked {
        let errand = Errand::new(self);
        if let Some(errand) = errand
            && let Some(receipt) = errand.find()
        {
            let handovers = errand.handovers(&receipt);
            return Checked { report: OnceLock::new(), skim: None, receipt: Some(receipt), handovers, excess_steps: 0 };
        }
        self.with_checker(|checker| {
            let mut checker = Checker { skim, ..checker };
            let mut receipt = None;
            match errand {
                Some(errand) => receipt = errand.walk(&mut checker),
                None => self.run(&mut checker),
            }
            let excess_steps = checker.report.excess_steps;
            let (report, skim) = match checker.skims() {
                false => (checker.report.into(), None),
                true => (OnceLock::new(), Some(checker.report.into())),
            };
            Checked { report, skim, receipt, handovers: checker.handovers, excess_steps }
        })
    }

    pub fn with_checker<T>(self, work: impl FnOnce(Checker<'_>) -> T) -> T {
        self.db.receipts().count_walk();
        with_resolver(self.db, |context| {
            work(Checker { item: self.item, ..Checker::new(context, self.start.scope().clone(), Part::Main) })
        })
    }

    pub fn run(self, checker: &mut Checker<'_>) {
        if let Some(body) = lowered_body(self.db, self.id) {
            checker.passage(self.start, body, self.passage.is_continued);
        }
    }

    fn report(self) -> Report {
        self.with_checker(|mut checker| {
            self.run(&mut checker);
            checker.report
        })
    }
}

#[derive(Default)]
pub(super) struct Checked {
    /// Empty while a receipt or a skim stands in for the walk.
    report: OnceLock<Report>,
    /// Without the mentions, and the sites that have no error or warning.
    skim: Option<Box<Report>>,
    pub receipt: Option<Arc<Receipt>>,
    pub handovers: Handovers,
    pub excess_steps: usize,
}

impl Drop for Checked {
    fn drop(&mut self) {
        let Checked { report, skim, receipt, handovers, .. } = self;
        discard::with_others((report.take(), skim.take(), receipt.take(), std::mem::take(handovers)));
    }
}

impl Checked {
    pub fn is_skimmed(&self) -> bool {
        self.skim.is_some()
    }

    /// A skim's too. `None` if a receipt stands in for the walk.
    pub fn report_at_hand(&self) -> Option<&Report> {
        self.report.get().or(self.skim.as_deref())
    }

    /// It may lack the mentions, and the sites that have no error or warning.
    pub fn report_of_faults<'db>(&self, db: &'db dyn Db, id: BodyId<'db>) -> &Report {
        let serves = |skim: &&Report| !skim.omits_failures || unit(db, id.file(db)).is_incomplete;
        self.skim.as_deref().filter(serves).unwrap_or_else(|| self.report(db, id))
    }

    pub fn report<'db>(&self, db: &'db dyn Db, id: BodyId<'db>) -> &Report {
        // It asks queries, so it runs outside the lock: no thread may wait for one while it holds the other.
        let walked = self.report.get().is_none().then(|| Walk::of(db, id).map(Walk::report)).flatten();
        self.report.get_or_init(|| walked.unwrap_or_default())
    }
}
