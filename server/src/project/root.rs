//! The folder that holds the project of a file.

use std::path::{Path, PathBuf};

use super::flag_files::FLAG_FILE_NAMES;
use super::probe::Probe;

/// Beside the flag files, the names that mark a project's folder.
const MARKS: [&str; 4] = [".git", "Makefile", "makefile", "GNUmakefile"];

/// Returns the workspace folder `base` if it holds the file, and else the file's own folder. Either gives way to the
/// nearest marked folder above it, so that a command run in `src` sees `include` too. The paths are real ones.
pub fn project_folder(file: &Path, base: &Path, probe: &mut Probe) -> PathBuf {
    let own = file.parent().unwrap_or(file);
    let start = if file.starts_with(base) && !is_too_wide(base) { base } else { own };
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
