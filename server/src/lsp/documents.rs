//! The documents that the editor has open.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::ColumnUnit;
use dashmap::DashMap;
use ropey::Rope;
use tower_lsp_server::ls_types::{Position, TextDocumentContentChangeEvent, Uri};

use super::compilations::Compiled;

pub use crate::uri::file_path;

/// Shared with the workers, which only read it. Hold no guard across a change to the analysis: that waits for them.
pub type Documents = Arc<DashMap<Uri, Document>>;

#[derive(Clone)]
pub struct Document {
    /// Where the editor has it, which decides its settings and flags.
    pub path: PathBuf,
    /// The real path under which it is analysed. No two documents share one.
    pub overlay: PathBuf,
    pub text: Arc<str>,
    pub version: i32,
    /// Any other document only stands in for the disk when a Cforall file includes it, and gets no diagnostics.
    pub is_cforall: bool,
    /// The state's revision when the text last changed.
    pub changed_at: u64,
    /// What the real compiler said at the last save.
    pub compiled: Option<Arc<Compiled>>,
}

/// Each change counts its positions in the text that the one before it left. A rope makes each cheap.
pub fn apply(text: &str, changes: Vec<TextDocumentContentChangeEvent>, unit: ColumnUnit) -> Arc<str> {
    let mut rope = Rope::from_str(text);
    for change in changes {
        let Some(range) = change.range else {
            rope = Rope::from_str(&change.text);
            continue;
        };
        let [start, end] = [range.start, range.end].map(|position| character_at(&rope, position, unit));
        rope.remove(start.min(end)..start.max(end));
        rope.insert(start.min(end), &change.text);
    }
    String::from(rope).into()
}

/// The index of the character at a position, which is clamped to its line and the text.
fn character_at(rope: &Rope, position: Position, unit: ColumnUnit) -> usize {
    let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
    let column = position.character as usize;
    let column = match unit {
        ColumnUnit::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
        ColumnUnit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        ColumnUnit::Utf32 => column,
    };
    let line_break = line.chars_at(line.len_chars()).reversed().take_while(|it| matches!(it, '\r' | '\n')).count();
    rope.line_to_char(position.line as usize) + column.min(line.len_chars() - line_break)
}

/// A path in `folder`, named after the document, that neither the disk nor another document has.
pub fn unused_path(uri: &Uri, folder: &Path, documents: &Documents) -> PathBuf {
    let last = uri.path().as_str().rsplit('/').next().unwrap_or_default();
    let name: String = last.chars().filter(|&c| c.is_alphanumeric() || "-_.".contains(c)).take(100).collect();
    let name = if name.trim_matches('.').is_empty() { "untitled" } else { &name };
    let (mut path, mut copy) = (folder.join(name), 1);
    while path.symlink_metadata().is_ok() || uri_of(&path, documents).is_some() {
        copy += 1;
        path = folder.join(format!("{name} ({copy})"));
    }
    path
}

/// The document that is analysed under a real path.
pub fn uri_of(overlay: &Path, documents: &Documents) -> Option<Uri> {
    documents.iter().find(|document| document.overlay == overlay).map(|document| document.key().clone())
}
