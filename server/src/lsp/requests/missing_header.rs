//! Code actions for a header that is not on the include path: add its folder to the flags, or select a toolchain.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{Cancelled, LineIndex, MissingHeader, TextRange, TextSize, read_text};
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::Snapshot;
use crate::lsp::{convert, documents};
use crate::project::{FLAG_LIST, Projects, real_path};
use crate::render::words::{MAX_SENTENCE, clip};
use crate::uri::file_uri;

const SELECT_TOOLCHAIN: &str = "cfa-analyzer.selectToolchain";

/// The library's headers that programs often name between quotes.
const WELL_KNOWN: [&str; 8] = [
    "fstream.hfa",
    "iostream.hfa",
    "stdlib.hfa",
    "string.hfa",
    "math.hfa",
    "thread.hfa",
    "monitor.hfa",
    "coroutine.hfa",
];

pub fn actions(snapshot: &Snapshot, range: TextRange) -> Result<Vec<CodeAction>, Cancelled> {
    let Snapshot { analysis, file, .. } = snapshot;
    let all = analysis.missing_headers(*file)?;
    let touched: Vec<&MissingHeader> = all.iter().filter(|it| touches(snapshot, it.range, range)).collect();
    if touched.is_empty() {
        return Ok(Vec::new());
    }
    let flags = FlagList::of(snapshot)?;
    let folders_of = |missing: &MissingHeader| analysis.folders_with(*file, &flags.root, missing.name);
    // A project that gives flags gets no guesses, so the first flag has to bring the file's other guesses with it.
    let guessed = all.iter().filter(|it| it.is_guessed).map(folders_of).collect::<Result<Vec<_>, _>>()?.concat();
    let mut actions: Vec<CodeAction> = Vec::new();
    for missing in touched {
        let folders = folders_of(missing)?;
        let is_library = missing.name.ends_with(".hfa") && (missing.is_angled || WELL_KNOWN.contains(&missing.name));
        let select = (is_library && !missing.is_guessed && snapshot.abilities.selects_toolchain).then(select_toolchain);
        let about = |it: &&cfa_ide::Diagnostic| it.range == missing.range;
        let diagnostics = analysis.diagnostics(*file)?.iter().filter(about).map(|it| snapshot.diagnostic(it)).collect();
        let common = CodeAction {
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(diagnostics),
            ..CodeAction::default()
        };
        for (title, edit, command) in
            folders.iter().filter_map(|it| flags.addition(snapshot, it, &guessed)).chain(select)
        {
            if actions.iter().all(|known| known.title != title) {
                actions.push(CodeAction { title, edit, command, ..common.clone() });
            }
        }
    }
    Ok(actions)
}

/// The cursor may be anywhere on the line of an include.
fn touches(snapshot: &Snapshot, include: TextRange, asked: TextRange) -> bool {
    let [include, asked] = [include, asked].map(|range| snapshot.range(range));
    include.start.line <= asked.end.line && asked.start.line <= include.end.line
}

/// An action's title, with its edit or its command.
type Offer = (String, Option<WorkspaceEdit>, Option<Command>);

fn select_toolchain() -> Offer {
    let title = "Select a Cforall toolchain".to_owned();
    (title.clone(), None, Some(Command::new(title, SELECT_TOOLCHAIN.to_owned(), None)))
}

/// Where a document's flags come from, and where more can be written.
struct FlagList {
    /// The project's folder.
    root: PathBuf,
    /// The file that is compiled: the document, or its includer.
    source: PathBuf,
    flag_file: Option<PathBuf>,
}

impl FlagList {
    fn of(snapshot: &Snapshot) -> Result<FlagList, Cancelled> {
        let source = snapshot.analysis.config(snapshot.file)?.includer.unwrap_or_else(|| snapshot.path.clone());
        let mut projects = Projects::default();
        let root = projects.project_folder(&source, snapshot.folders.base(&source));
        Ok(FlagList { root, flag_file: projects.flag_file(&source), source: real_path(&source) })
    }

