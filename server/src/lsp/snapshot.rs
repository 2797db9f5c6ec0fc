//! What a request has to work with: one document at one moment.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use cfa_ide::{Analysis, FileId, FileName, LineIndex};
use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::Uri;

use super::capabilities::Abilities;
use super::documents::{self, Documents};
use super::folders::Folders;
use super::index::LinkWarnings;
use crate::cache;
use crate::render::sources::Sources;
use crate::settings::Settings;
use crate::uri::file_uri;

pub struct Snapshot {
    pub analysis: Analysis,
    pub file: FileId,
    pub uri: Uri,
    pub path: PathBuf,
    /// `None` for a file that is not open.
    pub version: Option<i32>,
    pub settings: Arc<Settings>,
    pub abilities: Abilities,
    pub documents: Documents,
    pub folders: Arc<Folders>,
    pub link_warnings: Arc<LinkWarnings>,
    pub uris: RefCell<FxHashMap<FileId, Option<Uri>>>,
    pub indexes: RefCell<FxHashMap<FileId, Arc<LineIndex>>>,
}

impl Snapshot {
    pub fn sources(&self) -> Sources<'_> {
        Sources { analysis: &self.analysis, base: self.folders.base(&self.path) }
    }

    pub fn index(&self, file: FileId) -> Arc<LineIndex> {
        Arc::clone(self.indexes.borrow_mut().entry(file).or_insert_with(|| self.sources().index(file)))
    }

    /// The name by which the editor can open a file. `None` for a built-in file if the cache cannot be written.
    pub fn uri_of(&self, file: FileId) -> Option<Uri> {
        if file == self.file {
            return Some(self.uri.clone());
        }
        let find = || match self.sources().name(file) {
            FileName::Path(path) => {
                documents::uri_of(&path, &self.documents).or_else(|| file_uri(self.folders.respell(&path)))
            }
            FileName::BuiltIn(name) => {
                let index = self.index(file);
                let name = name.trim_matches(['<', '>']);
                file_uri(cache::write(&format!("built-in/{}/{name}", cache::digest(index.text())), index.text())?)
            }
        };
        self.uris.borrow_mut().entry(file).or_insert_with(find).clone()
    }
}
