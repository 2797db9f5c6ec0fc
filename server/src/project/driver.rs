//! Puts folders and macros together as the `cfa` driver and gcc do between them.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use cfa_ide::{Config, DataModel, ForcedInclude, Prelude, Rules};
use rustc_hash::FxHashSet;

use super::flags::Flags;
use super::probe::Probe;
use super::system::System;
use super::toolchain::Toolchain;

const DRIVER_MACROS: &str = "\
#define _GNU_SOURCE 1
#define __cforall 1
#define __CFA__ 1
#define __CFORALL__ 1
#define __CFA_MAJOR__ 1
#define __CFA_MINOR__ 0
#define __CFA_PATCH__ 0
#define __int8_t_defined 1
";

/// The macros that the driver's `-imacros stdbool.h` defines, for when there is no toolchain's header to read.
const BOOLEANS: &str = "\
#define _STDBOOL_H
#define __bool_true_false_are_defined 1
#define bool _Bool
#define true ((_Bool)1)
#define false ((_Bool)0)
";

/// `macros` is a shared copy of the system's macros.
pub fn config(
    toolchain: Option<&Toolchain>,
    flags: &Flags,
    (system, macros): &(System, Arc<str>),
    rules: Rules,
    probe: &mut Probe,
) -> Config {
    // The driver's flags come after the user's, so a `-U` cannot undo them.
    let debug = if flags.no_debug { "" } else { "#define __CFA_DEBUG__ 1\n" };
    let mut config = Config {
        quote_folders: flags.quote_folders.clone(),
        include_folders: include_folders(toolchain, flags, system, probe),
        library_folders: library_folders(toolchain, flags, system, probe),
        has_stand_ins: !flags.no_system_folders && !system.is_whole(probe),
        system_macros: Arc::clone(macros),
        predefined: [&flags.macros, DRIVER_MACROS, debug].concat(),
        data_model: if macros.contains("#define __i386__ ") { DataModel::Ilp32 } else { DataModel::Lp64 },
        prelude: toolchain.map_or(Prelude::BuiltIn, |toolchain| toolchain.prelude(flags, probe)),
        rules,
        ..Config::default()
    };
    let mut folders = config.include_folders.iter();
    if flags.is_32_bit() && !config.has_stand_ins && !folders.any(|it| probe.exists(&it.join("gnu/stubs-32.h"))) {
        probe.notice("The C library's headers for `-m32` were not found. Install gcc-multilib or its like.".into());
    }
    for forced in &flags.forced {
        match find_forced(forced, &config, probe) {
            Some(_) => config.forced.push(forced.clone()),
            None => probe.notice(format!("The forced include `{}` is ignored: it was not found.", forced.name)),
        }
    }
    // The toolchain's stdbool.h wraps the system's, so it takes both.
    if config.include_folders.iter().filter(|folder| probe.exists(&folder.join("stdbool.h"))).take(2).count() == 2 {
        config.forced.push(ForcedInclude { name: "stdbool.h".to_owned(), folder: None, is_macros_only: true });
    } else {
        config.predefined += BOOLEANS;
    }
    // An unbuilt checkout has no defines.hfa, and needs none: it only turns on optional system calls, such as io_uring.
    if let Prelude::Installed { folder } = &config.prelude
        && probe.exists(&folder.join("defines.hfa"))
    {
        let (name, folder) = ("defines.hfa".to_owned(), Some(folder.clone()));
        config.forced.push(ForcedInclude { name, folder, is_macros_only: false });
    }
    // gcc reads every file of `-imacros` before any of `-include`, whatever their order.
    config.forced.sort_by_key(|forced| !forced.is_macros_only);
    config
}

/// The flags for the real compiler, written anew from what was understood of the project's. Each path is absolute, so
/// that it cannot pass for a flag or for an `@file` of flags.
pub fn compiler_flags(flags: &Flags, config: &Config, probe: &mut Probe) -> Vec<OsString> {
    let switches =
        [("-nodebug", flags.no_debug), ("-no-include-stdhdr", flags.no_stdhdr), ("-nostdinc", flags.no_system_folders)];
    let switches = switches.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag));
    let plain = switches.chain(flags.for_system.iter().copied()).chain(flags.macro_flags.iter().map(String::as_str));
    let [of_macros, included] = [true, false].map(|is_macros_only| {
        let forced = flags.forced.iter().filter(|forced| forced.is_macros_only == is_macros_only);
        Vec::from_iter(forced.filter_map(|forced| find_forced(forced, config, probe)))
    });
    // The compiler inherits `CPATH` and `C_INCLUDE_PATH`, but their relative folders mean nothing where it runs.
    let relative = |variable, folders: &[PathBuf]| {
        let listed = std::env::var_os(variable).unwrap_or_default();
        let pairs = std::env::split_paths(&listed).zip(folders);
        Vec::from_iter(pairs.filter(|(written, _)| written.is_relative()).map(|(_, folder)| folder.clone()))
    };
    let with_paths = [
        // The compiler's wrapper of cc1 takes the folder of an `-iquote` for the source file, and compiles nothing.
        ("-I", &flags.quote_folders),
        ("-I", &flags.include_folders),
        ("-I", &relative("CPATH", &flags.path_folders)),
        ("-isystem", &flags.system_folders),
        ("-isystem", &relative("C_INCLUDE_PATH", &flags.system_path_folders)),
        ("-idirafter", &flags.last_folders),
        ("-isysroot", &Vec::from_iter(flags.sysroot.clone())),
        ("-imacros", &of_macros),
        ("-include", &included),
    ];
    let mut words: Vec<OsString> = plain.map(OsString::from).collect();
    for (flag, paths) in with_paths {
        for path in paths.iter().filter_map(|path| std::path::absolute(path).ok()) {
            words.extend([flag.into(), path.into()]);
        }
    }
    words
}

/// Lists the include folders in search order. Each comes once, which `#include_next` relies on, and one that is also a
/// system folder keeps that later place.
fn include_folders(toolchain: Option<&Toolchain>, flags: &Flags, system: &System, probe: &mut Probe) -> Vec<PathBuf> {
    let standard = if flags.no_system_folders { &[][..] } else { &system.include_folders };
    let mut seen = FxHashSet::default();
    let mut unseen =
        |folders: Vec<PathBuf>| folders.into_iter().filter(|it| seen.insert(probe.real_path(it))).collect();
    let late: Vec<_> =
        unseen([&flags.system_folders, &flags.system_path_folders, standard, &flags.last_folders].concat());
    let library = toolchain.map(|toolchain| toolchain.include_folders(flags)).unwrap_or_default();
    let early: Vec<_> = unseen([&flags.include_folders[..], &library, &flags.path_folders].concat());
    [early, late].concat()
}

fn library_folders(toolchain: Option<&Toolchain>, flags: &Flags, system: &System, probe: &mut Probe) -> Vec<PathBuf> {
    let of_toolchain = toolchain.map(Toolchain::folders).unwrap_or_default();
    let folders = [
        &of_toolchain,
        &system.include_folders,
        &flags.system_folders,
        &flags.system_path_folders,
        &flags.last_folders,
    ];
    folders.into_iter().flatten().map(|folder| probe.real_path(folder)).collect()
}

fn find_forced(forced: &ForcedInclude, config: &Config, probe: &mut Probe) -> Option<PathBuf> {
    let folders = forced.folder.iter().chain(&config.quote_folders).chain(&config.include_folders);
    folders.map(|folder| folder.join(&forced.name)).find(|path| probe.exists(path))
}
