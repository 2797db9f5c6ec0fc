//! The background work. In each pause after a change, a round brings the index up to date, links the project, and posts
//! the diagnostics of every file.

use std::pin::pin;
use std::sync::Arc;

use cfa_ide::{FilePath, ObjectFile};
use futures::future::{Either, select};
use rustc_hash::FxHashMap;
use tokio::sync::watch;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::NumberOrString;

use super::schedule::{step, with_index};
use super::{Checked, Inputs, LinkWarnings, Workspace};
use crate::lsp::requests::diagnostics;
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::workers;

const TOKEN_PREFIX: &str = "cfa-analyzer/index/";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// Only the text of open documents has changed, so the disk need not be surveyed.
    Edit,
    /// Someone wants to know, and anything may have changed unseen.
    Question,
    /// Files or settings have changed. This also ends a cancellation.
    Change,
}

#[derive(Default)]
pub struct Rounds(watch::Sender<Wishes>);

#[derive(Clone, Copy, Default)]
struct Wishes {
    /// How many rounds have been asked for, and how many of those are done with.
    asked: u64,
    met: u64,
    surveys_disk: bool,
    is_cancelled: bool,
}

impl Rounds {
    pub fn want(&self, reason: Reason) {
        self.0.send_modify(|wishes| {
            wishes.asked += 1;
            wishes.surveys_disk |= reason != Reason::Edit;
            wishes.is_cancelled &= reason != Reason::Change;
        });
    }

    /// Stops the work that has this token of progress, until the next save or other change on disk.
    pub fn cancel(&self, token: &NumberOrString) {
        if matches!(token, NumberOrString::String(token) if token.starts_with(TOKEN_PREFIX)) {
            self.0.send_modify(|wishes| wishes.is_cancelled = true);
        }
    }

    /// Waits for the rounds that have been asked for so far.
    pub async fn finished(&self) {
        let asked = self.0.borrow().asked;
        _ = self.0.subscribe().wait_for(|wishes| wishes.met >= asked).await;
    }

    fn wishes(&self) -> Wishes {
        *self.0.borrow()
    }
}

pub async fn work_in_pauses(server: Arc<Server>) {
    for count in 0_u64.. {
        _ = server.rounds.0.subscribe().wait_for(|wishes| wishes.asked > wishes.met).await;
        let mut round = Round { server: &server, asked: 0 };
        let is_over = round.run(NumberOrString::String(format!("{TOKEN_PREFIX}{count}"))).await;
        // A round that failed would only fail again.
        if is_over.unwrap_or(true) {
            server.rounds.0.send_modify(|wishes| wishes.met = round.asked);
        }
    }
}

struct Round<'s> {
    server: &'s Server,
    /// The wishes that this round has taken in.
    asked: u64,
}

