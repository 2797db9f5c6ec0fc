//! The command line.

mod batch;
mod check;
mod compare;
mod compile;
mod compile_commands;
mod completions;
mod conversions;
mod explain;
mod format;
mod impact;
mod link;
mod replace;
mod walk;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cfa_ide::{AnalysisHost, FileId, FileRange, Rules};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::project::{Projects, Setup, real_path};
use crate::render::sources::Sources;
use crate::render::words;
use crate::settings::{Settings, parse_rules};

/// A language server for Cforall that explains overload resolution.
///
/// With no command it speaks the Language Server Protocol on standard input and output.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    /// Run the language server (the default)
    #[arg(long)]
    stdio: bool,
    /// The editor's process, which LSP clients may pass. The server ends when the editor closes its input
    #[arg(long = "clientProcessId", value_name = "PID")]
    _client_process: Option<u32>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors and warnings. Exits with 0 if clean, 1 if there are errors, 2 if it could not check everything
    Check(check::Check),
    /// Show what each call resolves to, and why. Exits with 1 if there is no call there
    Explain(explain::Explain),
    /// List the expressions that the compiler's rules and the proposal's resolve differently
    Compare(compare::Compare),
    /// Show the conversion graph, or cheapest paths in it. Exits with 1 if there is no such path
    Conversions(conversions::Conversions),
    /// List the uses whose meaning has changed since a git revision. Exits with 0 if none, 1 if some, 2 if it cannot tell
    Impact(impact::Impact),
    /// Write compile_commands.json from the Makefile in this folder. It runs make
    CompileCommands(compile_commands::CompileCommands),
    /// Mend indentation and trailing white space
    Format(format::Format),
    /// Print a script that completes these commands in a shell
    Completions(completions::Completions),
}

#[derive(Args)]
struct Options {
    /// The rules of resolution: `compiler` or `proposal`
    #[arg(long, default_value = "compiler", value_parser = parse_rules)]
    rules: Rules,
    #[command(flatten)]
    build: Build,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ReportFormat {
    Text,
    Json,
    Sarif,
}

/// How files are compiled.
#[derive(Args)]
struct Build {
    /// An install prefix, a checkout of the compiler, or `none` [default: from `cfa` on PATH, else none]
    #[arg(long, value_name = "PATH")]
    toolchain: Option<String>,
    /// Compiler flags [default: from compile_commands.json or cfa_flags.txt]
    #[arg(last = true)]
    flags: Vec<String>,
}

pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let log = tracing_subscriber::fmt().with_writer(io::stderr).with_max_level(tracing::Level::WARN);
    log.with_target(false).log_internal_errors(false).init();
    let outcome = match cli.command {
        None => crate::lsp::serve(),
        Some(Command::Check(check)) => check.run(),
        Some(Command::Explain(explain)) => explain.run(),
        Some(Command::Compare(compare)) => compare.run(),
        Some(Command::Conversions(conversions)) => conversions.run(),
        Some(Command::Impact(impact)) => impact.run(),
        Some(Command::CompileCommands(commands)) => commands.run(),
        Some(Command::Format(format)) => format.run(),
        Some(Command::Completions(completions)) => completions.run(),
    };
    outcome.unwrap_or_else(fail)
}

/// Says why the work could not be done, and gives the exit code for that.
pub fn fail(reason: impl Display) -> ExitCode {
    tell("error", reason);
    ExitCode::from(2)
}

fn tell(level: &str, message: impl Display) {
    _ = writeln!(io::stderr(), "{level}: {}", words::clip(&message.to_string(), 4096));
}

/// A reader that has seen enough, as `head` does, is no failure.
fn print(text: &str) -> Result<(), String> {
    let mut output = anstream::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(()),
    }
}

fn json_location(site: FileRange, sources: &Sources) -> serde_json::Value {
    serde_json::to_value(sources.place(site)).unwrap_or_default()
}

/// What every command starts from.
struct Session {
    settings: Settings,
    projects: Projects,
    /// The current folder.
    base: PathBuf,
}

impl Session {
    fn new(options: Options) -> Result<Session, String> {
        let base = std::env::current_dir().map_err(|error| format!("cannot find the current folder: {error}"))?;
        let mut settings = Settings::default();
        settings.toolchain = options.build.toolchain.as_deref().unwrap_or_default().into();
        settings.flags = options.build.flags;
        settings.rules = options.rules;
        let mut projects = Projects::default();
        projects.toolchain(&settings.toolchain, &base).map_err(|reason| format!("--toolchain: {reason}"))?;
        Ok(Session { settings, projects, base: real_path(&base) })
    }

    /// Reads a file and works out how it is compiled.
    fn load(&mut self, host: &mut AnalysisHost, path: &Path) -> Result<FileId, String> {
        let file = host.file(path);
        if let Ok(Err(reason)) = host.snapshot().text(file) {
            return Err(format!("cannot read {}: {reason}", path.display()));
        }
        host.set_config(file, self.setup(path).config);
        for notice in self.projects.take_notices() {
            tell("warning", notice);
        }
        Ok(file)
    }

    fn setup(&mut self, path: &Path) -> Setup {
        self.projects.setup(&self.absolute(path), &self.settings, &self.base)
    }

    /// Flag files are looked for in the folders above a file, which a `..` would hide.
    fn absolute(&self, path: &Path) -> PathBuf {
        real_path(self.base.join(path).parent().unwrap_or(&self.base)).join(path.file_name().unwrap_or_default())
    }
}
