//! `cfa-analyzer check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cfa_ide::{Analysis, AnalysisHost, FileId, FileRange, Severity, TextRange};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::batch::{BATCH, Batch, progress_bar};
use super::{Options, Session, json_location, print, tell, walk};
use crate::render::gaps::{Gaps, IncompleteFile};
use crate::render::json::{JsonWriter, to_line};
use crate::render::sources::Sources;
use crate::render::{diagnostic, sarif, words};

#[derive(Args)]
pub struct Check {
    /// Files, and folders to search for .cfa and .hfa files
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
    incomplete: Vec<IncompleteFile>,
    failures: Vec<String>,
}

impl Check {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut session = Session::new(self.options)?;
        let mut report = Report::default();
        let paths = walk::files(&self.paths, &mut report.failures);
        let progress = progress_bar("Checking", paths.len());
        for batch in paths.chunks(BATCH) {
            let mut host = AnalysisHost::default();
            let loaded: Vec<_> = progress.suspend(|| batch.iter().map(|path| session.load(&mut host, path)).collect());
            let checker = Checker { format: self.format, base: &session.base };
            let jobs = Batch { paths: batch, files: &loaded, progress: &progress };
            for found in jobs.run(|| host.snapshot(), |analysis, file| checker.check(analysis, file)) {
                report.add(found.unwrap_or_else(|failure| Report { failures: vec![failure], ..Report::default() }));
            }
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

struct Checker<'a> {
    format: Format,
    base: &'a Path,
}

impl Checker<'_> {
    fn check(&self, analysis: &Analysis, file: FileId) -> Option<Report> {
        let found = analysis.diagnostics(file);
        let mut diagnostics = found.ok()?;
        let count = |severity| diagnostics.iter().filter(|it| it.severity == severity).count();
        let mut report = Report {
            files: 1,
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            hints: count(Severity::Hint),
            omitted: diagnostics.len().saturating_sub(self.format.limit()),
            ..Report::default()
        };
        let sources = Sources { analysis, base: self.base };
        let gaps = Gaps::of(&diagnostics);
        if !gaps.reasons.is_empty() {
            let path = sources.place(FileRange { file, range: TextRange::default() }).path;
            report.incomplete.push(IncompleteFile { path, gaps });
        }
        diagnostic::keep_gravest(&mut diagnostics, self.format.limit());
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
        self.incomplete.extend(other.incomplete);
        self.failures.extend(other.failures);
    }

    fn finish(mut self, format: Format) -> Result<ExitCode, String> {
        // A gap that is an error in the program already fails the check, with exit code 1.
        let (failed, in_error): (Vec<_>, Vec<_>) = self.incomplete.iter().partition(|file| file.gaps.lacks_system);
        self.failures.extend(failed.into_iter().map(IncompleteFile::message));
        let notes: Vec<String> = in_error.into_iter().map(IncompleteFile::message).collect();
        notes.iter().for_each(|note| tell("note", note));
        self.failures.iter().for_each(|failure| tell("error", failure));
        match format {
            Format::Text if self.files > 0 => _ = writeln!(io::stderr(), "{}", self.summary()),
            Format::Text => {}
            Format::Json => print(&to_line(&json!({
                "files": self.files,
                "diagnostics": self.values,
                "omitted": self.omitted,
                "incomplete": Value::from_iter(self.incomplete.iter().map(|file| {
                    json!({ "path": file.path, "reasons": file.gaps.reasons })
                })),
                "failures": self.failures,
            })))?,
            Format::Sarif => print(&to_line(&sarif::log(self.values, &self.failures, &notes)))?,
        }
        Ok(ExitCode::from(if self.failures.is_empty() { u8::from(self.errors > 0) } else { 2 }))
    }

    fn summary(&self) -> String {
        let counts = [(self.errors, "error"), (self.warnings, "warning"), (self.hints, "hint")];
        let found: Vec<_> =
            counts.iter().filter(|it| it.0 > 0).map(|&(count, noun)| words::count(count, noun)).collect();
        let found = if found.is_empty() { "no errors".to_owned() } else { found.join(", ") };
        let omitted = if self.omitted > 0 { format!(" ({} not shown)", self.omitted) } else { String::new() };
        let incomplete = match self.incomplete.len() {
            0 => String::new(),
            count => format!(", {count} of them not fully"),
        };
        format!("Checked {}{incomplete}: {found}{omitted}", words::count(self.files, "file"))
    }
}
