//! Compares files with HEAD, and keeps the changes that one document has caused.

use std::sync::{Arc, Mutex, PoisonError};

use cfa_ide::impact::{Cause, Change, FileSystem, Origins};
use cfa_ide::{Analysis, AnalysisHost, Cancelled, FileId, FileName, FilePath, FileRange, Spot, TextRange};
use tokio::sync::OwnedMutexGuard;
use tower_lsp_server::jsonrpc::Result;

use super::heads::Heads;
use crate::impact::Baseline;
use crate::lsp::index::{FILES_PER_DATABASE, Inputs, Reader};
use crate::lsp::workers;
use crate::render::impact::Effect;

pub(super) struct Comparer {
    document: FilePath,
    reader: Reader,
    baseline: Baseline,
    old: AnalysisHost,
    files_read: usize,
}

#[derive(Default)]
pub(super) struct Found {
    pub uses: Vec<Use>,
    /// The file is a header, and more than the bodies of its functions has changed.
    pub may_reach_others: bool,
}

pub(super) struct Use {
    pub spot: Spot,
    pub is_call: bool,
    /// The text of the document that is the cause.
    pub edit: TextRange,
    pub effect: Effect,
}

impl Comparer {
    /// Returns `None` if the document is as HEAD has it, or if there is no HEAD.
    pub fn new(inputs: Inputs, document: FilePath, heads: &Heads) -> Option<Comparer> {
        let mut reader = Reader::new(inputs);
        let (revision, text) =
            (heads.revision(document.get(), reader.setup(document).toolchain)?, reader.inputs.text(document)?);
        if revision.read(document.get()).is_ok_and(|old| old.lines().eq(text.lines())) {
            return None;
        }
        let baseline = Baseline::new(revision, &[]);
        Some(Comparer { document, reader, old: baseline.host(), baseline, files_read: 0 })
    }

    fn open(&mut self, path: FilePath) -> Job {
        self.files_read += 1;
        if self.files_read.is_multiple_of(FILES_PER_DATABASE) {
            self.old = self.baseline.host();
        }
        let (new, file, _) = self.reader.open(path, &[]);
        let Inputs { folders, .. } = &self.reader.inputs;
        let (spelled, text) = (self.reader.inputs.spelling(path), self.reader.inputs.text(path).unwrap_or_default());
        let origins =
            self.baseline.load(&mut self.old, &spelled, &text, folders.settings(&spelled), folders.base(&spelled));
        Job { old: self.old.snapshot(), new, file, origins, path, document: self.document }
    }
}

struct Job {
    old: Analysis,
    new: Analysis,
    file: FileId,
    origins: Origins,
    path: FilePath,
    document: FilePath,
}

impl Job {
    fn run(&self) -> std::result::Result<Found, Cancelled> {
        let changes = self.new.impact(self.file, &self.old, &self.origins)?.changes;
        let is_header = self.path == self.document && !self.path.is_source();
        let may_reach_others = match self.origins.itself {
            Some(old_file) if is_header => self.new.declares_otherwise(self.file, &self.old, old_file)?,
            _ => is_header,
        };
        Ok(Found { uses: changes.iter().filter_map(|change| self.caused(change)).collect(), may_reach_others })
    }

    fn caused(&self, change: &Change) -> Option<Use> {
        let (Cause::Edit([_, Some(edit)]) | Cause::Moved([_, edit])) = &change.cause else { return None };
        let edited = self.spot(edit.site).filter(|it| it.path == self.document)?;
        let effect = Effect::of(change, edit.site);
        Some(Use { spot: self.spot(change.site)?, is_call: change.is_call, edit: edited.range, effect })
    }

    fn spot(&self, site: FileRange) -> Option<Spot> {
        let FileName::Path(path) = self.new.name(site.file).ok()?? else { return None };
        Some(Spot { path: FilePath::new(&path), range: site.range })
    }
}

/// Dropping the future stops the work in both databases. The turn is held until it has stopped.
pub(super) async fn compare(
    comparer: Arc<Mutex<Comparer>>,
    path: FilePath,
    turn: OwnedMutexGuard<()>,
) -> Result<Found> {
    let open = move || (comparer.lock().unwrap_or_else(PoisonError::into_inner).open(path), turn);
    let (job, turn) = workers::apart(open).await?;
    let _old = workers::CancelOnDrop(job.old.canceller());
    let found = workers::run(job.new.canceller(), move || {
        let _turn = turn;
        let job = job;
        job.run()
    });
    Ok(found.await?.unwrap_or_default())
}
