//! `textDocument/foldingRange` and `selectionRange`.

use cfa_ide::{Cancelled, Fold, FoldKind};
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::Snapshot;

/// Each is nested in the next, and JSON readers limit their depth.
const MAX_SELECTIONS: usize = 64;

/// Whole lines, which every client can fold.
pub fn folding_ranges(snapshot: &Snapshot) -> Result<Option<Vec<FoldingRange>>, Cancelled> {
    let convert = |fold: Fold| {
        let Range { start, end } = snapshot.range(fold.range);
        let (end_line, kind) = match fold.kind {
            FoldKind::Enclosed => (end.line.checked_sub(1)?, None),
            FoldKind::Comment => (end.line, Some(FoldingRangeKind::Comment)),
            FoldKind::Includes => (end.line, Some(FoldingRangeKind::Imports)),
            FoldKind::Macro => (end.line, None),
        };
        (start.line < end_line).then(|| FoldingRange { start_line: start.line, end_line, kind, ..Default::default() })
    };
    let mut ranges: Vec<FoldingRange> =
        snapshot.analysis.folds(snapshot.file)?.into_iter().filter_map(convert).collect();
    ranges.dedup_by_key(|range| range.start_line);
    ranges.truncate(snapshot.abilities.fold_limit);
    Ok(Some(ranges))
}

pub fn selection_ranges(snapshot: &Snapshot, positions: &[Position]) -> Result<Option<Vec<SelectionRange>>, Cancelled> {
    let around = |&position: &Position| {
        let ranges = snapshot.analysis.selections(snapshot.file, snapshot.offset(position))?;
        let innermost = ranges[ranges.len().saturating_sub(MAX_SELECTIONS)..]
            .iter()
            .fold(None, |parent, &range| Some(Box::new(SelectionRange { range: snapshot.range(range), parent })));
        Ok(innermost.map_or(SelectionRange { range: Range::new(position, position), parent: None }, |it| *it))
    };
    positions.iter().map(around).collect::<Result<_, _>>().map(Some)
}
