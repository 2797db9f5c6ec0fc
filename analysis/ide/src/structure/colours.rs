//! What a grammar cannot tell about a name or a string, and the branches that are not taken.

use cfa_hir::Quals;
use cfa_syntax::{FileId, FileRange, TextRange};

use super::formats;
use crate::navigation::{Names, Occurrence};
use crate::{Analysis, Cancelled, SymbolKind, Usage};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ColouredRange {
    /// The range, which may cover several lines.
    pub range: TextRange,
    pub colour: Colour,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Colour {
    Name {
        kind: SymbolKind,
        is_declaration: bool,
        is_constant: bool,
    },
    /// A directive of a format string, such as `%5d`.
    Directive,
    Inactive,
}

impl Analysis {
    /// Returns a file's coloured ranges in order. No two overlap.
    pub fn colours(&self, file: FileId) -> Result<Vec<ColouredRange>, Cancelled> {
        self.with_file(file, |db, source| {
            let names = Names::new(db, source);
            let skipped = names.view.unit.source.records.skipped.iter().filter(|site| site.file == file);
            let mut all =
                Vec::from_iter(skipped.map(|it| (None, ColouredRange { range: it.range, colour: Colour::Inactive })));
            let directives = formats::directives(names.view).into_iter();
            all.extend(directives.map(|range| (None, ColouredRange { range, colour: Colour::Directive })));
            names.for_each_occurrence(|it| {
                if it.file == file && it.usage.is_named() {
                    // Names in a macro's body have the range of the macro's name, so the macro must come first.
                    let rank = Some((it.meaning.kind != SymbolKind::Macro, it.range.end(), it.usage));
                    all.extend(colour(names, &it).map(|coloured| (rank, coloured)));
                }
            });
            all.sort_by_key(|&(rank, it)| (it.range.start(), rank));
            all.dedup_by(|(_, next), (_, kept)| next.range.start() < kept.range.end());
            all.into_iter().map(|(_, coloured)| coloured).collect()
        })
    }
}

fn colour(names: Names, Occurrence { range, usage, meaning, .. }: &Occurrence) -> Option<ColouredRange> {
    let site = FileRange { file: names.view.unit.file, range: *range };
    let range = match meaning.kind {
        // The `=` or `{` of a declaration calls a constructor, but does not look like an operator.
        SymbolKind::Operator if *usage != Usage::Declaration && meaning.name.as_str().ends_with("{}") => {
            return None;
        }
        SymbolKind::Operator => meaning.is_written().then_some(*range)?,
        _ => names.spelling(site, meaning)?,
    };
    let is_constant = meaning.decl().is_some_and(|it| it.ty.without_references().quals().contains(Quals::CONST));
    let colour = Colour::Name { kind: meaning.kind, is_declaration: *usage == Usage::Declaration, is_constant };
    Some(ColouredRange { range, colour })
}
