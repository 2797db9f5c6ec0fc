//! Questions about includes: which one leads to a header, what a file may include, and what it failed to.

use std::path::{Path, PathBuf};

use cfa_base::{Config, Folders, Includer, SourceFile, folders_with};
use cfa_hir::{header_unit, is_included};
use cfa_syntax::preprocessor::{Found, Include, outline};
use cfa_syntax::{FileId, ProblemKind, Symbol, TextRange};
use rustc_hash::FxHashSet;

use crate::view::View;
use crate::{Analysis, Cancelled};

/// The most folders that are offered for one missing header.
const MAX_FOLDERS: usize = 20;

/// A file's directives as they are written, with its includes looked up.
#[derive(Default, PartialEq)]
pub struct IncludeOutline {
    pub includes: Vec<WrittenInclude>,
    /// The tokens of all the directives. They alone decide which of the includes are obeyed.
    pub words: Vec<Symbol>,
}

#[derive(PartialEq)]
pub struct WrittenInclude {
    /// The real path of the file that the include leads to.
    pub path: PathBuf,
    /// The real path of the folder in which it was found, which is another if the file is reached by a link.
    pub folder: PathBuf,
    pub is_conditional: bool,
}

/// An include whose header is not on the include path.
pub struct MissingHeader {
    pub name: &'static str,
    /// The main file's include that is this one, or leads to it.
    pub range: TextRange,
    pub is_angled: bool,
    /// A file was found by its name, and is used.
    pub is_guessed: bool,
}

impl Analysis {
    /// The file at a path, and the first `#include` of another file that leads there.
    pub fn inclusion(&self, file: FileId, path: &Path) -> Result<Option<(FileId, TextRange)>, Cancelled> {
        self.with_file(file, |db, file| {
            let header = SourceFile::at(db, path).id(db);
            let (_, range) = includes(View::new(db, file)).into_iter().find(|(it, _)| it.target == Some(header))?;
            Some((header, range))
        })
    }

    /// Whether a header is read where something includes it, and not alone.
    pub fn is_included(&self, file: FileId) -> Result<bool, Cancelled> {
        self.with_file(file, is_included)
    }

    /// The file's configuration.
    pub fn config(&self, file: FileId) -> Result<Config, Cancelled> {
        self.with_file(file, |db, file| Config::clone(file.config(db)))
    }

    /// Looks up the includes of a file that is reached in `folder`, in every branch of its conditions. `is_main` adds
    /// the forced includes.
    pub fn include_outline(
        &self,
        file: FileId,
        folder: &Path,
        config: &Config,
        is_main: bool,
    ) -> Result<IncludeOutline, Cancelled> {
        self.with_file(file, |db, file| {
            let folders = Folders::of(db, config);
            let next_folder = file.path(db).filter(|_| !is_main).and_then(|path| folders.after(db, path));
            let found = Found { file: file.id(db), folder: Some(SourceFile::at(db, folder).id(db)), next_folder };
            let written = outline(&mut Includer { db, folders, chain: None }, found);
            let forced = config.forced.iter().filter(|_| is_main);
            let forced =
                forced.filter_map(|it| Some((folders.find(db, &it.name, it.folder.as_deref(), 0).ok()?, false)));
            let path_of = |file| Some(SourceFile::by_id(db, file)?.path(db)?.to_owned());
            let includes = forced.chain(written.includes).filter_map(|(found, is_conditional)| {
                Some(WrittenInclude { path: path_of(found.file)?, folder: path_of(found.folder?)?, is_conditional })
            });
            IncludeOutline { includes: includes.collect(), words: written.words }
        })
    }

    /// The includes of a file and its headers that the include path does not satisfy, in order.
    pub fn missing_headers(&self, file: FileId) -> Result<Vec<MissingHeader>, Cancelled> {
        self.with_file(file, |db, file| {
            let view = View::new(db, file);
            let sources = view.unit.headers.iter().map(|&it| &header_unit(db, it).source).chain([&view.unit.source]);
            let guesses = sources.flat_map(|it| &it.problems).filter(|it| it.kind == ProblemKind::GuessedInclude);
            let guessed: FxHashSet<_> = guesses.map(|it| (it.site.file, it.site.range)).collect();
            let missing = |(Include { site, name, target }, range)| {
                let is_guessed = guessed.contains(&(site.file, site.range));
                let is_angled = SourceFile::by_id(db, site.file)?.text(db)?[site.range].starts_with('<');
                (is_guessed || target.is_none()).then(|| MissingHeader {
                    name: name.as_str(),
                    range,
                    is_angled,
                    is_guessed,
                })
            };
            includes(view).into_iter().filter_map(missing).collect()
        })
    }

    /// The folders under `root` in which an `#include` of `name` would find a file.
    pub fn folders_with(&self, file: FileId, root: &Path, name: &str) -> Result<Vec<PathBuf>, Cancelled> {
        self.with_file(file, |db, _| folders_with(db, root, name).take(MAX_FOLDERS).map(Path::to_owned).collect())
    }
}

/// Every include that the main file leads to, with the main file's own include that leads there.
fn includes(View { db, unit, .. }: View) -> Vec<(Include, TextRange)> {
    let (mut all, mut root) = (Vec::new(), TextRange::default());
    for &include in unit.own_includes() {
        if include.site.file == unit.file {
            root = include.site.range;
        }
        all.push((include, root));
    }
    for (header, site) in unit.header_sites().filter(|(_, site)| site.file == unit.file) {
        all.extend(header_unit(db, header).source.records.includes.iter().map(|&include| (include, site.range)));
    }
    all
}
