//! `cfa-analyzer check`.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use cfa_analysis::{Analysis, AnalysisHost, FileId, Severity};
use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use super::{Options, Session, json_location, print, tell, walk};
use crate::render::json::{JsonWriter, to_line};
use crate::render::sources::Sources;
use crate::render::{diagnostic, sarif, words};

/// Files of one batch share their headers. Memory is given back between batches.
const BATCH: usize = 128;

#[derive(Args)]
pub struct Check {
    /// Files, and folders to search for .cfa, .hfa and .ifa files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
    Sarif,
}

impl Format {
    /// How many diagnostics of one file are written.
    fn limit(self) -> usize {
        if self == Format::Text { 100 } else { 1000 }
    }
}

/// What was found in some files. Only one of `text` and `values` is used.
#[derive(Default)]
struct Report {
    files: usize,
    errors: usize,
    warnings: usize,
    hints: usize,
    omitted: usize,
    text: String,
    values: Vec<Value>,
    failures: Vec<String>,
}

impl Check {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut session = Session::new(self.options)?;
        let mut report = Report::default();
        let paths = walk::files(&self.paths, &mut report.failures);
        let progress = progress_bar(paths.len());
        for batch in paths.chunks(BATCH) {
            let mut host = AnalysisHost::default();
            let loaded: Vec<_> = progress.suspend(|| batch.iter().map(|path| session.load(&mut host, path)).collect());
            let checker = Checker { format: self.format, base: &session.base, progress: &progress };
            checker.check_all(&host, batch, &loaded).for_each(|found| report.add(found));
            progress.suspend(|| print(&std::mem::take(&mut report.text)))?;
            // Freeing the last batch would only delay the exit.
            if batch.as_ptr_range().end == paths.as_ptr_range().end {
                std::mem::forget(host);
            }
        }
        progress.finish_and_clear();
        report.finish(self.format)
    }
}

/// It is drawn only on a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("Checking {wide_bar} {pos}/{len}");
    let bar = if files > 1 { ProgressBar::new(files as u64) } else { ProgressBar::hidden() };
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

struct Checker<'a> {
    format: Format,
    base: &'a Path,
    progress: &'a ProgressBar,
}

impl Checker<'_> {
    /// On every core, with the reports in the order of the files.
    fn check_all(
        &self,
        host: &AnalysisHost,
        paths: &[PathBuf],
        files: &[Result<FileId, String>],
    ) -> impl Iterator<Item = Report> {
        let jobs: Vec<_> = paths.iter().zip(files).map(|(path, file)| (path, file, OnceLock::new())).collect();
        let next = AtomicUsize::new(0);
        let work = |analysis: Analysis| {
            while let Some((path, file, report)) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
                let found = Result::clone(file).and_then(|file| self.check_guarded(&analysis, path, file));
                _ = report.set(found.unwrap_or_else(|failure| Report { failures: vec![failure], ..Report::default() }));
                self.progress.inc(1);
            }
        };
        thread::scope(|scope| {
            for _ in 1..crate::cores().min(jobs.len()) {
                let analysis = host.snapshot();
                // If there is no room for another stack, the threads that there are do the work.
                _ = crate::large_stack().spawn_scoped(scope, move || work(analysis));
            }
            work(host.snapshot());
        });
        jobs.into_iter().filter_map(|(_, _, report)| report.into_inner())
    }

    fn check_guarded(&self, analysis: &Analysis, path: &Path, file: FileId) -> Result<Report, String> {
        let report = panic::catch_unwind(AssertUnwindSafe(|| self.check(analysis, file)));
        report.ok().flatten().ok_or_else(|| format!("cannot check {}: an internal error stopped it", path.display()))
    }

    fn check(&self, analysis: &Analysis, file: FileId) -> Option<Report> {
        let mut diagnostics = analysis.diagnostics(file).ok()?;
        let count = |severity| diagnostics.iter().filter(|it| it.severity == severity).count();
        let mut report = Report {
            files: 1,
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            hints: count(Severity::Hint),
            omitted: diagnostics.len().saturating_sub(self.format.limit()),
            ..Report::default()
        };
        diagnostic::keep_gravest(&mut diagnostics, self.format.limit());
        let sources = Sources { analysis, base: self.base };
        let json = JsonWriter { file, locate: &|site| json_location(site, &sources) };
        for found in &diagnostics {
            match self.format {
                Format::Text => report.text += &(diagnostic::text(file, found, &sources) + "\n\n"),
                Format::Json => report.values.push(json.diagnostic(found)),
                Format::Sarif => report.values.push(sarif::result(file, found, &sources)),
            }
        }
        Some(report)
    }
}

impl Report {
    fn add(&mut self, other: Report) {
        self.files += other.files;
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.hints += other.hints;
        self.omitted += other.omitted;
        self.text += &other.text;
        self.values.extend(other.values);
        self.failures.extend(other.failures);
    }

    fn finish(self, format: Format) -> Result<ExitCode, String> {
        self.failures.iter().for_each(|failure| tell("error", failure));
        match format {
            Format::Text if self.files > 0 => _ = writeln!(io::stderr(), "{}", self.summary()),
            Format::Text => {}
            Format::Json => print(&to_line(&json!({
                "files": self.files,
                "diagnostics": self.values,
                "omitted": self.omitted,
                "failures": self.failures,
            })))?,
            Format::Sarif => print(&to_line(&sarif::log(self.values, &self.failures)))?,
        }
        Ok(ExitCode::from(if self.failures.is_empty() { u8::from(self.errors > 0) } else { 2 }))
    }

    fn summary(&self) -> String {
        let counts = [(self.errors, "error"), (self.warnings, "warning"), (self.hints, "hint")];
        let found: Vec<_> =
            counts.iter().filter(|it| it.0 > 0).map(|&(count, noun)| words::count(count, noun)).collect();
        let found = if found.is_empty() { "no errors".to_owned() } else { found.join(", ") };
        let omitted = if self.omitted > 0 { format!(" ({} not shown)", self.omitted) } else { String::new() };
        format!("Checked {}: {found}{omitted}", words::count(self.files, "file"))
    }
}
