//! A file's diagnostics: those of reading it, of the checks, and of resolution.
//!
//! A message gives the cause on its first line, and has at most [`MAX_LINES`] in all.

mod ambiguous;
mod assertions;
mod checks;
mod conversions;
mod deleted;
mod headers;
mod no_match;
mod spelling;
mod undeclared;

use cfa_syntax::{Symbol, TextRange};
use rustc_hash::FxHashSet;

pub(super) use self::checks::code_of;
pub(super) use self::headers::skim_library;
pub(super) use self::spelling::Speller;
use super::explain::Study;
use super::view::View;
use super::{Diagnostic, Related, Severity};
use crate::check::{CheckDiagnostic, DiagnosticKind, Role, Site, abandonment, reports};
use crate::db::Db;
use crate::decl::{Decl, Part, Place};
use crate::files::SourceFile;
use crate::hir::Span;
use crate::resolve::{Failure, FailureKind, NodeId, ReadingId};
use crate::types::Ty;
use crate::unit::{in_file, unit_diagnostics};

const MAX_LINES: usize = 12;
/// How many candidates or readings a message lists.
const MAX_LISTED: usize = 4;

/// A message in the making, with what might put the matter right.
#[derive(Default)]
pub(super) struct Complaint {
    pub lines: Vec<String>,
    pub related: Vec<Related>,
    pub remedies: Vec<Remedy>,
}

/// An idea for a fix, not yet spelled out or tried.
pub(super) enum Remedy {
    /// Make the expression take this reading of the trace, which differs from its rivals at these choosers.
    Select {
        reading: ReadingId,
        choosers: Vec<NodeId>,
    },
    /// Convert a value to this type first.
    Cast {
        node: NodeId,
        ty: Ty,
    },
    Declare(Vec<Decl>),
    /// Add an assertion to the `forall` that declares this type variable.
    Assume {
        variable: Symbol,
        needed: Decl,
    },
    Replace {
        range: TextRange,
        text: String,
    },
    Include(String),
}

impl Complaint {
    pub fn new(cause: impl Into<String>) -> Complaint {
        Complaint { lines: vec![cause.into()], ..Complaint::default() }
    }

    pub fn say(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// Bullets for the first few of `total` items.
    pub fn list(&mut self, items: impl Iterator<Item = String>, total: usize) {
        self.lines.extend(items.take(MAX_LISTED).map(|item| format!("• {item}")));
        self.lines.extend((total > MAX_LISTED).then(|| format!("• and {} more", total - MAX_LISTED)));
    }

    pub fn at(mut self, range: TextRange, code: &'static str, severity: Severity) -> Reported {
        self.lines.truncate(MAX_LINES);
        let diagnostic = Diagnostic { range, code, severity, message: self.lines.join("\n"), related: self.related };
        Reported { diagnostic, remedies: self.remedies }
    }
}

pub(super) struct Reported {
    pub diagnostic: Diagnostic,
    pub remedies: Vec<Remedy>,
}

#[salsa::tracked(no_eq)]
pub(super) fn diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let _span = tracing::debug_span!("diagnostics", file = ?file.name(db)).entered();
    View::new(db, file).diagnostics()
}