    /// Offers to add `-I folder` to cfa_flags.txt, unless the flags come from elsewhere and that would have no effect.
    fn addition(&self, snapshot: &Snapshot, folder: &Path, guessed: &[PathBuf]) -> Option<Offer> {
        let mut folders = vec![folder];
        for other in guessed {
            if !folders.contains(&other.as_path()) {
                folders.push(other);
            }
        }
        let path = match &self.flag_file {
            _ if !snapshot.settings.flags.is_empty() => return None,
            Some(path) if path.ends_with(FLAG_LIST) => real_path(path.parent()?).join(FLAG_LIST),
            Some(_) => return None,
            // One folder may hold several programs, and the flags are only for this one.
            None => {
                self.source.ancestors().find(|it| folders.iter().all(|folder| folder.starts_with(it)))?.join(FLAG_LIST)
            }
        };
        let flags: Vec<String> = folders.iter().map(|it| include_flag(it, path.parent()?)).collect::<Option<_>>()?;
        let shown = path.strip_prefix(snapshot.folders.base(&snapshot.path)).unwrap_or(&path).display();
        let title = clip(&format!("Add `{}` to {shown}", flags[0]), MAX_SENTENCE);
        Some((title, Some(append(snapshot, &path, &flags)?), None))
    }
}

/// The flag for a folder in a list that lies in `start`, or `None` if no list can spell the folder.
fn include_flag(folder: &Path, start: &Path) -> Option<String> {
    let (climbs, common) = start.ancestors().enumerate().find(|(_, it)| folder.starts_with(it))?;
    let path = "../".repeat(climbs) + folder.strip_prefix(common).ok()?.to_str()?;
    match path.trim_end_matches('/') {
        path if path.contains(['"', '\n', '\r']) => None,
        "" => Some("-I .".to_owned()),
        // A list reads `@name` as a file of flags, and `#name` as a comment.
        path if path.contains(char::is_whitespace) || path.starts_with(['@', '#', '-', '=']) => {
            Some(format!("-I \"./{path}\""))
        }
        path => Some(format!("-I {path}")),
    }
}

/// An edit that adds lines to the end of a file, and creates it if need be. `None` if the client cannot.
fn append(snapshot: &Snapshot, path: &Path, lines: &[String]) -> Option<WorkspaceEdit> {
    let open = documents::uri_of(path, &snapshot.documents);
    let document = open.as_ref().and_then(|uri| Some(snapshot.documents.get(uri)?.clone()));
    let uri = open.or_else(|| file_uri(snapshot.folders.respell(path)))?;
    let old = document.as_ref().map(|it| Arc::clone(&it.text)).or_else(|| read_text(path).ok().map(Arc::from));
    let text = old.clone().unwrap_or_default();
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let opening = if text.is_empty() || text.ends_with(['\n', '\r']) { "" } else { line_end };
    let end = TextRange::empty(TextSize::of(&*text));
    let end = convert::range(&LineIndex::new(Arc::clone(&text)), end, snapshot.abilities.unit);
    let edits = vec![OneOf::Left(TextEdit::new(end, [opening, &lines.join(line_end), line_end].concat()))];
    if old.is_some() {
        return Some(convert::workspace_edit(vec![(uri, document.map(|it| it.version), edits)], snapshot.abilities));
    }
    let options = Some(CreateFileOptions { overwrite: Some(false), ignore_if_exists: Some(true) });
    let create = ResourceOp::Create(CreateFile { uri: uri.clone(), options, annotation_id: None });
    let edit =
        TextDocumentEdit { text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None }, edits };
    let operations = vec![DocumentChangeOperation::Op(create), DocumentChangeOperation::Edit(edit)];
    let document_changes = Some(DocumentChanges::Operations(operations));
    snapshot.abilities.creates_files.then(|| WorkspaceEdit { document_changes, ..WorkspaceEdit::default() })
}
