//! Where Cforall's headers and prelude are.

use std::path::{Path, PathBuf};

use cfa_ide::Prelude;

use super::flags::Flags;
use super::probe::{Probe, path_folders};
use crate::settings::ToolchainChoice;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Toolchain {
    /// `name` is `cfa`, or what `--with-cfa-name` gave. It names the driver and the folders in `include` and `lib`.
    Installed { prefix: PathBuf, name: String },
    /// `built` is the folder that stands for `libcfa` in the build tree, which may be beside the sources.
    Checkout { libcfa: PathBuf, built: PathBuf },
}

impl Toolchain {
    pub(super) fn find(choice: &ToolchainChoice, probe: &mut Probe) -> Result<Option<Toolchain>, String> {
        match choice {
            ToolchainChoice::None => Ok(None),
            ToolchainChoice::Discover => {
                Ok(driver_on_path(probe).and_then(|driver| Toolchain::of_driver(&driver, probe)))
            }
            ToolchainChoice::At(root) => {
                let is_file = root.is_file();
                let found = if is_file { Toolchain::of_driver(root, probe) } else { Toolchain::at(root, None, probe) };
                let fault = if probe.exists(root) {
                    "holds neither include/cfa, as an installation does, nor libcfa/src, as a checkout does"
                } else {
                    "does not exist"
                };
                found.map(Some).ok_or_else(|| format!("{} {fault}", root.display()))
            }
        }
    }

    /// A driver is PREFIX/bin/NAME or BUILD/driver/cfa. It may be a link, or be reached by one.
    fn of_driver(driver: &Path, probe: &mut Probe) -> Option<Toolchain> {
        let paths = [probe.real_path(driver), driver.to_owned()];
        paths.iter().find_map(|driver| Toolchain::at(driver.parent()?.parent()?, driver.file_name()?.to_str(), probe))
    }

    fn at(root: &Path, name: Option<&str>, probe: &mut Probe) -> Option<Toolchain> {
        let installed = |name: String, probe: &mut Probe| Toolchain::Installed { prefix: probe.real_path(root), name };
        if let Some(name) = name.into_iter().chain(["cfa"]).find(|name| probe.exists(&root.join("include").join(name)))
        {
            return Some(installed(name.to_owned(), probe));
        }
        let (sources, build) = if probe.exists(&root.join("libcfa/src")) {
            (root.to_owned(), build_tree_of(root, probe).unwrap_or_else(|| root.to_owned()))
        } else if probe.exists(&root.join("src/stdhdr")) {
            let libcfa = probe.real_path(root);
            return Some(Toolchain::Checkout { built: libcfa.clone(), libcfa });
        } else if let Some(sources) = sources_of(root, probe) {
            (sources, root.to_owned())
        } else {
            return installed_name(root, probe).map(|name| installed(name, probe));
        };
        let [libcfa, built] = [sources, build].map(|folder| probe.real_path(&folder.join("libcfa")));
        Some(Toolchain::Checkout { libcfa, built })
    }

    /// The compiler of an installation.
    pub fn driver(&self) -> Option<PathBuf> {
        match self {
            Toolchain::Installed { prefix, name } => Some(prefix.join("bin").join(name)).filter(|path| path.is_file()),
            Toolchain::Checkout { .. } => None,
        }
    }

    /// Whether a real path is among its headers and preludes.
    pub fn owns(&self, file: &Path) -> bool {
        self.folders().iter().any(|folder| file.starts_with(folder))
    }

    pub(super) fn folders(&self) -> Vec<PathBuf> {
        match self {
            Toolchain::Installed { prefix, name } => ["include", "lib"].map(|part| prefix.join(part).join(name)).into(),
            Toolchain::Checkout { libcfa, built } => vec![libcfa.clone(), built.clone()],
        }
    }

    pub(super) fn include_folders(&self, flags: &Flags) -> Vec<PathBuf> {
        let headers = match self {
            Toolchain::Installed { prefix, name } => prefix.join("include").join(name),
            Toolchain::Checkout { libcfa, .. } => libcfa.join("src"),
        };
        let subfolders = (!flags.no_stdhdr).then_some("stdhdr").into_iter().chain(["concurrency", "collections"]);
        std::iter::once(headers.clone()).chain(subfolders.map(|name| headers.join(name))).collect()
    }

