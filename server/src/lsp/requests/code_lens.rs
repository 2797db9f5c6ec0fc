//! `textDocument/codeLens`.

use std::sync::Arc;

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{CodeLens, Uri};

use crate::lsp::server::Server;

#[derive(Default)]
pub struct Lenses {}

pub async fn code_lenses(server: &Arc<Server>, _: Uri) -> Result<Option<Vec<CodeLens>>> {
    let Lenses {} = server.lenses;
    Ok(None)
}
