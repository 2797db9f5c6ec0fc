//! Looks at the disk, and keeps a record: of what it saw, to tell when that changes, and of what the user should hear.

use std::path::{Path, PathBuf};

use cfa_analysis::{Stamp, Unreadable, read_text};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Probe {
    presence: FxHashMap<PathBuf, bool>,
    contents: FxHashMap<PathBuf, Option<Stamp>>,
    noticed: FxHashSet<String>,
    notices: Vec<String>,
}

impl Probe {
    pub fn exists(&mut self, path: &Path) -> bool {
        *self.presence.entry(path.to_owned()).or_insert_with(|| path.exists())
    }

    /// A file that is there but cannot be read gets a notice.
    pub fn read(&mut self, path: &Path) -> Option<String> {
        self.contents.entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
        match read_text(path) {
            Ok(text) => return Some(text),
            Err(Unreadable::Missing) => {}
            Err(reason) => self.notice(format!("{} is ignored: {reason}.", path.display())),
        }
        None
    }

    pub fn is_stale(&self) -> bool {
        self.presence.iter().any(|(path, &existed)| path.exists() != existed)
            || self.contents.iter().any(|(path, &stamp)| Stamp::of(path) != stamp)
    }

    pub fn notice(&mut self, notice: String) {
        if self.noticed.insert(notice.clone()) {
            self.notices.push(notice);
        }
    }

    pub fn take_notices(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notices)
    }
}
