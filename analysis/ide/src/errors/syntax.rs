//! The faults that are found before any name is resolved, placed in the main file.

use cfa_base::{Db, SourceFile, UnitSource, Unreadable, file_name};
use cfa_hir::{Header, Unit, header_unit, prelude_headers, unit};
use cfa_syntax::{FileId, Problem, ProblemKind, TextRange};
use rustc_hash::FxHashSet;

use crate::{Diagnostic, Related, Severity};

/// The most links that one `#include` gets.
const MAX_RELATED: usize = 5;

/// A problem, and for one in another file the `#include` that leads there.
struct Placed<'a> {
    problem: &'a Problem,
    stage: Stage,
    include: Option<TextRange>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Preprocessor,
    Parser,
}

impl<'a> Placed<'a> {
    /// Places a problem of another file. If no `include` leads there, it is in the text of a header's includer. Then it
    /// matters only if it leaves text out, and is shown at the start of the header.
    fn on_include(problem: &'a Problem, stage: Stage, include: Option<TextRange>) -> Option<Placed<'a>> {
        let include = include.or_else(|| problem.kind.leaves_out_text().then(TextRange::default))?;
        Some(Placed { problem, stage, include: Some(include) })
    }

    fn range(&self) -> TextRange {
        self.include.unwrap_or(self.problem.site.range)
    }
}

/// Returns a file's preprocessing and parsing problems in text order. Those of the prelude are shown at its start.
pub(crate) fn unit_diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    if let Err(why) = file.content(db) {
        let code = if *why == Unreadable::TooLarge { "too-complex" } else { "unreadable" };
        return vec![at_start(code, format!("cannot read this file: {why}"))];
    }
    let unit = unit(db, file);
    let prelude = prelude_headers(db, file.config(db));
    let mut diagnostics: Vec<_> = prelude.iter().filter_map(|&header| unreadable_prelude(db, header)).collect();

    let mut placed = own_problems(unit);
    let included = unit.header_sites().map(|(header, site)| (header, (site.file == unit.file).then_some(site.range)));
    for (header, range) in prelude.iter().map(|&header| (header, Some(TextRange::default()))).chain(included) {
        let header = header_unit(db, header);
        let problems = problems(&header.source, &header.parse_problems);
        placed.extend(problems.filter_map(|(problem, stage)| Placed::on_include(problem, stage, range)));
    }
    // An include's message comes from its first problem, so a missing header goes first, and then the most severe.
    placed.sort_by_key(|it| {
        let is_missing = matches!(it.problem.kind, ProblemKind::IncludeNotFound | ProblemKind::SystemHeaderAbsent);
        (it.range().start(), !is_missing, severity(it.problem.kind))
    });
    drop_consequences(&mut placed);

    let same_include = |a: &Placed<'_>, b: &Placed<'_>| a.include.is_some() && a.include == b.include;
    diagnostics.extend(placed.chunk_by(same_include).map(|group| diagnostic(db, group)));
    diagnostics
}

/// Lists a unit's problems, except parse errors at a place that the lexer or the preprocessor has reported.
fn problems<'a>(source: &'a UnitSource, parser: &'a [Problem]) -> impl Iterator<Item = (&'a Problem, Stage)> {
    let is_new = |problem: &&Problem| source.problems.iter().all(|known| known.site != problem.site);
    let parser = parser.iter().filter(is_new).map(|problem| (problem, Stage::Parser));
    source.problems.iter().map(|problem| (problem, Stage::Preprocessor)).chain(parser)
}

/// Words a message about another file for the `#include` that shows it.
pub(crate) fn in_file(db: &dyn Db, file: FileId, message: &str) -> String {
    format!("in `{}`: {message}", file_name(db, file).rsplit(std::path::is_separator).next().unwrap_or_default())
}

fn own_problems<'a>(unit: &'a Unit<'_>) -> Vec<Placed<'a>> {
    let roots = unit.leading_includes();
    let place = |(problem, stage): (&'a Problem, Stage)| match problem.site.file {
        file if file == unit.file => Some(Placed { problem, stage, include: None }),
        file => Placed::on_include(problem, stage, roots.get(&file).copied()),
    };
    problems(&unit.source, unit.parse.problems()).filter_map(place).collect()
}

/// Keeps one report of each missing header, and drops the errors that may follow from it: without its macros and
/// type names, sound code may not parse, and other headers may reach an `#error`.
fn drop_consequences(placed: &mut Vec<Placed<'_>>) {
    let (mut missing, mut advice) = (FxHashSet::default(), FxHashSet::default());
    placed.retain(|Placed { problem, stage, include }| match problem.kind {
        ProblemKind::IncludeNotFound | ProblemKind::SystemHeaderAbsent => missing.insert(&problem.message),
        ProblemKind::Syntax | ProblemKind::ErrorDirective => {
            missing.is_empty() || include.is_none() && *stage == Stage::Preprocessor
        }
        // The guesses in one folder share their advice, and one of them is enough to show it.
        ProblemKind::GuessedInclude => advice.insert(problem.message.lines().last()),
        ProblemKind::ProposalSyntax | ProblemKind::TooComplex | ProblemKind::WarningDirective => true,
    });
}

/// Makes one diagnostic from a problem of the main file, or from all the problems under one include.
fn diagnostic(db: &dyn Db, group: &[Placed<'_>]) -> Diagnostic {
    let first = &group[0];
    let Problem { kind, site, message } = first.problem;
    let in_header = first.include.map(|_| Related { site: *site, message: message.clone() });
    let message = match first.include {
        Some(_) => in_file(db, site.file, message),
        None => message.clone(),
    };
    let links = group.iter().filter(|placed| placed.include.is_some()).take(MAX_RELATED);
    let related = links.map(|Placed { problem, .. }| Related {
        site: problem.site,
        message: problem.message.lines().next().unwrap_or_default().to_owned(),
    });
    Diagnostic {
        range: first.range(),
        code: code(*kind),
        severity: severity(*kind),
        message,
        related: related.collect(),
        in_header,
    }
}

fn unreadable_prelude(db: &dyn Db, header: Header<'_>) -> Option<Diagnostic> {
    let why = SourceFile::by_id(db, header.file(db))?.content(db).as_ref().err()?;
    let path = file_name(db, header.file(db));
    let advice = "Set `toolchain` to a whole installation or checkout of the compiler, or to `none`.";
    Some(at_start(code(ProblemKind::IncludeNotFound), format!("cannot read the prelude `{path}`: {why}\n{advice}")))
}

fn at_start(code: &'static str, message: String) -> Diagnostic {
    Diagnostic {
        range: TextRange::default(),
        code,
        severity: Severity::Error,
        message,
        related: Vec::new(),
        in_header: None,
    }
}

fn code(kind: ProblemKind) -> &'static str {
    match kind {
        ProblemKind::Syntax | ProblemKind::ProposalSyntax => "syntax",
        ProblemKind::IncludeNotFound | ProblemKind::SystemHeaderAbsent => "include-not-found",
        ProblemKind::TooComplex => "too-complex",
        ProblemKind::ErrorDirective => "error-directive",
        ProblemKind::WarningDirective => "warning-directive",
        ProblemKind::GuessedInclude => "guessed-header",
    }
}

fn severity(kind: ProblemKind) -> Severity {
    match kind {
        ProblemKind::WarningDirective | ProblemKind::SystemHeaderAbsent => Severity::Warning,
        ProblemKind::GuessedInclude => Severity::Hint,
        _ => Severity::Error,
    }
}
