//! A file's diagnostics: those of reading it, of the checks, and of resolution.

pub(crate) mod ambiguous;
mod assertions;
mod builder;
mod calls;
mod checks;
mod constructors;
mod conversions;
mod deleted;
mod dictionary;
mod habits;
pub(crate) mod headers;
mod keywords;
mod members;
mod no_match;
mod repairs;
mod spelling;
mod streams;
mod syntax;
mod undeclared;
mod wanted;

use cfa_base::{Db, SourceFile};
use cfa_check::{
    CheckDiagnostic, Clash, DiagnosticKind, FullExpr, Limit, Redefinition, Role, abandonments, file_scope_report,
    header_reports, reports,
};
use cfa_hir::{ItemId, Place, Span};
use cfa_resolve::{Failure, FailureKind, NodeId};
use rustc_hash::FxHashSet;

use self::builder::MAX_LISTED;
pub(crate) use self::builder::{DiagnosticBuilder, DiagnosticWithFixes, ProposedFix};
pub(crate) use self::checks::code_of;
pub(crate) use self::headers::index_library;
pub(crate) use self::spelling::Speller;
pub(crate) use self::streams::is_stream;
use self::syntax::in_file;
pub(crate) use self::syntax::unit_diagnostics;
pub(crate) use self::wanted::declared_later;
use crate::explain::Explainer;
use crate::view::View;
use crate::{Diagnostic, Related, Severity, warnings};

/// Finds the node at fault in a failed call, and words the error, if the call has a certain form.
type Mistake = fn(&Explainer, NodeId) -> Option<(NodeId, DiagnosticBuilder)>;

/// The failed calls whose candidates would only mislead, because the cause lies elsewhere.
const MISTAKES: [Mistake; 4] =
    [streams::tested_stream, streams::shifted_stream, members::arrow_on_object, constructors::unconstructible_argument];

#[salsa::tracked(no_eq)]
pub(crate) fn diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let _span = tracing::debug_span!("diagnostics", file = ?file.name(db)).entered();
    let view = View::new(db, file);
    let (mut all, speller) = (unit_diagnostics(db, file), &mut Speller::default());
    // GCC sees operands only once every expression has resolved, and mending one may change how the others read.
    let is_resolved =
        reports(db, file).flat_map(|report| &report.exprs).all(|expr| !expr.resolved.expr_type.has_failure);
    let is_due = |found: &&CheckDiagnostic| {
        is_resolved || !matches!(&found.kind, DiagnosticKind::InvalidExpression(fault) if fault.is_left_to_gcc())
    };
    for report in reports(db, file) {
        let checks = report.diagnostics.iter().filter(is_due).filter_map(|found| check_error(view, found, speller));
        all.extend(checks.map(|reported| reported.diagnostic));
        let of_exprs = report.exprs.iter().flat_map(|expr| expr_diagnostics(view, expr, speller));
        all.extend(of_exprs.map(|reported| reported.diagnostic));
    }
    all.extend(warnings::constructor_priorities(view));
    all.extend(header_errors(view, speller));
    // All the errors in a macro's body have the range of its call, and one of each kind is enough.
    let mut seen = FxHashSet::default();
    all.retain(|diagnostic| {
        seen.insert((diagnostic.range, diagnostic.in_header.as_ref().map(|it| it.site), diagnostic.code))
    });
    all.sort_by_key(|diagnostic| diagnostic.range.start());
    all
}

/// The errors in the project's own headers, whose warnings are left to their own buffers, and the unchecked bodies.
fn header_errors(view: View, speller: &mut Speller) -> Vec<Diagnostic> {
    // A header's declarations count against its includer's limit too, and once is enough to say that it is reached.
    let is_limit = |found: &CheckDiagnostic| matches!(found.kind, DiagnosticKind::Limit(Limit::File));
    let is_given_up = file_scope_report(view.db, view.file).diagnostics.iter().any(is_limit);
    let check = |found: &CheckDiagnostic, speller: &mut Speller| {
        let is_left_out = matches!(found.kind, DiagnosticKind::Warning(_)) || is_given_up && is_limit(found);
        if is_left_out { None } else { check_error(View { part: found.place.part, ..view }, found, speller) }
    };
    let mut all = Vec::from_iter(abandonments(view.db, view.file).filter_map(|found| check(&found, speller)));
    for report in header_reports(view.db, view.file) {
        all.extend(report.diagnostics.iter().filter_map(|found| check(found, speller)));
        for expr in report.exprs.iter().filter(|expr| expr.resolved.expr_type.has_failure) {
            all.extend(expr_diagnostics(View { part: expr.part, ..view }, expr, speller));
        }
    }
    all.into_iter().map(|reported| reported.diagnostic).collect()
}

pub(crate) fn expr_diagnostics(view: View, expr: &FullExpr, speller: &mut Speller) -> Vec<DiagnosticWithFixes> {
    match expr.resolved.expr_type.has_failure {
        _ if expr.is_damaged => Vec::new(),
        true if expr.resolved.is_too_complex => too_complex(view, expr).into_iter().collect(),
        true => resolution_error(view, expr, speller).into_iter().collect(),
        false => warnings::warnings(view, expr),
    }
}

