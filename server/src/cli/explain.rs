//! `cfa-analyzer explain`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::Renderer;
use cfa_ide::{AnalysisHost, Cancelled, ColumnUnit, LineColumn, LineIndex, Severity, TextRange, TextSize};
use clap::{Args, ValueEnum};
use serde_json::json;

use super::{Options, Session, json_location, print, tell};
use crate::render::json::{JsonWriter, to_line};
use crate::render::sources::Sources;
use crate::render::{account, diagnostic};

const MAX_DIAGNOSTICS: usize = 20;

#[derive(Args)]
pub struct Explain {
    /// A file for all its calls, a line for those on it, or a column for the innermost one there
    #[arg(value_name = "FILE[:LINE[:COLUMN]]")]
    place: PathBuf,
    /// How to write the account
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// Lines and columns count from 1.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Part {
    Whole,
    Line(u32),
    Column(u32, u32),
}

impl Explain {
    pub fn run(self) -> Result<ExitCode, String> {
        let (path, part) = split(&self.place);
        let mut session = Session::new(self.options)?;
        let mut host = AnalysisHost::default();
        let file = session.load(&mut host, path)?;
        let analysis = host.snapshot();
        let sources = Sources { analysis: &analysis, base: &session.base };
        let range = part.range(&sources.index(file)).map_err(|reason| format!("{}: {reason}", self.place.display()))?;

        let stopped = |cancelled: Cancelled| cancelled.to_string();
        let accounts = analysis.explain(file, range).map_err(stopped)?;
        let mut diagnostics = analysis.diagnostics(file).map_err(stopped)?;
        let explained = accounts.iter().fold(range, |range, account| range.cover(account.range));
        // A missing header or the like, further up, is often why there is nothing to explain.
        diagnostics.retain(|found| {
            let may_be_cause =
                accounts.is_empty() && found.severity == Severity::Error && found.range.end() <= range.end();
            may_be_cause || found.range.intersect(explained).is_some()
        });
        diagnostic::keep_gravest(&mut diagnostics, MAX_DIAGNOSTICS);

        print(&match self.format {
            Format::Text => {
                let found = diagnostics.iter().map(|found| diagnostic::text(file, found, &sources) + "\n");
                let accounts = account::text(file, &accounts, &sources, &Renderer::styled());
                std::iter::once(accounts).chain(found).filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
            }
            Format::Json => {
                let json = JsonWriter { file, locate: &|site| json_location(site, &sources) };
                let diagnostics: Vec<_> = diagnostics.iter().map(|found| json.diagnostic(found)).collect();
                to_line(&json!({ "accounts": json.accounts(&accounts), "diagnostics": diagnostics }))
            }
        })?;
        if accounts.is_empty() {
            tell("error", format!("there is no call, operator or overloaded name at {}", self.place.display()));
        }
        Ok(ExitCode::from(u8::from(accounts.is_empty())))
    }
}

/// A file's own name may end like a position, so a file that exists is taken as it is.
fn split(place: &Path) -> (&Path, Part) {
    fn number_off(path: &Path) -> Option<(&Path, u32)> {
        let (rest, number) = path.to_str().filter(|_| !path.exists())?.trim_end_matches(':').rsplit_once(':')?;
        Some((Path::new(rest), number.parse().ok()?))
    }
    let Some((rest, last)) = number_off(place) else { return (place, Part::Whole) };
    number_off(rest).map_or((rest, Part::Line(last)), |(path, line)| (path, Part::Column(line, last)))
}

impl Part {
    fn range(self, index: &LineIndex) -> Result<TextRange, String> {
        let line_range = |line: u32| {
            let found = index.line(line.checked_sub(1).ok_or("lines count from 1")?);
            found.ok_or_else(|| format!("the file has no line {line}"))
        };
        match self {
            Part::Whole => Ok(TextRange::up_to(TextSize::of(&**index.text()))),
            Part::Line(line) => line_range(line),
            Part::Column(line, column) => {
                let last = index.position(line_range(line)?.end(), ColumnUnit::Utf32);
                let wanted = LineColumn { column: column.checked_sub(1).ok_or("columns count from 1")?, ..last };
                if wanted > last {
                    return Err(format!("line {line} ends at column {}", last.column));
                }
                Ok(TextRange::empty(index.offset(wanted, ColumnUnit::Utf32)))
            }
        }
    }
}
