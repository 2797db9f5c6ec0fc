//! Who calls one overload, and which overloads it calls. Operators, constructors and witnesses count as calls.

use cfa_ide::{Cancelled, Entity, EntityKey, Linked, OutlineSymbol, Spot, Summary, Usage};
use serde_json::Value;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::references::extent_of;
use crate::lsp::index::{Extent, Workspace};
use crate::lsp::server::Server;
use crate::lsp::snapshot::Snapshot;

type Plan<T> = std::result::Result<Option<((Summary, T), Extent)>, Cancelled>;

pub async fn prepare(server: &Server, at: TextDocumentPositionParams) -> Result<Option<Vec<CallHierarchyItem>>> {
    let plan = move |snapshot: &Snapshot| {
        let keys = snapshot.analysis.keys_at(snapshot.file, snapshot.offset(at.position))?;
        let Some(home) = snapshot.analysis.summary(snapshot.file)? else { return Ok(None) };
        let functions = keys.iter().filter_map(|&key| home.entity(key)).filter(|it| it.kind.is_callable());
        let (keys, names): (Vec<_>, _) = functions.map(|entity| (entity.key, entity.name)).unzip();
        let extent = Extent::Defining { names, header: home.path };
        Ok((!keys.is_empty()).then_some(((home, keys), extent)))
    };
    let items = Workspace::consult(server, &at.text_document.uri, plan, |workspace, (home, keys)| {
        keys.iter().filter_map(|&key| function_item(workspace, &workspace.link(&home, key)?)).collect::<Vec<_>>()
    });
    Ok(items.await?.filter(|items| !items.is_empty()))
}

/// An item means what stands at its name. If the text has moved, it is found by its name and the type in its `data`.
fn plan_for(
    item: &CallHierarchyItem,
    extent: fn(&Summary, &[EntityKey]) -> Extent,
) -> impl Fn(&Snapshot) -> Plan<EntityKey> + Clone + use<> {
    let item = item.clone();
    move |snapshot| {
        let written = snapshot.analysis.keys_at(snapshot.file, snapshot.offset(item.selection_range.start))?;
        let found = snapshot.analysis.summary(snapshot.file)?.and_then(|home| {
            let is_alike = |it: &&Entity| it.name == item.name && (item.data.is_none() || data(it.key) == item.data);
            let key = written.iter().filter_map(|&key| home.entity(key)).chain(home.entities()).find(is_alike)?.key;
            Some((home, key))
        });
        Ok(found.map(|(home, key)| {
            let extent = extent(&home, &[key]);
            ((home, key), extent)
        }))
    }
}

pub async fn incoming(server: &Server, item: CallHierarchyItem) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
    Workspace::consult(server, &item.uri, plan_for(&item, extent_of), |workspace, (home, key)| {
        let mut files: Vec<_> = workspace.link(&home, key).iter().flat_map(Linked::files).collect();
        files.sort_by_key(|(summary, _)| summary.path.get());
        let mut calls = Vec::new();
        for (summary, entity) in files {
            let uses = entity.uses.iter().filter(|it| it.usage != Usage::Declaration);
            let owned: Vec<_> = uses.filter_map(|it| Some((summary.symbols.owner_of(it.range)?, it.range))).collect();
            for group in owned.chunk_by(|(a, _), (b, _)| a.key == b.key) {
                let from_ranges =
                    group.iter().map(|&(_, range)| workspace.range(Spot { path: summary.path, range })).collect();
                calls.extend(
                    symbol_item(workspace, summary, group[0].0)
                        .map(|from| CallHierarchyIncomingCall { from, from_ranges }),
                );
            }
        }
        calls
    })
    .await
}

pub async fn outgoing(server: &Server, item: CallHierarchyItem) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
    Workspace::consult(server, &item.uri, plan_for(&item, |_, _| Extent::Everything), |workspace, (home, key)| {
        let mut calls = Vec::new();
        for entity in home.entities().filter(|entity| entity.kind.is_callable()) {
            let uses = entity.uses.iter().filter(|it| it.usage != Usage::Declaration).map(|it| it.range);
            let within = uses.filter(|&range| home.symbols.declaration_around(key, range).is_some());
            let from_ranges: Vec<Range> =
                within.map(|range| workspace.range(Spot { path: home.path, range })).collect();
            if !from_ranges.is_empty() {
                let to = workspace.link(&home, entity.key).and_then(|linked| function_item(workspace, &linked));
                calls.extend(to.map(|to| CallHierarchyOutgoingCall { to, from_ranges }));
            }
        }
        calls.sort_by_cached_key(|call| (call.from_ranges[0].start, call.to.detail.clone()));
        calls
    })
    .await
}

fn data(key: EntityKey) -> Option<Value> {
    key.overload().map(Value::String)
}

/// At its definition, or else a declaration. What the compiler supplies has neither.
fn function_item(workspace: &Workspace, linked: &Linked) -> Option<CallHierarchyItem> {
    let declaration = || linked.references().into_iter().find(|it| it.usage == Usage::Declaration).map(|it| it.spot);
    let (spot, entity) = (linked.definitions().first().copied().or_else(declaration)?, linked.entity());
    let mut homes = linked.files().filter(|(summary, _)| summary.path == spot.path);
    let whole = homes.find_map(|(summary, _)| Some(summary.symbols.declaration_around(entity.key, spot.range)?.range));
    Some(CallHierarchyItem {
        name: entity.name.to_owned(),
        kind: workspace.abilities.document_symbol_kinds.of(entity.kind),
        tags: None,
        detail: entity.signature(),
        uri: workspace.uri(spot.path)?,
        range: workspace.range(Spot { range: whole.unwrap_or(spot.range), ..spot }),
        selection_range: workspace.range(spot),
        data: data(entity.key),
    })
}

fn symbol_item(workspace: &Workspace, summary: &Summary, symbol: &OutlineSymbol) -> Option<CallHierarchyItem> {
    let range = |range| workspace.range(Spot { path: summary.path, range });
    Some(CallHierarchyItem {
        name: symbol.name.to_owned(),
        kind: workspace.abilities.document_symbol_kinds.of(symbol.kind),
        tags: None,
        detail: symbol.signature(),
        uri: workspace.uri(summary.path)?,
        range: range(symbol.range),
        selection_range: range(symbol.focus),
        data: data(symbol.key),
    })
}
