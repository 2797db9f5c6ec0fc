//! `cfa-analyzer/status`: how a document is being read, for a status bar.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{TextDocumentIdentifier, Uri};

use crate::lsp::server::{OnEdit, Server};
use crate::lsp::snapshot::Snapshot;
use crate::project::{Toolchain, is_header};
use crate::render::gaps::Gaps;
use crate::settings::rules_name;
use crate::uri::file_path;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StatusParams {
    pub text_document: TextDocumentIdentifier,
}

pub async fn status(server: &Server, uri: &Uri) -> Result<Value> {
    let read = |it: &Snapshot| Ok((Gaps::of(&it.analysis.diagnostics(it.file)?), it.analysis.is_included(it.file)?));
    let (gaps, is_included) = server.ask(uri, OnEdit::AskAgain, read).await?;
    let mut state = server.state();
    let Some(path) = state.document(uri).map(|document| document.path).or_else(|| file_path(uri)) else {
        return Ok(Value::Null);
    };
    let setup = state.setup(&path);
    let toolchain = setup.toolchain.map(|toolchain| match toolchain {
        Toolchain::Installed { prefix, .. } => json!({ "kind": "installed", "path": prefix.to_string_lossy() }),
        Toolchain::Checkout { libcfa, .. } => json!({ "kind": "checkout", "path": libcfa.to_string_lossy() }),
    });
    let mut status = json!({
        "toolchain": toolchain,
        "rules": rules_name(setup.config.rules),
        "flagFile": setup.flag_file.as_deref().map(|path| path.to_string_lossy()),
    });
    if is_header(&path) {
        let includers = state.includers(&path);
        let spell = |path: &PathBuf| state.folders.respell(path).to_string_lossy().into_owned();
        // An unsaved edit to the includer may have taken its `#include` away.
        status["includer"] = setup.config.includer.as_ref().filter(|_| is_included).map(spell).into();
        status["includers"] = includers.iter().map(spell).collect();
    }
    if !gaps.reasons.is_empty() {
        status["incomplete"] = gaps.reasons.into();
    }
    Ok(status)
}
