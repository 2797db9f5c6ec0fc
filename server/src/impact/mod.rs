//! The old side of a comparison with a git revision, which the command and the code lens share.

mod git;
mod origins;
mod revision;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::AnalysisHost;
use cfa_ide::impact::{FileSystem, Origins};

pub use self::git::Repository;
use self::origins::LostLines;
pub use self::revision::Revision;
use crate::project::{Projects, real_path};
use crate::settings::Settings;

/// A revision, with its own flag files.
pub struct Baseline {
    pub revision: Arc<Revision>,
    projects: Projects,
    lost: LostLines,
}

impl Baseline {
    /// Code may have been moved out of `files`, or out of any file that has been deleted.
    pub fn new(revision: Arc<Revision>, files: &[PathBuf]) -> Baseline {
        let lost = LostLines::new(&revision, files);
        Baseline { projects: Projects::over(Arc::<Revision>::clone(&revision)), revision, lost }
    }

    pub fn host(&self) -> AnalysisHost {
        AnalysisHost::over(Arc::<Revision>::clone(&self.revision))
    }

    /// Sets up in `host` the files that the code of a file was in. `text` is the file's text now.
    pub fn load(
        &mut self,
        host: &mut AnalysisHost,
        path: &Path,
        text: &str,
        settings: &Settings,
        base: &Path,
    ) -> Origins {
        let old_text = self.revision.read(path);
        let (renamed, donors) = self.lost.origins(&real_path(path), old_text.as_deref().ok(), text);
        let mut load = |path: &Path| {
            let file = host.file(path);
            host.set_config(file, self.projects.setup(path, settings, base).config);
            file
        };
        let itself = if self.revision.has(path) { Some(path) } else { renamed.as_deref() };
        Origins { itself: itself.map(&mut load), donors: donors.iter().map(|path| load(path)).collect() }
    }

    pub fn flag_file(&mut self, path: &Path, settings: &Settings, base: &Path) -> Option<PathBuf> {
        self.projects.setup(path, settings, base).flag_file
    }
}
