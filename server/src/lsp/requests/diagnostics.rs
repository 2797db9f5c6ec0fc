//! The diagnostics of a document, whether pulled or pushed, and those of the workspace.

use cfa_ide::{Cancelled, TextRange};
use rustc_hash::FxHashSet;
use tower_lsp_server::ls_types::*;

use crate::cache;
use crate::compiler::Placement;
use crate::lsp::index::{Posted, Reason};
use crate::lsp::server::Server;
use crate::lsp::snapshot::Snapshot;
use crate::render::diagnostic::keep_gravest;

pub const MAX_DIAGNOSTICS: usize = 1000;

pub fn diagnostics(snapshot: &Snapshot) -> Result<Vec<Diagnostic>, Cancelled> {
    let mut found = before_linking(snapshot)?;
    found.extend(snapshot.link_warnings.of(snapshot)?.into_iter().map(|(warning, _)| warning));
    Ok(found)
}

/// The diagnostics that need no other source file.
pub fn before_linking(snapshot: &Snapshot) -> Result<Vec<Diagnostic>, Cancelled> {
    // The copy of the prelude that a definition leads to would clash with the prelude itself.
    if cache::contains(&snapshot.path) {
        return Ok(Vec::new());
    }
    let mut found = snapshot.analysis.diagnostics(snapshot.file)?;
    if let (Err(reason), Some(_), []) = (snapshot.analysis.text(snapshot.file)?, snapshot.version, &*found) {
        found.push(cfa_ide::Diagnostic {
            range: TextRange::default(),
            code: "too-complex",
            severity: cfa_ide::Severity::Error,
            message: format!("This file is not analysed: {reason}"),
            related: Vec::new(),
            in_header: None,
        });
    }
    let compiled = snapshot.documents.get(&snapshot.uri).and_then(|document| document.compiled.clone());
    if let Some(compiled) = compiled.filter(|_| snapshot.folders.compiles_on_save(&snapshot.path)) {
        let (sources, file) = (&snapshot.sources(), snapshot.file);
        let placement = Placement { sources, file, source: &compiled.source, compiled: &compiled.text, ours: &found };
        found.extend(placement.diagnostics(&compiled.messages));
    }
    let mut found = found.into_iter().filter_map(|it| snapshot.settings.grade(it)).collect();
    keep_gravest(&mut found, MAX_DIAGNOSTICS);
    Ok(found.iter().map(|it| snapshot.diagnostic(it)).collect())
}

pub fn report(items: Vec<Diagnostic>) -> DocumentDiagnosticReportResult {
    let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: None, items };
    let full = RelatedFullDocumentDiagnosticReport { related_documents: None, full_document_diagnostic_report };
    DocumentDiagnosticReport::Full(full).into()
}

/// `workspace/diagnostic`. It waits for the background work, which a client that watches no files also sets off.
pub async fn of_workspace(server: &Server, params: WorkspaceDiagnosticParams) -> WorkspaceDiagnosticReportResult {
    if !std::mem::replace(&mut server.board().is_pulled, true) {
        server.changed.notify_one();
    }
    if !server.state().abilities.watches_files {
        server.rounds.want(Reason::Question);
    }
    server.rounds.finished().await;
    let known: FxHashSet<&str> = params.previous_result_ids.iter().map(|previous| &*previous.value).collect();
    let report = |posted: &Posted| {
        let (uri, version, result_id) = (posted.uri.clone(), posted.version.map(i64::from), posted.id.to_string());
        if known.contains(&*result_id) {
            let unchanged_document_diagnostic_report = UnchangedDocumentDiagnosticReport { result_id };
            return WorkspaceUnchangedDocumentDiagnosticReport { uri, version, unchanged_document_diagnostic_report }
                .into();
        }
        let full_document_diagnostic_report =
            FullDocumentDiagnosticReport { result_id: Some(result_id), items: posted.diagnostics.clone() };
        WorkspaceFullDocumentDiagnosticReport { uri, version, full_document_diagnostic_report }.into()
    };
    WorkspaceDiagnosticReport { items: server.board().files.values().map(report).collect() }.into()
}
