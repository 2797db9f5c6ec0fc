//! How one file is compiled. The server works it out from the settings and the toolchain.

use std::path::PathBuf;
use std::sync::Arc;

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
    /// The project's folder, if the project gives no flags. A missing header is then looked for there by its name.
    pub guess_folder: Option<PathBuf>,
    /// The `#define` lines of the system's compiler. They are long, so configurations share them.
    pub system_macros: Arc<str>,
    /// The directives that follow those: `-D`, `-U` and the driver's macros.
    pub predefined: String,
    /// The files that are read before the main file, in order.
    pub forced: Vec<ForcedInclude>,
    pub data_model: DataModel,
    pub prelude: Prelude,
    /// The file's position in [`Prelude::FILES`], if it is part of a prelude. It then sees only the earlier parts.
    pub prelude_position: Option<usize>,
    pub rules: Rules,
    /// The real paths of headers to read as part of the main file, so that their bodies are checked in its context.
    pub in_line: Vec<PathBuf>,
    /// The folder of the symbolic link by which the file was reached. Its quoted includes are sought there.
    pub link_folder: Option<PathBuf>,
    /// The file's real path, if it is a header. Then the prelude, a forced include or `includer` may lead to it.
    pub header: Option<PathBuf>,
    /// The file whose text is read before the header, up to its first `#include` that leads there.
    pub includer: Option<PathBuf>,
}

/// A file that `-include` or `-imacros` names.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct ForcedInclude {
    pub name: String,
    /// The compiler's working folder, which is searched before the include folders.
    pub folder: Option<PathBuf>,
    /// The flag is `-imacros`, so the file's declarations are thrown away.
    pub is_macros_only: bool,
}

/// The sizes of the target's types.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub enum DataModel {
    /// x86-64, where `long` and pointers have 64 bits.
    #[default]
    Lp64,
    /// x86, as with `-m32`.
    Ilp32,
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
