//! Code actions for a header that was not found.

use cfa_ide::{Cancelled, TextRange};
use tower_lsp_server::ls_types::CodeAction;

use crate::lsp::snapshot::Snapshot;

pub fn actions(_: &Snapshot, _: TextRange) -> Result<Vec<CodeAction>, Cancelled> {
    Ok(Vec::new())
}
