//! `cfa-analyzer format`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cfa_ide::format::Options;
use cfa_ide::{Analysis, AnalysisHost, Edit, FileId, FileRange, Rules, TextRange, TextSize};

use super::batch::{BATCH, Batch, progress_bar};
use super::replace::replace;
use super::{Build, Session, print, tell, walk};
use crate::editorconfig;
use crate::render::sources::Sources;
use crate::render::words;

#[derive(clap::Args)]
pub struct Format {
    /// Files, and folders to search for .cfa and .hfa files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing. Name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    build: Build,
}

/// The edits of one file, and the text that they are for.
struct Plan {
    text: std::sync::Arc<str>,
    edits: Vec<Edit>,
    /// The first line that changes and how many do, as in `a.cfa:7: 2 lines`.
    report: String,
}

impl Format {
    pub fn run(self) -> Result<ExitCode, String> {
        let mut session = Session::new(super::Options { rules: Rules::default(), build: self.build })?;
        let (mut failures, mut changed, mut unchanged) = (Vec::new(), 0, 0);
        let paths = walk::files(&self.paths, &mut failures);
        session.projects.name_folders(&self.paths);
        let progress = progress_bar("Formatting", paths.len());
        for batch in paths.chunks(BATCH) {
            let mut host = AnalysisHost::default();
            let load = |path: &PathBuf| {
                let file = session.load(&mut host, path)?;
                let options = editorconfig::options(&session.absolute(path), Options::default());
                Ok((file, options.map_err(|reason| format!("{} is left alone: {reason}", path.display()))?))
            };
            let loaded: Vec<_> = progress.suspend(|| batch.iter().map(load).collect());
            let jobs = Batch { paths: batch, files: &loaded, progress: &progress };
            let work =
                |analysis: &Analysis, (file, options)| plan(&Sources { analysis, base: &session.base }, file, options);
            for (path, plan) in batch.iter().zip(jobs.run(|| host.snapshot(), work)) {
                let outcome = plan.flatten().and_then(|plan| match plan {
                    Some(plan) if !self.check => write(path, &plan).map(|()| Some(plan)),
                    other => Ok(other),
                });
                match outcome {
                    Ok(None) => unchanged += 1,
                    Ok(Some(Plan { report, .. })) => {
                        changed += 1;
                        let verb = if self.check { "would change" } else { "changed" };
                        progress.suspend(|| print(&format!("{report} {verb}\n")))?;
                    }
                    Err(failure) => failures.push(failure),
                }
            }
        }
        progress.finish_and_clear();
        failures.iter().for_each(|failure| tell("error", failure));
        let verb = if self.check { "Would format" } else { "Formatted" };
        _ = writeln!(io::stderr(), "{verb} {}; {unchanged} already right", words::count(changed, "file"));
        Ok(ExitCode::from(if failures.is_empty() { u8::from(self.check && changed > 0) } else { 2 }))
    }
}

/// `Ok(None)` for a file that needs no edit.
fn plan(sources: &Sources, file: FileId, options: Options) -> Option<Result<Option<Plan>, String>> {
    let place = |offset| sources.place(FileRange { file, range: TextRange::empty(offset) });
    let edits = match sources.analysis.format(file, options).ok()? {
        Ok(edits) => edits,
        Err(refusal) => {
            let (place, reason) = (place(refusal.offset), refusal.reason);
            let hint = if refusal.lacks_header { ". A header is missing: see --toolchain" } else { "" };
            return Some(Err(format!(
                "{}:{}:{}: the file is left alone: {reason}{hint}",
                place.path, place.line, place.column
            )));
        }
    };
    let Some(first) = edits.first().map(|edit| place(edit.range.start())) else { return Some(Ok(None)) };
    let index = sources.index(file);
    let line = |edit: &Edit| index.position(edit.range.start(), cfa_ide::ColumnUnit::Utf8).line;
    let lines = words::count(edits.chunk_by(|a, b| line(a) == line(b)).count(), "line");
    let report = format!("{}:{}: {lines}", words::clip(&first.path, 4096), first.line);
    Some(Ok(Some(Plan { text: index.text().clone(), edits, report })))
}

fn write(path: &Path, plan: &Plan) -> Result<(), String> {
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let edited =
        apply(&bytes, plan).ok_or_else(|| format!("{} is left alone: it changed meanwhile", path.display()))?;
    replace(path, &edited)
}

/// Edits the bytes that the text was decoded from, so that all others stay. `None` if they hold another text.
fn apply(bytes: &[u8], Plan { text, edits, .. }: &Plan) -> Option<Vec<u8>> {
    let (encoding, mark) = Encoding::of(bytes);
    let (mark, mut rest) = bytes.split_at(mark);
    let (mut edited, mut done) = (mark.to_vec(), TextSize::default());
    for edit in edits {
        edited.extend(encoding.take(&mut rest, &text[TextRange::new(done, edit.range.start())])?);
        encoding.take(&mut rest, &text[edit.range])?;
        edited.extend(encoding.encode(&edit.text));
        done = edit.range.end();
    }
    edited.extend(encoding.take(&mut rest, &text[usize::from(done)..])?);
    rest.is_empty().then_some(edited)
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    /// It holds the order of a code unit's bytes.
    Utf16(fn(u16) -> [u8; 2]),
}

impl Encoding {
    /// Also gives the length of the byte-order mark.
    fn of(bytes: &[u8]) -> (Encoding, usize) {
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
            [0xff, 0xfe, ..] => (Encoding::Utf16(u16::to_le_bytes), 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16(u16::to_be_bytes), 2),
            _ => (Encoding::Utf8, 0),
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Utf8 => text.into(),
            Encoding::Utf16(bytes) => text.encode_utf16().flat_map(bytes).collect(),
        }
    }

    /// Splits off the bytes of a text, in which U+FFFD may stand for bytes that could not be decoded.
    fn take<'a>(self, bytes: &mut &'a [u8], text: &str) -> Option<&'a [u8]> {
        let all = *bytes;
        for (index, piece) in text.split(char::REPLACEMENT_CHARACTER).enumerate() {
            if index > 0 {
                *bytes = &bytes[self.replaced_length(bytes)?..];
            }
            *bytes = bytes.strip_prefix(&*self.encode(piece))?;
        }
        Some(&all[..all.len() - bytes.len()])
    }

    fn replaced_length(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Encoding::Utf16(_) => Some(bytes.len().min(2)),
            Encoding::Utf8 if bytes.starts_with("\u{fffd}".as_bytes()) => Some(3),
            Encoding::Utf8 => {
                let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
                chunk.valid().is_empty().then_some(chunk.invalid().len())
            }
        }
    }
}