impl Round<'_> {
    /// Returns `false` if an edit has overtaken the round.
    async fn run(&mut self, token: NumberOrString) -> Result<bool> {
        self.server.pause().await;
        let total = self.survey().await?;
        if total > 0 && !self.is_cancelled() {
            self.work_through(total, token).await?;
        }
        self.post().await
    }

    fn is_cancelled(&self) -> bool {
        self.server.rounds.wishes().is_cancelled
    }

    /// Takes in the changes so far, and returns how many files are to be checked.
    async fn survey(&mut self) -> Result<usize> {
        let wishes = self.server.rounds.wishes();
        self.server.rounds.0.send_modify(|wishes| wishes.surveys_disk = false);
        self.asked = wishes.asked;
        let inputs = Inputs::of(&self.server.state());
        let survey = with_index(self.server, move |index| {
            if wishes.surveys_disk {
                index.survey(inputs)
            } else {
                index.take_in_edits(inputs)
            }
            index.pending().len()
        });
        survey.await
    }

    async fn work_through(&mut self, mut total: usize, token: NumberOrString) -> Result<()> {
        let (server, mut progress, mut shown) = (self.server, None, 0);
        let shows_progress = server.state().abilities.shows_progress;
        if shows_progress && server.client.create_work_done_progress(token.clone()).await.is_ok() {
            let started = server.client.progress(token, "Checking").with_percentage(0).with_message("");
            progress = Some(started.with_cancel_button().begin().await);
        }
        let outcome = loop {
            server.pause().await;
            let left = match self.advance().await {
                Ok(left @ 1..) if !self.is_cancelled() => left,
                other => break other.map(drop),
            };
            total = total.max(left);
            let percentage = (100 * (total - left) / total) as u32;
            if let Some(progress) = progress.as_ref().filter(|_| percentage > shown) {
                shown = percentage;
                progress.report_with_message(format!("{} of {total} files", total - left), percentage, None).await;
            }
        };
        if let Some(progress) = progress {
            progress.finish().await;
        }
        outcome
    }

    /// Checks one file, unless the editor does something first. Returns how many are left.
    async fn advance(&mut self) -> Result<usize> {
        if self.server.rounds.wishes().asked != self.asked {
            self.survey().await?;
        }
        let mut activity = self.server.activity.subscribe();
        if let Either::Left((left, _)) = select(pin!(step(self.server, None)), pin!(activity.changed())).await {
            return left;
        }
        Ok(self.server.index.lock().await.pending().len())
    }

    async fn post(&self) -> Result<bool> {
        let server = self.server;
        let revision = server.state().revision;
        let is_overtaken = || server.state().revision != revision || server.rounds.wishes().asked != self.asked;
        let (inputs, mut files, pending) = {
            let index = server.index.lock().await;
            (index.reader.inputs.clone(), FxHashMap::from_iter(index.checked()), index.pending().clone())
        };
        for (&path, (uri, _)) in inputs.open.iter().filter(|(_, (_, document))| document.is_cforall) {
            if is_overtaken() {
                return Ok(false);
            }
            let checked = server.ask_quietly(uri, OnEdit::Fail, |it| Checked::of(it, diagnostics::before_linking(it)?));
            files.insert(path, Arc::new(checked.await.unwrap_or_default()));
        }
        let (workspace, is_whole) = (Workspace::of_texts(inputs, server.state().abilities), pending.is_empty());
        let linked = workers::apart(move || {
            let objects = if is_whole { objects(&workspace.inputs, &files) } else { Vec::new() };
            (LinkWarnings::find(&workspace, &objects), workspace.inputs, files)
        });
        let (warnings, inputs, files) = linked.await?;
        if is_overtaken() {
            return Ok(false);
        }

        let is_shown = |path: FilePath| inputs.is_served(path) || inputs.project.is_checked(path);
        let mut all: FxHashMap<_, _> = server.board().files.keys().map(|&path| (path, Vec::new())).collect();
        all.extend(files.iter().filter(|(path, _)| is_shown(**path)).map(|(&path, it)| (path, it.diagnostics.clone())));
        warnings.all().for_each(|(path, warning)| all.entry(path).or_default().push(warning.clone()));
        let mut is_news = false;
        // A file that a cancelled round did not reach keeps what it had.
        for (path, diagnostics) in all.into_iter().filter(|(path, _)| !pending.contains_key(path.get())) {
            let version = inputs.open.get(&path).filter(|(_, it)| it.is_cforall).map(|(_, document)| document.version);
            if let Some(uri) = inputs.uri(path).filter(|uri| crate::uri::file_path(uri).is_some()) {
                is_news |= server.board().post(path, uri, version, diagnostics);
            }
        }
        if server.state().set_link_warnings(warnings) {
            server.others_changed.notify_one();
            is_news = true;
        }
        if is_news {
            server.changed.notify_one();
        }
        Ok(true)
    }
}

/// The object files of the workspace's folders. Outside them, too little is known of a file's program.
fn objects(inputs: &Inputs, files: &FxHashMap<FilePath, Arc<Checked>>) -> Vec<Arc<ObjectFile>> {
    let analysed = files.values().filter_map(|checked| checked.object.clone());

    let failed = inputs.project.listed.iter().filter(|path| path.is_source());
    let failed = failed.filter(|path| files.get(path).is_none_or(|checked| checked.object.is_none()));
    let unread = failed.map(|&path| Arc::new(ObjectFile::unread(path, inputs.text(path).unwrap_or_default())));
    analysed.chain(unread).filter(|object| inputs.project.is_in_folders(object.path())).collect()
}
