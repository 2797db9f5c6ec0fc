//! `cfa-analyzer/status`: how a document is being read, for a status bar.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::{TextDocumentIdentifier, Uri};

use crate::lsp::documents::file_path;
use crate::lsp::state::State;
use crate::project::Toolchain;
use crate::settings::rules_name;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StatusParams {
    pub text_document: TextDocumentIdentifier,
}

pub fn status(state: &mut State, uri: &Uri) -> Value {
    let Some(path) = state.document(uri).map(|document| document.path).or_else(|| file_path(uri)) else {
        return Value::Null;
    };
    let setup = state.setup(&path);
    let toolchain = setup.toolchain.map(|toolchain| match toolchain {
        Toolchain::Installed { prefix } => json!({ "kind": "installed", "path": prefix.to_string_lossy() }),
        Toolchain::Checkout { libcfa } => json!({ "kind": "checkout", "path": libcfa.to_string_lossy() }),
    });
    json!({
        "toolchain": toolchain,
        "rules": rules_name(setup.config.rules),
        "flagFile": setup.flag_file.as_deref().map(|path| path.to_string_lossy()),
    })
}
