//! The one folder that we write to. Nothing read from it is trusted, and nothing fails for want of it.

use std::fs;
use std::hash::{BuildHasher, Hash};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use cfa_ide::read_text;
use etcetera::BaseStrategy;

static FOLDER: LazyLock<Option<PathBuf>> =
    LazyLock::new(|| Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("cfa-analyzer")));

pub fn contains(path: &Path) -> bool {
    FOLDER.as_ref().is_some_and(|folder| path.starts_with(folder))
}

/// A short name for some content. It tells versions apart and shows damage; it is no defence against forgery.
pub fn digest(content: impl Hash) -> String {
    format!("{:016x}", rustc_hash::FxBuildHasher.hash_one(content))
}

pub fn read(name: &str) -> Option<String> {
    read_text(&FOLDER.as_ref()?.join(name)).ok()
}

/// The path of a read-only file that holds exactly this text.
pub fn write(name: &str, text: &str) -> Option<PathBuf> {
    let path = FOLDER.as_ref()?.join(name);
    if read_text(&path).is_ok_and(|found| found == text) {
        return Some(path);
    }
    replace(&path, text).inspect_err(|error| tracing::warn!("cannot write {}: {error}", path.display())).ok()?;
    Some(path)
}

/// By renaming, so that another server never reads half a file.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    // Windows renames nothing over a read-only file.
    if cfg!(windows) {
        _ = fs::remove_file(path);
    }
    let file = file.persist(path)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}

/// Removes the files of a subfolder that are older than `age`.
pub fn prune(subfolder: &str, age: Duration) {
    let Some(Ok(entries)) = FOLDER.as_ref().map(|folder| fs::read_dir(folder.join(subfolder))) else { return };
    for entry in entries.flatten() {
        let modified = entry.metadata().and_then(|metadata| metadata.modified());
        if modified.is_ok_and(|time| time.elapsed().is_ok_and(|elapsed| elapsed > age)) {
            _ = fs::remove_file(entry.path());
        }
    }
}
