//! The entries under a folder, less those that are hidden or ignored.

use std::path::Path;

use ignore::{DirEntry, Error, WalkBuilder};

/// The entries come in the order of their names. As in git, no `.gitignore` above a repository's root reaches into it.
/// Outside a repository, only the ignore files in the folder and under it count.
pub fn walk_folder(folder: &Path) -> Vec<Result<DirEntry, Error>> {
    let mut walk = WalkBuilder::new(folder);
    walk.sort_by_file_path(Path::cmp);
    if super::real_path(folder).ancestors().any(is_repository) {
        return walk.build().collect();
    }
    // Without `require_git` the walker sees no repository's root, so each repository gets a walk of its own.
    walk.require_git(false).parents(false).filter_entry(|entry| !entry.path().parent().is_some_and(is_repository));
    let enter = |entry: Result<DirEntry, Error>| match entry {
        Ok(entry) if entry.depth() > 0 && !entry.path_is_symlink() && is_repository(entry.path()) => {
            walk_folder(entry.path())
        }
        other => vec![other],
    };
    walk.build().flat_map(enter).collect()
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}
