//! Runs make and the shell so that commands are noted and not run. The scripts beside this file do the noting.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

use super::script;

const FILES: [(&str, &str); 3] = [
    ("record.sh", include_str!("record.sh")),
    ("run.sh", include_str!("run.sh")),
    ("prelude.mk", include_str!("prelude.mk")),
];

/// These variables are not handed on. They tell how a process was reached, or what it should read first.
const INCIDENTAL: [&str; 6] = ["_", "SHLVL", "OLDPWD", "MAKE_RESTARTS", "MAKEFILES", "BASH_ENV"];

/// A command with its words expanded, and the place where it would run.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub folder: PathBuf,
    pub words: Vec<String>,
    pub environment: BTreeMap<String, String>,
}

impl Call {
    /// A call in the environment of this process.
    pub fn inherited(folder: &Path, words: &[String]) -> Call {
        let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
        Call::new(folder.to_owned(), words.to_vec(), std::env::vars_os().map(|(name, value)| (text(name), text(value))))
    }

    fn new(folder: PathBuf, words: Vec<String>, variables: impl Iterator<Item = (String, String)>) -> Call {
        Call { folder, words, environment: variables.filter(|(name, _)| !INCIDENTAL.contains(&&**name)).collect() }
    }

    /// Reads what record.sh wrote.
    fn parse(note: &str) -> Option<Call> {
        let mut fields = note.split('\0');
        let (folder, count) = (fields.next()?.into(), fields.next()?.parse().ok()?);
        let words = fields.by_ref().take(count).map(str::to_owned).collect();
        let variables = fields.filter_map(|field| field.split_once('='));
        Some(Call::new(folder, words, variables.map(|(name, value)| (name.into(), value.into()))))
    }

    fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        // GNU programs look at LANGUAGE first, and it changes nothing but the language of their messages.
        command.current_dir(&self.folder).env_clear().envs(&self.environment).env("LANGUAGE", "C");
        command
    }
}

pub struct DryRun {
    /// Each start of make's shell, with the text that make printed after it.
    notes: Vec<(Call, String)>,
    /// Why make failed. It is empty if make did not.
    pub complaints: Vec<String>,
}

impl DryRun {
    /// The lines of the recipes, each with its folder and environment. What make prints while it reads the makefiles
    /// comes before the first note, and so is left out.
    pub fn lines(&self) -> Vec<(&str, &Call)> {
        let mut lines = Vec::new();
        for (index, (_, text)) in self.notes.iter().enumerate() {
            let before = lines.len();
            lines.extend(logical_lines(text).map(|line| (line, &self.notes[0].0)));
            // Make prints a recursive line and then starts it, with the variables that its own target exports.
            if let (Some(last), Some((call, _))) = (lines[before..].last_mut(), self.notes.get(index + 1)) {
                last.1 = call;
            }
        }
        lines
    }
}

/// Splits at each line break that no backslash escapes.
fn logical_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    let ends_line = move |character| {
        let ends = character == '\n' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        ends
    };
    text.split(ends_line).filter(|line| !line.is_empty())
}

pub struct Recorder {
    folder: TempDir,
    make: PathBuf,
    shell: PathBuf,
}

impl Recorder {
    pub fn new() -> Result<Recorder, String> {
        if cfg!(windows) {
            return Err("this command needs GNU make and a POSIX shell: run it in WSL, where `cfa` is".into());
        }
        let make = which::which("make").map_err(|_| "cannot find `make` on PATH")?;
        // A Makefile may have chosen bash, and bash also runs what was written for sh.
        let shell = which::which("bash").unwrap_or_else(|_| "/bin/sh".into());
        let folder = temporary_folder().map_err(|error| format!("cannot make a temporary folder: {error}"))?;
        Ok(Recorder { folder, make, shell })
    }

    /// The words of the call are make's arguments.
    pub fn dry_run(&self, call: &Call) -> Result<DryRun, String> {
        let mut command = call.command(&self.make);
        let users_makefiles = std::env::var("MAKEFILES").unwrap_or_default();
        command.env("MAKEFILES", format!("{} {users_makefiles}", self.path("prelude.mk").display()));
        command.args(["--dry-run", "--always-make", "--keep-going", "--silent", "--no-print-directory"]);
        command.arg(format!("SHELL={} {}", self.shell.display(), self.path("record.sh").display()));
        let sets_shell =
            |word: &&String| word.split([':', '=', ' ', '+']).next() == Some("SHELL") && word.contains('=');
        command.args(call.words.iter().filter(|word| !sets_shell(word)));
        let (output, notes) = self.run(command)?;
        let errors = String::from_utf8_lossy(&output.stderr);
        let mut complaints = Vec::new();
        if !output.status.success() {
            complaints.extend(errors.lines().filter(|line| line.contains("*** ")).map(str::to_owned));
            if complaints.is_empty() {
                complaints.push(errors.lines().next().map_or(output.status.to_string(), str::to_owned));
            }
        }
        Ok(DryRun { notes, complaints })
    }

    /// The commands that a script would run, or `None` if it cannot be read.
    pub fn expand(&self, text: &str, context: &Call) -> Result<Option<Vec<Call>>, String> {
        let Some(disarmed) = script::disarm(text) else { return Ok(None) };
        let script = self.path("script.sh");
        fs::write(&script, disarmed).map_err(|error| format!("cannot write {}: {error}", script.display()))?;
        let mut command = context.command(&self.shell);
        command.args([&self.path("run.sh"), &self.shell, &self.path("record.sh"), &script]);
        let (output, notes) = self.run(command)?;
        Ok(output.status.success().then(|| notes.into_iter().map(|(call, _)| call).collect()))
    }

    /// Returns each note that the program's output names, with the output that follows it.
    fn run(&self, mut command: Command) -> Result<(Output, Vec<(Call, String)>), String> {
        let read = |name: &str| fs::read(self.path(name)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let mut attempt = || -> io::Result<_> {
            let output = command.stdin(Stdio::null()).stdout(File::create(self.path("output"))?).output()?;
            let (text, mut notes) = (read("output")?, Vec::new());
            let mut fields = text.split('\0').skip(1);
            while let (Some(name), Some(after)) = (fields.next(), fields.next()) {
                let call = Call::parse(&read(name)?).ok_or(io::ErrorKind::InvalidData)?;
                if call.folder.to_string_lossy().contains(char::REPLACEMENT_CHARACTER) {
                    let folder = call.folder.display();
                    return Err(io::Error::other(format!("JSON cannot hold the name {folder}, which is not UTF-8")));
                }
                notes.push((call, after.to_owned()));
            }
            Ok((output, notes))
        };
        attempt().map_err(|error| format!("cannot follow {}: {error}", command.get_program().display()))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

/// Make has no way to quote a makefile's name, so the folder's path must be plain.
fn temporary_folder() -> io::Result<TempDir> {
    let usual = std::env::temp_dir();
    let is_plain = usual.to_string_lossy().chars().all(|it| it.is_ascii_alphanumeric() || "/._-".contains(it));
    let folder = TempDir::new_in(if is_plain && usual.is_absolute() { &usual } else { Path::new("/tmp") })?;
    for (name, text) in FILES {
        fs::write(folder.path().join(name), text)?;
    }
    Ok(folder)
}
