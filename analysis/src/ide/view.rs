//! One file as the editor features see it: the way back from places and spans to text.

use cfa_syntax::{FileRange, TextRange};

use super::{Author, CostParts, Declared};
use crate::db::Db;
use crate::decl::{Decl, Origin, Part, Place};
use crate::files::SourceFile;
use crate::hir::{Lowered, Span};
use crate::resolve::{Context, Cost, CostPart, Trace};
use crate::scope::Scope;
use crate::unit::{Unit, UnitSource, header_unit, prelude_headers, unit};
use crate::{check, prelude};

#[derive(Clone, Copy)]
pub(super) struct View<'db> {
    pub db: &'db dyn Db,
    pub file: SourceFile,
    pub unit: &'db Unit<'db>,
}

impl<'db> View<'db> {
    pub fn new(db: &'db dyn Db, file: SourceFile) -> View<'db> {
        View { db, file, unit: unit(db, file) }
    }

    fn part(self, part: Part) -> Option<(&'db UnitSource, &'db Lowered)> {
        let Part::Header(nth) = part else { return Some((&self.unit.source, &self.unit.lowered)) };
        let prelude = prelude_headers(self.db, self.file.config(self.db));
        let header = header_unit(self.db, *prelude.iter().chain(&self.unit.headers).nth(nth as usize)?);
        Some((&header.source, &header.lowered))
    }

    pub fn site_of(self, place: Place) -> Option<FileRange> {
        let (source, lowered) = self.part(place.part)?;
        let start = lowered.starts.get(place.item as usize)?;
        source.range(start + place.span.start..start + place.span.end.max(place.span.start + 1))
    }

    /// Of a span in the main file. `None` for text that an `#include` brought in line.
    pub fn range(self, item: u32, span: Span) -> Option<TextRange> {
        let site = self.site_of(Place { part: Part::Main, item, span })?;
        (site.file == self.unit.file).then_some(site.range)
    }

    /// As written, on one line.
    pub fn text(self, item: u32, span: Span) -> String {
        let start = self.unit.lowered.starts.get(item as usize).copied().unwrap_or(0);
        let text = self.unit.source.text(self.db, start + span.start..start + span.end).unwrap_or_default();
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn documentation(self, place: Place) -> Option<String> {
        let (source, lowered) = self.part(place.part)?;
        source.doc_comment(self.db, lowered.starts.get(place.item as usize)? + place.span.start)
    }

    /// Each declaration of an overload, oldest first.
    pub fn declaration_sites(self, scope: &Scope, decl: Decl) -> Vec<FileRange> {
        let written: Vec<FileRange> = scope.places(decl).into_iter().filter_map(|place| self.site_of(place)).collect();
        if written.is_empty() { prelude::site_of(self.db, decl).into_iter().collect() } else { written }
    }

    pub fn declared(self, scope: &Scope, decl: Decl) -> Declared {
        let author = match decl.origin {
            Origin::Written => Author::Written,
            Origin::Intrinsic | Origin::BuiltIn => Author::BuiltIn,
            Origin::Automatic(tag) | Origin::Generated(tag) => Author::Generated(tag.to_string()),
        };
        let places = if author == Author::Written { scope.places(decl) } else { Vec::new() };
        Declared {
            signature: decl.to_string(),
            documentation: places.into_iter().find_map(|place| self.documentation(place)),
            site: self.declaration_sites(scope, decl).first().copied(),
            author,
        }
    }

    /// Resolves an expression again, with the recorder on.
    pub fn trace(self, site: &check::Site) -> Trace {
        let check_cancelled = || self.db.unwind_if_revision_cancelled();
        Context { memo: self.db.memo(), check_cancelled: &check_cancelled }.trace(&site.resolved.term, &site.scope)
    }
}

impl From<Cost> for CostParts {
    fn from(cost: Cost) -> CostParts {
        CostParts(CostPart::ALL.map(|part| (part.name(), cost.part(part))).into())
    }
}
