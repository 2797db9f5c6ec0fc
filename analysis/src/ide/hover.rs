//! Hover on whatever chooses among overloads.

use cfa_syntax::TextSize;

use super::cursor::Pointed;
use super::explain::{Study, constructor};
use super::view::View;
use super::{Hover, HoverSubject};
use crate::check::{Mention, Site, report_at};
use crate::hir::Span;
use crate::resolve::NodeId;

impl<'db> View<'db> {
    pub fn hover(self, offset: TextSize) -> Option<Hover> {
        self.use_hover(offset).or_else(|| self.declaration_hover(offset))
    }

    fn use_hover(self, offset: TextSize) -> Option<Hover> {
        let (site, chooser, span) = match self.pointed(offset)? {
            Pointed::Use(site, node) => (site, node, site.source(node).focus?),
            Pointed::Mention(mention) => self.construction(mention)?,
        };
        let trace = self.trace(site);
        let study = Study::new(self, site, &trace);
        let tied = study.tie.as_ref().map(|tie| tie.at(chooser)).unwrap_or_default();
        let subject = match tied.first() {
            Some((_, reading)) => HoverSubject::Tie {
                declarations: tied.iter().map(|&(decl, _)| study.declared(decl)).collect(),
                cost: study.cost_parts(reading.cost),
            },
            None => HoverSubject::Choice(Box::new(study.choice(chooser, &study.contenders(chooser))?)),
        };
        Some(Hover { range: self.range(site.item, span)?, subject })
    }

    /// A declaration with no `=` or `{` to show its constructor on shows it on the name.
    fn construction(self, mention: &Mention) -> Option<(&'db Site<'db>, NodeId, Span)> {
        let sites = report_at(self.db, self.file, mention.place.item).flat_map(|report| &report.sites);
        sites.filter(|site| site.item == mention.place.item).find_map(|site| {
            let (callee, name) = constructor(site).filter(|&(_, name)| name == mention.place.span)?;
            site.source(callee).focus.is_none().then_some((site, callee, name))
        })
    }
}