impl View<'_> {
    fn diagnostics(self) -> Vec<Diagnostic> {
        let View { db, file, .. } = self;
        let (mut all, speller) = (unit_diagnostics(db, file), &mut Speller::default());
        for report in reports(db, file) {
            let findings = report.diagnostics.iter().filter_map(|finding| self.finding(finding, speller));
            all.extend(findings.map(|reported| reported.diagnostic));
            let of_sites = report.sites.iter().flat_map(|site| self.reported(site, speller));
            all.extend(of_sites.map(|reported| reported.diagnostic));
        }
        all.extend(abandonment(db, file).and_then(|finding| Some(self.finding(&finding, speller)?.diagnostic)));
        // All the errors in a macro's body have the range of its call, and one of each kind is enough.
        let mut seen = FxHashSet::default();
        all.retain(|diagnostic| seen.insert((diagnostic.range, diagnostic.code)));
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }

    pub(super) fn reported(self, site: &Site, speller: &mut Speller) -> Vec<Reported> {
        match site.resolved.gist.has_failure {
            _ if site.is_damaged => Vec::new(),
            true if site.resolved.is_too_complex => self.too_complex(site).into_iter().collect(),
            true => self.failure(site, speller).into_iter().collect(),
            false => self.warnings(site),
        }
    }

    pub(super) fn finding(self, found: &CheckDiagnostic, speller: &mut Speller) -> Option<Reported> {
        let CheckDiagnostic { place, kind, related } = found;
        let may_be_in_gap = matches!(kind, DiagnosticKind::Undeclared(_) | DiagnosticKind::NeedsHeader(_));
        if may_be_in_gap && self.unit.is_incomplete_at(place.item) {
            return None;
        }
        let mut complaint = Complaint::new(checks::message(kind));
        let related = related.and_then(|place| self.site_of(place));
        complaint.related.extend(related.map(|site| Related { site, message: "declared here".to_owned() }));
        self.advise_on_finding(found, speller, &mut complaint);
        self.error(complaint, place.item, place.span, code_of(kind))
    }

    /// An error in text that an `#include` brought in line is shown on that `#include`. A name that the system's own
    /// headers might have declared gets only a warning.
    fn error(self, mut complaint: Complaint, item: u32, span: Span, code: &'static str) -> Option<Reported> {
        let site = self.site_of(Place { part: Part::Main, item, span })?;
        let mut range = site.range;
        if site.file != self.unit.file {
            range = self.unit.leading_includes().remove(&site.file).unwrap_or_default();
            let cause = complaint.lines.first_mut()?;
            complaint.related.insert(0, Related { site, message: cause.clone() });
            *cause = in_file(self.db, site.file, cause);
            complaint.remedies.clear();
        }
        if code == "undeclared" && self.file.config(self.db).has_stand_ins && self.unit.lacks_system_names(self.db) {
            complaint.say("If it is the C library's, ignore this: the real headers are not on this machine.");
            return Some(complaint.at(range, code, Severity::Warning));
        }
        Some(complaint.at(range, code, Severity::Error))
    }

    /// It needs no trace, which would spend the whole budget again.
    fn too_complex(self, site: &Site) -> Option<Reported> {
        let mut complaint = Complaint::new("this expression has too many readings, or too large a type, to resolve");
        complaint.say("Give some of its parts names, and so types, of their own.");
        self.error(complaint, site.item, site.span(), "too-complex")
    }

    fn failure(self, site: &Site, speller: &mut Speller) -> Option<Reported> {
        // A header that is missing could have declared a better overload, or the only one.
        if self.unit.is_incomplete_at(site.item) {
            return None;
        }
        let trace = self.kept_trace(site);
        let Failure { node, kind } = trace.failure.as_ref()?;
        let is_sure = match kind {
            FailureKind::TooComplex | FailureKind::Undeclared => true,
            _ => site.role != Role::Loose || *node != site.resolved.term.root(),
        };
        if !is_sure {
            return None;
        }
        let study = Study::new(self, site, trace);
        let (culprit, complaint) = match kind {
            FailureKind::Undeclared => (*node, study.undeclared(*node, speller)),
            FailureKind::NoMatch => {
                let (culprit, mut complaint) = study.no_match(*node);
                complaint.remedies.splice(..0, study.missing_casts(*node));
                (culprit, complaint)
            }
            FailureKind::Ambiguous(tied) => study.ambiguous(*node, tied),
            FailureKind::AmbiguousConversion(route) => (*node, study.ambiguous_conversion(*node, route)),
            FailureKind::Unsatisfied(dead_end) => study.unsatisfied(*node, dead_end),
            FailureKind::Recursion(dead_end) => (*node, study.recursion(*node, dead_end)),
            FailureKind::Deleted(reading) => study.deleted(*node, *reading),
            FailureKind::TooComplex => return self.too_complex(site),
        };
        self.error(complaint, site.item, site.source(culprit).span, kind.code())
    }
}
