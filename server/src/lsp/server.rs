//! The state, and the two ways to use it: change it at once, or ask a question of it on a worker.

use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use cfa_ide::Cancelled;
use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::sleep;
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{MessageType, Range, ShowDocumentParams, Uri};

use super::compilations::Compilations;
use super::index::{Board, Index, Rounds};
use super::requests::code_lens::Lenses;
use super::snapshot::Snapshot;
use super::state::State;
use super::workers;
use crate::render::words;

/// Two questions that each wait for the other's panicking query could otherwise go on for ever.
const MAX_FRUITLESS_TRIES: u32 = 8;
/// How long the editor must have been silent.
const PAUSE: Duration = Duration::from_millis(300);

pub struct Server {
    pub client: Client,
    /// The background tasks start once, however often the client says `initialized`.
    pub started: Once,
    state: Mutex<State>,
    /// A question takes its snapshot only when a worker is free, so that a change never waits for a queue.
    free_workers: Arc<Semaphore>,
    /// How many requests for the settings are under way. Questions wait for them.
    pub settings_awaited: watch::Sender<usize>,
    /// Wakes the task that publishes diagnostics.
    pub changed: Notify,
    /// Wakes the task that asks the client to pull again.
    pub others_changed: Notify,
    /// Wakes the task that indexes the library.
    pub opened: Notify,
    pub index: Arc<tokio::sync::Mutex<Index>>,
    pub rounds: Rounds,
    board: Mutex<Board>,
    /// When the editor last changed or asked something. The background index gives way to it.
    pub activity: watch::Sender<Instant>,
    pub compilations: Compilations,
    pub lenses: Lenses,
}

/// What to do when the document is edited before the answer is ready.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnEdit {
    /// The question holds positions, which have lost their meaning.
    Fail,
    AskAgain,
}

impl Server {
    pub fn new(client: Client) -> Server {
        Server {
            client,
            started: Once::new(),
            state: Mutex::new(State::new()),
            free_workers: Arc::new(Semaphore::new(workers::count())),
            settings_awaited: watch::Sender::new(0),
            changed: Notify::new(),
            others_changed: Notify::new(),
            opened: Notify::new(),
            index: Arc::default(),
            rounds: Rounds::default(),
            board: Mutex::default(),
            activity: watch::Sender::new(Instant::now()),
            compilations: Compilations::new(),
            lenses: Lenses::default(),
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Applies a change, which says whether documents that the client did not just touch may be affected.
    pub fn change(&self, change: impl FnOnce(&mut State) -> bool) {
        let mut state = self.state();
        let before = state.revision;
        if change(&mut state) && !state.documents.is_empty() {
            self.others_changed.notify_one();
        }
        if state.revision != before {
            self.changed.notify_one();
            self.activity.send_replace(Instant::now());
        }
        for notice in state.take_notices() {
            let (client, notice) = (self.client.clone(), words::unlinked(&words::message(&notice)));
            tracing::warn!("{notice}");
            tokio::spawn(async move { client.show_message(MessageType::WARNING, notice).await });
        }
    }

    /// The answer is not awaited: some editors serve no request of ours until we have answered theirs.
    pub fn show_document(&self, uri: Uri, selection: Option<Range>) {
        let (client, show) =
            (self.client.clone(), ShowDocumentParams { uri, external: None, take_focus: Some(true), selection });
        tokio::spawn(async move { client.show_document(show).await });
    }

    pub async fn settings_known(&self) {
        _ = self.settings_awaited.subscribe().wait_for(|&count| count == 0).await;
    }

    /// Waits until the editor has been silent for a while, and has all its answers.
    pub async fn pause(&self) {
        self.settings_known().await;
        loop {
            let silence = self.activity.borrow().elapsed();
            match PAUSE.checked_sub(silence) {
                Some(rest) => sleep(rest).await,
                None if self.free_workers.available_permits() < workers::count() => sleep(PAUSE).await,
                None => return,
            }
        }
    }

    pub async fn free_worker(&self) -> Result<OwnedSemaphorePermit> {
        Arc::clone(&self.free_workers).acquire_owned().await.map_err(|_| Error::internal_error())
    }

    /// Answers a question about a document as it is when the answer is given. An unknown one gets the default.
    pub async fn ask<T: Default + Send + 'static>(
        &self,
        uri: &Uri,
        on_edit: OnEdit,
        question: impl Fn(&Snapshot) -> std::result::Result<T, Cancelled> + Send + Sync + 'static,
    ) -> Result<T> {
        self.activity.send_replace(Instant::now());
        self.ask_quietly(uri, on_edit, question).await
    }

    /// Asks a question of the server's own, which does not end a pause.
    pub async fn ask_quietly<T: Default + Send + 'static>(
        &self,
        uri: &Uri,
        on_edit: OnEdit,
        question: impl Fn(&Snapshot) -> std::result::Result<T, Cancelled> + Send + Sync + 'static,
    ) -> Result<T> {
        let changed_at = |state: &State| state.documents.get(uri).map(|document| document.changed_at);
        let asked_about = changed_at(&self.state());
        let question = Arc::new(question);
        let mut fruitless = 0;
        while fruitless < MAX_FRUITLESS_TRIES {
            self.settings_known().await;
            let worker = self.free_worker().await?;
            self.change(|state| state.read_if_closed(uri));
            let (snapshot, revision) = {
                let state = self.state();
                if on_edit == OnEdit::Fail && changed_at(&state) != asked_about {
                    return Err(Error::content_modified());
                }
                let Some(snapshot) = state.snapshot(uri) else { return Ok(T::default()) };
                (snapshot, state.revision)
            };
            let question = Arc::clone(&question);
            let answer = workers::run(snapshot.analysis.canceller(), move || {
                let _busy = worker;
                question(&snapshot)
            });
            match (answer.await?, self.state().revision == revision) {
                (Some(answer), true) => return Ok(answer),
                (None, true) => fruitless += 1,
                (_, false) => {}
            }
        }
        Err(Error::internal_error())
    }
}
