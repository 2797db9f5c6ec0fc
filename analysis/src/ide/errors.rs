//! A file's diagnostics: those of reading it, of the checks, and of resolution.

use super::view::View;
use super::{Diagnostic, Related, Severity};
use crate::check::{Finding, Role, Site, code, reports};
use crate::resolve::{Failure, FailureKind};
use crate::unit::unit_diagnostics;

impl View<'_> {
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        let mut diagnostics = unit_diagnostics(self.db, self.file);
        for report in reports(self.db, self.file) {
            diagnostics.extend(report.findings.iter().filter_map(|finding| self.finding(finding)));
            let failed = report.sites.iter().filter(|site| site.resolved.has_failure && !site.is_damaged);
            diagnostics.extend(failed.filter_map(|site| self.failure(site)));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        diagnostics.dedup_by(|later, earlier| (later.range, later.code) == (earlier.range, earlier.code));
        diagnostics
    }

    fn finding(self, finding: &Finding) -> Option<Diagnostic> {
        if self.unit.is_incomplete && [code::UNDECLARED, code::NEEDS_HEADER].contains(&finding.code) {
            return None;
        }
        let earlier = finding.earlier.and_then(|place| self.site_of(place));
        Some(Diagnostic {
            range: self.range(finding.place.item, finding.place.span)?,
            code: finding.code,
            severity: Severity::Error,
            message: finding.message.clone(),
            related: earlier.map(|site| Related { site, message: "declared here".to_owned() }).into_iter().collect(),
        })
    }

    fn failure(self, site: &Site) -> Option<Diagnostic> {
        let trace = self.trace(site);
        let Failure { node, kind } = trace.failure.as_ref()?;
        let is_sure = match kind {
            FailureKind::TooComplex => true,
            // A header that is missing could have declared a better overload, or the only one.
            _ if self.unit.is_incomplete => false,
            FailureKind::Undeclared => true,
            _ => site.role != Role::Loose || *node != site.resolved.term.root(),
        };
        let span = site.source(*node).span;
        let text = self.text(site.item, span);
        let message = match kind {
            FailureKind::Undeclared => format!("`{text}` is not declared"),
            FailureKind::NoMatch => format!("nothing fits `{text}` ({:?})", site.role),
            FailureKind::Ambiguous(tied) => {
                let describe = |&id| {
                    trace
                        .readings
                        .descendants(id)
                        .filter_map(|it| Some(it.choice?.overload.decl.to_string()))
                        .collect::<Vec<_>>()
                        .join(", ")
                };
                format!("`{text}` is ambiguous: {}", tied.iter().take(3).map(describe).collect::<Vec<_>>().join(" OR "))
            }
            FailureKind::Unsatisfied(dead_end) | FailureKind::Recursion(dead_end) => {
                format!("`{text}` needs `{}: {}` ({:?})", dead_end.assertion.name, dead_end.assertion.ty, dead_end.kind)
            }
            FailureKind::Deleted(_) => format!("`{text}` uses a deleted function ({:?})", site.role),
            FailureKind::TooComplex => "this expression is too complex to resolve".to_owned(),
        };
        let range = self.range(site.item, span).filter(|_| is_sure)?;
        Some(Diagnostic { range, code: kind.code(), severity: Severity::Error, message, related: Vec::new() })
    }
}
