//! Learns the commands that a Makefile would run, and runs none of them.
//!
//! `make --dry-run --always-make` prints every recipe, but that alone is not safe: make still remakes its makefiles, and
//! runs each line that has `+` or `$(MAKE)`. So `recorder` gives make a shell that only takes notes.
//!
//! A printed line is a shell script, whose words only a shell can expand. `script` disarms it, a shell then runs it, and
//! its commands are recorded in place of being run. `command` tells which of them are compilers, and which are further
//! makes to follow.

mod command;
mod recorder;
mod script;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use self::command::Role;
use self::recorder::{Call, Recorder};
use crate::project::real_path;
use crate::render::words;

/// How deep makes and shells may start one another.
const MAX_DEPTH: usize = 32;

const BUILD_FIRST: &str = "build once, and run this again";

/// A command that compiles one Cforall file. It is an entry of compile_commands.json.
#[derive(Clone, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Compilation {
    pub directory: PathBuf,
    pub file: String,
    pub arguments: Vec<String>,
}

impl Compilation {
    pub fn source(&self) -> PathBuf {
        real_path(&self.directory.join(&self.file))
    }
}

pub struct Build {
    pub compilations: Vec<Compilation>,
    /// The parts of the build that could not be followed.
    pub warnings: Vec<String>,
}

/// Follows `make` with these arguments in a folder.
pub fn trace(folder: &Path, arguments: &[String]) -> Result<Build, String> {
    let recorder = Recorder::new()?;
    let mut tracer = Tracer { recorder: &recorder, running: Vec::new(), notes: Notes::default() };
    tracer.make(Call::inherited(folder, arguments), 0)?;
    tracer.notes.finish()
}

struct Tracer<'a> {
    recorder: &'a Recorder,
    /// The makes that lead to the current line.
    running: Vec<Call>,
    notes: Notes,
}

#[derive(Default)]
struct Notes {
    makes: FxHashSet<Call>,
    /// The commands of programs that are named like `cfa`.
    certain: Vec<Compilation>,
    /// The commands that only their flags mark as a compiler's.
    guessed: Vec<Compilation>,
    /// Make's complaints of prerequisites that it has no rule for.
    missing: Vec<String>,
    warnings: Vec<String>,
}

impl Tracer<'_> {
    /// The words of the call are make's arguments.
    fn make(&mut self, call: Call, depth: usize) -> Result<(), String> {
        let mut key = call.clone();
        key.environment.remove("MAKELEVEL");
        if self.running.contains(&key) {
            // It may wait for a file that its recipe would have written, such as the last choice of a variable.
            let command = format!("make {}", call.words.join(" "));
            self.notes.warnings.push(format!("`{}` starts itself again and again: {BUILD_FIRST}", command.trim_end()));
        }
        if !self.notes.makes.insert(key.clone()) {
            return Ok(());
        }
        self.running.push(key);
        let run = self.recorder.dry_run(&call)?;
        for complaint in &run.complaints {
            let message = format!("make failed in {}: {complaint}", call.folder.display());
            if !complaint.contains(", needed by ") {
                return Err(message);
            }
            self.notes.missing.push(message);
        }
        for (line, context) in run.lines() {
            if ["cfa", "hfa", "make", "MAKE"].iter().any(|sign| line.contains(sign)) {
                self.script(line, context, depth)?;
            }
        }
        self.running.pop();
        Ok(())
    }

    fn script(&mut self, text: &str, context: &Call, depth: usize) -> Result<(), String> {
        let quoted = || words::one_line(text, 100);
        if depth > MAX_DEPTH {
            return Err(format!("make starts itself more than {MAX_DEPTH} levels deep, at `{}`", quoted()));
        }
        let Some(calls) = self.recorder.expand(text, context)? else {
            self.notes.warnings.push(format!("a recipe's line is left out, since it is not plain shell: {}", quoted()));
            return Ok(());
        };
        for mut call in calls {
            match command::role(&call.words) {
                Role::Other => {}
                Role::FailedCd(target) => {
                    let folder = call.folder.join(target);

                    self.notes
                        .warnings
                        .push(format!("a recipe works in {}, which is absent: {BUILD_FIRST}", folder.display()));
                }
                Role::Shell(text) => self.script(text, &call, depth + 1)?,
                Role::Make { variables, arguments } => {
                    call.environment.extend(variables);
                    self.make(Call { words: arguments, ..call }, depth + 1)?;
                }
                Role::Compiler { is_certain, commands } => {
                    let list = if is_certain { &mut self.notes.certain } else { &mut self.notes.guessed };
                    for (file, arguments) in commands {
                        list.push(Compilation { directory: call.folder.clone(), file, arguments });
                    }
                }
            }
        }
        Ok(())
    }
}

impl Notes {
    fn finish(mut self) -> Result<Build, String> {
        // In a tree that is not built, one make lacks what another would have made. A lone make has no such excuse.
        if self.makes.len() == 1 && !self.missing.is_empty() {
            return Err(self.missing.swap_remove(0));
        }
        let known: FxHashSet<_> = self.certain.iter().map(Compilation::source).collect();
        self.guessed.retain(|guess| !known.contains(&guess.source()));
        let compilations = distinct([self.certain, self.guessed].concat());
        Ok(Build { compilations, warnings: distinct([self.missing, self.warnings].concat()) })
    }
}

fn distinct<T: Clone + Eq + std::hash::Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.clone()));
    items
}
