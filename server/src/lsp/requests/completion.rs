//! `textDocument/completion`.

use cfa_ide::{Cancelled, Completion};
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::Snapshot;
use crate::render::words;

pub const TRIGGERS: [&str; 6] = [".", ">", "`", "<", "\"", "/"];
const MAX_DETAIL: usize = 160;

pub fn completion(snapshot: &Snapshot, params: &CompletionParams) -> Result<Option<CompletionResponse>, Cancelled> {
    let offset = snapshot.offset(params.text_document_position.position);
    let trigger = params.context.as_ref().and_then(|context| context.trigger_character.as_deref());
    let lines = snapshot.sources().index(snapshot.file);
    let line = lines.text()[..offset.into()].rsplit(['\n', '\r']).next().unwrap_or_default();
    // These are operators too, after which a list would be in the way.
    let is_idle = match trigger {
        Some(">") => !line.ends_with("->"),
        Some("<" | "\"" | "/") => !(line.trim_start().starts_with('#') && line.contains("include")),
        _ => false,
    };
    if is_idle {
        return Ok(None);
    }
    let found = snapshot.analysis.completions(snapshot.file, offset)?;
    let range = snapshot.range(found.range);
    let item = |(rank, completion): (usize, Completion)| CompletionItem {
        kind: Some(snapshot.abilities.completion_kinds.of(completion.kind)),
        detail: completion.detail.map(|detail| words::one_line(&detail, MAX_DETAIL)),
        sort_text: Some(format!("{rank:04}")),
        text_edit: Some(TextEdit::new(range, completion.label.clone()).into()),
        label: completion.label,
        ..CompletionItem::default()
    };
    // The list is cut short and leaves out reserved names, so another letter can bring in more.
    let items = found.items.into_iter().enumerate().map(item).collect();
    Ok(Some(CompletionResponse::List(CompletionList { is_incomplete: true, items })))
}
