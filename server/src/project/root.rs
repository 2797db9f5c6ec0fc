//! The folder that holds the project of a file.

use std::path::{Path, PathBuf};

use super::flag_files::FLAG_FILE_NAMES;
use super::probe::Probe;

/// Beside the flag files, the names that mark a project's folder.
const MARKS: [&str; 4] = [".git", "Makefile", "makefile", "GNUmakefile"];

/// The project's folder, given a folder in it. So a command that is run in `src` sees `include` too.
pub fn widened(start: &Path, probe: &mut Probe) -> PathBuf {
    let is_part = start.ends_with("src") || start.ends_with("include");
    let outer = start.parent().filter(|outer| is_part && !is_too_wide(outer));
    marked_folder(start, probe).unwrap_or_else(|| outer.unwrap_or(start).to_owned())
}

/// The nearest folder, at or above this one, that has a repository, a Makefile or a flag file.
pub fn marked_folder(start: &Path, probe: &mut Probe) -> Option<PathBuf> {
    let is_marked = |folder: &&Path| MARKS.iter().chain(&FLAG_FILE_NAMES).any(|name| probe.exists(&folder.join(name)));
    start.ancestors().take_while(|folder| !is_too_wide(folder)).find(is_marked).map(Path::to_owned)
}

/// The home folder and those above it hold many projects.
pub fn is_too_wide(folder: &Path) -> bool {
    folder.parent().is_none() || std::env::home_dir().is_some_and(|home| home.starts_with(folder))
}
