//! Where Cforall's headers and prelude are.

use std::path::{Path, PathBuf};

use cfa_ide::Prelude;

use super::flags::Flags;
use super::probe::Probe;
use crate::settings::ToolchainChoice;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Toolchain {
    Installed { prefix: PathBuf },
    Checkout { libcfa: PathBuf },
}

impl Toolchain {
    pub(super) fn find(choice: &ToolchainChoice, probe: &mut Probe) -> Result<Option<Toolchain>, String> {
        match choice {
            ToolchainChoice::None => Ok(None),
            ToolchainChoice::Discover => Ok(probe.on_path("cfa").and_then(|driver| {
                // PREFIX/bin/cfa or CHECKOUT/driver/cfa, which may be a link or be reached by one.
                [probe.real_path(&driver), driver]
                    .iter()
                    .find_map(|driver| Toolchain::at(driver.parent()?.parent()?, probe))
            })),
            ToolchainChoice::At(root) => Toolchain::at(root, probe).map(Some).ok_or_else(|| {
                let fault = if probe.exists(root) {
                    "holds neither include/cfa, as an installation does, nor libcfa/src, as a checkout does"
                } else {
                    "does not exist"
                };
                format!("{} {fault}", root.display())
            }),
        }
    }

    fn at(root: &Path, probe: &mut Probe) -> Option<Toolchain> {
        if probe.exists(&root.join("include/cfa")) {
            Some(Toolchain::Installed { prefix: probe.real_path(root) })
        } else if probe.exists(&root.join("libcfa/src")) {
            Some(Toolchain::Checkout { libcfa: probe.real_path(&root.join("libcfa")) })
        } else {
            probe.exists(&root.join("src/stdhdr")).then(|| Toolchain::Checkout { libcfa: probe.real_path(root) })
        }
    }

    /// Whether a real path is among its headers and preludes.
    pub fn owns(&self, file: &Path) -> bool {
        self.folders().iter().any(|folder| file.starts_with(folder))
    }

    pub(super) fn folders(&self) -> Vec<PathBuf> {
        match self {
            Toolchain::Installed { prefix } => vec![prefix.join("include/cfa"), prefix.join("lib/cfa")],
            Toolchain::Checkout { libcfa } => vec![libcfa.clone()],
        }
    }

    pub(super) fn include_folders(&self, flags: &Flags) -> Vec<PathBuf> {
        let headers = match self {
            Toolchain::Installed { prefix } => prefix.join("include").join("cfa"),
            Toolchain::Checkout { libcfa } => libcfa.join("src"),
        };
        let subfolders = (!flags.no_stdhdr).then_some("stdhdr").into_iter().chain(["concurrency", "collections"]);
        std::iter::once(headers.clone()).chain(subfolders.map(|name| headers.join(name))).collect()
    }

    /// The prelude that was built for these flags, else the nearest thing to it.
    pub(super) fn prelude(&self, flags: &Flags, probe: &mut Probe) -> Prelude {
        let processors = match std::env::consts::ARCH {
            _ if flags.for_system.contains(&"-m32") => ["x86", "x64"],
            "aarch64" => ["arm64", "x64"],
            _ => ["x64", "x86"],
        };
        let modes = if flags.no_debug { ["nodebug", "debug", "nolib"] } else { ["debug", "nodebug", "nolib"] };
        let builds = processors.iter().flat_map(|processor| modes.map(|mode| format!("{processor}-{mode}")));
        let mut folders = builds.map(|build| match self {
            Toolchain::Installed { prefix } => prefix.join("lib/cfa").join(build),
            Toolchain::Checkout { libcfa } => libcfa.join(build).join("prelude"),
        });
        if let Some(folder) = folders.find(|folder| Prelude::FILES.iter().all(|name| probe.exists(&folder.join(name))))
        {
            return Prelude::Installed { folder };
        }
        let builtins = match self {
            Toolchain::Installed { .. } => None,
            Toolchain::Checkout { libcfa } => Some(libcfa.join("prelude").join("builtins.c")),
        };
        builtins.filter(|path| probe.exists(path)).map_or(Prelude::BuiltIn, |builtins| Prelude::Checkout { builtins })
    }
}

/// Which of [`Prelude::FILES`] a file is, or is the source of, in any installation or checkout.
pub(super) fn prelude_position(file: &Path) -> Option<usize> {
    let folder = file.parent()?;
    let is_installed = folder.parent()?.ends_with("lib/cfa");
    let is_in_checkout = folder.ends_with("prelude") && folder.ancestors().take(3).any(|it| it.ends_with("libcfa"));
    let position = Prelude::FILES.iter().position(|name| Path::new(name).file_stem() == file.file_stem())?;
    (is_installed || is_in_checkout).then_some(position)
}
