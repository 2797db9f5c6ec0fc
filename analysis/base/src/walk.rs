//! The entries under a folder, less those that are hidden or ignored.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use ignore::{DirEntry, Error, WalkBuilder};

use crate::{FileSystem, real_path};

/// A folder with more entries than this, such as a home folder, is not taken for a project.
const MAX_ENTRIES: usize = 50_000;
/// The endings of the files that include others or are included.
const EXTENSIONS: [&str; 7] = ["cfa", "hfa", "ifa", "h", "c", "inc", "def"];
/// Some file systems keep times so coarsely that a second change within this while leaves a folder's time as it is.
const TIME_GRAIN: Duration = Duration::from_secs(2);

/// The entries come in the order of their names. As in git, no `.gitignore` above a repository's root reaches into it.
/// Outside a repository, only the ignore files in the folder and under it count.
pub fn walk_folder(folder: &Path) -> Vec<Result<DirEntry, Error>> {
    entries(folder).collect()
}

type Entries = Box<dyn Iterator<Item = Result<DirEntry, Error>>>;

fn entries(folder: &Path) -> Entries {
    let mut walk = WalkBuilder::new(folder);
    walk.sort_by_file_name(Ord::cmp);
    if real_path(folder).ancestors().any(is_repository) {
        return Box::new(walk.build());
    }
    // Without `require_git` the walker sees no repository's root, so each repository gets a walk of its own.
    walk.require_git(false).parents(false).filter_entry(|entry| !entry.path().parent().is_some_and(is_repository));
    let is_folder = |entry: &DirEntry| entry.depth() > 0 && entry.file_type().is_some_and(|kind| kind.is_dir());
    Box::new(walk.build().flat_map(move |entry| match entry {
        Ok(entry) if is_folder(&entry) && is_repository(entry.path()) => entries(entry.path()),
        other => Box::new(std::iter::once(other)),
    }))
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// The sources and headers under a project's folder.
pub struct SourceTree {
    root: PathBuf,
    pub files: Vec<PathBuf>,
    /// Each folder and its ignore file with their times of change, which spare another walk while they stay the same.
    times: Vec<(PathBuf, Option<SystemTime>)>,
    /// A time was too recent to rely on.
    is_unsettled: bool,
}

impl SourceTree {
    pub fn read(root: &Path, system: Option<&dyn FileSystem>) -> SourceTree {
        let mut tree = SourceTree { root: root.to_owned(), files: Vec::new(), times: Vec::new(), is_unsettled: false };
        if let Some(files) = system.and_then(|system| system.files_under(root)) {
            tree.files.extend(files.into_iter().filter(|path| is_source(path)));
            tree.files.sort();
            return tree;
        }
        let began = SystemTime::now();
        for (count, entry) in entries(root).flatten().enumerate() {
            let path = entry.path();
            if count == MAX_ENTRIES {
                return SourceTree { files: Vec::new(), times: Vec::new(), ..tree };
            } else if entry.file_type().is_some_and(|kind| kind.is_dir()) {
                tree.times.extend([path.to_owned(), path.join(".gitignore")].map(|it| (it.clone(), modified(&it))));
            } else if is_source(path) {
                tree.files.push(entry.into_path());
            }
        }
        let is_recent = |time| began.duration_since(time).unwrap_or_else(|ahead| ahead.duration()) < TIME_GRAIN;
        tree.is_unsettled = tree.times.iter().any(|(_, time)| time.is_some_and(is_recent));
        tree
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Catches up with the disk, and returns whether a file has come or gone.
    pub fn update(&mut self) -> bool {
        if !self.is_unsettled && self.times.iter().all(|(path, time)| modified(path) == *time) {
            return false;
        }
        let old = std::mem::replace(self, SourceTree::read(&self.root, None));
        old.files != self.files
    }
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|ending| EXTENSIONS.iter().any(|known| ending == *known))
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}
