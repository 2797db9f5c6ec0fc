//! `cfa-analyzer/status`: how a document is being read, for a status bar.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{TextDocumentIdentifier, Uri};

use crate::lsp::server::{OnEdit, Server};
use crate::project::Toolchain;
use crate::render::gaps::Gaps;
use crate::settings::rules_name;
use crate::uri::file_path;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StatusParams {
    pub text_document: TextDocumentIdentifier,
}

pub async fn status(server: &Server, uri: &Uri) -> Result<Value> {
    let gaps = server.ask(uri, OnEdit::AskAgain, |it| Ok(Gaps::of(&it.analysis.diagnostics(it.file)?))).await?;
    let mut state = server.state();
    let Some(path) = state.document(uri).map(|document| document.path).or_else(|| file_path(uri)) else {
        return Ok(Value::Null);
    };
    let setup = state.setup(&path);
    let toolchain = setup.toolchain.map(|toolchain| match toolchain {
        Toolchain::Installed { prefix } => json!({ "kind": "installed", "path": prefix.to_string_lossy() }),
        Toolchain::Checkout { libcfa } => json!({ "kind": "checkout", "path": libcfa.to_string_lossy() }),
    });
    let mut status = json!({
        "toolchain": toolchain,
        "rules": rules_name(setup.config.rules),
        "flagFile": setup.flag_file.as_deref().map(|path| path.to_string_lossy()),
    });
    if !gaps.reasons.is_empty() {
        status["incomplete"] = gaps.reasons.into();
    }
    Ok(status)
}
