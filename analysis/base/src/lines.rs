//! Converts between byte offsets and lines and columns. A line ends at LF, CRLF or CR.

use std::sync::Arc;

use cfa_syntax::{TextRange, TextSize};

use crate::{Db, SourceFile};

/// Columns past this many bytes are counted from a milestone, so that a very long line is not scanned for each name.
const BYTES_BETWEEN_MILESTONES: usize = 256;

/// What a column counts.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ColumnUnit {
    Utf8,
    Utf16,
    /// Characters.
    Utf32,
}

/// A line and a column, both counted from 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct LineIndex {
    text: Arc<str>,
    starts: Vec<u32>,
    /// For each unit, the width of all the text before each milestone.
    milestones: [Vec<usize>; 3],
}

#[salsa::tracked(returns(clone))]
pub fn line_index(db: &dyn Db, file: SourceFile) -> Arc<LineIndex> {
    Arc::new(LineIndex::new(file.text(db).cloned().unwrap_or_default()))
}

impl ColumnUnit {
    fn width(self, character: char) -> usize {
        match self {
            ColumnUnit::Utf8 => character.len_utf8(),
            ColumnUnit::Utf16 => character.len_utf16(),
            ColumnUnit::Utf32 => 1,
        }
    }

    fn text_width(self, text: &str) -> usize {
        if text.is_ascii() { text.len() } else { text.chars().map(|character| self.width(character)).sum() }
    }

    fn milestones(self, text: &str) -> Vec<usize> {
        let mut widths = vec![0];
        for nth in 0..text.len() / BYTES_BETWEEN_MILESTONES {
            widths.push(widths[nth] + self.text_width(&text[milestone(text, nth)..milestone(text, nth + 1)]));
        }
        widths
    }
}

fn milestone(text: &str, nth: usize) -> usize {
    text.floor_char_boundary(nth * BYTES_BETWEEN_MILESTONES)
}

impl LineIndex {
    pub fn new(text: Arc<str>) -> LineIndex {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| bytes.get(at..at + 2) != Some(b"\r\n"));
        let starts = std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect();
        let milestones = [ColumnUnit::Utf8, ColumnUnit::Utf16, ColumnUnit::Utf32].map(|unit| unit.milestones(&text));
        LineIndex { text, starts, milestones }
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The range of a line, without its line break.
    pub fn line(&self, line: u32) -> Option<TextRange> {
        let start = *self.starts.get(line as usize)?;
        let end = self.starts.get(line as usize + 1).map_or(self.text.len(), |&next| next as usize);
        let length = self.text[start as usize..end].trim_end_matches(['\r', '\n']).len();
        Some(TextRange::at(start.into(), (length as u32).into()))
    }

    /// The line and column of an offset. An offset past the end means the end.
    pub fn position(&self, offset: TextSize, unit: ColumnUnit) -> LineColumn {
        let offset = self.text.floor_char_boundary(offset.into());
        let line = self.starts.partition_point(|&start| start as usize <= offset) - 1;
        let start = self.starts[line] as usize;
        let column = if offset - start > BYTES_BETWEEN_MILESTONES {
            self.width_before(offset, unit) - self.width_before(start, unit)
        } else {
            unit.text_width(&self.text[start..offset])
        };
        LineColumn { line: line as u32, column: column as u32 }
    }

    fn width_before(&self, offset: usize, unit: ColumnUnit) -> usize {
        let nearest = offset / BYTES_BETWEEN_MILESTONES;
        self.milestones[unit as usize][nearest] + unit.text_width(&self.text[milestone(&self.text, nearest)..offset])
    }

    /// The offset of a position, clamped to its line and the text, and rounded down to the start of a character.
    pub fn offset(&self, position: LineColumn, unit: ColumnUnit) -> TextSize {
        let Some(line) = self.line(position.line) else { return TextSize::of(&*self.text) };
        let mut column = 0;
        let found = self.text[line].char_indices().find(|&(_, character)| {
            column += unit.width(character);
            column > position.column as usize
        });
        found.map_or(line.end(), |(at, _)| line.start() + TextSize::from(at as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_the_unit_asked_for() {
        let index = LineIndex::new("a\r\nb\r😀é x\n".into());
        for (unit, column) in [(ColumnUnit::Utf8, 7), (ColumnUnit::Utf16, 4), (ColumnUnit::Utf32, 3)] {
            assert_eq!(index.position(12.into(), unit), LineColumn { line: 2, column });
            assert_eq!(index.offset(LineColumn { line: 2, column }, unit), 12.into());
        }
    }

    #[test]
    fn every_column_of_a_long_line_is_counted() {
        let (first, piece) = ("é".repeat(200) + "\n", "😀é€ab");
        let index = LineIndex::new((first.clone() + &piece.repeat(300)).into());
        for (unit, width) in [(ColumnUnit::Utf8, 11), (ColumnUnit::Utf16, 6), (ColumnUnit::Utf32, 5)] {
            for count in 0..=300 {
                let offset = TextSize::of(&first) + TextSize::of(&piece.repeat(count as usize));
                assert_eq!(index.position(offset, unit), LineColumn { line: 1, column: count * width });
            }
        }
    }

    #[test]
    fn positions_outside_the_text_are_clamped() {
        let index = LineIndex::new("a\r\n😀".into());
        let offset = |line, column| u32::from(index.offset(LineColumn { line, column }, ColumnUnit::Utf16));
        assert_eq!([offset(0, 9), offset(1, 1), offset(1, 9), offset(9, 0)], [1, 3, 7, 7]);
        assert_eq!(index.position(99.into(), ColumnUnit::Utf16), LineColumn { line: 1, column: 2 });
    }
}
