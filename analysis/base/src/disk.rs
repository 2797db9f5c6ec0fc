//! Reads and decodes source files, without blocking on pipes or devices.

use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

/// The most bytes that a file may have.
pub const MAX_FILE_SIZE: usize = 32 << 20;

/// The most headers that are listed in one folder.
const MAX_HEADERS: usize = 500;

/// Why a path has no text. It reads as the end of a sentence: "cannot read x.hfa: it is a folder".
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Unreadable {
    Missing,
    Folder,
    /// A device, a pipe or a socket.
    Special,
    TooLarge,
    Failed(io::ErrorKind),
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unreadable::Missing => f.write_str("there is no such file"),
            Unreadable::Folder => f.write_str("it is a folder"),
            Unreadable::Special => f.write_str("it is a device or a pipe, not a file"),
            Unreadable::TooLarge => write!(f, "it is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20),
            Unreadable::Failed(kind) => kind.fmt(f),
        }
    }
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Unreadable {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Unreadable::Missing,
            kind => Unreadable::Failed(kind),
        }
    }
}

/// Files that are read in place of the disk's, such as those of a commit. They never change.
pub trait FileSystem: Send + Sync {
    /// Like [`real_path`], with this file system's links.
    fn real_path(&self, path: &Path) -> PathBuf;
    fn read(&self, path: &Path) -> Result<Arc<str>, Unreadable>;
    /// The files under a folder, or `None` if those on disk are to be listed.
    fn files_under(&self, _folder: &Path) -> Option<Vec<PathBuf>> {
        None
    }
}

/// A file's length and modification time, which reveal a change without a read.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    /// The stamp of a path, or `None` if nothing is there.
    pub fn of(path: &Path) -> Option<Stamp> {
        path.metadata().ok().as_ref().map(Stamp::from_metadata)
    }

    /// All folders have one stamp, since a folder's time changes with every file that is made in it.
    pub fn from_metadata(metadata: &Metadata) -> Stamp {
        if metadata.is_dir() {
            return Stamp { length: 0, modified: None };
        }
        Stamp { length: metadata.len(), modified: metadata.modified().ok() }
    }
}

/// Makes a path absolute and resolves symbolic links and `..`. The path need not exist. A loop of links is kept.
pub fn real_path(path: &Path) -> PathBuf {
    soft_canonicalize::soft_canonicalize(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned())
}

/// The names of the Cforall headers in a folder, shortest first.
pub fn headers_in(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(".hfa")).collect();
    names.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    names.truncate(MAX_HEADERS);
    names
}

/// The decoded text of a regular file of at most 32 MiB.
pub fn read_text(path: &Path) -> Result<String, Unreadable> {
    read_known(path, &path.metadata()?)
}

pub fn read_known(path: &Path, metadata: &Metadata) -> Result<String, Unreadable> {
    if metadata.is_dir() {
        return Err(Unreadable::Folder);
    }
    // Merely opening a pipe can wait for ever.
    if !metadata.is_file() {
        return Err(Unreadable::Special);
    }
    if metadata.len() > MAX_FILE_SIZE as u64 {
        return Err(Unreadable::TooLarge);
    }
    // Stopping at the stated length also keeps out the endless files of /proc, which claim to be empty.
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(metadata.len()).read_to_end(&mut bytes)?;
    Ok(decode(&bytes))
}

/// A byte-order mark overrides UTF-8. A byte that is not UTF-8 becomes U+FFFD, and the text around it is kept.
pub fn decode(bytes: &[u8]) -> String {
    encoding_rs::UTF_8.decode(bytes).0.into_owned()
}
