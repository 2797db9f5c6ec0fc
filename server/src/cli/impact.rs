//! `cfa-analyzer impact`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use cfa_ide::impact::{FileSystem, Origins};
use cfa_ide::{Analysis, AnalysisHost, FileId, FileRange, TextRange, read_text};
use clap::Args;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::batch::{BATCH, Batch, progress_bar};
use super::{Options, ReportFormat, Session, print, tell, walk};
use crate::impact::{Baseline, Repository, Revision};
use crate::project::real_path;
use crate::render::impact::{self, Entry, FlagFile, Writer};
use crate::render::json::to_line;
use crate::render::sources::Sources;
use crate::render::{sarif, words};

#[derive(Args)]
pub struct Impact {
    /// Files, and folders to search for .cfa and .hfa files
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// The commit to compare the working tree with
    #[arg(long, value_name = "REVISION", default_value = "HEAD")]
    since: String,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    format: ReportFormat,
    #[command(flatten)]
    options: Options,
}

/// A file of the working tree, ready to be compared.
#[derive(Clone)]
struct Job {
    file: FileId,
    origins: Origins,
    flag_file: Option<Arc<FlagFile>>,
}

/// What was found in some files.
#[derive(Default)]
struct Report {
    files: usize,
    changes: Vec<Reported>,
    /// Each file that was not fully compared, with the reasons.
    incomplete: Vec<(String, Vec<String>)>,
    failures: Vec<String>,
}

struct Reported {
    entry: Entry,
    /// The change and its cause, in the formats that have them.
    value: Value,
    cause: Value,
}

impl Impact {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut session = Session::new(self.options)?;
        let repository = Repository::around(&common_folder(&self.paths))?;
        let commit = repository.commit(&self.since)?;
        let toolchain = session.projects.toolchain(&session.settings.toolchain, &session.base)?;
        let mut report = Report::default();
        let paths = walk::files(&self.paths, &mut report.failures);
        let mut baseline = Baseline::new(Arc::new(Revision::new(repository, commit, toolchain)?), &paths);
        let (progress, mut flag_files) = (progress_bar("Comparing", paths.len()), FxHashMap::default());
        for batch in paths.chunks(BATCH) {
            let mut hosts = [baseline.host(), AnalysisHost::default()];
            let load = |path: &PathBuf| {
                let file = session.load(&mut hosts[1], path)?;
                let text = hosts[1].snapshot().text(file).ok().and_then(Result::ok).unwrap_or_default();
                let (absolute, flags) = (session.absolute(path), session.setup(path).flag_file);
                let Session { settings, base, .. } = &session;
                let origins = baseline.load(&mut hosts[0], &absolute, &text, settings, base);
                let flags = [baseline.flag_file(&absolute, settings, base), flags];
                let flag_file =
                    flag_files.entry(flags).or_insert_with_key(|it| flag_file(it, &baseline.revision, base));
                Ok(Job { file, origins, flag_file: Option::clone(flag_file) })
            };
            let jobs: Vec<_> = progress.suspend(|| batch.iter().map(load).collect());
            let compare = |analyses: &[Analysis; 2], job| {
                compare(analyses.each_ref().map(|analysis| Sources { analysis, base: &session.base }), job, self.format)
            };
            let jobs = Batch { paths: batch, files: &jobs, progress: &progress };
            for found in jobs.run(|| hosts.each_ref().map(AnalysisHost::snapshot), compare) {
                report.add(found.unwrap_or_else(|failure| Report { failures: vec![failure], ..Report::default() }));
            }
            // Freeing the last batch would only delay the exit.
            if batch.as_ptr_range().end == paths.as_ptr_range().end {
                std::mem::forget(hosts);
            }
        }
        progress.finish_and_clear();
        if let Some(path) = baseline.revision.first_lost() {
            let path = path.strip_prefix(&session.base).unwrap_or(&path).display();
            report.failures.push(format!("the repository lacks the text that {path} has in {}", self.since));
        }
        report.finish(self.format, &self.since, &commit.to_string())
    }
}

/// The innermost folder that holds all the paths.
fn common_folder(paths: &[PathBuf]) -> PathBuf {
    let folders =
        paths.iter().map(|path| if path.is_dir() { path } else { path.parent().unwrap_or(path) }).map(real_path);
    let common = folders.reduce(|a, b| a.iter().zip(&b).take_while(|(a, b)| a == b).map(|(a, _)| a).collect());
    common.unwrap_or_default().ancestors().find(|it| it.is_dir()).map(Path::to_owned).unwrap_or_default()
}

