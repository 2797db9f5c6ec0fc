//! `cfa-analyzer compile-commands`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cfa_ide::{Unreadable, read_text};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::replace::replace;
use super::{print, tell};
use crate::make;
use crate::project::{COMPILE_COMMANDS as NAME, is_cforall, real_path};
use crate::render::words;

#[derive(clap::Args)]
pub struct CompileCommands {
    /// Targets, variables and options for make
    #[arg(last = true, value_name = "MAKE-ARGUMENTS")]
    arguments: Vec<String>,
}

impl CompileCommands {
    pub fn run(self) -> Result<ExitCode, String> {
        let summary = self.write().inspect_err(|_| {
            if Path::new(NAME).exists() {
                tell("note", format!("{NAME} is left as it was"));
            }
        })?;
        print(&summary)?;
        Ok(ExitCode::SUCCESS)
    }

    fn write(&self) -> Result<String, String> {
        let folder = std::env::current_dir().map_err(|error| format!("cannot find the current folder: {error}"))?;
        let build = make::trace(&folder, &self.arguments)?;
        build.warnings.iter().for_each(|warning| tell("warning", warning));
        if build.compilations.is_empty() {
            let example = "cfa-analyzer compile-commands -- TARGET";
            return Err(format!("make would compile no .cfa file. If another target does, name it: `{example}`"));
        }
        let mut sources = FxHashSet::default();
        for source in build.compilations.iter().map(make::Compilation::source) {
            if !sources.contains(&source) && !source.exists() {
                tell("warning", format!("{} is compiled, but does not exist yet", source.display()));
            }
            sources.insert(source);
        }
        let is_outdated = |source: PathBuf| sources.contains(&source) || is_cforall(&source) && !source.exists();
        let mut kept = old_entries()?;
        kept.retain(|entry| !source_of(entry).is_some_and(is_outdated));
        let written = entries(build.compilations.len());
        let others = if kept.is_empty() { String::new() } else { format!(", and kept {}", entries(kept.len())) };
        let all: Value = build.compilations.iter().map(|it| json!(it)).chain(kept).collect();
        replace(Path::new(NAME), format!("{all:#}\n").as_bytes())?;
        Ok(format!("Wrote {written} for {} to {NAME}{others}\n", words::count(sources.len(), "file")))
    }
}

/// A file that is not understood may be someone's work, so it is an error and is not replaced.
fn old_entries() -> Result<Vec<Value>, String> {
    let refusal = |reason: String| format!("cannot read the old {NAME}: {reason}. Mend it or remove it");
    match read_text(Path::new(NAME)) {
        Err(Unreadable::Missing) => Ok(Vec::new()),
        Err(reason) => Err(refusal(reason.to_string())),
        Ok(text) if text.trim().is_empty() => Ok(Vec::new()),
        Ok(text) if text.contains(char::REPLACEMENT_CHARACTER) && std::fs::read_to_string(NAME).is_err() => {
            Err(refusal("it is not UTF-8".into()))
        }
        Ok(text) => serde_json::from_str(&text).map_err(|error| refusal(error.to_string())),
    }
}

fn source_of(entry: &Value) -> Option<PathBuf> {
    Some(real_path(&Path::new(entry["directory"].as_str().unwrap_or_default()).join(entry["file"].as_str()?)))
}

fn entries(count: usize) -> String {
    format!("{count} {}", if count == 1 { "entry" } else { "entries" })
}
