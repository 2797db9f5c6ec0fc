//! The files under a project's folder that have a missing header's name.

use std::ffi::OsString;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::ProjectFiles;
use crate::lock::lock;
use crate::{Db, FileSystem, SourceFile, SourceTree};

pub(crate) type FilesByName = Arc<FxHashMap<OsString, Vec<PathBuf>>>;

/// A project's folder, which is walked when a header is first missing. Clones share the walk: a large project is read
/// by many databases in turn, and a walk for each would take quadratic time. Queries see it only through an input.
#[derive(Clone)]
pub struct ProjectFolder {
    pub path: PathBuf,
    walk: Arc<Mutex<Option<(SourceTree, FilesByName)>>>,
}

impl ProjectFolder {
    pub fn new(path: PathBuf) -> ProjectFolder {
        ProjectFolder { path, walk: Arc::default() }
    }

    /// Catches up with the disk, if the folder has been walked.
    pub fn update(&self) {
        if let Some((tree, files)) = &mut *lock(&self.walk)
            && tree.update()
        {
            *files = by_name(tree);
        }
    }

    pub(crate) fn files(&self, system: Option<&dyn FileSystem>) -> FilesByName {
        let read = || {
            let tree = SourceTree::read(&self.path, system);
            let files = by_name(&tree);
            (tree, files)
        };
        Arc::clone(&lock(&self.walk).get_or_insert_with(read).1)
    }
}

impl PartialEq for ProjectFolder {
    fn eq(&self, other: &ProjectFolder) -> bool {
        self.path == other.path
    }
}

impl Eq for ProjectFolder {}

impl Hash for ProjectFolder {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.path.hash(state);
    }
}

impl fmt::Debug for ProjectFolder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(f)
    }
}

fn by_name(tree: &SourceTree) -> FilesByName {
    let mut files: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for path in &tree.files {
        files.entry(path.file_name().unwrap_or_default().to_owned()).or_default().push(path.clone());
    }
    Arc::new(files)
}

/// The folders under `root` in which an `#include` of `name` would find a file, one for each file, in order of name.
pub fn folders_with<'db>(db: &'db dyn Db, root: &ProjectFolder, name: &str) -> impl Iterator<Item = &'db Path> {
    let name: PathBuf = Path::new(name).components().filter(|&part| part != Component::CurDir).collect();
    let namesakes = name.file_name().and_then(|last| ProjectFiles::of(db, root).by_name(db).get(last));
    let (depth, mut seen) = (name.components().count(), FxHashSet::default());
    let is_new = move |path: &&PathBuf| {
        let file = || SourceFile::at(db, path);
        path.ends_with(&name)
            && !is_in_toolchain(path)
            && crate::search::unreadable(db, file()).is_none()
            && seen.insert(file())
    };
    let folders = namesakes.into_iter().flatten().filter(is_new).filter_map(move |path| path.ancestors().nth(depth));
    folders.filter(move |folder| folder.starts_with(&root.path))
}

/// Cforall's own headers make sense only with their prelude and include folders, which the `toolchain` setting gives.
fn is_in_toolchain(path: &Path) -> bool {
    path.ancestors().any(|folder| folder.ends_with("libcfa/src") || folder.ends_with("include/cfa"))
}
