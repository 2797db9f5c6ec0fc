//! `textDocument/documentSymbol` and `workspace/symbol`.

use cfa_ide::{Cancelled, OutlineSymbol, Spot, Summary};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::lsp::index::{Extent, Workspace};
use crate::lsp::server::Server;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::workers;

const MAX_MATCHES: usize = 200;

pub fn document_symbols(snapshot: &Snapshot) -> std::result::Result<Option<DocumentSymbolResponse>, Cancelled> {
    let outline = snapshot.analysis.outline(snapshot.file)?;
    if !snapshot.abilities.nested_symbols {
        let flat = outline.iter().map(|symbol| {
            let location = Location::new(snapshot.uri.clone(), snapshot.range(symbol.range));
            information(symbol, &outline, snapshot.abilities.document_symbol_kinds.of(symbol.kind), location)
        });
        return Ok(Some(DocumentSymbolResponse::Flat(flat.collect())));
    }
    // Each symbol comes after its parent, so going backwards finishes the children first.
    let (mut children, mut roots) = (vec![Vec::new(); outline.len()], Vec::new());
    for (at, symbol) in outline.iter().enumerate().rev() {
        let own: Vec<DocumentSymbol> = std::mem::take(&mut children[at]).into_iter().rev().collect();
        #[expect(deprecated, reason = "the field cannot be left out")]
        let finished = DocumentSymbol {
            name: symbol.name.to_owned(),
            detail: symbol.signature(),
            kind: snapshot.abilities.document_symbol_kinds.of(symbol.kind),
            tags: None,
            deprecated: None,
            range: snapshot.range(symbol.range),
            selection_range: snapshot.range(symbol.focus),
            children: (!own.is_empty()).then_some(own),
        };
        symbol.parent.map_or(&mut roots, |parent| &mut children[parent as usize]).push(finished);
    }
    roots.reverse();
    Ok(Some(DocumentSymbolResponse::Nested(roots)))
}

pub async fn workspace_symbols(server: &Server, query: String) -> Result<Option<WorkspaceSymbolResponse>> {
    let workspace = Workspace::gather(server, Extent::Everything).await?;
    workers::apart(move || {
        let all = workspace.summaries.iter().flat_map(|summary| summary.symbols.iter().map(move |it| (summary, it)));
        let mut found: Vec<_> =
            all.filter_map(|(summary, it)| Some((distance(it.name, &query)?, summary, it))).collect();
        found.sort_by_key(|&(distance, _, symbol)| (distance, symbol.name.len(), symbol.name));
        let describe = |summary: &Summary, symbol: &OutlineSymbol| {
            let location = workspace.location(Spot { path: summary.path, range: symbol.focus })?;
            Some(information(
                symbol,
                &summary.symbols,
                workspace.abilities.workspace_symbol_kinds.of(symbol.kind),
                location,
            ))
        };
        let best = found.into_iter().take(MAX_MATCHES).filter_map(|(_, summary, symbol)| describe(summary, symbol));
        Some(WorkspaceSymbolResponse::Flat(best.collect()))
    })
    .await
}

/// `None` unless the name holds the query's letters in order.
fn distance(name: &str, query: &str) -> Option<usize> {
    let mut letters = name.chars();
    let holds = query.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)));
    holds.then(|| [name.starts_with(query), name.contains(query)].iter().filter(|&&is_near| !is_near).count())
}

/// The only room for what tells overloads apart is the container's name.
fn information(
    symbol: &OutlineSymbol,
    all: &[OutlineSymbol],
    kind: SymbolKind,
    location: Location,
) -> SymbolInformation {
    let parent = symbol.parent.map(|parent| all[parent as usize].name.to_owned());
    let container_name = parent.or_else(|| symbol.signature());
    #[expect(deprecated, reason = "the field cannot be left out")]
    SymbolInformation { name: symbol.name.to_owned(), kind, tags: None, deprecated: None, location, container_name }
}
