//! The files that the paths on a command line stand for.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use crate::project::{is_cforall, real_path, walk_folder};

/// Each file once: in the order of the paths, and by name within a folder. What cannot be walked goes to `failures`.
pub fn files(paths: &[PathBuf], failures: &mut Vec<String>) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        for entry in walk_folder(path) {
            match entry {
                Ok(entry) if is_cforall(entry.path()) && !entry.path().is_dir() => files.push(entry.into_path()),
                Ok(_) => {}
                Err(error) if error.is_io() => failures.push(format!("cannot read {error}")),
                Err(error) => super::tell("warning", error),
            }
        }
        if files.len() == before {
            failures.push(format!("{} holds no .cfa or .hfa file that is not ignored", path.display()));
        }
    }
    let mut seen = FxHashSet::default();
    files.retain(|file| seen.insert(real_path(file)));
    files
}
