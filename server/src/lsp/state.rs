//! Everything that changes: documents, settings and the analysis of them. No method here waits for the client.

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use cfa_ide::{Analysis, AnalysisHost, FileId, FileName};
use rustc_hash::FxHashSet;
use tower_lsp_server::ls_types::{ClientCapabilities, DidChangeTextDocumentParams, TextDocumentItem, Uri};

use super::capabilities::Abilities;
use super::compilations::Compiled;
use super::documents::{self, Document, Documents, file_path};
use super::folders::Folders;
use super::index::LinkWarnings;
use super::renewal::{Renewal, WEAR_OF_CLOSE, WEAR_OF_EDIT};
use super::snapshot::Snapshot;
use crate::compiler::{Compilation, TIME_LIMIT_SECONDS};
use crate::project::{Projects, Setup, is_cforall, real_path};

pub struct State {
    pub abilities: Abilities,
    pub documents: Documents,
    pub folders: Arc<Folders>,
    /// Counts the changes. An answer is current if this has not moved since its snapshot.
    pub revision: u64,
    link_warnings: Arc<LinkWarnings>,
    host: AnalysisHost,
    renewal: Renewal,
    projects: Projects,
    /// Notices not yet shown, and all that have been since the settings last changed.
    notices: Vec<String>,
    noticed: FxHashSet<String>,
}

impl State {
    pub fn new() -> State {
        State {
            abilities: Abilities::of(ClientCapabilities::default()),
            documents: Documents::default(),
            folders: Arc::default(),
            revision: 0,
            link_warnings: Arc::default(),
            host: AnalysisHost::default(),
            renewal: Renewal::default(),
            projects: Projects::default(),
            notices: Vec::new(),
            noticed: FxHashSet::default(),
        }
    }

    pub fn document(&self, uri: &Uri) -> Option<Document> {
        self.documents.get(uri).map(|document| document.clone())
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        self.close(&item.uri);
        let (path, overlay) = self.place(&item.uri);
        self.revision += 1;
        // A Cforall file that another server is in charge of comes as plain text.
        let is_only_text = self.abilities.synchronizes_all_files && item.language_id == "plaintext";
        let is_cforall =
            is_cforall(&path) && !is_only_text || ["cfa", "cforall"].iter().any(|it| item.language_id.starts_with(it));
        let document = Document {
            path,
            overlay,
            text: item.text.into(),
            version: item.version,
            is_cforall,
            changed_at: self.revision,
            compiled: None,
        };
        self.load(&document);
        self.documents.insert(item.uri, document);
    }

    /// An untitled document, or a second name for an open file, is analysed under a path of its own.
    fn place(&self, uri: &Uri) -> (PathBuf, PathBuf) {
        let Some(path) = file_path(uri) else {
            let folder = self.folders.list.first().map_or_else(|| real_path(Path::new(".")), |it| it.real.clone());
            let path = documents::unused_path(uri, &folder, &self.documents);
            return (path.clone(), path);
        };
        let mut real = match self.host.snapshot().name(self.host.file(&path)) {
            Ok(Some(FileName::Path(real))) => real,
            _ => path.clone(),
        };
        if documents::uri_of(&real, &self.documents).is_some() {
            real = documents::unused_path(uri, real.parent().unwrap_or(&real), &self.documents);
        }
        (path, real)
    }

