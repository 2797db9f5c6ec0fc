//! The full account: as data for `cfa-analyzer/explain`, and as a text file that any editor can open.

use std::time::Duration;

use annotate_snippets::Renderer;
use cfa_ide::Cancelled;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{self, Error};
use tower_lsp_server::ls_types::*;

use super::code_lens::LIST_USES;
use crate::cache;
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::snapshot::Snapshot;
use crate::render::account;
use crate::render::json::JsonWriter;
use crate::uri::file_uri;

pub const OPEN_ACCOUNT: &str = "cfa-analyzer.openAccount";

const FOLDER: &str = "accounts";
const KEPT_FOR: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ExplainParams {
    pub text_document: TextDocumentIdentifier,
    pub range: Range,
}

pub fn accounts(snapshot: &Snapshot, range: Range) -> Result<Vec<Value>, Cancelled> {
    let accounts = snapshot.analysis.explain(snapshot.file, snapshot.text_range(range))?;
    let writer = JsonWriter { file: snapshot.file, locate: &|site| json!(snapshot.location(site)) };
    Ok(accounts.iter().map(|account| writer.account(account)).collect())
}

fn account_text(snapshot: &Snapshot, range: Range) -> Result<String, Cancelled> {
    let accounts = snapshot.analysis.explain(snapshot.file, snapshot.text_range(range))?;
    Ok(account::text(snapshot.file, &accounts, &snapshot.sources(), &Renderer::plain()))
}

/// Answers with the file's URI, for clients that open it themselves.
pub async fn open_account(server: &Server, command: ExecuteCommandParams) -> jsonrpc::Result<Option<Value>> {
    if command.command != OPEN_ACCOUNT {
        return Err(Error::invalid_params(format!("the commands are {OPEN_ACCOUNT} and {LIST_USES}")));
    }
    let argument = command.arguments.into_iter().next().unwrap_or_default();
    let ExplainParams { text_document, range } =
        serde_json::from_value(argument).map_err(|error| Error::invalid_params(error.to_string()))?;
    let text = server.ask(&text_document.uri, OnEdit::Fail, move |it| account_text(it, range)).await?;
    if text.is_empty() {
        server.client.show_message(MessageType::INFO, "There is no call, operator or overloaded name here.").await;
        return Ok(None);
    }
    cache::prune(FOLDER, KEPT_FOR);
    let path = cache::write(&format!("{FOLDER}/resolution-{}.txt", cache::digest(&text)), &text);
    let Some((uri, path)) = path.and_then(|path| Some((file_uri(&path)?, path))) else {
        server.client.log_message(MessageType::INFO, text).await;
        server.client.show_message(MessageType::INFO, "The cache folder cannot be written: see the log.").await;
        return Ok(None);
    };
    if server.state().abilities.shows_documents {
        server.show_document(uri.clone(), None);
    } else {
        server.client.show_message(MessageType::INFO, format!("The account is in {}", path.display())).await;
    }
    Ok(Some(json!({ "uri": uri })))
}
