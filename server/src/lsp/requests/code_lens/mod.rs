//! `textDocument/codeLens`: what each declaration that is new since HEAD does to the code around it.
//!
//! A request is answered in the editor's pauses, one file at a time, from two databases of its own. Whatever else the
//! editor does stops that work at once.

mod comparer;
mod heads;
mod list;

use std::collections::BTreeMap;
use std::pin::pin;
use std::sync::Arc;

use cfa_ide::{FilePath, Spot};
use futures::future::{Either, select};
use serde_json::json;
use tokio::sync::Mutex;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{CodeLens, Command, Range, Uri};

use self::comparer::{Comparer, Found, Use};
use self::heads::Heads;
pub use self::list::{LIST_USES, list_uses};
use crate::lsp::index::{Extent, Inputs, Workspace};
use crate::lsp::server::Server;
use crate::lsp::workers;

const SHOW_LOCATIONS: &str = "cfa-analyzer.showLocations";

#[derive(Default)]
pub struct Lenses {
    heads: Heads,
    /// Whoever holds this may use the one thread that lenses have.
    turn: Arc<Mutex<()>>,
}

pub async fn code_lenses(server: &Arc<Server>, uri: Uri) -> Result<Option<Vec<CodeLens>>> {
    let Some(document) = server.state().document(&uri).filter(|it| it.is_cforall) else { return Ok(None) };
    let mut activity = server.activity.subscribe();
    let is_edited = || server.state().document(&uri).is_none_or(|it| it.changed_at != document.changed_at);
    let edited = async { while !is_edited() && activity.changed().await.is_ok() {} };
    match select(pin!(edited), pin!(current_lenses(server, FilePath::new(&document.overlay)))).await {
        Either::Left(_) => Err(Error::content_modified()),
        Either::Right((lenses, _)) => lenses.map(Some),
    }
}

/// Starts again whenever another document is edited meanwhile.
async fn current_lenses(server: &Arc<Server>, path: FilePath) -> Result<Vec<CodeLens>> {
    loop {
        server.pause().await;
        let (inputs, revision) = {
            let state = server.state();
            (Inputs::of(&state), state.revision)
        };
        let (owner, turn) = (Arc::clone(server), Arc::clone(&server.lenses.turn).lock_owned().await);
        let comparer = workers::apart(move || {
            let _turn = turn;
            Comparer::new(inputs, path, &owner.lenses.heads)
        });
        let comparer = comparer.await?;
        heads::watch(server);
        let Some(comparer) = comparer.map(|it| Arc::new(std::sync::Mutex::new(it))) else { return Ok(Vec::new()) };
        let Found { mut uses, may_reach_others } = in_pause(server, &comparer, path).await?;
        let workspace =
            Workspace::gather(server, if may_reach_others { Extent::Everything } else { Extent::OwnFile }).await?;
        let includers = workspace.summaries.iter().filter(|it| it.path != path && it.reads.contains(&path));
        for includer in Vec::from_iter(includers.map(|it| it.path)) {
            if server.state().revision == revision {
                uses.extend(in_pause(server, &comparer, includer).await?.uses);
            }
        }
        let turn = Arc::clone(&server.lenses.turn).lock_owned().await;
        let lenses = workers::apart(move || {
            // Freeing two databases takes too long for the thread that reads the editor's messages.
            let _done = (comparer, turn);
            lenses(&workspace, path, uses)
        });
        let lenses = lenses.await?;
        if server.state().revision == revision {
            return Ok(lenses);
        }
    }
}

/// Compares one file. What was finished before an interruption is still in the databases.
async fn in_pause(server: &Server, comparer: &Arc<std::sync::Mutex<Comparer>>, file: FilePath) -> Result<Found> {
    loop {
        server.pause().await;
        let mut activity = server.activity.subscribe();
        let turn = Arc::clone(&server.lenses.turn).lock_owned();
        let work = async { comparer::compare(Arc::clone(comparer), file, turn.await).await };
        if let Either::Left((found, _)) = select(pin!(work), pin!(activity.changed())).await {
            return found;
        }
    }
}

/// One lens for each effect of each edit.
fn lenses(workspace: &Workspace, path: FilePath, mut uses: Vec<Use>) -> Vec<CodeLens> {
    uses.sort_by_key(|it| (it.spot.path != path, it.spot.path.get(), it.spot.range.start(), it.spot.range.end()));
    let mut groups: BTreeMap<_, Vec<&Use>> = BTreeMap::new();
    uses.iter().for_each(|it| groups.entry((it.edit.start(), &it.effect)).or_default().push(it));
    let lens = |mut uses: Vec<&Use>| {
        // A use in a header is found again in each file that includes it.
        uses.dedup_by_key(|it| it.spot);
        let title = uses[0].effect.title(uses.len(), uses.iter().all(|it| it.is_call));
        let Range { start, end } = workspace.range(Spot { path, range: uses[0].edit });
        let locations = Vec::from_iter(uses.iter().filter_map(|it| workspace.location(it.spot)));
        let uri = workspace.inputs.open.get(&path).map(|(uri, _)| uri);
        let command = if workspace.abilities.shows_locations { SHOW_LOCATIONS } else { LIST_USES };
        let command = Command::new(title, command.to_owned(), Some(vec![json!(uri), json!(start), json!(locations)]));
        let range = Range::new(start, if start.line == end.line { end } else { start });
        CodeLens { range, command: Some(command), data: None }
    };
    groups.into_values().map(lens).collect()
}