    pub fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let Some(old) = self.document(&params.text_document.uri) else { return };
        let text = documents::apply(&old.text, params.content_changes, self.abilities.unit);
        self.revision += 1;
        self.host.set_overlay(&old.overlay, Arc::clone(&text));
        let document = Document { text, version: params.text_document.version, changed_at: self.revision, ..old };
        self.documents.insert(params.text_document.uri, document);
        self.add_wear(WEAR_OF_EDIT);
    }

    pub fn close(&mut self, uri: &Uri) {
        let Some((_, document)) = self.documents.remove(uri) else { return };
        self.revision += 1;
        self.host.drop_overlay(&document.overlay);
        self.add_wear(WEAR_OF_CLOSE);
    }

    fn add_wear(&mut self, wear: u32) {
        if self.renewal.add_wear(wear) {
            let served = self.open_documents().into_iter().filter(|it| it.is_cforall);
            let open = served.map(|it| (self.setup(&it.path).config, it)).collect();
            self.renewal.begin(open);
        } else if self.renewal.replace_if_ready(&mut self.host, &self.documents) {
            // It has missed what happened while it was being made.
            self.load_all();
            self.refresh_all();
        }
    }

    pub fn change_folders(&mut self, change: impl FnOnce(&mut Folders)) {
        let folders = Arc::make_mut(&mut self.folders);
        change(folders);
        let notices = folders.read_settings();
        // A fault that has been mended is told again if it comes back.
        self.noticed.retain(|notice| notices.contains(notice) || !notice.starts_with("The setting"));
        self.notice(notices);
        self.load_all();
    }

    /// Takes in changes to these paths and to the project's own files. Returns whether there were any.
    pub fn refresh(&mut self, changed: &[PathBuf]) -> bool {
        let reread = !changed.is_empty() && self.host.changed_on_disk(changed);
        self.revision += u64::from(reread);
        let reconfigured = self.projects.is_stale();
        if reconfigured {
            self.projects = Projects::default();
            self.load_all();
        }
        reread || reconfigured
    }

    /// Looks at every file that the analysis has read or looked for.
    pub fn refresh_all(&mut self) -> bool {
        let stale = self.host.snapshot().stale_paths().unwrap_or_default();
        self.refresh(&stale)
    }

    fn load_all(&mut self) {
        self.revision += 1;
        self.open_documents().iter().for_each(|document| self.load(document));
    }

    fn open_documents(&self) -> Vec<Document> {
        self.documents.iter().map(|document| document.clone()).collect()
    }

    fn load(&mut self, document: &Document) {
        let file = self.host.set_overlay(&document.overlay, Arc::clone(&document.text));
        if document.is_cforall {
            self.configure(file, &document.path);
        }
    }

    fn configure(&mut self, file: FileId, path: &Path) {
        let config = self.setup(path).config;
        self.revision += u64::from(self.host.set_config(file, config));
    }

    pub fn setup(&mut self, path: &Path) -> Setup {
        let setup = self.projects.setup(path, self.folders.settings(path), self.folders.base(path));
        let notices = self.projects.take_notices();
        self.notice(notices);
        setup
    }

    /// The files to choose a header's includer from.
    pub fn includers(&mut self, path: &Path) -> Vec<PathBuf> {
        self.projects.includers(path, self.folders.settings(path), self.folders.base(path))
    }

    /// How to compile an open file, if the settings ask for that. A `toolchain` is never run, since a workspace can
    /// name one.
    pub fn compilation(&mut self, document: &Document) -> Option<Compilation> {
        if !self.folders.compiles_on_save(&document.path) {
            return None;
        }
        let Some(program) = self.projects.compiler() else {
            self.notice(vec!["The setting `compileOnSave` has no effect: `cfa` is not on PATH.".into()]);
            return None;
        };
        let (setup, time_limit) = (self.setup(&document.path), Duration::from_secs(TIME_LIMIT_SECONDS));
        let source = std::path::absolute(&document.path).ok()?;
        Some(Compilation { program, source, flags: self.projects.compiler_flags(&setup), time_limit })
    }

    pub fn set_compiled(&mut self, uri: &Uri, compiled: Option<Arc<Compiled>>) {
        if let Some(mut document) = self.documents.get_mut(uri) {
            document.compiled = compiled;
            self.revision += 1;
        }
    }

    /// Makes ready for a question about a file that is not open as Cforall. Returns whether the disk had changed.
    pub fn read_if_closed(&mut self, uri: &Uri) -> bool {
        if let Some(document) = self.document(uri).filter(|document| !document.is_cforall) {
            self.configure(self.host.file(&document.overlay), &document.path);
        }
        let Some(path) = file_path(uri).filter(|_| !self.documents.contains_key(uri)) else { return false };
        let changed = self.refresh(std::slice::from_ref(&path));
        if documents::uri_of(&real_path(&path), &self.documents).is_none() {
            self.configure(self.host.file(&path), &path);
        }
        changed
    }

    /// `None` if the URI is neither open nor a file's.
    pub fn snapshot(&self, uri: &Uri) -> Option<Snapshot> {
        let document = self.document(uri);
        let (file, path) = match &document {
            Some(document) => (self.host.file(&document.overlay), document.path.clone()),
            None => file_path(uri).map(|path| (self.host.file(&path), path))?,
        };
        let version = document.map(|document| document.version);
        Some(Snapshot { version, ..self.snapshot_in(self.host.snapshot(), file, uri.clone(), path) })
    }

    /// A snapshot of a closed file, which may be in another database.
    pub fn snapshot_in(&self, analysis: Analysis, file: FileId, uri: Uri, path: PathBuf) -> Snapshot {
        Snapshot {
            analysis,
            file,
            uri,
            version: None,
            settings: Arc::clone(self.folders.settings(&path)),
            path,
            abilities: self.abilities,
            documents: Arc::clone(&self.documents),
            folders: Arc::clone(&self.folders),
            link_warnings: Arc::clone(&self.link_warnings),
            uris: Default::default(),
            indexes: Default::default(),
        }
    }

    /// Returns whether they differ. The revision stays, so that no question under way has to start again.
    pub fn set_link_warnings(&mut self, warnings: LinkWarnings) -> bool {
        std::mem::replace(&mut self.link_warnings, Arc::new(warnings)) != self.link_warnings
    }

    pub fn analysis(&self) -> Analysis {
        self.host.snapshot()
    }

    pub fn notice(&mut self, notices: Vec<String>) {
        self.notices.extend(notices.into_iter().filter(|notice| self.noticed.insert(notice.clone())));
    }

    pub fn take_notices(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notices)
    }
}
