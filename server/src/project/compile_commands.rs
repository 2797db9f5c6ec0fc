//! compile_commands.json: the command that builds each file.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::flags::{Flags, split};
use super::is_cforall;
use super::probe::Probe;
use super::shared_depth;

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
    /// The same paths, ordered first by their names without the ending.
    by_stem: BTreeSet<(OsString, PathBuf)>,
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
                entries.entry(probe.follow(&entry.directory.join(&entry.file))).or_insert(entry);
            }
        }
        let by_stem = entries.keys().map(|file| with_stem(file)).collect();
        Some(CompileCommands { path: path.to_owned(), entries, by_stem })
    }

    pub fn flags_of(&self, file: &Path, probe: &mut Probe) -> Option<Flags> {
        self.flags(self.entries.get(file)?, probe)
    }

    /// Returns the flags of the listed file that is nearest to one that is not listed. A namesake wins a tie.
    pub fn flags_near(&self, file: &Path, probe: &mut Probe) -> Option<Flags> {
        let likeness = |other: &Path| (shared_depth(other, file), other.file_stem() == file.file_stem());
        // In a sorted list, no path shares more with this one than its two neighbours do.
        let (path, key) = (file.to_owned(), with_stem(file));
        let neighbours = self
            .entries
            .range::<PathBuf, _>(..&path)
            .next_back()
            .into_iter()
            .chain(self.entries.range::<PathBuf, _>(&path..).next());
        let namesakes = self.by_stem.range(..&key).next_back().into_iter().chain(self.by_stem.range(&key..).next());
        let near = neighbours.map(|(other, _)| other).chain(namesakes.map(|(_, other)| other));
        self.flags_of(near.max_by_key(|other| likeness(other))?, probe)
    }

    /// Reads an entry's command. The names of the compiler and of any wrapper are not flags, so they are passed over.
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

fn with_stem(file: &Path) -> (OsString, PathBuf) {
    (file.file_stem().unwrap_or_default().to_owned(), file.to_owned())
}
