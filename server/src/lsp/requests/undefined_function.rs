//! The fixes for `undefined-function`. They may edit another file, so they are tried in a database of their own.

use std::sync::Arc;

use cfa_ide::{Edit, FilePath, Function, ObjectFile, Severity, Spot, Undefined};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::lsp::index::{Inputs, Reader, Workspace};
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::{convert, workers};

/// The most warnings that get fixes at once: a selection may be the whole file.
const MAX_WARNINGS: usize = 4;

pub async fn fixes(server: &Server, uri: &Uri, range: Range) -> Result<Vec<CodeAction>> {
    let mut warnings = server.ask(uri, OnEdit::Fail, |it| it.link_warnings.of(it)).await?;
    warnings.retain(|(warning, _)| warning.range.start <= range.end && range.start <= warning.range.end);
    if warnings.is_empty() {
        return Ok(Vec::new());
    }
    let workspace = {
        let state = server.state();
        Workspace::of_texts(Inputs::of(&state), state.abilities)
    };
    workers::apart(move || {
        let actions = warnings.iter().take(MAX_WARNINGS).flat_map(|(warning, undefined)| {
            working_fixes(&workspace, undefined).into_iter().filter_map(|fix| action(&workspace, fix, warning))
        });
        actions.collect()
    })
    .await
}

struct Fix {
    title: String,
    path: FilePath,
    /// The edits, in the order of the text.
    edits: Vec<Edit>,
}

fn working_fixes(workspace: &Workspace, undefined: &Undefined) -> Vec<Fix> {
    let (mut reader, prototype) = (Reader::new(workspace.inputs.clone()), undefined.prototype());
    let mut redeclare = |title: &str, unit: FilePath, written: Function, model: Function| {
        let (analysis, file, _) = reader.open(unit, &[]);
        let edits = analysis.redeclare(file, written, model).ok()??;
        Some(Fix { title: title.to_owned(), path: written.spot.path, edits })
    };
    let mut fixes = Vec::new();
    if let Some(definition) = undefined.near_miss() {
        fixes.extend(redeclare("Match the definition to the prototype", undefined.home, definition, prototype));
        fixes.extend(redeclare("Match the prototype to the definition", undefined.user, prototype, definition));
    }
    let home = undefined.home;
    let title = format!("Add an empty definition to {}", home.get().file_name().unwrap_or_default().display());
    fixes.push(Fix { title, path: home, edits: vec![prototype.empty_definition(workspace.lines(home).text())] });

    // Each trial gives the text of every file that any fix edits, so that none sees the edit before it.
    let originals: Vec<_> = fixes.iter().map(|fix| (fix.path, Arc::clone(workspace.lines(fix.path).text()))).collect();
    let mut compile = |edited: Option<&Fix>| {
        let edited = match edited {
            Some(fix) => Some((fix.path, Edit::apply(&fix.edits, workspace.lines(fix.path).text())?.into())),
            None => None,
        };
        let texts: Vec<_> = originals.iter().cloned().chain(edited).collect();
        let [user, home] = [undefined.user, home].map(|unit| errors_and_object(&mut reader, unit, texts.clone()));
        let ((user_errors, user), (home_errors, home)) = (user?, home?);
        Some((user_errors + home_errors, undefined.is_mended(&user, &home)))
    };
    let Some((errors, false)) = compile(None) else { return Vec::new() };
    fixes.retain(|fix| compile(Some(fix)).is_some_and(|(after, is_mended)| is_mended && after <= errors));
    fixes
}

fn errors_and_object(
    reader: &mut Reader,
    unit: FilePath,
    texts: Vec<(FilePath, Arc<str>)>,
) -> Option<(usize, Arc<ObjectFile>)> {
    let (analysis, file, _) = reader.open_with(unit, &[], texts);
    let errors = analysis.diagnostics(file).ok()?.iter().filter(|it| it.severity == Severity::Error).count();
    Some((errors, analysis.object_file(file).ok()??))
}

fn action(workspace: &Workspace, Fix { title, path, edits }: Fix, warning: &Diagnostic) -> Option<CodeAction> {
    let version = workspace.inputs.open.get(&path).map(|(_, document)| document.version);
    // Saving a closed file that is not UTF-8 could replace its stray bytes.
    if version.is_none() && workspace.lines(path).text().contains(char::REPLACEMENT_CHARACTER) {
        return None;
    }
    let edit = |Edit { range, text }| OneOf::Left(TextEdit::new(workspace.range(Spot { path, range }), text));
    let documents = vec![(workspace.uri(path)?, version, edits.into_iter().map(edit).collect())];
    Some(CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![warning.clone()]),
        edit: Some(convert::workspace_edit(documents, workspace.abilities)),
        ..CodeAction::default()
    })
}
