//! `textDocument/completion`.

use cfa_ide::{Cancelled, Completion, Edit};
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
    let text_edit = |edit: Edit| TextEdit::new(snapshot.range(edit.range), edit.text);
    let item = |(rank, completion): (usize, Completion)| {
        let header = completion.header.filter(|_| snapshot.abilities.label_details);
        CompletionItem {
            label: completion.label,
            label_details: header.map(|header| CompletionItemLabelDetails { detail: None, description: Some(header) }),
            kind: Some(snapshot.abilities.completion_kinds.of(completion.kind)),
            detail: completion.detail.map(|detail| words::one_line(&detail, MAX_DETAIL)),
            documentation: completion.documentation.map(Documentation::String),
            sort_text: Some(format!("{rank:04}")),
            filter_text: completion.filter,
            text_edit: Some(text_edit(completion.edit).into()),
            additional_text_edits: completion.include.map(|include| vec![text_edit(include)]),
            ..CompletionItem::default()
        }
    };
    // The list is cut short, so another letter can bring in more.
    let items = found.into_iter().enumerate().map(item).collect();
    Ok(Some(CompletionResponse::List(CompletionList { is_incomplete: true, items })))
}
