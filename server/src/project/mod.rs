//! How each file is compiled: from the settings, the project's flag files, the toolchain and the system's compiler.
//!
//! Nothing that a project names is ever run.

mod compile_commands;
mod driver;
mod flag_files;
mod flags;
mod probe;
mod system;
mod toolchain;
mod walk;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::impact::FileSystem;
pub use cfa_ide::real_path;
use cfa_ide::{Config, Rules};
use rustc_hash::FxHashMap;

pub use self::flag_files::FLAG_FILE_NAMES;
use self::flag_files::FlagFiles;
use self::flags::Flags;
pub use self::flags::split as split_flags;
use self::probe::Probe;
use self::system::System;
pub use self::toolchain::Toolchain;
pub use self::walk::walk_folder;
use crate::settings::{Settings, ToolchainChoice};

/// The endings of Cforall's source files. An `.ifa` file is the compiler's intermediate output.
pub const EXTENSIONS: [&str; 2] = ["cfa", "hfa"];

#[derive(Clone)]
pub struct Setup {
    pub config: Arc<Config>,
    pub toolchain: Option<Toolchain>,
    /// The file that the flags came from.
    pub flag_file: Option<PathBuf>,
    flags: Flags,
}

/// Remembers what it has read. Once [`Projects::is_stale`], start again with a new one.
#[derive(Default)]
pub struct Projects {
    probe: Probe,
    flag_files: FlagFiles,
    toolchains: FxHashMap<ToolchainChoice, Result<Option<Toolchain>, String>>,
    systems: FxHashMap<Vec<&'static str>, System>,
    configs: FxHashMap<(Option<Toolchain>, Flags, Rules), Arc<Config>>,
}

impl Projects {
    /// Reads flag files and toolchains from `system` in place of the disk.
    pub fn over(system: Arc<dyn FileSystem>) -> Projects {
        let mut projects = Projects::default();
        projects.probe.system = Some(system);
        projects
    }

    /// `base` is the folder that relative paths in the settings start from.
    pub fn setup(&mut self, file: &Path, settings: &Settings, base: &Path) -> Setup {
        let toolchain = self.toolchain(&settings.toolchain, base).unwrap_or_else(|reason| {
            self.probe.notice(format!("The setting `toolchain` is ignored: {reason}."));
            self.toolchain(&ToolchainChoice::Discover, base).unwrap_or_default()
        });
        let (flags, flag_file) = if settings.flags.is_empty() {
            self.flag_files.find(file, &mut self.probe).unzip()
        } else {
            (Some(Flags::parse(&settings.flags, base, "the setting `flags`", &mut self.probe)), None)
        };
        let flags = flags.unwrap_or_default();
        let key = (toolchain.clone(), flags.clone(), settings.rules);
        let config = self.configs.entry(key).or_insert_with_key(|(toolchain, flags, rules)| {
            let system = self.systems.entry(flags.for_system.clone());
            let system = system.or_insert_with_key(|flags| System::ask(flags, &mut self.probe));
            Arc::new(driver::config(toolchain.as_ref(), flags, system, *rules, &mut self.probe))
        });
        let config = match toolchain::prelude_position(file) {
            None => Arc::clone(config),
            prelude_position => Arc::new(Config { prelude_position, ..Config::clone(config) }),
        };
        Setup { config, toolchain, flag_file, flags }
    }

    /// The `cfa` that PATH leads to.
    pub fn compiler(&mut self) -> Option<PathBuf> {
        self.probe.on_path("cfa")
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

    /// Whether anything that an answer rested on has changed on disk.
    pub fn is_stale(&self) -> bool {
        self.probe.is_stale()
    }

    /// What the user should hear, each thing once.
    pub fn take_notices(&mut self) -> Vec<String> {
        self.probe.take_notices()
    }
}

pub fn is_cforall(path: &Path) -> bool {
    path.extension().is_some_and(|ending| EXTENSIONS.iter().any(|known| ending == *known))
}
