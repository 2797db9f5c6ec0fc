//! Runs the real compiler when a file is saved, if the user has asked for that.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use dashmap::DashMap;
use tokio::sync::{Semaphore, oneshot};
use tower_lsp_server::ls_types::Uri;

use super::documents::file_path;
use super::server::Server;
use crate::compiler::{Compilation, Message, is_header};

/// How many compilers run at once, as after "Save All".
const SLOTS: u32 = 2;

/// The compiler's messages, and the file that they are about.
pub struct Compiled {
    pub source: PathBuf,
    pub text: Arc<str>,
    pub messages: Vec<Message>,
}

pub struct Compilations {
    /// The flag that cancels each document's latest compilation.
    latest: DashMap<Uri, Arc<AtomicBool>>,
    free_slots: Arc<Semaphore>,
}

impl Compilations {
    pub fn new() -> Compilations {
        Compilations { latest: DashMap::new(), free_slots: Arc::new(Semaphore::new(SLOTS as usize)) }
    }

    pub fn cancel(&self, uri: &Uri) {
        if let Some((_, is_cancelled)) = self.latest.remove(uri) {
            is_cancelled.store(true, Ordering::Relaxed);
        }
    }

    /// Cancels them all, and waits until no compiler is left.
    pub async fn end(&self) {
        self.latest.iter().for_each(|is_cancelled| is_cancelled.store(true, Ordering::Relaxed));
        _ = self.free_slots.acquire_many(SLOTS).await;
    }
}

/// Saving a header compiles again the open files that show messages and have not been edited since.
pub async fn on_save(server: &Arc<Server>, uri: Uri) {
    server.settings_known().await;
    let Some(path) = file_path(&uri) else { return };
    if !is_header(&path) {
        return start(server, uri);
    }
    let documents = Arc::clone(&server.state().documents);
    let affected = documents.iter().filter(|document| {
        document.compiled.as_ref().is_some_and(|it| !it.messages.is_empty() && it.text == document.text)
    });
    Vec::from_iter(affected.map(|document| document.key().clone())).into_iter().for_each(|uri| start(server, uri));
}

fn start(server: &Arc<Server>, uri: Uri) {
    server.compilations.cancel(&uri);
    server.change(|state| {
        if let Some(document) = state.document(&uri).filter(|document| document.is_cforall)
            && let Some(compilation) = state.compilation(&document)
        {
            let is_cancelled = Arc::<AtomicBool>::default();
            server.compilations.latest.insert(uri.clone(), Arc::clone(&is_cancelled));
            tokio::spawn(compile(Arc::clone(server), uri, document.text, compilation, is_cancelled));
        }
        false
    });
}

async fn compile(server: Arc<Server>, uri: Uri, text: Arc<str>, compilation: Compilation, cancel: Arc<AtomicBool>) {
    let Ok(slot) = Arc::clone(&server.compilations.free_slots).acquire_owned().await else { return };
    if cancel.load(Ordering::Relaxed) {
        return;
    }
    let (source, is_cancelled, (sender, receiver)) =
        (compilation.source.clone(), Arc::clone(&cancel), oneshot::channel());
    // The runtime's few blocking threads are kept for questions.
    _ = thread::Builder::new().spawn(move || {
        _ = sender.send(compilation.run(&is_cancelled));
        drop(slot);
    });
    let outcome = receiver.await.unwrap_or_else(|_| Err("its thread ended early".into()));
    if cancel.load(Ordering::Relaxed) {
        return;
    }
    server.change(|state| {
        let outcome = outcome.inspect_err(|reason| state.notice(vec![format!("The file was not compiled: {reason}.")]));
        state.set_compiled(&uri, outcome.ok().map(|messages| Arc::new(Compiled { source, text, messages })));
        true
    });
}
