//! The salsa database that every query runs on.

use std::sync::{Arc, Mutex};

use crate::FileSystem;
use crate::files::Files;
use crate::lock::lock;

#[salsa::db]
pub trait Db: salsa::Database {
    fn files(&self) -> &Files;
}

#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    // `files` drops before `storage`, so a snapshot has released everything when a waiting write resumes.
    files: Arc<Files>,
    storage: salsa::Storage<Database>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn files(&self) -> &Files {
        &self.files
    }
}

impl Database {
    /// An empty database that reads `system` in place of the disk.
    pub fn over(system: Arc<dyn FileSystem>) -> Database {
        Database { files: Arc::new(Files::of(system)), storage: salsa::Storage::default() }
    }

    /// An empty database that reports each salsa event to `observer`.
    pub fn observed(observer: impl Fn(salsa::Event) + Send + Sync + 'static) -> Database {
        Database { files: Arc::default(), storage: salsa::Storage::new(Some(Box::new(observer))) }
    }

    /// An empty database for throwaway work, which is cancelled when this one's is.
    pub fn scratch(&self) -> Database {
        let parent = Mutex::new(self.clone());
        Database::observed(move |event| {
            if let salsa::EventKind::WillCheckCancellation = event.kind {
                salsa::Database::unwind_if_revision_cancelled(&*lock(&parent));
            }
        })
    }
}
