//! Gives one of the user's files new content, so that a failure loses neither the old content nor the new.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::project::real_path;

/// Keeps the file's mode, owner and links. The file need not exist.
pub fn replace(path: &Path, content: &[u8]) -> Result<(), String> {
    attempt(&real_path(path), content).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn attempt(path: &Path, content: &[u8]) -> io::Result<()> {
    // Renaming alone would also replace a file that is read-only.
    let old = match OpenOptions::new().write(true).open(path) {
        Ok(file) => Some((file.metadata()?, file)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    let mut new = tempfile::Builder::new().prefix(".cfa-analyzer").make_in(folder, |path| File::create_new(path))?;
    let mut shared = None;
    if let Some((metadata, file)) = old {
        shared = (!can_stand_for(new.as_file(), &metadata)).then_some(file);
        new.as_file().set_permissions(metadata.permissions())?;
    }
    new.write_all(content)?;
    new.as_file().sync_all()?;
    match shared {
        Some(file) => overwrite(file, content, new),
        None => new.persist(path).map(drop).map_err(io::Error::from),
    }
}

/// Gives the new file the old one's owner. Even so, it cannot take the place of a file that has other names.
#[cfg(unix)]
fn can_stand_for(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_for(_: &File, _: &Metadata) -> bool {
    true
}

/// Writing in place is not atomic, so a whole copy stays beside the file until that is done.
fn overwrite(mut file: File, content: &[u8], copy: NamedTempFile) -> io::Result<()> {
    let copy = copy.keep()?.1;
    let written =
        file.write_all(content).and_then(|()| file.set_len(content.len() as u64)).and_then(|()| file.sync_all());
    written.map_err(|error| io::Error::other(format!("{error}. Its whole text is in {}", copy.display())))?;
    fs::remove_file(copy)
}
