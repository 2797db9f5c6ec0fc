//! Between the analysis's data and the protocol's types.

use cfa_ide::{self as analysis, ColumnUnit, FileRange, LineColumn, LineIndex, Severity, TextRange, TextSize};
use tower_lsp_server::ls_types::*;

use super::capabilities::Abilities;
use super::snapshot::Snapshot;
use crate::render::words;

fn offset(index: &LineIndex, position: Position, unit: ColumnUnit) -> TextSize {
    index.offset(LineColumn { line: position.line, column: position.character }, unit)
}

fn text_range(index: &LineIndex, range: Range, unit: ColumnUnit) -> TextRange {
    let (start, end) = (offset(index, range.start, unit), offset(index, range.end, unit));
    TextRange::new(start.min(end), start.max(end))
}

pub fn range(index: &LineIndex, range: TextRange, unit: ColumnUnit) -> Range {
    let [start, end] = [range.start(), range.end()].map(|offset| index.position(offset, unit));
    Range::new(Position::new(start.line, start.column), Position::new(end.line, end.column))
}

/// A diagnostic without its related places.
pub fn plain_diagnostic(range: Range, diagnostic: &analysis::Diagnostic) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.to_owned())),
        source: Some(env!("CARGO_PKG_NAME").to_owned()),
        message: words::message(&diagnostic.message),
        ..Diagnostic::default()
    }
}

impl Snapshot {
    pub fn offset(&self, position: Position) -> TextSize {
        offset(&self.index(self.file), position, self.abilities.unit)
    }

    pub fn text_range(&self, range: Range) -> TextRange {
        text_range(&self.index(self.file), range, self.abilities.unit)
    }

    pub fn range(&self, text_range: TextRange) -> Range {
        range(&self.index(self.file), text_range, self.abilities.unit)
    }

    pub fn location(&self, site: FileRange) -> Option<Location> {
        let range = range(&self.index(site.file), site.range, self.abilities.unit);
        Some(Location::new(self.uri_of(site.file)?, range))
    }

    pub fn diagnostic(&self, diagnostic: &analysis::Diagnostic) -> Diagnostic {
        let related = diagnostic.related.iter().filter_map(|related| {
            let message = words::message(&related.message);
            Some(DiagnosticRelatedInformation { location: self.location(related.site)?, message })
        });
        Diagnostic {
            related_information: self.abilities.related_information.then(|| related.collect()),
            tags: (self.abilities.fades && diagnostic.is_unnecessary()).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..plain_diagnostic(self.range(diagnostic.range), diagnostic)
        }
    }

    /// Edits to this document, which a client that can will refuse once the text has moved on.
    pub fn workspace_edit(&self, edits: &[analysis::Edit]) -> WorkspaceEdit {
        let edits = edits.iter().map(|edit| OneOf::Left(TextEdit::new(self.range(edit.range), edit.text.clone())));
        workspace_edit(vec![(self.uri.clone(), self.version, edits.collect())], self.abilities)
    }
}

pub type Edit = OneOf<TextEdit, AnnotatedTextEdit>;

/// Each document comes with its version, if it is open.
pub fn workspace_edit(documents: Vec<(Uri, Option<i32>, Vec<Edit>)>, abilities: Abilities) -> WorkspaceEdit {
    if !abilities.versioned_edits {
        let plain = |(OneOf::Left(edit) | OneOf::Right(AnnotatedTextEdit { text_edit: edit, .. })): Edit| edit;
        let changes = documents.into_iter().map(|(uri, _, edits)| (uri, edits.into_iter().map(plain).collect()));
        return WorkspaceEdit::new(changes.collect());
    }
    let edits = documents.into_iter().map(|(uri, version, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits,
    });
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(edits.collect())), ..WorkspaceEdit::default() }
}
