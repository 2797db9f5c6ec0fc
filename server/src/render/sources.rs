//! Turns a [`FileRange`] into a name, a line and a column.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{
    Analysis, Cancelled, ColumnUnit, FileId, FileName, FileRange, LineColumn, LineIndex, TextRange, TextSize,
};

/// When the snapshot is cancelled, the methods unwind to the worker, as salsa's own queries do.
pub struct Sources<'a> {
    pub analysis: &'a Analysis,
    /// A real path. Files under it are named relative to it.
    pub base: &'a Path,
}

/// Lines and columns count from 1, and a column is a character.
#[derive(Clone, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Place {
    pub path: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

fn or_unwind<T>(answer: Result<T, Cancelled>) -> T {
    answer.unwrap_or_else(|cancelled| std::panic::resume_unwind(Box::new(cancelled)))
}

impl Sources<'_> {
    pub fn index(&self, file: FileId) -> Arc<LineIndex> {
        or_unwind(self.analysis.line_index(file))
    }

    pub fn name(&self, file: FileId) -> FileName {
        or_unwind(self.analysis.name(file)).unwrap_or(FileName::BuiltIn("unknown"))
    }

    /// The header at a path, and the `#include` of `file` that leads to it.
    pub fn inclusion(&self, file: FileId, path: &Path) -> Option<(FileId, TextRange)> {
        or_unwind(self.analysis.inclusion(file, path))
    }

    pub fn place(&self, site: FileRange) -> Place {
        let path = match self.name(site.file) {
            FileName::Path(path) => path.strip_prefix(self.base).map_or_else(|_| path.clone(), PathBuf::from),
            FileName::BuiltIn(name) => format!("<{name}>").into(),
        };
        let (start, end) = (self.position(site.file, site.range.start()), self.position(site.file, site.range.end()));
        Place {
            path: path.display().to_string(),
            line: start.line + 1,
            column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    }

    /// Such as `shapes.cfa:7`.
    pub fn short_place(&self, site: FileRange) -> String {
        let line = self.position(site.file, site.range.start()).line + 1;
        match self.name(site.file) {
            FileName::Path(path) => format!("{}:{line}", path.file_name().unwrap_or_default().display()),
            FileName::BuiltIn(name) => format!("{name}:{line}"),
        }
    }

    fn position(&self, file: FileId, offset: TextSize) -> LineColumn {
        self.index(file).position(offset, ColumnUnit::Utf32)
    }
}
