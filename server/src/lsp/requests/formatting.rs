//! `textDocument/formatting` and `textDocument/rangeFormatting`.

use cfa_ide::Cancelled;
use cfa_ide::format::Options;
use tower_lsp_server::ls_types::{FormattingOptions, Range, TextEdit};

use crate::editorconfig;
use crate::lsp::snapshot::Snapshot;

/// A file that does not parse gets no edits. Its diagnostics say why.
pub fn edits(
    snapshot: &Snapshot,
    options: &FormattingOptions,
    range: Option<Range>,
) -> Result<Option<Vec<TextEdit>>, Cancelled> {
    let of_editor = Options {
        uses_tabs: Some(!options.insert_spaces),
        indent_size: Some(options.tab_size as usize),
        tab_width: Some(options.tab_size as usize),
        trims_lines: options.trim_trailing_whitespace,
        trims_end: options.trim_final_newlines.filter(|_| range.is_none()),
        ends_with_newline: options.insert_final_newline,
    };
    let options = editorconfig::options(&snapshot.path, of_editor).unwrap_or_else(|reason| {
        tracing::warn!("{reason}");
        of_editor
    });
    let edits = snapshot.analysis.format(snapshot.file, options)?.unwrap_or_default();
    let edits = edits.into_iter().map(|edit| TextEdit::new(snapshot.range(edit.range), edit.text));
    Ok(Some(edits.filter(|edit| range.is_none_or(|range| touches(range, edit.range.start.line))).collect()))
}

/// A selection of whole lines ends at the start of the next, which is no part of it.
fn touches(range: Range, line: u32) -> bool {
    let (start, end) = (range.start.min(range.end), range.start.max(range.end));
    line == start.line || start.line < line && (line, 0) < (end.line, end.character)
}
