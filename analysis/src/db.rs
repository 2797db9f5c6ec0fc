//! The salsa database that every query runs on.

use std::sync::Arc;

use crate::files::Files;

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn files(&self) -> &Files;
}

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    // Before `storage`, so that a snapshot has let go of everything when a waiting write resumes.
    files: Arc<Files>,
    #[cfg(test)]
    executed: Arc<std::sync::Mutex<Vec<salsa::DatabaseKeyIndex>>>,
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
    /// An empty one for throwaway work, which is cancelled when this one's is.
    pub fn scratch(&self) -> Database {
        let parent = std::sync::Mutex::new(self.clone());
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let (salsa::EventKind::WillCheckCancellation, Ok(parent)) = (event.kind, parent.lock()) {
                salsa::Database::unwind_if_revision_cancelled(&*parent);
            }
        })));
        Database { storage, ..Database::default() }
    }
}

#[cfg(not(test))]
impl Default for Database {
    fn default() -> Database {
        Database { files: Arc::default(), storage: salsa::Storage::new(None) }
    }
}

#[cfg(test)]
impl Default for Database {
    fn default() -> Database {
        let executed = Arc::<std::sync::Mutex<Vec<_>>>::default();
        let log = Arc::clone(&executed);
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock().unwrap().push(database_key);
            }
        })));
        Database { files: Arc::default(), executed, storage }
    }
}

#[cfg(test)]
impl Database {
    /// How often each query has run since the last call, by the name of its function.
    pub fn take_executed(&self) -> std::collections::BTreeMap<String, usize> {
        let mut counts = std::collections::BTreeMap::new();
        for key in std::mem::take(&mut *self.executed.lock().unwrap()) {
            let name = salsa::Database::ingredient_debug_name(self, key.ingredient_index());
            *counts.entry(name.into_owned()).or_default() += 1;
        }
        counts
    }
}
