//! `cfa-analyzer compare`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use cfa_ide::{Analysis, AnalysisHost, Difference, FileId, FileRange, Rule, Rules, Verdict};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::batch::{BATCH, Batch, progress_bar};
use super::{Build, Options, Session, json_location, print, tell, walk};
use crate::render::json::{JsonWriter, to_line};
use crate::render::sources::Sources;
use crate::render::verdict;
use crate::render::words::{self, MAX_SENTENCE, clip, one_line};

const MAX_EXPRESSION: usize = 100;

#[derive(Args)]
pub struct Compare {
    /// Files, and folders to search for .cfa and .hfa files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    build: Build,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// What was found in some files. Only one of `text` and `values` is used.
#[derive(Default)]
struct Report {
    files: usize,
    /// Those that miss a header, so that no error of resolution in them can be trusted.
    incomplete: usize,
    counts: BTreeMap<Rule, Count>,
    text: String,
    values: Vec<Value>,
    failures: Vec<String>,
}

/// Of the differences that one rule makes.
#[derive(Clone, Copy, Default)]
struct Count {
    total: usize,
    /// Valid today, and an error under the proposal.
    rejected: usize,
    /// The other way round.
    accepted: usize,
}

impl Compare {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut session = Session::new(Options { build: self.build, rules: Rules::Compiler })?;
        let mut report = Report::default();
        let paths = walk::files(&self.paths, &mut report.failures);
        let progress = progress_bar("Comparing", paths.len());
        // Each file is held twice.
        for paths in paths.chunks(BATCH / 2) {
            let mut hosts = [AnalysisHost::default(), AnalysisHost::default()];
            let mut load = |path: &PathBuf| {
                let mut under = |rules, host: &mut AnalysisHost| {
                    session.settings.rules = rules;
                    session.load(host, path)
                };
                Ok([under(Rules::Compiler, &mut hosts[0])?, under(Rules::Proposal, &mut hosts[1])?])
            };
            let files: Vec<_> = progress.suspend(|| paths.iter().map(&mut load).collect());
            let compare = |analyses: &[Analysis; 2], files| {
                compare(
                    analyses.each_ref().map(|analysis| Sources { analysis, base: &session.base }),
                    files,
                    self.format,
                )
            };
            let batch = Batch { paths, files: &files, progress: &progress };
            for found in batch.run(|| hosts.each_ref().map(AnalysisHost::snapshot), compare) {
                report.add(found.unwrap_or_else(|failure| Report { failures: vec![failure], ..Report::default() }));
            }
            progress.suspend(|| print(&std::mem::take(&mut report.text)))?;
        }
        progress.finish_and_clear();
        report.finish(self.format)
    }
}

/// Both pairs are the compiler's, then the proposal's.
fn compare([old, new]: [Sources; 2], files: [FileId; 2], format: Format) -> Option<Report> {
    let diagnostics = new.analysis.diagnostics(files[1]).ok()?;
    let is_incomplete = diagnostics.iter().any(|it| it.code == "include-not-found");
    let mut report = Report { files: 1, incomplete: is_incomplete.into(), ..Report::default() };
    for difference in old.analysis.compare(files[0], new.analysis, files[1]).ok()? {
        let Difference { range, text, rule, compiler, proposal } = &difference;
        let is_error = |verdict: &Verdict| matches!(verdict, Verdict::Error { .. });
        report.counts.entry(*rule).or_default().add(Count {
            total: 1,
            rejected: usize::from(is_error(proposal) && !is_error(compiler)),
            accepted: usize::from(is_error(compiler) && !is_error(proposal)),
        });
        let place = new.place(FileRange { file: files[1], range: *range });
        match format {
            Format::Text => {
                let (path, text) = (clip(&place.path, usize::MAX), one_line(text, MAX_EXPRESSION));
                report.text += &format!("{path}:{}:{}: {}: {text}\n", place.line, place.column, name(*rule));
                report.text += &format!("  compiler: {}\n", verdict::text(compiler, true, &|it| words::origin(it, &old)));
                report.text += &format!("  proposal: {}\n\n", verdict::text(proposal, true, &|it| words::origin(it, &new)));
            }
            Format::Json => report.values.push(json!({
                "location": place,
                "text": one_line(text, MAX_SENTENCE),
                "rule": name(*rule),
                "compiler": verdict::json(compiler, &JsonWriter { file: files[0], locate: &|it| json_location(it, &old) }),
                "proposal": verdict::json(proposal, &JsonWriter { file: files[1], locate: &|it| json_location(it, &new) }),
            })),
        }
    }
    Some(report)
}

fn name(rule: Rule) -> &'static str {
    match rule {
        Rule::UserConversion => "user-conversion",
        Rule::Increment => "increment",
        Rule::ExactBinding => "exact-binding",
        Rule::AssertionMatch => "assertion-match",
        Rule::Initializer => "initializer",
        Rule::TieBreak => "tie-break",
        Rule::Cost => "cost",
    }
}

impl Count {
    fn add(&mut self, other: Count) {
        self.total += other.total;
        self.rejected += other.rejected;
        self.accepted += other.accepted;
    }
}

impl Report {
    fn add(&mut self, other: Report) {
        self.files += other.files;
        self.incomplete += other.incomplete;
        other.counts.into_iter().for_each(|(rule, count)| self.counts.entry(rule).or_default().add(count));
        self.text += &other.text;
        self.values.extend(other.values);
        self.failures.extend(other.failures);
    }

    fn finish(self, format: Format) -> Result<ExitCode, String> {
        self.failures.iter().for_each(|failure| tell("error", failure));
        if self.incomplete > 0 {
            let files = words::count(self.incomplete, "file");
            tell(
                "warning",
                format!("in {files} a header is missing, so only expressions that resolve both ways are compared"),
            );
        }
        let count = |(&rule, count): (&Rule, &Count)| {
            let Count { total, rejected, accepted } = *count;
            (name(rule).to_owned(), json!({ "total": total, "rejected": rejected, "accepted": accepted }))
        };
        match format {
            Format::Text if self.files == 0 => {}
            Format::Text => print(&self.summary())?,
            Format::Json => print(&to_line(&json!({
                "files": self.files,
                "incomplete": self.incomplete,
                "differences": self.values,
                "counts": self.counts.iter().map(count).collect::<serde_json::Map<_, _>>(),
                "failures": self.failures,
            })))?,
        }
        Ok(ExitCode::from(if self.failures.is_empty() { 0 } else { 2 }))
    }

    fn summary(&self) -> String {
        let total: usize = self.counts.values().map(|count| count.total).sum();
        let found = if total == 0 { "no differences".to_owned() } else { words::count(total, "difference") };
        let row = |(&rule, count): (&Rule, &Count)| {
            let Count { total, rejected, accepted } = *count;
            format!("  {:<16}{total:>6}  ({rejected} newly rejected, {accepted} newly accepted)\n", name(rule))
        };
        let rows: String = self.counts.iter().map(row).collect();
        format!("Compared {}: {found}\n{rows}", words::count(self.files, "file"))
    }
}
