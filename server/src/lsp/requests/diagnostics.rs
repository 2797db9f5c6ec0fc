//! A document's diagnostics, whether pulled or pushed.

use cfa_ide::{Cancelled, TextRange};
use tower_lsp_server::ls_types::*;

use crate::cache;
use crate::compiler::Placement;
use crate::lsp::snapshot::Snapshot;
use crate::render::diagnostic::keep_gravest;

const MAX_DIAGNOSTICS: usize = 1000;

pub fn diagnostics(snapshot: &Snapshot) -> Result<Vec<Diagnostic>, Cancelled> {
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
