//! Reading a file as people save it, without being held up by what is not a file.

use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::Path;
use std::time::SystemTime;

/// The most bytes that a file may have.
pub(crate) const MAX_FILE_SIZE: usize = 32 << 20;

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

/// What tells, without reading a file, that it has changed.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    /// `None` where there is nothing at the path.
    pub fn of(path: &Path) -> Option<Stamp> {
        path.metadata().ok().as_ref().map(Stamp::from_metadata)
    }

    pub(crate) fn from_metadata(metadata: &Metadata) -> Stamp {
        Stamp { length: metadata.len(), modified: metadata.modified().ok() }
    }
}

/// The decoded text of a regular file of at most 32 MiB.
pub fn read_text(path: &Path) -> Result<String, Unreadable> {
    read_known(path, &path.metadata()?)
}

pub(crate) fn read_known(path: &Path, metadata: &Metadata) -> Result<String, Unreadable> {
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
    Ok(decode(bytes))
}

/// By the byte-order mark, which is dropped; else UTF-8; else Windows-1252, which includes Latin-1's letters.
fn decode(bytes: Vec<u8>) -> String {
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(&bytes) {
        return encoding.decode_with_bom_removal(&bytes).0.into_owned();
    }
    String::from_utf8(bytes)
        .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned())
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "// “café”\n";
        let utf16 = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        assert_eq!(decode(text.into()), text);
        assert_eq!(decode(format!("\u{feff}{text}").into()), text);
        assert_eq!(decode(utf16().flat_map(u16::to_le_bytes).collect()), text);
        assert_eq!(decode(utf16().flat_map(u16::to_be_bytes).collect()), text);
        assert_eq!(decode(b"// \x93caf\xe9\x94\n".into()), text);
    }
}
