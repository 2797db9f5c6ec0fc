//! The entry point: [`AnalysisHost`] takes changes, and an [`Analysis`] answers questions about one moment.

use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_base::{Config, Database, Db, FileName, LineIndex, SourceFile, Unreadable, files, line_index};
use cfa_syntax::FileId;
pub use salsa::Cancelled;
use salsa::{Durability, Setter};

/// The owner of the database. A change cancels the work of every snapshot, and waits until all are dropped.
#[derive(Default)]
pub struct AnalysisHost {
    pub(crate) db: Database,
}

impl AnalysisHost {
    /// The file that a path leads to, whether or not there is one.
    pub fn file(&self, path: &Path) -> FileId {
        SourceFile::at(&self.db, path).id(&self.db)
    }

    /// Puts an editor's text in place of the disk's.
    pub fn set_overlay(&mut self, path: &Path, text: Arc<str>) -> FileId {
        SourceFile::set_overlay(&mut self.db, path, text).id(&self.db)
    }

    pub fn drop_overlay(&mut self, path: &Path) {
        let file = SourceFile::at(&self.db, path);
        file.drop_overlay(&mut self.db);
    }

    /// Reads again the files at or under these paths. Returns whether any answer may differ.
    pub fn changed_on_disk(&mut self, paths: &[PathBuf]) -> bool {
        files::refresh(&mut self.db, paths)
    }

    /// Sets a file's configuration, and returns whether that changed it.
    pub fn set_config(&mut self, file: FileId, config: Arc<Config>) -> bool {
        let file = SourceFile::by_id(&self.db, file).filter(|file| *file.config(&self.db) != config);
        file.map(|file| file.set_config(&mut self.db).with_durability(Durability::HIGH).to(config)).is_some()
    }

    /// Each path that has been looked for, with the real path of what was there.
    pub fn lookups(&self) -> Vec<(PathBuf, Option<PathBuf>)> {
        files::lookups(&self.db)
    }

    pub fn snapshot(&self) -> Analysis {
        Analysis { db: self.db.clone() }
    }
}

/// A snapshot. Its methods give [`Cancelled`] once the host wants to change something: drop it then.
#[derive(Clone)]
pub struct Analysis {
    pub(crate) db: Database,
}

/// Stops the work of one [`Analysis`] from another thread.
pub struct Canceller(salsa::CancellationToken);

impl Canceller {
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl Analysis {
    pub fn name(&self, file: FileId) -> Result<Option<FileName>, Cancelled> {
        self.with_file(file, |db, file| Some(file.name(db).clone()))
    }

    pub fn text(&self, file: FileId) -> Result<Result<Arc<str>, Unreadable>, Cancelled> {
        let content = self.with_file(file, |db, file| Some(file.content(db).clone()))?;
        Ok(content.unwrap_or(Err(Unreadable::Missing)))
    }

    /// Returns a file's line index. A file that has no text gets that of the empty text.
    pub fn line_index(&self, file: FileId) -> Result<Arc<LineIndex>, Cancelled> {
        let index = self.with_file(file, |db, file| Some(line_index(db, file)))?;
        Ok(index.unwrap_or_else(|| Arc::new(LineIndex::new(Arc::default()))))
    }

    /// The paths, of all those ever looked for, that have changed on disk. It asks the system about each one.
    pub fn stale_paths(&self) -> Result<Vec<PathBuf>, Cancelled> {
        Cancelled::catch(AssertUnwindSafe(|| files::stale_paths(&self.db)))
    }

    pub fn canceller(&self) -> Canceller {
        Canceller(salsa::Database::cancellation_token(&self.db))
    }

    /// Runs queries about a file. An unknown [`FileId`] gets the default answer.
    pub(crate) fn with_file<T: Default>(
        &self,
        file: FileId,
        query: impl FnOnce(&dyn Db, SourceFile) -> T,
    ) -> Result<T, Cancelled> {
        let db = &self.db;
        Cancelled::catch(AssertUnwindSafe(|| {
            SourceFile::by_id(db, file).map(|file| query(db, file)).unwrap_or_default()
        }))
    }
}
