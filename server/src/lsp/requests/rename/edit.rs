//! Turns a plan into an edit. What the server cannot vouch for is put before the user.

use cfa_ide::{ColumnUnit, FilePath, Sense, Spot, TextRange};
use serde_json::json;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::refusal;
use super::search::Search;
use super::verdicts::Plan;
use crate::lsp::capabilities::Abilities;
use crate::lsp::convert;
use crate::project::is_cforall;
use crate::render::words;

/// The annotations that ask for confirmation: an identifier, a label and a description.
const UNCERTAIN: [&str; 3] =
    ["uncertain", "May be the same name", "This code is not compiled, does not resolve, or has several meanings"];
const UNSEEN: [&str; 3] =
    ["unseen", "Placed by the saved text", "If the file has unsaved changes, save it and rename again"];
const UNDECODABLE: [&str; 3] = ["undecodable", "Not valid UTF-8", "Saving this file may replace its stray bytes"];

/// Returns the edit, and a warning to show where the client cannot ask for confirmation.
pub fn write(plan: &Plan, new_name: &str, abilities: Abilities) -> Result<(WorkspaceEdit, Option<String>)> {
    let search = &plan.search;
    if !abilities.annotated_edits {
        check_certain(plan)?;
    }
    let (mut documents, mut annotations, mut unseen) = (Vec::new(), Vec::new(), Vec::new());
    for (path, tokens) in &plan.tokens {
        let (lines, open) = (search.lines(*path), search.inputs.open.get(path));
        let uri = search.inputs.uri(*path).ok_or_else(|| refusal(format!("{} has no URI", search.name(*path))))?;
        let is_undecodable = open.is_none() && lines.text().contains(char::REPLACEMENT_CHARACTER);
        if is_undecodable && abilities.unit != ColumnUnit::Utf16 {
            check_columns(search, *path, tokens, &uri)?;
        }
        // An editor tells a server only of the files in that server's language, unless it says otherwise.
        let is_unseen = open.is_none() && !is_cforall(path.get()) && !abilities.synchronizes_all_files;
        unseen.extend(is_unseen.then(|| search.name(*path)));
        let caution = is_unseen.then_some(UNSEEN).or(is_undecodable.then_some(UNDECODABLE));
        let edit = |&(range, sense): &(TextRange, Sense)| {
            let text_edit = TextEdit::new(convert::range(&lines, range, abilities.unit), new_name.to_owned());
            let doubt = if sense == Sense::Uncertain { Some(UNCERTAIN) } else { caution };
            let Some(annotation) = doubt.filter(|_| abilities.annotated_edits) else { return OneOf::Left(text_edit) };
            annotations.push(annotation);
            OneOf::Right(AnnotatedTextEdit { text_edit, annotation_id: annotation[0].to_owned() })
        };
        documents.push((uri, open.map(|(_, document)| document.version), tokens.iter().map(edit).collect()));
    }
    let annotation = |[id, label, description]: [&str; 3]| {
        let (label, description) = (label.to_owned(), Some(description.to_owned()));
        (id.to_owned(), ChangeAnnotation { label, needs_confirmation: Some(true), description })
    };
    let change_annotations = (!annotations.is_empty()).then(|| annotations.into_iter().map(annotation).collect());
    let warning = (!abilities.annotated_edits && !unseen.is_empty()).then(|| {
        let files = words::unlinked(&unseen.join(", "));
        format!(
            "The rename goes by the saved text of {files}. If that has unsaved changes, undo, save and rename again."
        )
    });
    Ok((WorkspaceEdit { change_annotations, ..convert::workspace_edit(documents, abilities) }, warning))
}

fn check_certain(plan: &Plan) -> Result<()> {
    let tokens = plan.tokens.iter().flat_map(|(path, tokens)| tokens.iter().map(move |token| (*path, token)));
    let uncertain = tokens.filter(|(_, (_, sense))| *sense == Sense::Uncertain);
    let mut places: Vec<String> =
        uncertain.map(|(path, &(range, _))| plan.search.place(Spot { path, range })).collect();
    places.dedup();
    if places.is_empty() {
        return Ok(());
    }
    let word = plan.search.renamed.word;
    let error = refusal(format!("`{word}` may be used in code that is not compiled or does not resolve"));
    // The list is added last, because it must not be cut short.
    Err(Error {
        message: format!("{} Change it by hand first at {}.", error.message, places.join(", ")).into(),
        ..error
    })
}

/// Editors that count in UTF-16 read a stray byte as we do, as one U+FFFD. Others may take the whole file for Latin-1,
/// and then disagree with us on the width of everything that is not ASCII.
fn check_columns(search: &Search, path: FilePath, tokens: &[(TextRange, Sense)], uri: &Uri) -> Result<()> {
    let lines = search.lines(path);
    let is_plain =
        |range: TextRange| lines.text()[..range.start().into()].rsplit(['\n', '\r']).next().is_none_or(str::is_ascii);
    let Some(&(range, _)) = tokens.iter().find(|&&(range, _)| !is_plain(range)) else { return Ok(()) };
    let place = search.place(Spot { path, range });
    let error = refusal(format!("{place} is in a file that is not valid UTF-8. Open that file and rename again"));
    Err(Error { data: Some(json!({ "open": uri })), ..error })
}
