//! The diagnostics of the whole workspace, ready to be pulled or pushed.

use cfa_ide::FilePath;
use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::{Diagnostic, Uri};

/// It holds each file that has had diagnostics or been open, since the editor may still show something for those.
#[derive(Default)]
pub struct Board {
    pub files: FxHashMap<FilePath, Posted>,
    /// No capability says that a client pulls the workspace's diagnostics, so they are pushed until it first does.
    pub is_pulled: bool,
    last_id: u64,
}

pub struct Posted {
    pub uri: Uri,
    /// `None` for a file that is not open.
    pub version: Option<i32>,
    pub diagnostics: Vec<Diagnostic>,
    /// It changes whenever the editor must hear of the file again.
    pub id: u64,
}

impl Board {
    /// Returns whether that is news.
    pub fn post(&mut self, path: FilePath, uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) -> bool {
        let is_known = match self.files.get(&path) {
            Some(old) => old.version == version && old.diagnostics == diagnostics,
            None => version.is_none() && diagnostics.is_empty(),
        };
        if !is_known {
            self.replace(path, uri, version, diagnostics);
        }
        !is_known
    }

    /// What was found in a document's unsaved text goes when it closes.
    pub fn close(&mut self, path: FilePath, uri: Uri) {
        self.replace(path, uri, None, Vec::new());
    }

    /// A file keeps its first URI, so that no diagnostics are left behind under another spelling.
    fn replace(&mut self, path: FilePath, uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        self.last_id += 1;
        let uri = self.files.remove(&path).map_or(uri, |old| old.uri);
        self.files.insert(path, Posted { uri, version, diagnostics, id: self.last_id });
    }
}