    /// The prelude that was built for these flags, or else the closest one that the toolchain has.
    pub(super) fn prelude(&self, flags: &Flags, probe: &mut Probe) -> Prelude {
        let processors = match std::env::consts::ARCH {
            _ if flags.is_32_bit() => ["x86", "x64"],
            "aarch64" => ["arm64", "x64"],
            _ => ["x64", "x86"],
        };
        let modes = if flags.no_debug { ["nodebug", "debug", "nolib"] } else { ["debug", "nodebug", "nolib"] };
        let builds = processors.iter().flat_map(|processor| modes.map(|mode| format!("{processor}-{mode}")));
        let mut folders = builds.map(|build| match self {
            Toolchain::Installed { prefix, name } => prefix.join("lib").join(name).join(build),
            Toolchain::Checkout { built, .. } => built.join(build).join("prelude"),
        });
        if let Some(folder) = folders.find(|folder| Prelude::FILES.iter().all(|name| probe.exists(&folder.join(name))))
        {
            return Prelude::Installed { folder };
        }
        let builtins = match self {
            Toolchain::Installed { .. } => None,
            Toolchain::Checkout { libcfa, .. } => Some(libcfa.join("prelude").join("builtins.c")),
        };
        builtins.filter(|path| probe.exists(path)).map_or(Prelude::BuiltIn, |builtins| Prelude::Checkout { builtins })
    }
}

/// The `cfa` on PATH, or else the first compiler there that was installed under another name.
pub(super) fn driver_on_path(probe: &mut Probe) -> Option<PathBuf> {
    probe.on_path("cfa").or_else(|| {
        let mut prefixes = path_folders().into_iter().filter(|folder| folder.ends_with("bin"));
        prefixes.find_map(|folder| {
            let name = installed_name(folder.parent()?, probe)?;
            probe.on_path(&name)
        })
    })
}

/// The name of the first installation under a prefix, which is known by its headers or its translator.
fn installed_name(prefix: &Path, probe: &mut Probe) -> Option<String> {
    let (include, lib) = (prefix.join("include"), prefix.join("lib"));
    probe.subfolders(&include).into_iter().find(|name| {
        let signs =
            [include.join(name).join("stdhdr"), include.join(name).join("fstream.hfa"), lib.join(name).join("cfa-cpp")];
        signs.iter().any(|sign| probe.exists(sign))
    })
}

/// The checkout that a build tree was configured from, as `configure` wrote it down.
fn sources_of(build: &Path, probe: &mut Probe) -> Option<PathBuf> {
    let text = ["config.h", "src/config.h"].iter().find_map(|name| probe.read(&build.join(name)))?;
    let value = text.lines().find_map(|line| line.strip_prefix("#define TOP_SRCDIR "))?;
    let sources = probe.real_path(&build.join(value.trim().trim_matches('"')));
    probe.exists(&sources.join("libcfa/src")).then_some(sources)
}

/// The tree that a checkout was built in: itself, or a folder in it or beside it with `build` in its name.
fn build_tree_of(sources: &Path, probe: &mut Probe) -> Option<PathBuf> {
    let sources = probe.real_path(sources);
    let mut candidates = vec![sources.clone()];
    for folder in sources.ancestors().take(2) {
        candidates
            .extend(probe.subfolders(folder).iter().filter(|name| name.contains("build")).map(|it| folder.join(it)));
    }
    candidates.into_iter().find(|build| sources_of(build, probe).as_ref() == Some(&sources))
}

/// Which of [`Prelude::FILES`] a file is, or is the source of, in any installation or checkout.
pub(super) fn prelude_position(file: &Path) -> Option<usize> {
    let folder = file.parent()?;
    let is_build =
        folder.file_name()?.to_str()?.ends_with("debug") || folder.file_name()?.to_str()?.ends_with("-nolib");
    let is_installed = is_build && folder.ancestors().nth(2).is_some_and(|it| it.ends_with("lib"));
    let is_in_checkout = folder.ends_with("prelude") && folder.ancestors().take(3).any(|it| it.ends_with("libcfa"));
    let position = Prelude::FILES.iter().position(|name| Path::new(name).file_stem() == file.file_stem())?;
    (is_installed || is_in_checkout).then_some(position)
}
