//! What the system's C compiler predefines and where it looks for headers: asked once, then kept in the cache.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use std::time::Duration;

use cfa_ide::Stamp;
use process_control::{ChildExt, Control};
use serde::{Deserialize, Serialize};

use super::probe::Probe;
use crate::cache;

/// The Cforall driver's flags that change what gcc predefines. A project's flags come later, and so win.
const DRIVER_FLAGS: &[&str] = if cfg!(target_arch = "x86_64") {
    &["-std=gnu11", "-fexceptions", "-fwrapv", "-mcx16"]
} else {
    &["-std=gnu11", "-fexceptions", "-fwrapv"]
};

/// The variables that gcc must not see. The first two name folders that [`super::flags::Flags`] puts in their places,
/// and the others would make it write a file.
const HIDDEN_VARIABLES: [&str; 4] = ["CPATH", "C_INCLUDE_PATH", "DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES"];

const PATIENCE: Duration = Duration::from_secs(5);

const REMEDY: &str = if cfg!(target_os = "linux") {
    "Install gcc and the C library's development package."
} else {
    "For all of them, name a copy of Linux's headers with `-isystem` in the flags, or work in WSL or a container."
};

#[derive(Hash, Serialize, Deserialize)]
pub struct System {
    /// The predefined macros, as `#define` lines.
    pub macros: String,
    pub include_folders: Vec<PathBuf>,
    /// The folders that the compiler would search if they were there.
    absent_folders: Vec<PathBuf>,
    /// No compiler answered, so the macros and folders are those of a usual machine.
    #[serde(skip)]
    is_assumed: bool,
}

impl System {
    pub fn ask(flags: &[&'static str], sysroot: Option<&Path>, probe: &mut Probe) -> System {
        // With `--sysroot`, gcc would also look there for a file of specs, which can name programs to run.
        let of_sysroot = sysroot.into_iter().flat_map(|folder| ["-isysroot".into(), probe.real_path(folder).into()]);
        let flags: Vec<OsString> = flags.iter().map(OsString::from).chain(of_sysroot).collect();
        // Cforall runs on Linux alone, and its library is written for glibc, not for other systems' headers.
        let compiler =
            cfg!(target_os = "linux").then(|| probe.on_path("gcc").or_else(|| probe.on_path("cc"))).flatten();
        let told = compiler.and_then(|compiler| System::recall_or_run(&compiler, &flags, probe));
        let lack = match &told {
            None => Some("No working gcc was found, so the macros of x86-64 Linux are assumed"),
            Some(system) if !system.has_c_library(probe) => Some("The C library's headers (glibc) were not found"),
            Some(_) => None,
        };
        if let Some(lack) = lack {
            let effect = "Short built-in headers stand in for the missing ones, so some of C's names are unknown.";
            probe.notice(format!("{lack}. {effect} {REMEDY}"));
        }
        told.unwrap_or_else(|| System::assumed(sysroot.unwrap_or(Path::new("/"))))
    }

    /// Whether the machine has both the compiler's headers and the C library's.
    pub fn is_whole(&self, probe: &mut Probe) -> bool {
        !self.is_assumed && self.has_c_library(probe)
    }

    fn has_c_library(&self, probe: &mut Probe) -> bool {
        self.include_folders.iter().any(|folder| probe.exists(&folder.join("features.h")))
    }

    /// The system of a plain x86-64 Linux whose files are under `root`.
    fn assumed(root: &Path) -> System {
        let folders = ["usr/local/include", "usr/include/x86_64-linux-gnu", "usr/include"];
        let folders = folders.iter().filter(|_| cfg!(target_os = "linux")).map(|folder| root.join(folder));
        System {
            macros: include_str!("assumed_macros.h").into(),
            include_folders: folders.collect(),
            absent_folders: Vec::new(),
            is_assumed: true,
        }
    }

    fn recall_or_run(compiler: &Path, flags: &[OsString], probe: &mut Probe) -> Option<System> {
        let program = (probe.real_path(compiler), probe.stamp(compiler));
        let question = format!("{:?}", (&program.0, DRIVER_FLAGS, flags, env::var_os("GCC_EXEC_PREFIX")));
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

    /// The stamps of what gcc's answer depends on besides gcc. Folders come with the C library, and move when the
    /// compiler behind a wrapper is upgraded. gcc takes some of its macros from the library's stdc-predef.h.
    fn folder_stamps(&self, probe: &mut Probe) -> Vec<[Option<Stamp>; 2]> {
        let folders = self.include_folders.iter().chain(&self.absent_folders);
        folders.map(|folder| [probe.stamp(folder), probe.stamp(&folder.join("stdc-predef.h"))]).collect()
    }

    fn run(compiler: &Path, flags: &[OsString]) -> Option<System> {
        let mut command = Command::new(compiler);
        command.args(DRIVER_FLAGS).args(flags).args(["-xc", "-E", "-dM", "-v", "-"]);
        command.current_dir("/").env("LC_ALL", "C");
        HIDDEN_VARIABLES.iter().for_each(|name| _ = command.env_remove(name));
        let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let output =
            child.and_then(|it| it.controlled_with_output().time_limit(PATIENCE).terminate_for_timeout().wait());
        let Some(output) = output.ok().flatten().filter(|it| it.status.success()) else {
            tracing::warn!("{} {} did not tell its macros", compiler.display(), flags.join(" ".as_ref()).display());
            return None;
        };
        let log = String::from_utf8_lossy(&output.stderr);
        let listed = log.lines().skip_while(|line| !line.starts_with("#include <...>")).skip(1);
        let folders = listed.map_while(|line| line.strip_prefix(' ')).map(PathBuf::from);
        let absent = log.lines().filter_map(|line| line.strip_prefix("ignoring nonexistent directory "));
        let system = System {
            macros: String::from_utf8_lossy(&output.stdout).into(),
            include_folders: folders.filter(|folder| folder.is_absolute()).collect(),
            absent_folders: absent.map(|quoted| quoted.trim_matches('"').into()).collect(),
            is_assumed: false,
        };
        system.macros.starts_with("#define").then_some(system)
    }
}
