//! How each file is compiled: from the settings, the project's flag files, the toolchain and the system's compiler.
//!
//! Nothing that a project names is ever run.

mod compile_commands;
mod driver;
mod flag_files;
mod flags;
mod graph;
mod includers;
mod probe;
mod root;
mod system;
mod toolchain;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::impact::FileSystem;
use cfa_ide::{Config, Rules};
pub use cfa_ide::{real_path, walk_folder};
use rustc_hash::FxHashMap;

use self::flag_files::FlagFiles;
pub use self::flag_files::{COMPILE_COMMANDS, FLAG_FILE_NAMES, FLAG_LIST};
use self::flags::Flags;
pub use self::flags::split as split_flags;
use self::includers::{Header, Includers};
use self::probe::Probe;
use self::system::System;
pub use self::toolchain::Toolchain;

use crate::settings::{Settings, ToolchainChoice};

/// The endings of Cforall's source files. An `.ifa` file is the compiler's intermediate output.
pub const EXTENSIONS: [&str; 2] = ["cfa", "hfa"];

/// The endings of the files that are analysed in the context of an includer.
const HEADER_EXTENSIONS: [&str; 4] = ["hfa", "h", "inc", "def"];

#[derive(Clone)]
pub struct Setup {
    pub config: Arc<Config>,
    pub toolchain: Option<Toolchain>,
    /// The file that the flags came from.
    pub flag_file: Option<PathBuf>,
    flags: Flags,
}

/// Works out the setups of files, and remembers what it has read. Once [`Projects::is_stale`], start with a new one.
#[derive(Default)]
pub struct Projects {
    probe: Probe,
    flag_files: FlagFiles,
    toolchains: FxHashMap<ToolchainChoice, Result<Option<Toolchain>, String>>,
    /// The system under each choice of its flags and sysroot, with the copy of its macros that configurations share.
    systems: FxHashMap<SystemChoice, (System, Arc<str>)>,
    configs: FxHashMap<ConfigChoice, Arc<Config>>,
    includers: Includers,
    /// The real paths of the folders that a command names. They stand in for a workspace folder that is elsewhere.
    named_folders: Vec<PathBuf>,
}

type SystemChoice = (Vec<&'static str>, Option<PathBuf>);
/// The last part is the folder in which missing headers are guessed.
type ConfigChoice = (Option<Toolchain>, Flags, Rules, Option<PathBuf>);

impl Projects {
    /// Reads flag files and toolchains from `system` in place of the disk.
    pub fn over(system: Arc<dyn FileSystem>) -> Projects {
        let mut projects = Projects::default();
        projects.probe.system = Some(system);
        projects
    }

    /// Returns how a file is compiled, which for a header is as its includer is. `base` is the workspace folder, where
    /// relative paths in the settings start.
    pub fn setup(&mut self, file: &Path, settings: &Settings, base: &Path) -> Setup {
        let real = &self.probe.follow(file);
        if is_header(file) {
            self.setup_of_header(Header { written: file, real, settings, base })
        } else {
            self.setup_alone(file, real, settings, base)
        }
    }

    /// Returns how a file is compiled as a main file. `real` is its real path.
    fn setup_alone(&mut self, file: &Path, real: &Path, settings: &Settings, base: &Path) -> Setup {
        let toolchain = self.toolchain(&settings.toolchain, base).unwrap_or_else(|reason| {
            self.probe.notice(format!("The setting `toolchain` is ignored: {reason}."));
            self.toolchain(&ToolchainChoice::Discover, base).unwrap_or_default()
        });
        let listed = settings.flags.is_empty().then(|| self.flag_files.find(file, real, &mut self.probe)).flatten();
        let (flags, flag_file) = match listed {
            Some((flags, flag_file)) => (flags, Some(flag_file)),
            None => (Flags::parse(&settings.flags, base, "the setting `flags`", &mut self.probe), None),
        };
        let folder = self.probe.follow(file.parent().unwrap_or(file));
        let gives_no_flags = settings.flags.is_empty() && flag_file.is_none();
        let guess_folder = gives_no_flags.then(|| self.project_folder(file, base));
        let key = (toolchain.clone(), flags.clone(), settings.rules, guess_folder);
        let config = self.configs.entry(key).or_insert_with_key(|(toolchain, flags, rules, guess_folder)| {
            let system = self.systems.entry((flags.for_system.clone(), flags.sysroot.clone()));
            let system = system.or_insert_with_key(|(flags, sysroot)| {
                let system = System::ask(flags, sysroot.as_deref(), &mut self.probe);
                let macros = system.macros.as_str().into();
                (system, macros)
            });
            let config = driver::config(toolchain.as_ref(), flags, system, *rules, &mut self.probe);
            Arc::new(Config { guess_folder: guess_folder.clone(), ..config })
        });
        let config = match (toolchain::prelude_position(file), (real.parent() != Some(&folder)).then_some(folder)) {
            (None, None) => Arc::clone(config),
            (prelude_position, link_folder) => {
                Arc::new(Config { prelude_position, link_folder, ..Config::clone(config) })
            }
        };
        Setup { config, toolchain, flag_file, flags }
    }

    pub fn name_folders(&mut self, paths: &[PathBuf]) {
        self.named_folders = paths.iter().filter(|path| path.is_dir()).map(|path| real_path(path)).collect();
    }

    /// The folder in which a file's includers and missing headers are looked for.
    pub fn project_folder(&mut self, file: &Path, base: &Path) -> PathBuf {
        let own = self.probe.follow(file.parent().unwrap_or(file));
        let mut given = std::iter::once(base).chain(self.named_folders.iter().map(PathBuf::as_path));
        let holding = given.find(|folder| own.starts_with(folder) && !root::is_too_wide(folder));
        root::widened(holding.unwrap_or(&own), &mut self.probe)
    }

    /// The file that a source's flags come from, if the settings give none.
    pub fn flag_file(&mut self, file: &Path) -> Option<PathBuf> {
        Some(self.flag_files.find(file, &self.probe.follow(file), &mut self.probe)?.1)
    }

    /// The Cforall compiler that PATH leads to.
    pub fn compiler(&mut self) -> Option<PathBuf> {
        toolchain::driver_on_path(&mut self.probe)
    }

    pub fn compiler_flags(&mut self, setup: &Setup) -> Vec<OsString> {
        driver::compiler_flags(&setup.flags, &setup.config, &mut self.probe)
    }

    pub fn toolchain(&mut self, choice: &ToolchainChoice, base: &Path) -> Result<Option<Toolchain>, String> {
        let choice = match choice {
            ToolchainChoice::At(path) => ToolchainChoice::At(base.join(path)),
            other => other.clone(),
        };
        self.toolchains.entry(choice).or_insert_with_key(|choice| Toolchain::find(choice, &mut self.probe)).clone()
    }

    /// Whether anything that an answer depended on has changed on disk.
    pub fn is_stale(&mut self) -> bool {
        self.probe.is_stale() || self.includers.is_stale()
    }

    /// Returns the notices for the user that have not been returned before.
    pub fn take_notices(&mut self) -> Vec<String> {
        self.probe.take_notices()
    }
}

pub fn is_cforall(path: &Path) -> bool {
    path.extension().is_some_and(|ending| EXTENSIONS.iter().any(|known| ending == *known))
}

pub fn is_header(path: &Path) -> bool {
    path.extension().is_some_and(|ending| HEADER_EXTENSIONS.iter().any(|known| ending == *known))
}

/// How many leading parts two paths have in common.
pub fn shared_depth(one: &Path, other: &Path) -> usize {
    one.components().zip(other.components()).take_while(|(a, b)| a == b).count()
}
