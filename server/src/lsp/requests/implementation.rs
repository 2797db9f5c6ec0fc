//! `textDocument/implementation`: from a trait or its member to the types and functions that satisfy it.

use cfa_ide::{FilePath, Implementation, Implementations, Linked, Summary, TraitPart};
use rustc_hash::FxHashSet;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{GotoDefinitionResponse, Location, TextDocumentPositionParams};

use crate::lsp::index::{Extent, Reader, Workspace};
use crate::lsp::server::Server;
use crate::lsp::snapshot::Snapshot;

pub async fn go_to(server: &Server, at: TextDocumentPositionParams) -> Result<Option<GotoDefinitionResponse>> {
    let plan = move |snapshot: &Snapshot| {
        let Some(part) = snapshot.analysis.trait_at(snapshot.file, snapshot.offset(at.position))? else {
            return Ok(None);
        };
        Ok(snapshot.analysis.summary(snapshot.file)?.map(|home| ((home, part), Extent::Everything)))
    };
    let found = Workspace::consult(server, &at.text_document.uri, plan, |workspace, (home, part)| {
        let Implementations { types, witnesses } = search(workspace, &home, &part);
        let definitions = |witness: &Implementation| {
            let defined = link(workspace, witness).map(|it| it.definitions()).filter(|spots| !spots.is_empty());
            defined.unwrap_or_else(|| witness.declarations.last().copied().into_iter().collect())
        };
        let functions = witnesses.iter().filter(|it| !it.is_assumed).flat_map(definitions).collect();
        let in_order = [types, functions].into_iter().flat_map(|mut spots: Vec<_>| {
            spots.sort_by_key(|spot| (spot.path.get(), spot.range.start()));
            spots.dedup();
            spots
        });
        in_order.filter_map(|spot| workspace.location(spot)).collect::<Vec<Location>>()
    });
    Ok(found.await?.filter(|locations| !locations.is_empty()).map(GotoDefinitionResponse::Array))
}

/// Asks each file that sees both the trait and a name that a witness could have.
pub fn search(workspace: &Workspace, home: &Summary, part: &TraitPart) -> Implementations {
    let has_name = |summary: &&Summary| summary.entities().any(|entity| part.names.contains(&entity.name));
    let all = || workspace.summaries.iter().map(|it| &**it);
    let with_name: FxHashSet<FilePath> = all().filter(has_name).map(|summary| summary.path).collect();
    let may_tell = |summary: &&Summary| {
        let (declaring, reads) = (part.declaration.path, &summary.reads);
        let sees_name = || reads.iter().any(|read| *read != declaring && with_name.contains(read));
        summary.path != home.path && (summary.path == declaring || reads.contains(&declaring) && sees_name())
    };
    let (mut reader, mut found, mut seen) =
        (Reader::new(workspace.inputs.clone()), Implementations::default(), FxHashSet::default());
    for summary in all().filter(may_tell).chain([home]) {
        let (analysis, file, _) = reader.open(summary.path, &[]);
        let Implementations { types, witnesses } = analysis.implementations(file, part).unwrap_or_default();
        found.types.extend(types);
        found
            .witnesses
            .extend(witnesses.into_iter().filter(|it| seen.insert((it.key, it.declarations.first().copied()))));
    }
    found
}

/// A witness in every file that has it.
pub fn link<'w>(workspace: &'w Workspace, witness: &Implementation) -> Option<Linked<'w>> {
    workspace.link(workspace.summary(witness.declarations.first()?.path)?, witness.key)
}
