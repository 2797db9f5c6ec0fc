//! Quick fixes. Each remedy of a diagnostic is spelled out in a few ways, and the first that is found to work, by
//! resolving the edited text, is offered.

mod declare;
mod select;
mod trial;

use cfa_syntax::{TextRange, TextSize};

pub(super) use self::trial::verified;
use super::errors::{Remedy, Reported, Speller};
use super::explain::Study;
use super::view::View;
use super::{Diagnostic, Edit};
use crate::check::Site;
use crate::decl::Decl;

/// The most diagnostics that get fixes at once: a selection may be the whole file.
const MAX_DIAGNOSTICS: usize = 8;

/// One thing to achieve.
pub(super) struct Plan {
    diagnostic: Diagnostic,
    /// Best first.
    ways: Vec<Way>,
    /// What the names at these offsets must mean afterwards.
    meanings: Vec<(TextSize, Decl)>,
    /// Whether an error in a larger expression may come to light, as the next operand of a stream's can.
    is_one_step: bool,
}

struct Way {
    title: String,
    /// In order.
    edits: Vec<Edit>,
}

fn insertion(offset: TextSize, text: impl Into<String>) -> Edit {
    Edit { range: TextRange::empty(offset), text: text.into() }
}

impl<'db> View<'db> {
    /// The diagnostics of the checks and of resolution that touch a range, each with the expression that it is about.
    fn reported_in(self, range: TextRange) -> impl Iterator<Item = (Reported, Option<&'db Site<'db>>)> {
        let findings = self.reports_touching(range).into_iter().flat_map(|report| &report.diagnostics);
        let [mut of_findings, mut of_sites] = <[Speller; 2]>::default();
        let findings = findings.filter_map(move |finding| Some((self.finding(finding, &mut of_findings)?, None)));
        let of_site = move |site: &'db Site<'db>| {
            self.reported(site, &mut of_sites).into_iter().map(move |reported| (reported, Some(site)))
        };
        let all = findings.chain(self.sites_touching(range).into_iter().flat_map(of_site));
        all.filter(move |(reported, _)| reported.diagnostic.range.intersect(range).is_some())
    }

    pub(super) fn plans(self, range: TextRange) -> Vec<Plan> {
        let mut plans = Vec::new();
        for (Reported { diagnostic, remedies }, site) in self.reported_in(range).take(MAX_DIAGNOSTICS) {
            let study = site.map(|site| Study::new(self, site, self.kept_trace(site)));
            for remedy in remedies {
                let is_one_step = matches!(remedy, Remedy::Declare(_) | Remedy::Assume { .. });
                let (ways, meanings) = match (remedy, &study) {
                    (Remedy::Include(header), _) => (self.includes(&header, diagnostic.range), Vec::new()),
                    (Remedy::Replace { range, text }, _) => (
                        vec![Way { title: format!("Change to `{text}`"), edits: vec![Edit { range, text }] }],
                        Vec::new(),
                    ),
                    (Remedy::Select { reading, choosers }, Some(study)) => study.selections(reading, &choosers),
                    (Remedy::Cast { node, ty }, Some(study)) => {
                        (study.cast(node, ty).into_iter().collect(), Vec::new())
                    }
                    (Remedy::Declare(wanted), Some(study)) => (study.declarations(&wanted), Vec::new()),
                    (Remedy::Assume { variable, needed }, Some(study)) => {
                        (study.assumption(variable, needed).into_iter().collect(), Vec::new())
                    }
                    (_, None) => continue,
                };
                plans.push(Plan { diagnostic: diagnostic.clone(), ways, meanings, is_one_step });
            }
        }
        plans
    }
}
