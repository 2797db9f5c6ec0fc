//! compile_commands.json: the command that builds each file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::flags::{Flags, split};
use super::probe::Probe;
use super::{is_cforall, real_path};

#[derive(Deserialize)]
struct Entry {
    #[serde(default)]
    directory: PathBuf,
    file: PathBuf,
    arguments: Option<Vec<String>>,
    command: Option<String>,
}

pub struct CompileCommands {
    pub path: PathBuf,
    /// The Cforall files, by their real paths.
    entries: BTreeMap<PathBuf, Entry>,
}

impl CompileCommands {
    pub fn read(path: &Path, probe: &mut Probe) -> Option<CompileCommands> {
        let listed: Vec<Entry> = serde_json::from_str(&probe.read(path)?)
            .inspect_err(|error| probe.notice(format!("{} is ignored: {error}.", path.display())))
            .ok()?;
        let mut entries = BTreeMap::new();
        for mut entry in listed {
            if is_cforall(&entry.file) {
                entry.directory = path.parent()?.join(&entry.directory);
                entries.entry(real_path(&entry.directory.join(&entry.file))).or_insert(entry);
            }
        }
        Some(CompileCommands { path: path.to_owned(), entries })
    }

    pub fn flags_of(&self, file: &Path, probe: &mut Probe) -> Option<Flags> {
        self.flags(self.entries.get(file)?, probe)
    }

    /// For a header or a new file: the flags of the nearest listed file, and of its namesake before others.
    pub fn flags_near(&self, file: &Path, probe: &mut Probe) -> Option<Flags> {
        let likeness = |other: &Path| {
            let shared = other.components().zip(file.components()).take_while(|(a, b)| a == b).count();
            (shared, other.file_stem() == file.file_stem())
        };
        self.flags(self.entries.iter().max_by_key(|(other, _)| likeness(other))?.1, probe)
    }

    /// The compiler, and any wrapper in front of it, are words that are no flags, and so are passed over.
    fn flags(&self, entry: &Entry, probe: &mut Probe) -> Option<Flags> {
        let origin = self.path.display().to_string();
        let words = entry.arguments.clone().or_else(|| split(entry.command.as_ref()?)).filter(|it| !it.is_empty());
        if words.is_none() {
            let file = entry.file.display();
            probe.notice(format!("The entry for {file} in {origin} is ignored: it has no well-formed command."));
        }
        Some(Flags::parse(&words?, &entry.directory, &origin, probe))
    }
}
