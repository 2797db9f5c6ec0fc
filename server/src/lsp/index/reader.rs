//! Analyses files in a database of its own, so that the open documents' stays small and is never kept waiting.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{Analysis, AnalysisHost, Config, FileId, FilePath};
use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::Uri;

use super::ProjectFiles;
use crate::lsp::documents::Document;
use crate::lsp::folders::Folders;
use crate::lsp::state::State;
use crate::project::{Projects, Setup};
use crate::settings::Settings;
use crate::uri::file_uri;

/// A database keeps what it learns. Starting again costs one reading of the common headers.
pub const FILES_PER_DATABASE: usize = 12;

/// The editor's side of things at one moment.
#[derive(Clone, Default)]
pub struct Inputs {
    pub folders: Arc<Folders>,
    /// Only a survey of the index lists its files.
    pub project: Arc<ProjectFiles>,
    pub open: FxHashMap<FilePath, (Uri, Document)>,
}

impl Inputs {
    pub fn of(state: &State) -> Inputs {
        let open = state.documents.iter().map(|it| (FilePath::new(&it.overlay), (it.key().clone(), it.clone())));
        let project = Arc::new(ProjectFiles::unwalked(&state.folders));
        Inputs { folders: Arc::clone(&state.folders), project, open: open.collect() }
    }

    pub fn text(&self, path: FilePath) -> Option<Arc<str>> {
        let open = self.open.get(&path).map(|(_, document)| Arc::clone(&document.text));
        open.or_else(|| cfa_ide::read_text(path.get()).ok().map(Arc::from))
    }

    /// Whether the file is open as Cforall, and so is analysed in the documents' database.
    pub fn is_served(&self, path: FilePath) -> bool {
        self.open.get(&path).is_some_and(|(_, document)| document.is_cforall)
    }

    pub fn settings(&self, path: FilePath) -> &Arc<Settings> {
        self.folders.settings(&self.spelling(path))
    }

    pub fn uri(&self, path: FilePath) -> Option<Uri> {
        self.open.get(&path).map(|(uri, _)| uri.clone()).or_else(|| file_uri(self.spelling(path)))
    }

    /// As the editor spells it.
    pub fn spelling(&self, path: FilePath) -> PathBuf {
        self.open.get(&path).map_or_else(|| self.project.respell(path.get()), |(_, document)| document.path.clone())
    }
}

#[derive(Default)]
pub struct Reader {
    pub inputs: Inputs,

    projects: Projects,
    host: Option<AnalysisHost>,
    files_read: usize,
}

impl Reader {
    pub fn new(inputs: Inputs) -> Reader {
        Reader { inputs, ..Reader::default() }
    }

    pub fn update(&mut self, inputs: Inputs) {
        (self.inputs, self.host) = (inputs, None);
    }

    /// Forgets the flags, toolchains and includers if what they were read from has changed.
    pub fn refresh_setups(&mut self) {
        if self.projects.is_stale() {
            self.projects = Projects::default();
        }
    }

    pub fn free_memory(&mut self) {
        self.host = None;
    }

    /// What is wrong with a file's flags is told when it is opened.
    pub fn setup(&mut self, path: FilePath) -> Setup {
        let (path, folders) = (self.inputs.spelling(path), &self.inputs.folders);
        self.projects.setup(&path, folders.settings(&path), folders.base(&path))
    }

    /// Reads the files of `in_line` as part of the one at `path`. Drop the snapshot before the next call.
    pub fn open(&mut self, path: FilePath, in_line: &[FilePath]) -> (Analysis, FileId, Arc<Config>) {
        self.open_with(path, in_line, [])
    }

    /// The `texts` take the place of both the editor's and the disk's. They may be forgotten by the next call, or not.
    pub fn open_with(
        &mut self,
        path: FilePath,
        in_line: &[FilePath],
        texts: impl IntoIterator<Item = (FilePath, Arc<str>)>,
    ) -> (Analysis, FileId, Arc<Config>) {
        self.files_read += 1;
        if self.files_read.is_multiple_of(FILES_PER_DATABASE) {
            self.host = None;
        }
        let mut config = self.setup(path).config;
        if !in_line.is_empty() {
            Arc::make_mut(&mut config).in_line = in_line.iter().map(|it| it.get().to_owned()).collect();
        }
        let host = self.host();
        for (path, text) in texts {
            host.set_overlay(path.get(), text);
        }
        let file = host.file(path.get());
        host.set_config(file, Arc::clone(&config));
        (host.snapshot(), file, config)
    }

    /// Each path that the current database has looked for, with the real path of what was there.
    pub fn lookups(&self) -> Vec<(PathBuf, Option<PathBuf>)> {
        self.host.as_ref().map(AnalysisHost::lookups).unwrap_or_default()
    }

    /// As the analysis read it.
    pub fn text(&mut self, path: &Path) -> Option<Arc<str>> {
        let host = self.host();
        host.snapshot().text(host.file(path)).ok()?.ok()
    }

    fn host(&mut self) -> &mut AnalysisHost {
        self.host.get_or_insert_with(|| {
            let mut host = AnalysisHost::default();
            for (path, (_, document)) in &self.inputs.open {
                host.set_overlay(path.get(), Arc::clone(&document.text));
            }
            host
        })
    }
}
