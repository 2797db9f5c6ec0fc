//! What a question about many files has to work with.

use std::cell::RefCell;
use std::sync::Arc;

use cfa_ide::{Cancelled, EntityKey, FilePath, LineIndex, Linked, Spot, Summary};
use rustc_hash::FxHashMap;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{Location, Range, Uri};

use super::schedule::catch_up;
use super::{Extent, Inputs};
use crate::lsp::capabilities::Abilities;
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::{convert, workers};

pub struct Workspace {
    /// Sorted by path.
    pub summaries: Vec<Arc<Summary>>,
    pub inputs: Inputs,
    pub abilities: Abilities,
    lines: RefCell<FxHashMap<FilePath, Arc<LineIndex>>>,
}

impl Workspace {
    /// A workspace with no summaries, which can still turn spots into locations.
    pub fn of_texts(inputs: Inputs, abilities: Abilities) -> Workspace {
        Workspace { summaries: Vec::new(), inputs, abilities, lines: RefCell::default() }
    }

    /// The open documents are summarised from their own database, where most of the work is done already.
    pub async fn gather(server: &Server, extent: Extent) -> Result<Workspace> {
        server.settings_known().await;
        let (mut inputs, abilities) = {
            let state = server.state();
            (Inputs::of(&state), state.abilities)
        };
        let mut summaries = Vec::new();
        if !matches!(extent, Extent::OwnFile) {
            for (uri, _) in inputs.open.values().filter(|(_, document)| document.is_cforall) {
                summaries
                    .extend(server.ask(uri, OnEdit::AskAgain, |it| it.analysis.summary(it.file)).await?.map(Arc::new));
            }
            let reads = summaries.iter().flat_map(|summary| summary.reads.iter().copied()).collect();
            let (closed, project) = catch_up(server, inputs.clone(), reads, extent).await?;
            inputs.project = project;
            summaries.extend(closed.into_iter().filter(|summary| !inputs.is_served(summary.path)));
            summaries.sort_by_key(|summary| summary.path.get());
        }
        Ok(Workspace { summaries, ..Workspace::of_texts(inputs, abilities) })
    }

    /// `plan` looks at the document, and says what more is needed. `answer` then has all of it as of one moment.
    pub async fn consult<P: Send + 'static, T: Send + 'static>(
        server: &Server,
        uri: &Uri,
        plan: impl Fn(&Snapshot) -> std::result::Result<Option<(P, Extent)>, Cancelled> + Clone + Send + Sync + 'static,
        answer: impl FnOnce(&Workspace, P) -> T + Clone + Send + 'static,
    ) -> Result<Option<T>> {
        let changed_at = || server.state().document(uri).map(|document| document.changed_at);
        let asked_about = changed_at();
        while changed_at() == asked_about {
            let Some((planned, extent)) = server.ask(uri, OnEdit::Fail, plan.clone()).await? else { return Ok(None) };
            let revision = server.state().revision;
            let (workspace, answer) = (Workspace::gather(server, extent).await?, answer.clone());
            let answer = workers::apart(move || answer(&workspace, planned)).await?;
            if server.state().revision == revision {
                return Ok(Some(answer));
            }
        }
        Err(Error::content_modified())
    }

    pub fn link<'s>(&'s self, home: &'s Summary, key: EntityKey) -> Option<Linked<'s>> {
        Linked::new(home, key, &self.summaries)
    }

    pub fn summary(&self, path: FilePath) -> Option<&Summary> {
        Some(&self.summaries[self.summaries.binary_search_by_key(&path.get(), |it| it.path.get()).ok()?])
    }

    pub fn lines(&self, path: FilePath) -> Arc<LineIndex> {
        let read = || Arc::new(LineIndex::new(self.inputs.text(path).unwrap_or_default()));
        Arc::clone(self.lines.borrow_mut().entry(path).or_insert_with(read))
    }

    pub fn uri(&self, path: FilePath) -> Option<Uri> {
        self.inputs.uri(path)
    }

    pub fn range(&self, spot: Spot) -> Range {
        convert::range(&self.lines(spot.path), spot.range, self.abilities.unit)
    }

    pub fn location(&self, spot: Spot) -> Option<Location> {
        Some(Location::new(self.uri(spot.path)?, self.range(spot)))
    }
}
