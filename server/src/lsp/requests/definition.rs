//! `textDocument/definition`.

use cfa_analysis::Cancelled;
use tower_lsp_server::ls_types::{GotoDefinitionResponse, Position};

use crate::lsp::snapshot::Snapshot;

pub fn definition(snapshot: &Snapshot, position: Position) -> Result<Option<GotoDefinitionResponse>, Cancelled> {
    let sites = snapshot.analysis.definitions(snapshot.file, snapshot.offset(position))?;
    let locations: Vec<_> = sites.into_iter().filter_map(|it| snapshot.location(it.site)).collect();
    Ok((!locations.is_empty()).then_some(GotoDefinitionResponse::Array(locations)))
}