pub(crate) fn check_error(view: View, found: &CheckDiagnostic, speller: &mut Speller) -> Option<DiagnosticWithFixes> {
    let CheckDiagnostic { place, kind, related } = found;
    if let DiagnosticKind::Warning(warning) = kind {
        return warnings::check_warning(view, found, warning);
    }
    if unseen_text_excuses(view, found) {
        return None;
    }
    let mut builder = DiagnosticBuilder::new(checks::message(kind));
    let related = related.and_then(|place| view.site_of(place));
    builder.related.extend(related.map(|site| Related { site, message: checks::related_message(kind).to_owned() }));
    undeclared::advise_on_check(view, found, speller, &mut builder);
    builder.fixes.extend(checks::fixes::fix(view, found));
    error(view, builder, place.item, place.span, code_of(kind))
}

/// Whether text that the analysis does not read could put a fault right: a missing header, or a pragma.
fn unseen_text_excuses(view: View, found: &CheckDiagnostic) -> bool {
    let has_gap = view.is_incomplete_at(found.place.item);
    match &found.kind {
        // A header that is missing or stood in for could have declared the tag first.
        DiagnosticKind::Redefinition(Redefinition::Value { clash: Clash::TagInParameters(_), .. }) => {
            has_gap || view.lacks_system_names()
        }
        DiagnosticKind::Redefinition(_)
        | DiagnosticKind::InvalidJump(_)
        | DiagnosticKind::ConversionCycle(_)
        | DiagnosticKind::Limit(_) => false,
        // A gap could have defined a type, a constructor or a macro.
        kind => has_gap || checks::fixes::may_be_packed(view, kind),
    }
}

/// An error in text that an `#include` brought is shown on that `#include`. A name that the system's own
/// headers might have declared gets only a warning.
fn error(
    view: View,
    mut builder: DiagnosticBuilder,
    item: ItemId,
    span: Span,
    code: &'static str,
) -> Option<DiagnosticWithFixes> {
    let site = view.site_of(Place { part: view.part, item, span })?;
    let mut range = site.range;
    if site.file != view.unit.file {
        range = view.include_of(site.file)?;
        let cause = builder.lines.first()?;
        builder.related.insert(0, Related { site, message: cause.clone() });
        let shown = in_file(view.db, site.file, cause);
        builder.in_header = Some(Related { site, message: builder.lines.join("\n") });
        builder.lines[0] = shown;
        builder.fixes.clear();
    }
    if code == "undeclared" && view.lacks_system_names() {
        builder.say("If it is the C library's, ignore this: the real headers are not on this machine.");
        return Some(builder.at(range, code, Severity::Warning));
    }
    Some(builder.at(range, code, Severity::Error))
}

/// Reports an expression that ran out of steps. No trace is made, since that would spend the whole budget again.
fn too_complex(view: View, expr: &FullExpr) -> Option<DiagnosticWithFixes> {
    let mut builder = DiagnosticBuilder::new("this expression has too many readings, or too large a type, to resolve");
    builder.say("Give some of its parts names, and so types, of their own.");
    error(view, builder, expr.item, expr.span(), "too-complex")
}

fn resolution_error(view: View, expr: &FullExpr, speller: &mut Speller) -> Option<DiagnosticWithFixes> {
    // A header that is missing could have declared a better overload, or the only one.
    if view.is_incomplete_at(expr.item) {
        return None;
    }
    let trace = view.kept_trace(expr);
    let Failure { node, kind } = trace.failure.as_ref()?;
    let is_sure = match kind {
        FailureKind::TooComplex | FailureKind::Undeclared => true,
        _ => expr.role != Role::Loose || *node != expr.resolved.term.root(),
    };
    if !is_sure {
        return None;
    }
    let cx = &Explainer::new(view, expr, trace);
    if let Some((culprit, builder, code)) = ambiguous::unchangeable_target(cx) {
        return error(view, builder, expr.item, expr.source(culprit).span, code);
    }
    let known_mistake = |callee| MISTAKES.iter().find_map(|explain| explain(cx, callee));
    let (culprit, builder) = match kind {
        FailureKind::NoMatch | FailureKind::Unsatisfied(_)
            if let Some(found) = cx.callee(*node).and_then(known_mistake) =>
        {
            found
        }
        FailureKind::Undeclared => (*node, undeclared::undeclared(cx, *node, speller)),
        FailureKind::NoMatch => {
            let (culprit, mut builder) = no_match::no_match(cx, *node, speller);
            builder.fixes.splice(..0, conversions::missing_casts(cx, *node));
            (culprit, builder)
        }
        FailureKind::Ambiguous(tied) => ambiguous::ambiguous(cx, *node, tied),
        FailureKind::AmbiguousConversion(route) => (*node, conversions::ambiguous_conversion(cx, *node, route)),
        FailureKind::Unsatisfied(dead_end) => assertions::unsatisfied(cx, *node, dead_end),
        FailureKind::Recursion(dead_end) => (*node, assertions::recursion(cx, *node, dead_end)),
        FailureKind::Deleted(reading) => deleted::deleted(cx, *node, *reading),
        FailureKind::TooComplex => return too_complex(view, expr),
    };
    error(view, builder, expr.item, expr.source(culprit).span, kind.code())
}
