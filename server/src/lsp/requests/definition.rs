//! `textDocument/definition`, `declaration` and `typeDefinition`.

use std::path::Path;

use cfa_ide::{Analysis, Cancelled, Destination, FileId, FileName, FilePath, TextSize};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{GotoDefinitionResponse, Location, TextDocumentPositionParams};

use crate::lsp::index::{Extent, Workspace};
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::snapshot::Snapshot;
use crate::project::real_path;

type Answer<T> = std::result::Result<T, Cancelled>;
pub type Find = fn(&Analysis, FileId, TextSize) -> Answer<Vec<Destination>>;

pub async fn go_to(
    server: &Server,
    at: TextDocumentPositionParams,
    find: Find,
) -> Result<Option<GotoDefinitionResponse>> {
    let (uri, position) = (&at.text_document.uri, at.position);
    let near = server.ask(uri, OnEdit::Fail, move |snapshot| {
        let found = find(&snapshot.analysis, snapshot.file, snapshot.offset(position))?;
        let locations = || found.iter().filter_map(|it| snapshot.location(it.site)).collect();
        Ok(extent(snapshot, &found).is_none().then(locations))
    });
    let locations: Vec<Location> = match near.await? {
        Some(locations) => locations,
        None => in_other_files(server, &at, find).await?.unwrap_or_default(),
    };
    Ok((!locations.is_empty()).then_some(GotoDefinitionResponse::Array(locations)))
}

/// What the workspace declares, it may define. A library's functions are not looked for.
fn extent(snapshot: &Snapshot, found: &[Destination]) -> Option<Extent> {
    // The document may lie in a folder that the workspace links to.
    let folder = real_path(snapshot.path.parent()?);
    let is_own = |path: &Path| {
        snapshot.folders.contains(path) || snapshot.folders.contains(&snapshot.path) && path.starts_with(&folder)
    };
    let wanted = |it: &Destination| match snapshot.sources().name(it.site.file) {
        FileName::Path(path) if is_own(&path) => Some((it.undefined?.1, FilePath::new(&path))),
        _ => None,
    };
    let (names, headers): (Vec<_>, Vec<_>) = found.iter().filter_map(wanted).unzip();
    Some(Extent::Defining { names, header: *headers.first()? })
}

async fn in_other_files(server: &Server, at: &TextDocumentPositionParams, find: Find) -> Result<Option<Vec<Location>>> {
    let position = at.position;
    let plan = move |snapshot: &Snapshot| {
        let found = find(&snapshot.analysis, snapshot.file, snapshot.offset(position))?;
        let targets: Vec<_> = found.iter().map(|it| (it.undefined, snapshot.location(it.site))).collect();
        let home = snapshot.analysis.summary(snapshot.file)?;
        Ok(home.map(|home| ((home, targets), extent(snapshot, &found).unwrap_or(Extent::OwnFile))))
    };
    Workspace::consult(server, &at.text_document.uri, plan, |workspace, (home, targets)| {
        let mut locations = Vec::new();
        for (undefined, declaration) in targets {
            let linked = undefined.and_then(|(key, _)| workspace.link(&home, key));
            match linked.map(|it| it.definitions()).filter(|spots| !spots.is_empty()) {
                Some(spots) => locations.extend(spots.into_iter().filter_map(|spot| workspace.location(spot))),
                None => locations.extend(declaration),
            }
        }
        locations
    })
    .await
}
