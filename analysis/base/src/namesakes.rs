//! The files under a project's folder that have a missing header's name.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::ProjectFiles;
use crate::{Db, SourceFile};

#[salsa::tracked(no_eq)]
fn by_name(db: &dyn Db, project: ProjectFiles) -> FxHashMap<OsString, Vec<PathBuf>> {
    let mut files: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for path in project.paths(db) {
        files.entry(path.file_name().unwrap_or_default().to_owned()).or_default().push(path.clone());
    }
    files
}

/// The folders under `root` in which an `#include` of `name` would find a file, one for each file, in order of name.
pub fn folders_with<'db>(db: &'db dyn Db, root: &Path, name: &str) -> impl Iterator<Item = &'db Path> {
    let name: PathBuf = Path::new(name).components().filter(|&part| part != Component::CurDir).collect();
    let namesakes = name.file_name().and_then(|last| by_name(db, ProjectFiles::of(db, root)).get(last));
    let (depth, mut seen) = (name.components().count(), FxHashSet::default());
    let is_new = move |path: &&PathBuf| {
        let file = || SourceFile::at(db, path);
        path.ends_with(&name)
            && !is_in_toolchain(path)
            && crate::search::unreadable(db, file()).is_none()
            && seen.insert(file())
    };
    let folders = namesakes.into_iter().flatten().filter(is_new).filter_map(move |path| path.ancestors().nth(depth));
    folders.filter(move |folder| folder.starts_with(root))
}

/// Cforall's own headers make sense only with their prelude and include folders, which the `toolchain` setting gives.
fn is_in_toolchain(path: &Path) -> bool {
    path.ancestors().any(|folder| folder.ends_with("libcfa/src") || folder.ends_with("include/cfa"))
}
