//! The only sender of diagnostics, so that they arrive in order.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use cfa_ide::FilePath;
use rustc_hash::FxHashMap;
use tokio::time::timeout;
use tower_lsp_server::ls_types::{Diagnostic, Uri};

use super::requests::diagnostics;
use super::server::{OnEdit, Server};

/// The documents that were not edited wait for a pause in typing, so that a keystroke costs the same with many open.
const DELAY_OF_OTHERS: Duration = Duration::from_millis(100);

struct Publisher {
    server: Arc<Server>,
    /// What the editor was last told of each open document, with the revision of the text.
    open: FxHashMap<Uri, (u64, Vec<Diagnostic>)>,
    /// The closed files that the editor shows diagnostics for, each with the id of its entry on the board.
    closed: FxHashMap<FilePath, (Uri, u64)>,
}

pub async fn publish(server: Arc<Server>) {
    let mut publisher =
        Publisher { server: Arc::clone(&server), open: FxHashMap::default(), closed: FxHashMap::default() };
    loop {
        server.changed.notified().await;
        loop {
            publisher.withdraw().await;
            publisher.publish_open(true).await;
            if timeout(DELAY_OF_OTHERS, server.changed.notified()).await.is_err() {
                break;
            }
        }
        publisher.publish_open(false).await;
        publisher.publish_closed().await;
    }
}

impl Publisher {
    /// Clears the files that have been closed or opened. This comes first, since one file may have two URIs.
    async fn withdraw(&mut self) {
        let documents = Arc::clone(&self.server.state().documents);
        let closed = self.open.extract_if(|uri, _| !documents.get(uri).is_some_and(|it| it.is_cforall));
        let mut withdrawn: Vec<Uri> = closed.map(|(uri, _)| uri).collect();
        if !self.closed.is_empty() {
            let new = documents.iter().filter(|it| it.is_cforall && !self.open.contains_key(it.key()));
            withdrawn.extend(new.filter_map(|it| self.closed.remove(&FilePath::new(&it.overlay))).map(|(uri, _)| uri));
        }
        for uri in withdrawn {
            self.server.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
    }

    /// The document edited last goes first.
    async fn publish_open(&mut self, only_edited: bool) {
        let server = &self.server;
        let (documents, revision, abilities) = {
            let state = server.state();
            (Arc::clone(&state.documents), state.revision, state.abilities)
        };
        let is_edited = |uri: &Uri, changed_at| self.open.get(uri).is_none_or(|told| told.0 != changed_at);
        let served = documents.iter().filter(|it| it.is_cforall && !abilities.pulls_diagnostics);
        let due = served.filter(|it| !only_edited || is_edited(it.key(), it.changed_at));
        let mut due: Vec<_> = due.map(|it| (it.changed_at, it.key().clone(), it.version)).collect();
        due.sort_by_key(|&(changed_at, ..)| Reverse(changed_at));
        for (changed_at, uri, version) in due {
            // After a failure, none is better than those of an older text.
            let found = server.ask_quietly(&uri, OnEdit::Fail, diagnostics::diagnostics).await.unwrap_or_default();
            if server.state().revision != revision {
                return server.changed.notify_one();
            }
            let entry = (changed_at, found);
            if self.open.get(&uri) != Some(&entry) {
                let version = abilities.diagnostic_versions.then_some(version);
                server.client.publish_diagnostics(uri.clone(), entry.1.clone(), version).await;
                self.open.insert(uri, entry);
            }
        }
    }

    async fn publish_closed(&mut self) {
        let documents = Arc::clone(&self.server.state().documents);
        let open: Vec<_> = documents.iter().filter(|it| it.is_cforall).map(|it| FilePath::new(&it.overlay)).collect();
        let mut news = Vec::new();
        {
            let board = self.server.board();
            for (path, posted) in board.files.iter().filter(|(path, it)| it.version.is_none() && !open.contains(path)) {
                if board.is_pulled || posted.diagnostics.is_empty() {
                    news.extend(self.closed.remove(path).map(|(uri, _)| (uri, Vec::new())));
                } else if self
                    .closed
                    .insert(*path, (posted.uri.clone(), posted.id))
                    .is_none_or(|told| told.1 != posted.id)
                {
                    news.push((posted.uri.clone(), posted.diagnostics.clone()));
                }
            }
        }
        for (uri, diagnostics) in news {
            self.server.client.publish_diagnostics(uri, diagnostics, None).await;
        }
    }
}
