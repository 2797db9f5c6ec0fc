//! How one file is compiled. The server works it out from the settings and the toolchain.

use std::path::PathBuf;

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Config {
    /// The `-iquote` folders, which only `#include "..."` searches.
    pub quote_folders: Vec<PathBuf>,
    /// The include folders in search order: the user's, the toolchain's, the system's.
    pub include_folders: Vec<PathBuf>,
    /// The real paths of the toolchain's and the system's folders. Their headers are read only for declarations.
    pub library_folders: Vec<PathBuf>,
    /// The machine lacks gcc or glibc, so a system header that no folder has is replaced by a short one of ours.
    pub has_stand_ins: bool,
    /// Directives read before the file: the system's and the driver's macros, `-D`, `-U`, and forced includes.
    pub predefined: String,
    pub prelude: Prelude,
    /// The file's position in [`Prelude::FILES`], if it is part of a prelude. It then sees only the earlier parts.
    pub prelude_position: Option<usize>,
    pub rules: Rules,
    /// The real paths of headers to read as part of the main file, so that their bodies are checked in its context.
    pub in_line: Vec<PathBuf>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub enum Prelude {
    /// The prelude that ships with the analyzer.
    #[default]
    BuiltIn,
    /// Our operators, with a checkout's libcfa/prelude/builtins.c in place of our functions.
    Checkout { builtins: PathBuf },
    /// The folder that holds an installation's [`Prelude::FILES`].
    Installed { folder: PathBuf },
}

impl Prelude {
    /// The files of a built prelude, in the order that the compiler reads them.
    pub const FILES: [&str; 4] = ["gcc-builtins.cfa", "extras.cfa", "prelude.cfa", "builtins.cfa"];
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub enum Rules {
    #[default]
    Compiler,
    Proposal,
}
