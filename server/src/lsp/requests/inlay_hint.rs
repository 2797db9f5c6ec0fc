//! `textDocument/inlayHint`.

use cfa_ide::{Cancelled, InlayKind, TextRange};
use tower_lsp_server::ls_types::{InlayHint, InlayHintKind, Range};

use crate::lsp::snapshot::Snapshot;
use crate::render::words::one_line;

const MAX_LABEL: usize = 60;

pub fn inlay_hints(snapshot: &Snapshot, range: Range) -> Result<Vec<InlayHint>, Cancelled> {
    let shown = &snapshot.settings.inlay_hints;
    if shown.is_empty() {
        return Ok(Vec::new());
    }
    let hints = snapshot.analysis.inlay_hints(snapshot.file, snapshot.text_range(range))?;
    let hints = hints.into_iter().filter(|hint| shown.contains(&hint.kind)).map(|hint| InlayHint {
        position: snapshot.range(TextRange::empty(hint.offset)).start,
        label: one_line(&hint.label, MAX_LABEL).into(),
        kind: Some(if hint.kind == InlayKind::ParameterName { InlayHintKind::PARAMETER } else { InlayHintKind::TYPE }),
        tooltip: Some(meaning(hint.kind).to_owned().into()),
        text_edits: None,
        padding_left: hint.label.starts_with(' ').then_some(true),
        padding_right: hint.label.ends_with(' ').then_some(true),
        data: None,
    });
    Ok(hints.collect())
}

fn meaning(kind: InlayKind) -> &'static str {
    match kind {
        InlayKind::NarrowingConversion => "An implicit conversion that may lose information",
        InlayKind::WideningConversion => "An implicit conversion that is safe",
        InlayKind::TypeVariables => "The types that this call binds",
        InlayKind::VariableType => "The type of the overloaded variable that is meant",
        InlayKind::ParameterName => "The parameter that this argument is for",
    }
}
