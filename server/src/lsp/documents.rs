//! The documents that the editor has open.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{ColumnUnit, LineIndex};
use dashmap::DashMap;
use tower_lsp_server::ls_types::{TextDocumentContentChangeEvent, Uri};

use super::compilations::Compiled;
use super::convert;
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

pub fn apply(text: Arc<str>, changes: Vec<TextDocumentContentChangeEvent>, unit: ColumnUnit) -> Arc<str> {
    changes.into_iter().fold(text, |text, change| match change.range {
        None => change.text.into(),
        Some(range) => {
            let range = convert::text_range(&LineIndex::new(Arc::clone(&text)), range, unit);
            [&text[..range.start().into()], &change.text, &text[range.end().into()..]].concat().into()
        }
    })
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
