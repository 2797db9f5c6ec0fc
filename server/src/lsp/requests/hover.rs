//! `textDocument/hover`.

use cfa_ide::Cancelled;
use tower_lsp_server::ls_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::lsp::snapshot::Snapshot;
use crate::render::hover::HoverWriter;
use crate::render::markup::Markup;

pub fn hover(snapshot: &Snapshot, position: Position) -> Result<Option<Hover>, Cancelled> {
    let Some(hover) = snapshot.analysis.hover(snapshot.file, snapshot.offset(position))? else { return Ok(None) };
    let link = |site| snapshot.location(site).map(|it| format!("{}#L{}", it.uri.as_str(), it.range.start.line + 1));
    let blocks = HoverWriter { sources: &snapshot.sources(), link: &link }.blocks(&hover.subject, &hover.notes);
    let markup = snapshot.abilities.markup;
    let kind = if markup == Markup::Markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = HoverContents::Markup(MarkupContent { kind, value: markup.write(&blocks) });
    Ok(Some(Hover { contents, range: Some(snapshot.range(hover.range)) }))
}
