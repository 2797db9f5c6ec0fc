//! Finds the `#include` that leads to a header.

use std::path::Path;

use cfa_base::{SourceFile, UnitSource};
use cfa_hir::{header_unit, unit};
use cfa_syntax::{FileId, TextRange, TokenKind};

use crate::{Analysis, Cancelled};

impl Analysis {
    /// The file at a path, and the first `#include` of another file that leads there.
    pub fn inclusion(&self, file: FileId, path: &Path) -> Result<Option<(FileId, TextRange)>, Cancelled> {
        self.with_file(file, |db, file| {
            let (unit, header) = (unit(db, file), SourceFile::at(db, path).id(db));
            let reads = |source: &UnitSource| source.records.includes.iter().any(|it| it.target == Some(header));
            let directives = unit.source.tokens.iter().filter(|token| token.kind == TokenKind::Header);
            let mut headers = unit.headers.iter().zip(directives);
            let include = unit.leading_includes().remove(&header).or_else(|| {
                headers.find(|(it, _)| reads(&header_unit(db, **it).source)).map(|(_, directive)| directive.site.range)
            });
            Some((header, include?))
        })
    }
}
