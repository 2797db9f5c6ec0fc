//! `textDocument/codeAction`: quick fixes, and "Explain resolution".

use cfa_ide::Cancelled;
use serde_json::json;
use tower_lsp_server::ls_types::*;

use super::explain::OPEN_ACCOUNT;
use crate::lsp::snapshot::Snapshot;
use crate::render::words::{MAX_SENTENCE, clip};

pub fn code_actions(snapshot: &Snapshot, params: &CodeActionParams) -> Result<CodeActionResponse, Cancelled> {
    let range = snapshot.text_range(params.range);
    let wanted = |kind: CodeActionKind| {
        params.context.only.as_ref().is_none_or(|only| only.contains(&kind) || only.contains(&CodeActionKind::EMPTY))
    };
    let literals = snapshot.abilities.code_action_literals;
    let mut actions = Vec::new();
    if literals && wanted(CodeActionKind::QUICKFIX) {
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
        actions.extend(super::missing_header::actions(snapshot, range)?.into_iter().map(Into::into));
    }
    // A selection may be the whole file, which is too much to explain only to see whether there is anything.
    if wanted(CodeActionKind::EMPTY)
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
