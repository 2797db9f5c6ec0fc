//! Looks at the disk, and keeps a record: of what it saw, to tell when that changes, and of what the user should hear.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::impact::FileSystem;
use cfa_ide::{Stamp, Unreadable, read_text, real_path};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Probe {
    /// What is looked at in place of the disk.
    pub system: Option<Arc<dyn FileSystem>>,
    presence: FxHashMap<PathBuf, bool>,
    contents: FxHashMap<PathBuf, Option<Stamp>>,
    targets: FxHashMap<PathBuf, PathBuf>,
    programs: FxHashMap<&'static str, Option<PathBuf>>,
    noticed: FxHashSet<String>,
    notices: Vec<String>,
}

impl Probe {
    pub fn exists(&mut self, path: &Path) -> bool {
        *self.presence.entry(path.to_owned()).or_insert_with(|| match &self.system {
            Some(system) => system.read(path) != Err(Unreadable::Missing),
            None => path.exists(),
        })
    }

    pub fn stamp(&mut self, path: &Path) -> Option<Stamp> {
        *self.contents.entry(path.to_owned()).or_insert_with(|| Stamp::of(path))
    }

    pub fn real_path(&mut self, path: &Path) -> PathBuf {
        let follow = || self.system.as_ref().map_or_else(|| real_path(path), |system| system.real_path(path));
        self.targets.entry(path.to_owned()).or_insert_with(follow).clone()
    }

    pub fn on_path(&mut self, program: &'static str) -> Option<PathBuf> {
        self.programs.entry(program).or_insert_with(|| on_path(program)).clone()
    }

    /// A file that is there but cannot be read gets a notice.
    pub fn read(&mut self, path: &Path) -> Option<String> {
        self.stamp(path);
        match self.system.as_ref().map_or_else(|| read_text(path), |system| Ok(system.read(path)?.to_string())) {
            Ok(text) => return Some(text),
            Err(Unreadable::Missing) => {}
            Err(reason) => self.notice(format!("{} is ignored: {reason}.", path.display())),
        }
        None
    }

    pub fn is_stale(&self) -> bool {
        self.presence.iter().any(|(path, &existed)| path.exists() != existed)
            || self.contents.iter().any(|(path, &stamp)| Stamp::of(path) != stamp)
            || self.targets.iter().any(|(path, target)| real_path(path) != *target)
            || self.programs.iter().any(|(program, found)| on_path(program) != *found)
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

/// A program in one of PATH's absolute folders. A relative one, such as `.`, would let a project supply it.
fn on_path(program: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    let folders = env::join_paths(env::split_paths(&path).filter(|folder| folder.is_absolute())).ok()?;
    which::which_in_global(program, Some(folders)).ok()?.find(|found| found.is_absolute())
}
