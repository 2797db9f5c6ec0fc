//! Hover on whatever chooses among overloads.

use cfa_syntax::TextSize;

use super::cursor::Pointed;
use super::explain::{Contender, Outcome, Study, constructor};
use super::view::View;
use super::{Declared, Hover, HoverSubject};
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
            None => {
                let contenders = study.contenders(chooser);
                match study.choice(chooser, &contenders) {
                    Some(choice) => HoverSubject::Choice(Box::new(choice)),
                    None => HoverSubject::Candidates(candidates(&study, chooser, &contenders)?),
                }
            }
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

/// `None` for the only variable of its name, which is better shown as its declaration.
fn candidates(study: &Study, chooser: NodeId, contenders: &[Contender]) -> Option<Vec<(Declared, String)>> {
    let decls = study.possible_meanings(chooser);
    if decls.is_empty() || decls.len() == 1 && study.expression(chooser) == chooser {
        return None;
    }
    let has_failed = |it: &&Contender| matches!(it.outcome, Outcome::Rejected(_) | Outcome::Unsatisfied(_));
    let reason = |decl| contenders.iter().filter(has_failed).find(|it| it.overload.decl == decl);
    let described = |decl| (study.declared(decl), reason(decl).map(|it| study.reason(chooser, it)).unwrap_or_default());
    Some(decls.into_iter().map(described).collect())
}
