//! `cfa-analyzer check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use cfa_ide::{
    Analysis, AnalysisHost, Diagnostic, FileId, FileName, FileRange, ObjectFile, Related, Severity, TextRange,
};
use clap::Args;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::batch::{BATCH, Batch, progress_bar};
use super::compile::Compiler;
use super::{Options, ReportFormat, Session, json_location, link, print, tell, walk};
use crate::compiler::{Compilation, Placement, TIME_LIMIT_SECONDS, is_compilers};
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
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    format: ReportFormat,
    /// Also run the installed `cfa` on each source file, and report what only it finds
    #[arg(long)]
    compile: bool,
    /// How long the compiler may take for one file
    #[arg(long, value_name = "SECONDS", default_value_t = TIME_LIMIT_SECONDS, requires = "compile")]
    time_limit: u64,
    #[command(flatten)]
    options: Options,
}

impl ReportFormat {
    /// How many diagnostics of one file are written.
    fn limit(self) -> usize {
        if self == ReportFormat::Text { 100 } else { 1000 }
    }
}

/// What was found in the files so far. Only one of `text` and `values` is used.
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
    contexts: Vec<String>,
    seen: FxHashSet<Fault>,
    objects: Vec<Arc<ObjectFile>>,
}

#[derive(Default)]
struct FileReport {
    entries: Vec<Entry>,
    incomplete: Option<IncompleteFile>,
    failure: Option<String>,
    object: Option<Arc<ObjectFile>>,
    /// For a header, says in whose context it was checked. It is shown if the header has an error.
    context: Option<String>,
}

struct Entry {
    fault: Fault,
    severity: Severity,
    output: Output,
}

/// What makes two diagnostics the same, as when several files include the header that has it.
#[derive(PartialEq, Eq, Hash)]
struct Fault {
    path: String,
    range: TextRange,
    code: &'static str,
    /// The compiler has one code for all its errors, so their words count too.
    message: Option<String>,
}

enum Output {
    Text(String),
    Value(Value),
    Omitted,
}

impl Check {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut session = Session::new(self.options)?;
        let compiler = self.compile.then(|| Compiler::find(&mut session, self.time_limit)).transpose()?;
        let mut report = Report::default();
        session.projects.name_folders(&self.paths);
        let paths = walk::files(&self.paths, &mut report.failures);
        let progress = progress_bar("Checking", paths.len());
        for batch in paths.chunks(BATCH) {
            let mut host = AnalysisHost::default();
            let load = |path: &PathBuf| {
                let file = session.load(&mut host, path)?;
                Ok((file, compiler.as_ref().and_then(|compiler| compiler.compilation(&mut session, path))))
            };
            let loaded: Vec<_> = progress.suspend(|| batch.iter().map(load).collect());
            let checker = Checker { format: self.format, base: &session.base, compiler: compiler.as_ref() };
            let jobs = Batch { paths: batch, files: &loaded, progress: &progress };
            for found in jobs.run(|| host.snapshot(), |analysis, (file, job)| checker.check(analysis, file, job)) {
                match found {
                    Ok(found) => report.add(found),
                    Err(failure) => report.failures.push(failure),
                }
            }
            if compiler.as_ref().is_some_and(Compiler::was_interrupted) {
                return Err("interrupted".into());
            }
            progress.suspend(|| print(&std::mem::take(&mut report.text)))?;
            // Freeing the last batch would only delay the exit.
            if batch.as_ptr_range().end == paths.as_ptr_range().end {
                std::mem::forget(host);
            }
        }
        progress.finish_and_clear();
        let (host, checker) =
            (AnalysisHost::default(), Checker { format: self.format, base: &session.base, compiler: None });
        let sources = &Sources { analysis: &host.snapshot(), base: &session.base };
        let warnings = link::warnings(std::mem::take(&mut report.objects), &host, |file| {
            session.projects.project_folder(file, &session.base)
        });
        for (nth, (file, warning)) in warnings.into_iter().enumerate() {
            report.add_entry(checker.entry(file, warning, nth < self.format.limit(), sources));
        }
        print(&report.text)?;
        report.finish(self.format)
    }
}

struct Checker<'a> {
    format: ReportFormat,
    base: &'a Path,
    compiler: Option<&'a Compiler>,
}

