//! `textDocument/formatting` and `textDocument/rangeFormatting`.

use cfa_ide::Cancelled;
use tower_lsp_server::ls_types::{FormattingOptions, Range, TextEdit};

use crate::lsp::snapshot::Snapshot;

pub fn edits(_: &Snapshot, _: &FormattingOptions, _: Option<Range>) -> Result<Option<Vec<TextEdit>>, Cancelled> {
    Ok(None)
}