/// The file that the flags come from now, or else came from.
fn flag_file([old, new]: &[Option<PathBuf>; 2], revision: &Revision, base: &Path) -> Option<Arc<FlagFile>> {
    let path = new.as_ref().or(old.as_ref())?;
    let old = old.as_ref().and_then(|path| revision.read(path).ok()).unwrap_or_default();
    let texts = [old.to_string(), new.as_ref().and_then(|path| read_text(path).ok()).unwrap_or_default()];
    Some(Arc::new(FlagFile { path: path.strip_prefix(base).unwrap_or(path).display().to_string(), texts }))
}

fn compare(sources: [Sources; 2], job: Job, format: ReportFormat) -> Option<Report> {
    let found = sources[1].analysis.impact(job.file, sources[0].analysis, &job.origins).ok()?;
    let path = sources[1].place(FileRange { file: job.file, range: TextRange::default() }).path;
    let writer = Writer { sources, flag_file: job.flag_file.as_deref() };
    let changes = found.changes.iter().map(|change| {
        let (value, cause) = match format {
            ReportFormat::Text => Default::default(),
            ReportFormat::Json => (writer.json(change), writer.cause_json(&change.cause)),
            ReportFormat::Sarif => (writer.sarif(change), Value::Null),
        };
        Reported { entry: writer.entry(change), value, cause }
    });
    let [old, new] = found.gaps;
    let old = Vec::from_iter(old.iter().filter(|it| !new.contains(it)).map(|it| format!("in the revision, {it}")));
    let reasons = Vec::from_iter(new.iter().chain(&old).map(|it| words::clip(it, words::MAX_SENTENCE)));
    let incomplete = if reasons.is_empty() { Vec::new() } else { vec![(path, reasons)] };
    Some(Report { files: 1, changes: changes.collect(), incomplete, failures: Vec::new() })
}

impl Report {
    fn add(&mut self, other: Report) {
        self.files += other.files;
        self.changes.extend(other.changes);
        self.incomplete.extend(other.incomplete);
        self.failures.extend(other.failures);
    }

    fn finish(mut self, format: ReportFormat, revision: &str, commit: &str) -> Result<ExitCode, String> {
        // A use in a header is found again in each file that includes it.
        self.changes.sort_by(|a, b| a.entry.cmp(&b.entry));
        self.changes.dedup_by(|a, b| a.entry == b.entry);
        let causes = Vec::from_iter(self.changes.chunk_by(|a, b| a.entry.cause == b.entry.cause));
        let note =
            |(path, reasons): &(String, Vec<String>)| format!("{path} was not fully compared: {}", reasons.join("; "));
        let notes = Vec::from_iter(self.incomplete.iter().map(note));
        let cannot_tell = !self.failures.is_empty() || self.changes.is_empty() && !notes.is_empty();
        print(&match format {
            ReportFormat::Text => {
                causes.iter().map(|it| impact::text(&Vec::from_iter(it.iter().map(|it| &it.entry)))).collect()
            }
            ReportFormat::Json => {
                let cause = |changes: &&[Reported]| {
                    let mut cause = changes[0].cause.clone();
                    cause["changes"] = changes.iter().map(|it| it.value.clone()).collect();
                    cause
                };
                let incomplete =
                    self.incomplete.iter().map(|(path, reasons)| json!({ "path": path, "reasons": reasons }));
                to_line(&json!({
                    "revision": revision,
                    "commit": commit,
                    "files": self.files,
                    "causes": Value::from_iter(causes.iter().map(cause)),
                    "incomplete": Value::from_iter(incomplete),
                    "failures": self.failures,
                }))
            }
            ReportFormat::Sarif => {
                let results = self.changes.iter().map(|it| it.value.clone()).collect();
                to_line(&match cannot_tell {
                    true => sarif::log(results, &[&self.failures[..], &notes].concat(), &[]),
                    false => sarif::log(results, &[], &notes),
                })
            }
        })?;
        notes.iter().for_each(|note| tell("note", note));
        self.failures.iter().for_each(|failure| tell("error", failure));
        if matches!(format, ReportFormat::Text) && self.files > 0 {
            _ = writeln!(io::stderr(), "{}", self.summary(revision, causes.len()));
        }
        Ok(ExitCode::from(if cannot_tell { 2 } else { u8::from(!self.changes.is_empty()) }))
    }

    fn summary(&self, revision: &str, causes: usize) -> String {
        let incomplete = match self.incomplete.len() {
            0 => String::new(),
            count => format!(", {count} of them not fully"),
        };
        let found = match self.changes.len() {
            0 if self.incomplete.is_empty() => "no meaning changed".to_owned(),
            0 => "no change of meaning was found".to_owned(),
            count => format!("{} changed the meaning of {}", words::count(causes, "edit"), words::count(count, "use")),
        };
        format!(
            "Compared {} with {}{incomplete}: {found}",
            words::count(self.files, "file"),
            words::clip(revision, 100)
        )
    }
}
