//! The disk as it would be if a commit were checked out.
//!
//! What git does not track stays as it is: the system's headers, generated files and the user's own flag files.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use cfa_ide::impact::{FileSystem, decode};
use cfa_ide::{SourceTree, Unreadable, read_text};
use dashmap::{DashMap, DashSet};
use gix::ObjectId;
use gix::bstr::ByteSlice;
use ignore::gitignore::GitignoreBuilder;
use rustc_hash::FxHashMap;

use super::git::{Entry, LOST, Repository};
use crate::project::{Toolchain, is_cforall, is_header};

/// As in Linux.
const MAX_LINKS: usize = 40;

pub struct Revision {
    pub repository: Repository,
    pub commit: ObjectId,
    entries: FxHashMap<PathBuf, Entry>,
    /// The toolchain, unless the commit has a version of it.
    untracked_toolchain: Option<Toolchain>,
    /// The real path of each folder that has been looked in.
    folders: DashMap<PathBuf, PathBuf>,
    /// The files that were asked for and whose objects the repository lacks.
    lost: DashSet<PathBuf>,
}

impl Revision {
    pub fn new(repository: Repository, commit: ObjectId, toolchain: Option<Toolchain>) -> Result<Revision, String> {
        let entries = repository.entries(commit)?;
        let untracked_toolchain = toolchain.filter(|it| !entries.keys().any(|path| it.owns(path)));
        Ok(Revision { repository, commit, entries, untracked_toolchain, folders: DashMap::new(), lost: DashSet::new() })
    }

    pub fn has(&self, path: &Path) -> bool {
        self.read(path) != Err(Unreadable::Missing)
    }

    /// The commit's sources and headers that are no longer on the disk.
    pub fn deleted_files(&self) -> impl Iterator<Item = &PathBuf> {
        let files = self.entries.iter().filter(|(path, entry)| matches!(entry, Entry::File(_)) && is_source(path));
        files.map(|(path, _)| path).filter(|path| !path.exists())
    }

    /// The first of the files so far that could not be read, as happens in a partial clone.
    pub fn first_lost(&self) -> Option<PathBuf> {
        self.lost.iter().map(|path| path.clone()).min()
    }

    /// Whether something that is on the disk and not in the commit has been added since.
    fn is_added(&self, path: &Path) -> bool {
        let root = &self.repository.root;
        if !path.starts_with(root) || self.untracked_toolchain.as_ref().is_some_and(|it| it.owns(path)) {
            return false;
        }
        self.repository.is_staged(path) || is_source(path) && !self.is_ignored(path)
    }

    fn is_ignored(&self, path: &Path) -> bool {
        let root = &self.repository.root;
        let folders = || path.ancestors().skip(1).take_while(|it| it.starts_with(root));
        // A clone inside the working tree is none of its business, unless it is a submodule.
        if folders().any(|it| it != root && !self.entries.contains_key(it) && it.join(".git").exists()) {
            return true;
        }
        let own = folders().map(|folder| (folder, folder.join(".gitignore")));
        let shared = [self.repository.exclude_file()].into_iter().chain(ignore::gitignore::gitconfig_excludes_path());
        let verdict = own.chain(shared.map(|file| (root.as_path(), file))).find_map(|(folder, file)| {
            let mut patterns = GitignoreBuilder::new(folder);
            read_text(&file).ok()?.lines().for_each(|line| _ = patterns.add_line(None, line));
            let patterns = patterns.build().ok()?;
            let found = patterns.matched_path_or_any_parents(path.strip_prefix(folder).ok()?, false);
            (!found.is_none()).then(|| found.is_ignore())
        });
        verdict == Some(true)
    }

    /// Where a link leads, if there is one at a path whose folder is real.
    fn link(&self, path: &Path) -> Option<PathBuf> {
        match self.entries.get(path) {
            Some(Entry::Link(blob)) => Some(blob.read().ok()?.to_path().ok()?.to_owned()),
            Some(_) => None,
            None => path.read_link().ok().filter(|_| !self.is_added(path)),
        }
    }

    /// Goes down `path` from a real folder.
    fn follow(&self, mut real: PathBuf, path: &Path, links_left: &mut usize) -> PathBuf {
        for component in path.components().filter(|it| *it != Component::CurDir) {
            if component == Component::ParentDir {
                real.pop();
                continue;
            }
            real.push(component);
            if let Some(target) = self.link(&real).filter(|_| *links_left > 0) {
                *links_left -= 1;
                real.pop();
                real = self.follow(real, &target, links_left);
            }
        }
        real
    }
}

impl FileSystem for Revision {
    fn real_path(&self, path: &Path) -> PathBuf {
        let whole = |path: &Path| {
            self.follow(PathBuf::new(), &std::path::absolute(path).unwrap_or_default(), &mut { MAX_LINKS })
        };
        let Some((folder, name)) = path.parent().zip(path.file_name()).filter(|_| path.is_absolute()) else {
            return whole(path);
        };
        let folder = self.folders.entry(folder.to_owned()).or_insert_with(|| whole(folder)).clone();
        self.follow(folder, Path::new(name), &mut { MAX_LINKS })
    }

    fn files_under(&self, folder: &Path) -> Option<Vec<PathBuf>> {
        let is_shown = |path: &&PathBuf| {
            path.strip_prefix(folder).is_ok_and(|it| !it.iter().any(|name| name.as_encoded_bytes().starts_with(b".")))
        };
        let kept = SourceTree::read(folder, None)
            .files
            .into_iter()
            .filter(|it| self.entries.contains_key(it) || !self.is_added(it));
        Some(kept.chain(self.deleted_files().filter(is_shown).cloned()).collect())
    }

    fn read(&self, path: &Path) -> Result<Arc<str>, Unreadable> {
        let real = self.real_path(path);
        let is_lost = || real.ancestors().any(|it| matches!(self.entries.get(it), Some(Entry::Lost)));
        let text = match self.entries.get(&real) {
            Some(Entry::Folder | Entry::Lost) => Err(Unreadable::Folder),
            Some(Entry::File(blob)) => blob.read().map(|bytes| decode(&bytes).into()),
            Some(Entry::Link(_)) => Err(Unreadable::Failed(io::ErrorKind::InvalidInput)),
            None => match read_text(&real) {
                Ok(_) if is_lost() => Err(LOST),
                Ok(_) if self.is_added(&real) => Err(Unreadable::Missing),
                text => text.map(Arc::from),
            },
        };
        if text == Err(LOST) {
            self.lost.insert(real);
        }
        text
    }
}

/// An untracked file of any other kind, such as one of flags, belongs to both versions.
fn is_source(path: &Path) -> bool {
    is_cforall(path) || is_header(path)
}
