//! `cfa-analyzer conversions`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cfa_ide::{AnalysisHost, Cancelled, Conversions as Found, Severity, TextSize};
use clap::{Args, ValueEnum};

use super::{Options, Session, print, tell};
use crate::render::sources::Sources;
use crate::render::{conversions, words};

/// The types are read as typedefs of these names, added to the end of the file.
const FROM: &str = "__conversions_from";
const TO: &str = "__conversions_to";

const AFFECT_THE_GRAPH: [&str; 4] = ["syntax", "include-not-found", "invalid-declaration", "conversion-cycle"];

#[derive(Args)]
pub struct Conversions {
    /// The file at whose end the graph is taken [default: the built-in graph]
    file: Option<PathBuf>,
    /// Show the cheapest paths from this type
    #[arg(long, value_name = "TYPE")]
    from: Option<String>,
    /// Show the cheapest paths to this type
    #[arg(long, value_name = "TYPE")]
    to: Option<String>,
    /// How to write the graph: `dot` is Graphviz's language
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    #[value(alias = "graphviz")]
    Dot,
}

impl Conversions {
    pub fn run(self) -> Result<ExitCode, String> {
        let stopped = |cancelled: Cancelled| cancelled.to_string();
        let (mut session, mut host) = (Session::new(self.options)?, AnalysisHost::default());
        let path = self.file.as_deref().unwrap_or(Path::new("built-in-conversions.cfa"));
        if self.file.is_none() {
            host.set_overlay(path, "".into());
        }
        let file = session.load(&mut host, path)?;
        let mut text = host.snapshot().text(file).map_err(stopped)?.map_err(|reason| reason.to_string())?.to_string();
        let errors = |host: &AnalysisHost| {
            let all = host.snapshot().diagnostics(file).map_err(stopped)?;
            Ok::<_, String>(all.into_iter().filter(|it| it.severity == Severity::Error).collect::<Vec<_>>())
        };
        if let Some(first) = errors(&host)?.iter().find(|error| AFFECT_THE_GRAPH.contains(&error.code)) {
            let cause = first.message.lines().collect::<Vec<_>>().join(". ");
            tell("warning", format!("{} has an error that may affect the graph: {cause}", path.display()));
        }
        for (option, name, ty) in [("--from", FROM, &self.from), ("--to", TO, &self.to)] {
            let Some(ty) = ty else { continue };
            let start = TextSize::of(&*text);
            // The second line is there because `typeof` would take an expression too.
            text += &format!("\n\ntypedef typeof( {ty} ) {name};\nvoid {name}_check( {ty} );\n");
            host.set_overlay(path, text.as_str().into());
            if ty.trim().is_empty() || errors(&host)?.iter().any(|it| it.range.start() > start) {
                let place =
                    if self.file.is_some() { format!(" at the end of {}", path.display()) } else { String::new() };
                return Err(format!("{option}: `{ty}` is not a type{place}"));
            }
        }

        let analysis = host.snapshot();
        let found = analysis.conversions(file, self.from.as_ref().map(|_| FROM), self.to.as_ref().map(|_| TO));
        let found = found.map_err(stopped)?.ok_or("the errors in the file keep the types from being read")?;
        if matches!(&found, Found::Paths(paths) if paths.is_empty()) {
            let end =
                |word, ty: &Option<String>| ty.as_ref().map(|ty| format!(" {word} `{}`", words::one_line(ty, 100)));
            let ends: String = [end("from", &self.from), end("to", &self.to)].into_iter().flatten().collect();
            tell("error", format!("there is no conversion{ends}"));
            return Ok(ExitCode::from(1));
        }
        let sources = Sources { analysis: &analysis, base: &session.base };
        print(&match self.format {
            Format::Text => conversions::text(&found, &sources),
            Format::Dot => conversions::dot(&found),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}
