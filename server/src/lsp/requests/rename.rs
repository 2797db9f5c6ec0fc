//! `textDocument/prepareRename` and `rename`. A rename is tried out before it is offered.

use std::sync::Arc;

use cfa_analysis::{
    ColumnUnit, FilePath, LineIndex, Reach, Reference, Renamed, Spot, Summary, TextRange, check_new_name,
};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::*;

use crate::cache;
use crate::lsp::index::{Extent, Inputs, Reader, Workspace};
use crate::lsp::server::{OnEdit, Server};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::{convert, workers};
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
    let propose = move |workspace: &Workspace, (home, renamed): (Summary, std::result::Result<Renamed, String>)| {
        Proposal::new(workspace, &home, &renamed?, &new_name)
    };
    let proposal = Workspace::consult(server, &at.text_document.uri, plan, propose).await?;
    let proposal = proposal.unwrap_or_else(|| Err("no name stands here".to_owned())).map_err(refusal)?;
    let revision = server.state().revision;
    let edit = proposal.try_out().await?;
    if server.state().revision == revision { Ok(Some(edit)) } else { Err(Error::content_modified()) }
}

struct Proposal {
    edit: WorkspaceEdit,
    new_name: String,
    /// The files that read an edited one.
    affected: Vec<FilePath>,
    before: Reader,
    after: Reader,
    new_texts: Vec<(FilePath, Arc<str>)>,
}

impl Proposal {
    fn new(
        workspace: &Workspace,
        home: &Summary,
        renamed: &Renamed,
        new_name: &str,
    ) -> std::result::Result<Proposal, String> {
        let (word, inputs) = (renamed.word, &workspace.inputs);
        let mut references = workspace.link(home, renamed.key).map(|it| it.references()).unwrap_or_default();
        references.retain(|reference| reference.usage.is_named());
        let mut before = Reader::new(inputs.clone(), Vec::new());
        let toolchain = before.setup(home.path).toolchain;
        let (mut changes, mut new_texts) = (Vec::new(), Vec::new());
        for in_file in references.chunk_by(|a, b| a.spot.path == b.spot.path) {
            let Spot { path, range } = in_file[0].spot;
            let lines = workspace.lines(path);
            let place = |range| place(path, &lines, range);
            if toolchain.as_ref().is_some_and(|it| it.owns(path.get())) || cache::contains(path.get()) {
                return Err(format!("that would edit a header of the toolchain, at {}", place(range)));
            }
            if !is_ours(inputs, home.path, path) {
                return Err(format!("that would edit a file outside the workspace, at {}", place(range)));
            }
            if let Some(hidden) = in_file.iter().find(|it| !it.is_spelled) {
                return Err(format!("the body of the macro used at {} supplies `{word}`", place(hidden.spot.range)));
            }
            let text = replaced(lines.text(), in_file, word, new_name);
            new_texts.push((path, text.ok_or_else(|| format!("{} has just changed on disk", place(range)))?));
            let edits = in_file.iter().map(|it| TextEdit::new(workspace.range(it.spot), new_name.to_owned()));
            let version = inputs.open.get(&path).map(|(_, document)| document.version);
            let uri = workspace.uri(path).ok_or_else(|| format!("{} has no URI", place(range)))?;
            changes.push((uri, version, edits.collect()));
        }
        let is_edited = |read: &FilePath| new_texts.iter().any(|(path, _)| path == read);
        let others = workspace.summaries.iter().filter(|it| it.path != home.path && it.reads.iter().any(is_edited));
        Ok(Proposal {
            edit: convert::workspace_edit(changes, workspace.abilities),
            new_name: new_name.to_owned(),
            affected: [home.path].into_iter().chain(others.map(|summary| summary.path)).collect(),
            before,
            after: Reader::new(inputs.clone(), new_texts.clone()),
            new_texts,
        })
    }

    /// A file at a time, so that it stops soon when it is cancelled.
    async fn try_out(mut self) -> Result<WorkspaceEdit> {
        for path in std::mem::take(&mut self.affected) {
            self = workers::apart(move || self.compare(path).map(|()| self)).await?.map_err(refusal)?;
        }
        workers::apart(move || self.edit).await
    }

    fn compare(&mut self, path: FilePath) -> std::result::Result<(), String> {
        let [before, after] = [&mut self.before, &mut self.after].map(|reader| {
            let (analysis, file, _) = reader.open(path);
            analysis.meanings(file).map_err(|_| format!("the analysis of {} failed", path.get().display()))
        });
        let Some(Spot { path, range }) = after?.first_change(&before?) else { return Ok(()) };
        let edited = self.new_texts.iter().find(|(edited, _)| *edited == path).map(|(_, text)| Arc::clone(text));
        let lines = LineIndex::new(edited.or_else(|| self.before.inputs.text(path)).unwrap_or_default());
        let code = words::one_line(lines.text().get(std::ops::Range::<usize>::from(range)).unwrap_or_default(), 60);
        let what = if code.is_empty() { "the code".to_owned() } else { format!("`{code}`") };
        Err(format!(
            "with the name `{}`, {what} at {} would not resolve as it does now",
            self.new_name,
            place(path, &lines, range)
        ))
    }
}

/// Outside any folder, the user's files are the one in hand and those open beside it.
fn is_ours(inputs: &Inputs, home: FilePath, path: FilePath) -> bool {
    let is_beside = inputs.open.contains_key(&path) && path.get().parent() == home.get().parent();
    path == home || is_beside || inputs.folders.contains(path.get())
}

fn place(path: FilePath, lines: &LineIndex, range: TextRange) -> String {
    let line = lines.position(range.start(), ColumnUnit::Utf8).line + 1;
    format!("{}:{line}", path.get().file_name().unwrap_or_default().display())
}

/// `None` if the text is not the one that the references were found in.
fn replaced(text: &str, references: &[Reference], old: &str, new: &str) -> Option<Arc<str>> {
    let (mut result, mut done) = (String::new(), 0);
    for range in references.iter().map(|it| std::ops::Range::<usize>::from(it.spot.range)) {
        result.extend([text.get(done..range.start)?, new]);
        done = range.end;
        text.get(range).filter(|&written| written == old)?;
    }
    Some((result + text.get(done..)?).into())
}
