//! The workspace's folders, and the settings that hold in each.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

use super::documents::file_path;
use crate::project::real_path;
use crate::settings::{CompileOnSave, Settings};

#[derive(Clone)]
pub struct Folder {
    pub uri: Uri,
    pub path: PathBuf,
    pub real: PathBuf,
    /// The editor's configuration section for this folder.
    pub section: Value,
    settings: Arc<Settings>,
}

#[derive(Clone, Default)]
pub struct Folders {
    pub list: Vec<Folder>,
    /// The `initializationOptions`.
    pub initial: Value,
    /// The editor's configuration section outside any folder.
    pub section: Value,
    settings: Arc<Settings>,
}

impl Folders {
    pub fn add(&mut self, uri: Uri) {
        let Some(path) = file_path(&uri) else { return };
        self.list.push(Folder { uri, real: real_path(&path), path, section: Value::Null, settings: Arc::default() });
    }

    /// Works out the settings again, and returns what is wrong with them.
    pub fn read_settings(&mut self) -> Vec<String> {
        let mut notices = Vec::new();
        self.settings = Arc::new(Settings::from_layers([&self.initial, &self.section], &mut notices));
        for folder in &mut self.list {
            let layers = [&self.initial, &self.section, &folder.section];
            folder.settings = Arc::new(Settings::from_layers(layers, &mut notices));
        }
        notices
    }

    /// The innermost folder that holds a file.
    fn holding(&self, file: &Path) -> Option<&Folder> {
        let holding =
            self.list.iter().filter(|folder| file.starts_with(&folder.path) || file.starts_with(&folder.real));
        holding.max_by_key(|folder| folder.real.components().count())
    }

    pub fn contains(&self, file: &Path) -> bool {
        self.holding(file).is_some()
    }

    /// A file outside a lone folder, such as a library's header, is read with that folder's settings.
    pub fn settings(&self, file: &Path) -> &Arc<Settings> {
        let lone = self.list.first().filter(|_| self.list.len() == 1);
        self.holding(file).or(lone).map_or(&self.settings, |folder| &folder.settings)
    }

    /// A folder's own section may come from the project, so it can turn the compiler off, and never on.
    pub fn compiles_on_save(&self, file: &Path) -> bool {
        [&self.settings, self.settings(file)].iter().all(|it| it.compile_on_save == CompileOnSave::On)
    }

    /// Where relative paths in a file's settings start.
    pub fn base<'a>(&'a self, file: &'a Path) -> &'a Path {
        self.holding(file).or(self.list.first()).map_or(file.parent().unwrap_or(file), |folder| &folder.real)
    }

    /// A real path as the editor spells it, when the folder was opened through a symbolic link.
    pub fn respell(&self, real: &Path) -> PathBuf {
        let respelled =
            self.holding(real).and_then(|folder| Some(folder.path.join(real.strip_prefix(&folder.real).ok()?)));
        respelled.unwrap_or_else(|| real.to_owned())
    }
}
