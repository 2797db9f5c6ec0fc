//! Finds a file's flags in the folders above it.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::compile_commands::CompileCommands;
use super::flags::Flags;
use super::probe::Probe;

pub const COMPILE_COMMANDS: &str = "compile_commands.json";
pub const FLAG_LIST: &str = "cfa_flags.txt";
pub const FLAG_FILE_NAMES: [&str; 2] = [COMPILE_COMMANDS, FLAG_LIST];

#[derive(Default)]
pub struct FlagFiles {
    folders: FxHashMap<PathBuf, Folder>,
}

struct Folder {
    /// The folder's own compile_commands.json, and then the one in its `build`.
    commands: Vec<CompileCommands>,
    list: Option<(Flags, PathBuf)>,
}

impl FlagFiles {
    /// Returns a file's flags and the flag file that gives them. They come from the file's own entry, or else the
    /// nearest list, or else a neighbour's entry. `real` is the file's real path.
    pub fn find(&mut self, file: &Path, real: &Path, probe: &mut Probe) -> Option<(Flags, PathBuf)> {
        // The folders above the path as the user wrote it, then those above where it leads.
        let above = || file.ancestors().skip(1).chain(real.ancestors().skip(1).filter(|it| !file.starts_with(it)));
        for folder in above() {
            self.folders.entry(folder.to_owned()).or_insert_with(|| Folder::read(folder, probe));
        }
        let folders = || above().filter_map(|folder| self.folders.get(folder));
        let commands = || folders().flat_map(|folder| &folder.commands);
        commands()
            .find_map(|commands| Some((commands.flags_of(real, probe)?, commands.path.clone())))
            .or_else(|| folders().find_map(|folder| folder.list.clone()))
            .or_else(|| {
                commands().find_map(|commands| Some((commands.flags_near(real, probe)?, commands.path.clone())))
            })
    }
}

impl Folder {
    fn read(folder: &Path, probe: &mut Probe) -> Folder {
        let places = [folder.join(COMPILE_COMMANDS), folder.join("build").join(COMPILE_COMMANDS)];
        let commands = places.iter().filter_map(|path| CompileCommands::read(path, probe)).collect();
        let path = folder.join(FLAG_LIST);
        let flags = probe.read(&path).map(|text| Flags::parse(&words(&text), folder, &path.to_string_lossy(), probe));
        Folder { commands, list: flags.map(|flags| (flags, path)) }
    }
}

/// Splits a list of flags on white space. A word that starts with `#` begins a comment, and a word between double
/// quotes may hold spaces.
fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for line in text.split(['\n', '\r']) {
        let mut rest = line.trim_start();
        while !rest.is_empty() && !rest.starts_with('#') {
            let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
            let (word, after) = quoted.or_else(|| rest.split_once(char::is_whitespace)).unwrap_or((rest, ""));
            words.push(word.to_owned());
            rest = after.trim_start();
        }
    }
    words
}
