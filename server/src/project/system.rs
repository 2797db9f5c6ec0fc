//! What the system's C compiler predefines and where it looks for headers: asked once, then kept in the cache.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use cfa_ide::Stamp;
use process_control::{ChildExt, Control};
use serde::{Deserialize, Serialize};

use super::probe::Probe;
use crate::cache;

/// The Cforall driver's flags that change what gcc predefines. A project's come later, and so win.
const DRIVER_FLAGS: &[&str] = if cfg!(target_arch = "x86_64") {
    &["-std=gnu11", "-fexceptions", "-fwrapv", "-mcx16"]
} else {
    &["-std=gnu11", "-fexceptions", "-fwrapv"]
};

/// The variables that change gcc's answer.
const ENVIRONMENT: [&str; 3] = ["CPATH", "C_INCLUDE_PATH", "GCC_EXEC_PREFIX"];

const PATIENCE: Duration = Duration::from_secs(5);

const REMEDY: &str = if cfg!(target_os = "linux") {
    "Install gcc and the C library's development package."
} else {
    "For all of them, name a copy of Linux's headers with `-isystem` in the flags, or work in WSL or a container."
};

#[derive(Hash, Serialize, Deserialize)]
pub struct System {
    /// `#define` lines.
    pub macros: String,
    pub include_folders: Vec<PathBuf>,
    /// The folders that the compiler would search if they were there.
    absent_folders: Vec<PathBuf>,
    /// No compiler told it.
    #[serde(skip)]
    is_assumed: bool,
}

impl System {
    pub fn ask(flags: &[&'static str], probe: &mut Probe) -> System {
        // Cforall runs on Linux alone, and its library is written for glibc, not for other systems' headers.
        let compiler =
            cfg!(target_os = "linux").then(|| probe.on_path("gcc").or_else(|| probe.on_path("cc"))).flatten();
        let told = compiler.and_then(|compiler| System::recall_or_run(&compiler, flags, probe));
        let lack = match &told {
            None => Some("No working gcc was found, so the macros of x86-64 Linux are assumed"),
            Some(system) if !system.has_c_library(probe) => Some("The C library's headers (glibc) were not found"),
            Some(_) => None,
        };
        if let Some(lack) = lack {
            let effect = "Short built-in headers stand in for the missing ones, so some of C's names are unknown.";
            probe.notice(format!("{lack}. {effect} {REMEDY}"));
        }
        told.unwrap_or_else(System::assumed)
    }

    /// Whether it has both the compiler's headers and the C library's.
    pub fn is_whole(&self, probe: &mut Probe) -> bool {
        !self.is_assumed && self.has_c_library(probe)
    }

    fn has_c_library(&self, probe: &mut Probe) -> bool {
        self.include_folders.iter().any(|folder| probe.exists(&folder.join("features.h")))
    }

    /// Plain x86-64 Linux.
    fn assumed() -> System {
        let folders = ["/usr/local/include", "/usr/include/x86_64-linux-gnu", "/usr/include"];
        let folders = folders.iter().filter(|_| cfg!(target_os = "linux")).map(PathBuf::from);
        System {
            macros: include_str!("assumed_macros.h").to_owned(),
            include_folders: folders.collect(),
            absent_folders: Vec::new(),
            is_assumed: true,
        }
    }

    fn recall_or_run(compiler: &Path, flags: &[&str], probe: &mut Probe) -> Option<System> {
        let program = (probe.real_path(compiler), probe.stamp(compiler));
        let question = format!("{:?}", (&program.0, DRIVER_FLAGS, flags, ENVIRONMENT.map(env::var_os)));
        let name = format!("compilers/{}.json", cache::digest(&question));
        let mut seal = |system: &System| cache::digest((&question, &program, system, system.folder_stamps(probe)));
        let kept = cache::read(&name).and_then(|text| serde_json::from_str::<(String, System)>(&text).ok());
        if let Some((_, system)) = kept.filter(|(found, system)| *found == seal(system)) {
            return Some(system);
        }
        // An older compiler may not know one of the project's flags.
        let system = System::run(compiler, flags).or_else(|| flags.first().and_then(|_| System::run(compiler, &[])))?;
        if let Ok(text) = serde_json::to_string(&(seal(&system), &system)) {
            cache::write(&name, &text);
        }
        Some(system)
    }

    /// What the answer rests on besides the compiler. Folders come with the C library and move when the compiler behind
    /// a wrapper is upgraded, and gcc takes some of its macros from the library's stdc-predef.h.
    fn folder_stamps(&self, probe: &mut Probe) -> Vec<[Option<Stamp>; 2]> {
        let folders = self.include_folders.iter().chain(&self.absent_folders);
        folders.map(|folder| [probe.stamp(folder), probe.stamp(&folder.join("stdc-predef.h"))]).collect()
    }

    fn run(compiler: &Path, flags: &[&str]) -> Option<System> {
        let mut command = Command::new(compiler);
        command.args(DRIVER_FLAGS).args(flags).args(["-xc", "-E", "-dM", "-v", "-"]);
        command.current_dir("/").env("LC_ALL", "C").env_remove("DEPENDENCIES_OUTPUT").env_remove("SUNPRO_DEPENDENCIES");
        let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let output =
            child.and_then(|it| it.controlled_with_output().time_limit(PATIENCE).terminate_for_timeout().wait());
        let Some(output) = output.ok().flatten().filter(|it| it.status.success()) else {
            tracing::warn!("{} {} did not tell its macros", compiler.display(), flags.join(" "));
            return None;
        };
        let log = String::from_utf8_lossy(&output.stderr);
        let listed = log.lines().skip_while(|line| !line.starts_with("#include <...>")).skip(1);
        let folders = listed.map_while(|line| line.strip_prefix(' ')).map(PathBuf::from);
        let absent = log.lines().filter_map(|line| line.strip_prefix("ignoring nonexistent directory "));
        let system = System {
            macros: String::from_utf8_lossy(&output.stdout).into_owned(),
            include_folders: folders.filter(|folder| folder.is_absolute()).collect(),
            absent_folders: absent.map(|quoted| quoted.trim_matches('"').into()).collect(),
            is_assumed: false,
        };
        system.macros.starts_with("#define").then_some(system)
    }
}
