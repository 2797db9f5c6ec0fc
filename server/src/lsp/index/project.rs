//! Which files make up the project.

use std::path::{Path, PathBuf};

use cfa_ide::FilePath;
use rustc_hash::FxHashSet;

use super::Inputs;
use crate::cache;
use crate::lsp::folders::Folders;
use crate::project::{is_cforall, real_path, walk_folder};
use crate::uri::file_path;

/// Beside Cforall's own, the endings of the files that a Cforall file may include or be linked with.
const OTHER_EXTENSIONS: [&str; 4] = ["h", "c", "inc", "ifa"];

#[derive(Default)]
pub struct ProjectFiles {
    /// The source files that are not ignored.
    pub listed: FxHashSet<FilePath>,
    /// The real path of each folder, with the path by which the editor reaches it.
    roots: Vec<(PathBuf, PathBuf)>,
    /// How many of the last roots are only the folders of documents outside the workspace.
    loose_roots: usize,
}

impl ProjectFiles {
    pub fn unwalked(folders: &Folders) -> ProjectFiles {
        let roots = folders.list.iter().map(|folder| (folder.real.clone(), folder.path.clone())).collect();
        ProjectFiles { listed: FxHashSet::default(), roots, loose_roots: 0 }
    }

    /// Walks the workspace's folders and those that they link to. `with_siblings` adds the files beside each
    /// document outside them.
    pub fn find(inputs: &Inputs, with_siblings: bool) -> ProjectFiles {
        let mut project = ProjectFiles::unwalked(&inputs.folders);
        let mut walked = 0;
        while let Some((root, _)) = project.roots.get(walked) {
            for entry in walk_folder(root).into_iter().flatten() {
                if entry.path_is_symlink() && entry.path().is_dir() {
                    project.follow(entry.path());
                } else {
                    project.list(entry.path());
                }
            }
            walked += 1;
        }
        if !with_siblings {
            return project;
        }
        for (path, (uri, document)) in &inputs.open {
            // A library's header that was only looked at does not make the library a project.
            let is_main = walked == 0 || path.is_source();
            let is_loose = document.is_cforall && is_main && file_path(uri).is_some() && !cache::contains(path.get());
            let is_new = |folder: &&Path| !project.roots[..walked].iter().any(|(root, _)| folder.starts_with(root));
            if let Some(folder) = path.get().parent().filter(|folder| is_loose && is_new(folder)) {
                folder.read_dir().into_iter().flatten().flatten().for_each(|entry| project.list(&entry.path()));
                project.roots.push((folder.to_owned(), folder.to_owned()));
                project.loose_roots += 1;
            }
        }
        project
    }

    /// A link into the project, or up out of it, leads to nothing new.
    fn follow(&mut self, link: &Path) {
        let real = real_path(link);
        if !self.roots.iter().any(|(root, _)| real.starts_with(root) || root.starts_with(&real)) {
            self.roots.push((real, self.respell(link)));
        }
    }

    fn list(&mut self, path: &Path) {
        let is_other = path.extension().is_some_and(|ending| OTHER_EXTENSIONS.iter().any(|known| ending == *known));
        if (is_cforall(path) || is_other) && path.is_file() {
            self.listed.insert(FilePath::new(&real_path(path)));
        }
    }

    /// Ignored files count too.
    pub fn contains(&self, path: FilePath) -> bool {
        self.listed.contains(&path) || self.roots.iter().any(|(root, _)| path.get().starts_with(root))
    }

    /// Whether a file is in one of the workspace's folders, or in a folder that those link to.
    pub fn is_in_folders(&self, path: FilePath) -> bool {
        self.roots.iter().rev().skip(self.loose_roots).any(|(root, _)| path.get().starts_with(root))
    }

    /// Whether a file's diagnostics are shown while it is closed.
    pub fn is_checked(&self, path: FilePath) -> bool {
        is_cforall(path.get()) && self.listed.contains(&path) && self.is_in_folders(path)
    }

    /// A real path as the editor spells it.
    pub fn respell(&self, real: &Path) -> PathBuf {
        let respelled = self.roots.iter().find_map(|(root, spelled)| Some(spelled.join(real.strip_prefix(root).ok()?)));
        respelled.unwrap_or_else(|| real.to_owned())
    }
}
