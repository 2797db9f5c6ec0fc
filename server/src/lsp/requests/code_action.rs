//! `textDocument/codeAction`: quick fixes, and "Explain resolution".

use cfa_ide::Cancelled;
use serde_json::json;
use tower_lsp_server::jsonrpc;
use tower_lsp_server::ls_types::*;

use super::explain::OPEN_ACCOUNT;
use super::{missing_header, undefined_function};
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::snapshot::Snapshot;
use crate::render::words::{MAX_SENTENCE, clip};

pub async fn code_actions(server: &Server, params: CodeActionParams) -> jsonrpc::Result<CodeActionResponse> {
    let (uri, mut actions) = (params.text_document.uri.clone(), Vec::new());
    if server.state().abilities.code_action_literals && is_wanted(&params, CodeActionKind::QUICKFIX) {
        actions.extend(undefined_function::fixes(server, &uri, params.range).await?.into_iter().map(Into::into));
    }
    actions.extend(server.ask(&uri, OnEdit::Fail, move |it| within_file(it, &params)).await?);
    Ok(actions)
}

fn is_wanted(params: &CodeActionParams, kind: CodeActionKind) -> bool {
    params.context.only.as_ref().is_none_or(|only| only.contains(&kind) || only.contains(&CodeActionKind::EMPTY))
}

fn within_file(snapshot: &Snapshot, params: &CodeActionParams) -> Result<CodeActionResponse, Cancelled> {
    let range = snapshot.text_range(params.range);
    let literals = snapshot.abilities.code_action_literals;
    let mut actions = Vec::new();
    if literals && is_wanted(params, CodeActionKind::QUICKFIX) {
        for fix in snapshot.analysis.fixes(snapshot.file, range)? {
            let Some(diagnostic) = snapshot.settings.grade(fix.diagnostic) else { continue };
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: clip(&fix.title, MAX_SENTENCE),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![snapshot.diagnostic(&diagnostic)]),
                edit: Some(snapshot.workspace_edit(&fix.edits)),
                ..CodeAction::default()
            }));
        }
        actions.extend(missing_header::actions(snapshot, range)?.into_iter().map(Into::into));
    }
    // A selection may be the whole file, which is too much to explain only to see whether there is anything.
    if is_wanted(params, CodeActionKind::EMPTY)
        && !(range.is_empty() && snapshot.analysis.explain(snapshot.file, range)?.is_empty())
    {
        let arguments = vec![json!({ "textDocument": { "uri": snapshot.uri }, "range": params.range })];
        let command = Command::new("Explain resolution".to_owned(), OPEN_ACCOUNT.to_owned(), Some(arguments));
        actions.push(match literals {
            true => CodeAction { title: command.title.clone(), command: Some(command), ..CodeAction::default() }.into(),
            false => command.into(),
        });
    }
    Ok(actions)
}