impl Checker<'_> {
    fn check(&self, analysis: &Analysis, file: FileId, compilation: Option<Compilation>) -> Option<FileReport> {
        if self.compiler.is_some_and(Compiler::was_interrupted) {
            return None;
        }
        let mut diagnostics = analysis.diagnostics(file).ok()?;
        let (sources, mut report) = (&Sources { analysis, base: self.base }, FileReport::default());
        report.object = analysis.object_file(file).ok()?;
        let gaps = Gaps::of(&diagnostics);
        if !gaps.reasons.is_empty() {
            let path = sources.place(FileRange { file, range: TextRange::default() }).path;
            report.incomplete = Some(IncompleteFile { path, gaps });
        }
        if let Some(includer) = analysis.config(file).ok()?.includer {
            let header = sources.place(FileRange { file, range: TextRange::default() }).path;
            let includer = includer.strip_prefix(self.base).unwrap_or(&includer).display();
            report.context = Some(format!("{header} was checked as {includer} includes it"));
        }
        if let Some((compiler, compilation)) = self.compiler.zip(compilation) {
            let (source, index) = (&compilation.source, sources.index(file));
            let placement = Placement { sources, file, source, compiled: index.text(), ours: &diagnostics };
            match compilation.run(&compiler.is_interrupted) {
                Ok(messages) => diagnostics.extend(placement.diagnostics(&messages)),
                Err(reason) => report.failure = Some(reason),
            }
        }
        let omitted = diagnostic::keep_gravest(&mut diagnostics, self.format.limit());
        for (found, is_shown) in
            diagnostics.into_iter().map(|it| (it, true)).chain(omitted.into_iter().map(|it| (it, false)))
        {
            let (file, found) = at_real_place(file, found, sources);
            report.entries.push(self.entry(file, found, is_shown, sources));
        }
        Some(report)
    }

    fn entry(&self, file: FileId, found: Diagnostic, is_shown: bool, sources: &Sources) -> Entry {
        let output = if is_shown { self.output(file, &found, sources) } else { Output::Omitted };
        let (path, range) = match found.message.split_once('\n') {
            // The guesses in one folder share their advice, and once is enough for a whole project.
            Some((_, advice)) if found.code == "guessed-header" => (advice.to_owned(), TextRange::default()),
            _ => (sources.place(FileRange { file, range: found.range }).path, found.range),
        };
        let fault = Fault { path, range, code: found.code, message: is_compilers(&found).then_some(found.message) };
        Entry { fault, severity: found.severity, output }
    }

    fn output(&self, file: FileId, found: &Diagnostic, sources: &Sources) -> Output {
        match self.format {
            ReportFormat::Text => Output::Text(diagnostic::text(file, found, sources) + "\n\n"),
            ReportFormat::Json => {
                Output::Value(JsonWriter { file, locate: &|it| json_location(it, sources) }.diagnostic(found))
            }
            ReportFormat::Sarif => Output::Value(sarif::result(file, found, sources)),
        }
    }
}

/// Moves a diagnostic from an `#include` to the header, unless that is built in and so has no file to show.
fn at_real_place(file: FileId, mut found: Diagnostic, sources: &Sources) -> (FileId, Diagnostic) {
    let in_header = found.in_header.take().filter(|it| matches!(sources.name(it.site.file), FileName::Path(_)));
    let Some(Related { site, message }) = in_header else { return (file, found) };
    let include = Related { site: FileRange { file, range: found.range }, message: "included here".into() };
    let related = found.related.into_iter().skip(1).chain([include]).collect();
    (site.file, Diagnostic { range: site.range, message, related, ..found })
}

impl Report {
    fn add(&mut self, file: FileReport) {
        self.files += 1;
        self.incomplete.extend(file.incomplete);
        self.failures.extend(file.failure);
        if file.entries.iter().any(|it| it.severity == Severity::Error && !self.seen.contains(&it.fault)) {
            self.contexts.extend(file.context);
        }
        self.objects.extend(file.object);
        file.entries.into_iter().for_each(|entry| self.add_entry(entry));
    }

    fn add_entry(&mut self, Entry { fault, severity, output }: Entry) {
        if !self.seen.insert(fault) {
            return;
        }
        match severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
            Severity::Hint => self.hints += 1,
        }
        match output {
            Output::Text(text) => self.text += &text,
            Output::Value(value) => self.values.push(value),
            Output::Omitted => self.omitted += 1,
        }
    }

    fn finish(mut self, format: ReportFormat) -> Result<ExitCode, String> {
        // A gap that is an error in the program already fails the check, with exit code 1.
        let (failed, in_error): (Vec<_>, Vec<_>) = self.incomplete.iter().partition(|file| file.gaps.lacks_system);
        self.failures.extend(failed.into_iter().map(IncompleteFile::message));
        let notes: Vec<String> = in_error.into_iter().map(IncompleteFile::message).collect();
        self.contexts.iter().chain(&notes).for_each(|note| tell("note", note));
        self.failures.iter().for_each(|failure| tell("error", failure));
        match format {
            ReportFormat::Text if self.files > 0 => _ = writeln!(io::stderr(), "{}", self.summary()),
            ReportFormat::Text => {}
            ReportFormat::Json => print(&to_line(&json!({
                "files": self.files,
                "diagnostics": self.values,
                "omitted": self.omitted,
                "incomplete": Value::from_iter(self.incomplete.iter().map(|file| {
                    json!({ "path": file.path, "reasons": file.gaps.reasons })
                })),
                "failures": self.failures,
            })))?,
            ReportFormat::Sarif => print(&to_line(&sarif::log(self.values, &self.failures, &notes)))?,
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
