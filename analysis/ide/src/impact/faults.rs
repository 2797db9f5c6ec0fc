//! The errors outside expressions, such as a type that is no longer declared, and the gaps in the comparison.

use cfa_check::{DiagnosticKind, abandonments, header_reports, reports};
use cfa_syntax::FileRange;
use rustc_hash::FxHashMap;

use super::causes::Tracer;
use super::version::Version;
use super::{Cause, Change, ChangeKind, Impact, Meaning, NEW, OLD};
use crate::errors::{Speller, check_error, expr_diagnostics, unit_diagnostics};
use crate::view::View;
use crate::{CostParts, Diagnostic, Severity, Verdict};

/// The most errors of one version that are looked for in the other. Each search reads the whole file.
const MAX_SEARCHES: usize = 1000;
/// An error is known by its code and by this much of its line.
const MAX_LINE: usize = 400;
const MAX_GAPS: usize = 3;

struct Fault {
    site: FileRange,
    code: &'static str,
    message: String,
    is_error: bool,
    related: Option<FileRange>,
}

pub(super) fn compare(tracer: &Tracer) -> Impact {
    let faults = tracer.versions.map(faults);
    let is_incomplete = tracer.versions.map(|it| it.view.unit.is_incomplete);
    let mut impact = Impact::default();
    for side in [OLD, NEW] {
        let key = |side: usize, fault: &Fault| {
            let version = tracer.versions[side];
            let line = version.bare(version.lines(fault.site));
            (fault.code, &line[..line.floor_char_boundary(MAX_LINE)])
        };
        let mut others: FxHashMap<_, usize> = FxHashMap::default();
        faults[1 - side].iter().for_each(|it| *others.entry(key(1 - side, it)).or_default() += 1);
        let mut searches = 0;
        for fault in &faults[side] {
            let count = others.get_mut(&key(side, fault)).filter(|count| **count > 0);
            let is_shared = count.map(|count| *count -= 1).is_some();
            let is_gap = matches!(fault.code, "include-not-found" | "too-complex" | "unreadable");
            // A syntax error leaves its statement unresolved, which matters unless it was always so.
            if (is_gap || fault.code == "syntax" && !is_shared && side == NEW)
                && impact.gaps[side].len() < MAX_GAPS
                && !impact.gaps[side].contains(&fault.message)
            {
                impact.gaps[side].push(fault.message.clone());
            }
            // Beside a missing header, other errors are silenced or are its consequences.
            let is_sure = fault.code == "include-not-found" || is_incomplete[OLD] == is_incomplete[NEW];
            if fault.is_error && !is_shared && is_sure {
                searches += 1;
                if searches > MAX_SEARCHES {
                    impact.gaps[side].push(format!("more than {MAX_SEARCHES} errors differ"));
                    break;
                }
                impact.changes.extend(change(tracer, side, fault).filter(|it| !is_gap || it.cause != Cause::Unknown));
            }
        }
    }
    impact
}

/// An error that only one version has, if the other has its line.
fn change(tracer: &Tracer, side: usize, fault: &Fault) -> Option<Change> {
    let line = tracer.versions[side].lines(fault.site);
    let twin = tracer.twin(side, line)?;
    let error = Verdict::Error { code: fault.code, message: fault.message.clone() };
    let valid = Verdict::Resolved { chosen: None, cost: CostParts::default(), details: vec!["no error".to_owned()] };
    let (mut lines, mut verdicts) = ([line, twin], [error, valid]);
    lines.rotate_left(side);
    verdicts.rotate_left(side);
    Some(Change {
        site: [twin, fault.site][side],
        text: tracer.excerpt(NEW, lines[NEW]).text,
        is_call: false,
        kind: [ChangeKind::NoError, ChangeKind::NewError][side],
        meanings: verdicts.map(|verdict| Meaning { verdict, brief: None, others: Vec::new() }),
        cause: tracer.of_fault(lines.map(Some), side, fault.related.filter(|_| fault.code == "redefinition")),
    })
}

fn faults(version: &Version) -> Vec<Fault> {
    let (view @ View { db, file, .. }, speller) = (version.view, &mut Speller::default());
    let all = || reports(db, file).chain(header_reports(db, file));
    let abandoned = Vec::from_iter(abandonments(db, file));
    let checks = abandoned.iter().chain(all().flat_map(|report| &report.diagnostics));
    let checks = checks.filter(|it| !matches!(it.kind, DiagnosticKind::Warning(_)));
    let mut worded =
        Vec::from_iter(checks.filter_map(|it| check_error(View { part: it.place.part, ..view }, it, speller)));
    if let Some(expr) = all().flat_map(|report| &report.exprs).find(|it| it.resolved.is_too_complex) {
        worded.splice(..0, expr_diagnostics(View { part: expr.part, ..view }, expr, speller));
    }
    let fault = |Diagnostic { range, code, severity, message, related, in_header }| {
        let related: Option<&crate::Related> = related.get(usize::from(in_header.is_some()));
        let (site, message) =
            in_header.map_or((FileRange { file: view.unit.file, range }, message), |it| (it.site, it.message));
        let message = message.lines().next().unwrap_or_default().to_owned();
        Fault { site, code, message, is_error: severity == Severity::Error, related: related.map(|it| it.site) }
    };
    unit_diagnostics(db, file).into_iter().chain(worded.into_iter().map(|it| it.diagnostic)).map(fault).collect()
}
