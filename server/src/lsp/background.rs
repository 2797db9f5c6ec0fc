//! What the server does unasked: it fetches settings, publishes diagnostics, indexes, and notices changes on disk.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use tokio::time::{sleep, timeout};
use tower_lsp_server::ls_types::{ConfigurationItem, Registration, Uri};

use super::index::Reason;
use super::server::{OnEdit, Server};
use super::{index, publisher, workers};
use crate::project::{EXTENSIONS, FLAG_FILE_NAMES};
use crate::settings::SECTION;

/// How long questions wait for a client to tell its settings.
const SETTINGS_PATIENCE: Duration = Duration::from_secs(1);
/// Refreshing other documents can wait for a pause in typing.
const REFRESH_DELAY: Duration = Duration::from_millis(150);
const POLL_PERIOD: Duration = Duration::from_secs(1);
/// A client that watches still sees only its own folders.
const POLL_PERIOD_WHEN_WATCHED: Duration = Duration::from_secs(5);

pub fn start(server: &Arc<Server>) {
    fetch_settings(server);
    tokio::spawn(register(Arc::clone(server)));
    tokio::spawn(poll_disk(Arc::clone(server)));
    tokio::spawn(request_refreshes(Arc::clone(server)));
    tokio::spawn(prepare_for_edits(Arc::clone(server)));
    tokio::spawn(index::work_in_pauses(Arc::clone(server)));
    server.rounds.want(Reason::Change);
    tokio::spawn(publisher::publish(Arc::clone(server)));
}

async fn register(server: Arc<Server>) {
    let abilities = server.state().abilities;
    let globs = [format!("**/*.{{{},h}}", EXTENSIONS.join(",")), format!("**/{{{}}}", FLAG_FILE_NAMES.join(","))];
    let watchers = json!({ "watchers": globs.map(|glob| json!({ "globPattern": glob })) });
    let wanted = [
        (abilities.watches_files, "workspace/didChangeWatchedFiles", watchers),
        (abilities.registers_configuration, "workspace/didChangeConfiguration", json!({ "section": SECTION })),
    ];
    for (_, method, options) in wanted.into_iter().filter(|(supported, ..)| *supported) {
        let registration = Registration { id: method.into(), method: method.into(), register_options: Some(options) };
        if let Err(error) = server.client.register_capability(vec![registration]).await {
            tracing::warn!("the editor refused {method}: {error}");
        }
    }
}

/// Questions that arrive from now on wait for the answer.
pub fn fetch_settings(server: &Arc<Server>) {
    if !server.state().abilities.tells_configuration {
        return;
    }
    server.settings_awaited.send_modify(|count| *count += 1);
    let (fetch, server) = (tokio::spawn(apply_fetched_settings(Arc::clone(server))), Arc::clone(server));
    tokio::spawn(async move {
        _ = timeout(SETTINGS_PATIENCE, fetch).await;
        server.settings_awaited.send_modify(|count| *count -= 1);
    });
}

async fn apply_fetched_settings(server: Arc<Server>) {
    let folders: Vec<Uri> = server.state().folders.list.iter().map(|folder| folder.uri.clone()).collect();
    let scopes = std::iter::once(None).chain(folders.iter().cloned().map(Some));
    let items = scopes.map(|scope_uri| ConfigurationItem { scope_uri, section: Some(SECTION.to_owned()) });
    let Ok(sections) = server.client.configuration(items.collect()).await else { return };
    let mut sections = sections.into_iter();
    server.change(|state| {
        state.change_folders(|known| {
            known.section = sections.next().unwrap_or(Value::Null);
            for (uri, section) in folders.iter().zip(sections) {
                known.list.iter_mut().filter(|folder| folder.uri == *uri).for_each(|it| it.section = section.clone());
            }
        });
        true
    });
    server.rounds.want(Reason::Change);
}

async fn request_refreshes(server: Arc<Server>) {
    let abilities = server.state().abilities;
    loop {
        server.others_changed.notified().await;
        while timeout(REFRESH_DELAY, server.others_changed.notified()).await.is_ok() {}
        if abilities.pulls_diagnostics {
            _ = timeout(SETTINGS_PATIENCE, server.client.workspace_diagnostic_refresh()).await;
        }
        if abilities.refreshes_tokens && abilities.token_legend.is_some() {
            _ = timeout(SETTINGS_PATIENCE, server.client.semantic_tokens_refresh()).await;
        }
        if abilities.refreshes_lenses {
            _ = timeout(SETTINGS_PATIENCE, server.client.code_lens_refresh()).await;
        }
        if abilities.refreshes_inlay_hints {
            _ = timeout(SETTINGS_PATIENCE, server.client.inlay_hint_refresh()).await;
        }
    }
}

async fn prepare_for_edits(server: Arc<Server>) {
    loop {
        server.opened.notified().await;
        server.pause().await;
        let open: Vec<Uri> =
            server.state().documents.iter().filter(|it| it.is_cforall).map(|it| it.key().clone()).collect();
        for uri in open {
            _ = server
                .ask_quietly(&uri, OnEdit::Fail, |snapshot| snapshot.analysis.prepare_for_edits(snapshot.file))
                .await;
        }
    }
}

async fn poll_disk(server: Arc<Server>) {
    let period = if server.state().abilities.watches_files { POLL_PERIOD_WHEN_WATCHED } else { POLL_PERIOD };
    loop {
        sleep(period).await;
        let Ok(_busy) = server.free_worker().await else { return };
        let analysis = server.state().analysis();
        if let Ok(Some(stale)) = workers::run(analysis.canceller(), move || analysis.stale_paths()).await {
            server.change(|state| {
                let has_changed = state.refresh(&stale);
                if has_changed {
                    server.rounds.want(Reason::Change);
                }
                has_changed
            });
        }
    }
}
