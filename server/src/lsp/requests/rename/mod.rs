//! `textDocument/prepareRename` and `rename`.
//!
//! A rename finds every token with the old spelling (`search`), asks each file that reads one what it means
//! (`verdicts`), tries the new name out (`trial`), and puts what stays in doubt before the user (`edit`).

mod edit;
mod search;
mod trial;
mod verdicts;

use cfa_ide::{Reach, Renamed, Summary, check_new_name};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::*;

use self::search::{Search, Unit};
use self::trial::Trial;
use self::verdicts::Verdicts;
use crate::lsp::index::{Extent, Workspace};
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::workers;
use crate::render::words;

const REQUEST_FAILED: i64 = -32803;

fn refusal(reason: String) -> Error {
    let message = words::message(&format!("Cannot rename: {reason}."));
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
}

pub async fn prepare(server: &Server, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
    let found = server.ask(&at.text_document.uri, OnEdit::Fail, move |snapshot| {
        let renamed = snapshot.analysis.renamed(snapshot.file, snapshot.offset(at.position))?;
        Ok(renamed.map(|it| it.map(|renamed| PrepareRenameResponse::Range(snapshot.range(renamed.range)))))
    });
    found.await?.transpose().map_err(refusal)
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let (at, new_name) = (params.text_document_position, params.new_name);
    check_new_name(&new_name).map_err(refusal)?;
    let plan = move |snapshot: &Snapshot| {
        let renamed = snapshot.analysis.renamed(snapshot.file, snapshot.offset(at.position))?;
        let Some((renamed, home)) = renamed.zip(snapshot.analysis.summary(snapshot.file)?) else { return Ok(None) };
        let entity = renamed.as_ref().ok().and_then(|renamed| home.entity(renamed.key));
        let extent =
            if entity.is_some_and(|it| it.reach != Reach::File) { Extent::Everything } else { Extent::OwnFile };
        Ok(Some(((home, renamed), extent)))
    };
    let search = |workspace: &Workspace, (home, renamed): (Summary, std::result::Result<Renamed, String>)| {
        Search::new(workspace, &home, renamed.map_err(refusal)?)
    };
    let found = Workspace::consult(server, &at.text_document.uri, plan, search).await?;
    let (search, units) = found.unwrap_or_else(|| Err(refusal("no name stands here".to_owned())))?;
    let (revision, abilities) = {
        let state = server.state();
        (state.revision, state.abilities)
    };
    let verdicts = for_each_unit(units.clone(), Verdicts::new(search), Verdicts::consult).await?;
    let trial = workers::apart(move || verdicts.finish().map(|plan| Trial::new(plan, new_name))).await??;
    let trial = for_each_unit(units, trial, Trial::compare).await?;
    let (edit, warning) = workers::apart(move || edit::write(&trial.plan, &trial.new_name, abilities)).await??;
    if server.state().revision != revision {
        return Err(Error::content_modified());
    }
    if let Some(warning) = warning {
        server.client.show_message(MessageType::WARNING, warning).await;
    }
    Ok(Some(edit))
}

/// Takes one unit at a time, so that a cancelled request stops soon.
async fn for_each_unit<T: Send + 'static>(
    units: Vec<Unit>,
    mut state: T,
    step: fn(&mut T, &Unit) -> Result<()>,
) -> Result<T> {
    for unit in units {
        state = workers::apart(move || step(&mut state, &unit).map(|()| state)).await??;
    }
    Ok(state)
}
