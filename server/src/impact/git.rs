//! Reads a repository's objects and index. Nothing is written, and no filter, hook or monitor is run.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::Unreadable;
use cfa_ide::impact::MAX_FILE_SIZE;
use gix::bstr::ByteSlice;
use gix::object::tree::EntryKind;
use gix::{ObjectId, ThreadSafeRepository};
use rustc_hash::FxHashMap;

use crate::project::real_path;

/// A tree can name another many times over, and so stand for more files than any disk holds.
const MAX_ENTRIES: usize = 1_000_000;
const MAX_DEPTH: usize = 256;

/// The reason for a file whose object is not in the repository.
pub(super) const LOST: Unreadable = Unreadable::Failed(io::ErrorKind::NotFound);

#[derive(Clone)]
pub struct Repository {
    /// The real path of the working tree.
    pub root: PathBuf,
    git: Arc<ThreadSafeRepository>,
}

/// What a commit has at a path.
#[derive(Clone)]
pub(super) enum Entry {
    Folder,
    File(Blob),
    Link(Blob),
    /// A submodule that is checked out, but lacks the commit.
    Lost,
}

#[derive(Clone)]
pub(super) struct Blob {
    git: Arc<ThreadSafeRepository>,
    id: ObjectId,
}

impl Repository {
    /// The repository whose working tree holds a folder.
    pub fn around(folder: &Path) -> Result<Repository, String> {
        if !folder.ancestors().any(|it| it.join(".git").exists()) {
            return Err(format!("{} is not in a git repository", folder.display()));
        }
        let found = gix::open::Options::isolated().discover(folder);
        let found = found.map_err(|error| {
            format!("cannot open the repository of {}: {}", folder.display(), error.probable_cause())
        })?;
        Repository::new(found).ok_or_else(|| format!("the repository of {} has no working tree", folder.display()))
    }

    fn new(git: gix::Repository) -> Option<Repository> {
        Some(Repository { root: real_path(git.workdir()?), git: git.into_sync().into() })
    }

    /// The commit that a name such as `HEAD~2` or `main` stands for.
    pub fn commit(&self, name: &str) -> Result<ObjectId, String> {
        let git = self.git.to_thread_local();
        let Some(object) = git.rev_parse_single(name).ok().and_then(|id| id.object().ok()) else {
            let remark = if git.head().is_ok_and(|head| head.is_unborn()) {
                ": the branch has no commit yet"
            } else if git.is_shallow().unwrap_or(false) {
                ": the clone is shallow, and `git fetch --unshallow` gets the rest of its history"
            } else {
                ""
            };
            return Err(format!("unknown revision `{name}`{remark}"));
        };
        object.peel_to_commit().map(|commit| commit.id).map_err(|_| format!("`{name}` is not a commit"))
    }

    /// The entries of a commit and of its submodules, by their paths in the working tree.
    pub(super) fn entries(&self, commit: ObjectId) -> Result<FxHashMap<PathBuf, Entry>, String> {
        let mut entries = FxHashMap::default();
        self.add_commit(commit, &mut entries).map_err(|reason| format!("cannot read the commit {commit}: {reason}"))?;
        Ok(entries)
    }

    fn add_commit(&self, commit: ObjectId, entries: &mut FxHashMap<PathBuf, Entry>) -> Result<(), String> {
        let git = self.git.to_thread_local();
        let reason = |error: gix::Error| error.probable_cause().to_string();
        let tree = git.find_commit(commit).and_then(|commit| commit.tree_id()).map_err(reason)?;
        let mut pending = vec![(self.root.clone(), tree.detach(), 0)];
        while let Some((folder, tree, depth)) = pending.pop() {
            for entry in git.find_tree(tree).map_err(reason)?.iter() {
                let entry = entry.map_err(reason)?;
                if entries.len() >= MAX_ENTRIES || depth > MAX_DEPTH {
                    return Err(format!(
                        "it has more than {MAX_ENTRIES} files, or more than {MAX_DEPTH} levels of folders"
                    ));
                }
                let name = entry.filename().to_path().ok().filter(|name| name.file_name() == Some(name.as_os_str()));
                let Some(path) = name.map(|name| folder.join(name)).filter(|it| !entries.contains_key(it)) else {
                    continue;
                };
                let blob = || Blob { git: Arc::clone(&self.git), id: entry.object_id() };
                let found = match entry.kind() {
                    EntryKind::Blob | EntryKind::BlobExecutable => Entry::File(blob()),
                    EntryKind::Link => Entry::Link(blob()),
                    EntryKind::Tree => {
                        pending.push((path.clone(), entry.object_id(), depth + 1));
                        Entry::Folder
                    }
                    EntryKind::Commit => {
                        match Repository::at(&path).map(|it| it.add_commit(entry.object_id(), entries)) {
                            Some(Err(_)) => Entry::Lost,
                            _ => Entry::Folder,
                        }
                    }
                };
                entries.insert(path, found);
            }
        }
        Ok(())
    }

    /// The repository whose working tree is exactly this folder.
    fn at(folder: &Path) -> Option<Repository> {
        Repository::new(gix::open::Options::isolated().open(folder).ok()?).filter(|it| it.root == folder)
    }

    /// Whether a path has been given to `git add`.
    pub(super) fn is_staged(&self, path: &Path) -> bool {
        let relative = path.strip_prefix(&self.root).ok().and_then(|it| gix::path::into_bstr(it).ok());
        let (Some(relative), Ok(index)) = (relative, self.git.to_thread_local().index_or_empty()) else { return false };
        index.entry_by_path(&gix::path::to_unix_separators_on_windows(relative)).is_some()
    }

    /// The file of patterns that only this clone ignores.
    pub(super) fn exclude_file(&self) -> PathBuf {
        self.git.to_thread_local().common_dir().join("info/exclude")
    }
}

impl Blob {
    pub fn read(&self) -> Result<Vec<u8>, Unreadable> {
        // A partial clone may lack the object. It is not fetched.
        let (git, lost) = (self.git.to_thread_local(), |_| LOST);
        if git.find_header(self.id).map_err(lost)?.size() > MAX_FILE_SIZE as u64 {
            return Err(Unreadable::TooLarge);
        }
        Ok(git.find_object(self.id).map_err(lost)?.detach().data)
    }
}
