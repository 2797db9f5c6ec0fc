//! Finds a file's flags in the folders above it.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::compile_commands::CompileCommands;
use super::flags::Flags;
use super::probe::Probe;
use super::real_path;

const COMPILE_COMMANDS: &str = "compile_commands.json";
const FLAG_LIST: &str = "cfa_flags.txt";
pub const FLAG_FILE_NAMES: [&str; 2] = [COMPILE_COMMANDS, FLAG_LIST];

#[derive(Default)]
pub struct FlagFiles {
    folders: FxHashMap<PathBuf, Folder>,
}

struct Folder {
    /// Its own, then its build folder's.
    commands: Vec<CompileCommands>,
    list: Option<(Flags, PathBuf)>,
}

impl FlagFiles {
    /// The file's own entry, else the nearest list, else a neighbour's entry; with the file that said so.
    pub fn find(&mut self, file: &Path, probe: &mut Probe) -> Option<(Flags, PathBuf)> {
        let real = real_path(file);
        // The folders above the path as the user wrote it, then those above where it leads.
        let above = || file.ancestors().skip(1).chain(real.ancestors().skip(1).filter(|it| !file.starts_with(it)));
        for folder in above() {
            self.folders.entry(folder.to_owned()).or_insert_with(|| Folder::read(folder, probe));
        }
        let folders = || above().filter_map(|folder| self.folders.get(folder));
        let commands = || folders().flat_map(|folder| &folder.commands);
        commands()
            .find_map(|commands| Some((commands.flags_of(&real, probe)?, commands.path.clone())))
            .or_else(|| folders().find_map(|folder| folder.list.clone()))
            .or_else(|| {
                commands().find_map(|commands| Some((commands.flags_near(&real, probe)?, commands.path.clone())))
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

/// Split on white space. A word that starts with `#` begins a comment.
fn words(text: &str) -> Vec<String> {
    let lines = text.split(['\n', '\r']);
    lines
        .flat_map(|line| line.split_whitespace().take_while(|word| !word.starts_with('#')))
        .map(str::to_owned)
        .collect()
}
