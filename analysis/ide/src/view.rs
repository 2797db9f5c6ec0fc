//! One file as the editor features see it: the way back from places and spans to text.

use cfa_base::{Db, Rules, SourceFile, UnitSource};
use cfa_check::{FullExpr, Report, reports_at};
use cfa_hir::{ItemId, Lowered, Part, Place, Span, Unit, header_unit, prelude_headers, unit};
use cfa_resolve::{Cost, NodeId, Record, Trace};
use cfa_syntax::{FileId, FileRange, TextRange};
use cfa_types::scope::Scope;
use cfa_types::{Decl, prelude};

use crate::CostParts;

#[derive(Clone, Copy)]
pub(crate) struct View<'db> {
    pub db: &'db dyn Db,
    pub file: SourceFile,
    pub unit: &'db Unit<'db>,
    /// The part that items are counted in.
    pub part: Part,
}

impl<'db> View<'db> {
    pub fn new(db: &'db dyn Db, file: SourceFile) -> View<'db> {
        View { db, file, unit: unit(db, file), part: Part::Main }
    }

    pub fn text_of(self, part: Part) -> Option<(&'db UnitSource, &'db Lowered)> {
        let Part::Header(nth) = part else { return Some((&self.unit.source, &self.unit.lowered)) };
        let prelude = prelude_headers(self.db, self.file.config(self.db));
        let header = header_unit(self.db, *prelude.iter().chain(&self.unit.headers).nth(nth as usize)?);
        Some((&header.source, &header.lowered))
    }

    pub fn site_of(self, place: Place) -> Option<FileRange> {
        let (source, lowered) = self.text_of(place.part)?;
        let tokens = lowered.tokens(place.item, place.span)?;
        source.range(tokens.start..tokens.end.max(tokens.start + 1))
    }

    /// The range of a span in the main file, or `None` for text that an `#include` brought.
    pub fn range(self, item: ItemId, span: Span) -> Option<TextRange> {
        let site = self.site_of(Place { part: self.part, item, span })?;
        (site.file == self.unit.file).then_some(site.range)
    }

    /// A span's text as written, on one line.
    pub fn text(self, item: ItemId, span: Span) -> String {
        let text =
            self.text_of(self.part).and_then(|(source, lowered)| source.text(self.db, lowered.tokens(item, span)?));
        text.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Whether an item may depend on text that was left out.
    pub fn is_incomplete_at(self, item: ItemId) -> bool {
        if self.part == Part::Main { self.unit.is_incomplete_at(item) } else { self.unit.has_gaps() }
    }

    pub fn lacks_system_names(self) -> bool {
        self.file.config(self.db).has_stand_ins && self.unit.lacks_system_names(self.db)
    }

    /// The main file's `#include` that leads to a file of the part, or `None` for the text of a header's includer. The
    /// prelude's place is the start of the file.
    pub fn include_of(self, file: FileId) -> Option<TextRange> {
        let Part::Header(nth) = self.part else { return self.unit.leading_includes().remove(&file) };
        let nth = (nth as usize).checked_sub(prelude_headers(self.db, self.file.config(self.db)).len());
        let Some((_, site)) = nth.and_then(|nth| self.unit.header_sites().nth(nth)) else {
            return Some(TextRange::default());
        };
        (site.file == self.unit.file).then_some(site.range)
    }

    /// The site of an overload's first declaration.
    pub fn declaration_site(self, scope: &Scope, decl: Decl) -> Option<FileRange> {
        scope.places(decl).find_map(|place| self.site_of(place)).or_else(|| prelude::site_of(self.db, decl))
    }

    /// Resolves an expression again, with the recorder on.
    pub fn trace(self, expr: &FullExpr) -> Trace {
        expr.expression.trace(self.db, Record::default())
    }

    /// Like [`View::trace`], but remembered, since every keystroke needs the traces of diagnostics.
    pub fn kept_trace(self, expr: &FullExpr<'db>) -> &'db Trace {
        expr.expression.kept_trace(self.db)
    }

    /// What would become of an expression if one of its names meant this declaration.
    pub fn trial(self, expr: &FullExpr, chooser: NodeId, decl: Decl) -> Trace {
        expr.expression.trial(self.db, chooser, decl)
    }

    /// The reports that can say something about a stretch of the main file.
    pub fn reports_touching(self, range: TextRange) -> Vec<&'db Report<'db>> {
        let (lowered, token_count) = (&self.unit.lowered, self.unit.source.tokens.len() as u32);
        let shared = |item| self.range(item, lowered.extent(item, token_count)?)?.intersect(range);
        reports_at(self.db, self.file, &Vec::from_iter(lowered.ids().filter(|&item| shared(item).is_some())))
    }

    pub fn exprs_touching(self, range: TextRange) -> Vec<&'db FullExpr<'db>> {
        let touches = |expr: &&FullExpr| {
            let shared = self.range(expr.item, expr.span()).and_then(|it| it.intersect(range));
            shared.is_some_and(|shared| range.is_empty() || !shared.is_empty())
        };
        self.reports_touching(range).into_iter().flat_map(|report| &report.exprs).filter(touches).collect()
    }
}

impl CostParts {
    pub(crate) fn of(cost: Cost, rules: Rules) -> CostParts {
        CostParts(cfa_resolve::cost_parts(rules).iter().map(|&part| (part.name(), cost.part(part))).collect())
    }
}
