//! Looks at the disk and records what it saw, so that a change can be noticed. It also collects notices for the user.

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
    programs: FxHashMap<String, Option<PathBuf>>,
    subfolders: FxHashMap<PathBuf, Vec<String>>,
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
        if !self.targets.contains_key(path) {
            self.targets.insert(path.to_owned(), self.follow(path));
        }
        self.targets[path].clone()
    }

    /// The real path of a source file. It is not recorded, because a project has thousands.
    pub fn follow(&self, path: &Path) -> PathBuf {
        self.system.as_ref().map_or_else(|| real_path(path), |system| system.real_path(path))
    }

    /// The names of the folders in a folder, sorted.
    pub fn subfolders(&mut self, folder: &Path) -> Vec<String> {
        self.subfolders.entry(folder.to_owned()).or_insert_with(|| subfolders(folder)).clone()
    }

    pub fn on_path(&mut self, program: &str) -> Option<PathBuf> {
        self.programs.entry(program.to_owned()).or_insert_with(|| on_path(program)).clone()
    }

    /// Reads a file. One that is there but cannot be read gets a notice.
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
            || self.subfolders.iter().any(|(folder, names)| subfolders(folder) != *names)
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

fn subfolders(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let folders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_file()));
    let mut names: Vec<String> = folders.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names
}

/// PATH's absolute folders. A relative one, such as `.`, would let a project supply a program.
pub fn path_folders() -> Vec<PathBuf> {
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).filter(|folder| folder.is_absolute()).collect()
}

fn on_path(program: &str) -> Option<PathBuf> {
    let folders = env::join_paths(path_folders()).ok()?;
    which::which_in_global(program, Some(folders)).ok()?.find(|found| found.is_absolute())
}
