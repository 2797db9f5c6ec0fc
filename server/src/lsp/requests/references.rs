//! `textDocument/references` and `documentHighlight`.

use cfa_ide::{Cancelled, EntityKey, Summary, Usage};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{DocumentHighlight, DocumentHighlightKind, Location, Position, ReferenceParams};

use crate::lsp::index::{Extent, Workspace};
use crate::lsp::server::Server;
use crate::lsp::snapshot::Snapshot;

pub async fn references(server: &Server, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let (at, with_declarations) = (params.text_document_position, params.context.include_declaration);
    let plan = move |snapshot: &Snapshot| {
        let keys = snapshot.analysis.keys_at(snapshot.file, snapshot.offset(at.position))?;
        let Some(home) = snapshot.analysis.summary(snapshot.file)?.filter(|_| !keys.is_empty()) else {
            return Ok(None);
        };
        let extent = extent_of(&home, &keys);
        Ok(Some(((home, keys), extent)))
    };
    Workspace::consult(server, &at.text_document.uri, plan, move |workspace, (home, keys)| {
        let mut all: Vec<_> =
            keys.iter().filter_map(|&key| workspace.link(&home, key)).flat_map(|it| it.references()).collect();
        all.retain(|it| with_declarations || it.usage != Usage::Declaration);
        all.sort_by_key(|it| (it.spot.path.get(), it.spot.range.start()));
        all.dedup_by_key(|it| it.spot);
        all.into_iter().filter_map(|it| workspace.location(it.spot)).collect()
    })
    .await
}

/// What a source file keeps to itself need not wait for the index.
pub fn extent_of(home: &Summary, keys: &[EntityKey]) -> Extent {
    let is_header = home.path.get().extension().is_some_and(|ending| ending != "cfa");
    let is_shared = |key: &EntityKey| home.entity(*key).is_some_and(|entity| entity.is_shared(is_header));
    if keys.iter().any(is_shared) { Extent::Everything } else { Extent::OwnFile }
}

pub fn highlights(
    snapshot: &Snapshot,
    position: Position,
) -> std::result::Result<Option<Vec<DocumentHighlight>>, Cancelled> {
    let found = snapshot.analysis.highlights(snapshot.file, snapshot.offset(position))?;
    let highlight = |&(range, usage): &(_, Usage)| {
        let kind = match usage {
            Usage::Declaration => DocumentHighlightKind::TEXT,
            Usage::Write => DocumentHighlightKind::WRITE,
            _ => DocumentHighlightKind::READ,
        };
        DocumentHighlight { range: snapshot.range(range), kind: Some(kind) }
    };
    Ok((!found.is_empty()).then(|| found.iter().map(highlight).collect()))
}
