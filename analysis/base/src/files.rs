//! The disk as salsa inputs: files, the paths that lead to them, and the listings of folders.
//!
//! An input is made when it is first asked for, and [`Files`] finds it again. That registry only grows, and an input
//! changes only through its salsa setter, so a query cannot tell whether it was the first to ask. A missing file has an
//! input too, so that a query that looked for it runs again when it appears.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use cfa_syntax::FileId;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use salsa::{Durability, Setter};

use crate::disk::{MAX_FILE_SIZE, headers_in};
use crate::lock::lock;
use crate::{Config, Database, Db, FileSystem, SourceTree, Stamp, Unreadable, disk, real_path};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum FileName {
    /// Absolute, with symbolic links and `..` resolved.
    Path(PathBuf),
    /// Text that the analysis supplies itself, under a name such as `prelude.cfa`.
    BuiltIn(&'static str),
}

/// The most parts of a path that are resolved one by one.
const MAX_DEPTH: usize = 64;

pub type Content = Result<Arc<str>, Unreadable>;

#[salsa::input(debug)]
pub struct SourceFile {
    #[returns(copy)]
    pub id: FileId,
    #[returns(ref)]
    pub name: FileName,
    /// The editor's text if it has any, else the disk's.
    #[returns(ref)]
    pub content: Content,
    /// The origin of the content. No query reads this.
    #[returns(copy)]
    backing: Backing,
    /// How the file is compiled as a main file.
    #[returns(ref)]
    pub config: Arc<Config>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Backing {
    Disk(Option<Stamp>),
    Memory,
}

/// A path as someone wrote it. A change to a symbolic link can send it to another file.
#[salsa::input]
struct WrittenPath {
    #[returns(copy)]
    target: SourceFile,
}

/// The names of the Cforall headers in a folder.
#[salsa::input]
pub struct Listing {
    #[returns(ref)]
    pub folder: PathBuf,
    #[returns(ref)]
    pub headers: Vec<String>,
}

impl Listing {
    pub fn of(db: &dyn Db, folder: &Path) -> Listing {
        let new = || Listing::builder(folder.to_owned(), headers_in(folder)).durability(Durability::HIGH).new(db);
        *registry(db).listings.entry(folder.to_owned()).or_insert_with(new)
    }
}

/// The sources and headers under a project's folder.
#[salsa::input]
pub(crate) struct ProjectFiles {
    #[returns(ref)]
    pub paths: Vec<PathBuf>,
}

impl ProjectFiles {
    pub fn of(db: &dyn Db, root: &Path) -> ProjectFiles {
        let mut trees = lock(&db.files().trees);
        let new = || {
            let tree = SourceTree::read(root, db.files().system.as_deref());
            (ProjectFiles::builder(tree.files.clone()).durability(Durability::HIGH).new(db), tree)
        };
        trees.entry(root.to_owned()).or_insert_with(new).0
    }
}

impl SourceFile {
    /// The file that a path leads to, whether or not there is one.
    pub fn at(db: &dyn Db, path: &Path) -> SourceFile {
        let known = registry(db).written_paths.get(path).copied();
        let written = known.unwrap_or_else(|| {
            let target = SourceFile::located(db, path);
            let new = || WrittenPath::builder(target).durability(Durability::HIGH).new(db);
            *registry(db).written_paths.entry(path.to_owned()).or_insert_with(new)
        });
        written.target(db)
    }

    /// The file that a path leads to on disk now.
    fn located(db: &dyn Db, path: &Path) -> SourceFile {
        if let Some(system) = &db.files().system {
            let real = system.real_path(path);
            return SourceFile::named(db, FileName::Path(real.clone()), || (system.read(&real), Backing::Disk(None)));
        }
        let (real, metadata) = locate(db, path);
        SourceFile::named(db, FileName::Path(real.clone()), || load(&real, metadata))
    }

    /// The built-in file with this name. `text` is called only the first time.
    pub fn built_in(db: &dyn Db, name: &'static str, text: impl FnOnce() -> Arc<str>) -> SourceFile {
        SourceFile::named(db, FileName::BuiltIn(name), || (Ok(text()), Backing::Memory))
    }

    fn named(db: &dyn Db, name: FileName, read: impl FnOnce() -> (Content, Backing)) -> SourceFile {
        let files = &mut registry(db).files;
        let id = FileId(files.len() as u32);
        *files.entry(name).or_insert_with_key(|name| {
            let (content, backing) = read();
            SourceFile::builder(id, name.clone(), content, backing, Arc::default())
                .durability(Durability::HIGH)
                .backing_durability(Durability::LOW)
                .new(db)
        })
    }

    /// Finds a file by its id. Returns `None` if this database did not issue the id.
    pub fn by_id(db: &dyn Db, id: FileId) -> Option<SourceFile> {
        registry(db).files.get_index(id.0 as usize).map(|(_, &file)| file)
    }

    pub fn text(self, db: &dyn Db) -> Option<&Arc<str>> {
        self.content(db).as_ref().ok()
    }

    /// The file's real path, or `None` for a built-in file.
    pub fn path(self, db: &dyn Db) -> Option<&Path> {
        match self.name(db) {
            FileName::Path(path) => Some(path),
            FileName::BuiltIn(_) => None,
        }
    }

    /// Puts an editor's text in place of the disk's.
    ///
    /// A new file gets low durability at once: a query that loses durability counts as changed, which would slow the
    /// first edit. A known file keeps its durability until an edit, so that opening a header repeats no work.
    pub fn set_overlay(db: &mut Database, path: &Path, text: Arc<str>) -> SourceFile {
        let known_files = registry(db).files.len();
        let file = SourceFile::at(db, path);
        let content = if text.len() > MAX_FILE_SIZE { Err(Unreadable::TooLarge) } else { Ok(text) };
        if file.id(db).0 as usize >= known_files {
            _ = file.set_content(db).with_durability(Durability::LOW).to(content.clone());
        }
        file.store(db, content, Backing::Memory);
        file
    }

    /// Whether the text is held in memory, and not read from disk. No query may depend on this.
    fn has_overlay(self, db: &dyn Db) -> bool {
        self.backing(db) == Backing::Memory
    }

    pub fn drop_overlay(self, db: &mut Database) {
        if let Some(path) = self.path(db) {
            let (content, backing) = load(path, path.metadata());
            self.store(db, content, backing);
        }
    }

    /// Sets the file's content, and returns whether it changed.
    fn store(self, db: &mut Database, content: Content, backing: Backing) -> bool {
        if self.backing(db) != backing {
            self.set_backing(db).with_durability(Durability::LOW).to(backing);
        }
        let changed = *self.content(db) != content;
        if changed {
            let durability = if backing == Backing::Memory { Durability::LOW } else { Durability::HIGH };
            _ = self.set_content(db).with_durability(durability).to(content);
        }
        changed
    }
}

#[derive(Default)]
pub struct Files {
    registry: Mutex<Registry>,
    /// The trees have a lock of their own, because a walk takes long. Each is newer than its input until a refresh.
    trees: Mutex<IndexMap<PathBuf, (ProjectFiles, SourceTree), FxBuildHasher>>,
    /// What is read in place of the disk. Such a database is never refreshed.
    system: Option<Arc<dyn FileSystem>>,
}

impl Files {
    pub(crate) fn of(system: Arc<dyn FileSystem>) -> Files {
        Files { system: Some(system), ..Files::default() }
    }
}

#[derive(Default)]
struct Registry {
    /// A file's position here is its [`FileId`].
    files: IndexMap<FileName, SourceFile, FxBuildHasher>,
    /// A folder comes before the paths in it.
    written_paths: IndexMap<PathBuf, WrittenPath, FxBuildHasher>,
    listings: IndexMap<PathBuf, Listing, FxBuildHasher>,
}

fn registry(db: &dyn Db) -> MutexGuard<'_, Registry> {
    lock(&db.files().registry)
}

/// The real path and metadata of a path. Its folder is resolved through the registry, so this takes one system call
/// where resolving the whole path would take one for each part.
fn locate(db: &dyn Db, path: &Path) -> (PathBuf, io::Result<Metadata>) {
    // Includes can name any path, and one of thousands of parts must not recurse so deep.
    let folder = path.parent().filter(|folder| folder.components().nth(MAX_DEPTH).is_none());
    let mut real = match folder.and_then(|folder| SourceFile::at(db, folder).path(db)).zip(path.file_name()) {
        Some((folder, name)) => folder.join(name),
        None => real_path(path),
    };
    let mut metadata = real.symlink_metadata();
    // Elsewhere than on Linux, names that differ in case are usually one file.
    if metadata.as_ref().is_ok_and(|found| found.is_symlink() || !cfg!(target_os = "linux")) {
        real = real_path(&real);
        metadata = real.metadata();
    }
    (real, metadata)
}

fn load(path: &Path, metadata: io::Result<Metadata>) -> (Content, Backing) {
    let stamp = metadata.as_ref().ok().map(Stamp::from_metadata);
    let text = metadata.map_err(Unreadable::from).and_then(|metadata| disk::read_known(path, &metadata));
    (text.map(Arc::from), Backing::Disk(stamp))
}

/// The texts that an editor has put in place of the disk's.
pub fn overlays(db: &dyn Db) -> Vec<(PathBuf, Arc<str>)> {
    let files: Vec<SourceFile> = registry(db).files.values().copied().collect();
    let open = files.into_iter().filter(|file| file.has_overlay(db));
    open.filter_map(|file| Some((file.path(db)?.to_owned(), Arc::clone(file.text(db)?)))).collect()
}

/// Each path that has been looked for, with the real path of what was there.
pub fn lookups(db: &dyn Db) -> Vec<(PathBuf, Option<PathBuf>)> {
    let written_paths = registry(db).written_paths.clone();
    let found = |file: SourceFile| file.path(db).filter(|_| *file.content(db) != Err(Unreadable::Missing));
    written_paths.into_iter().map(|(path, written)| (path, found(written.target(db)).map(Path::to_owned))).collect()
}

/// The paths that no longer have the target, the stamp or the listing that they had when they were read.
pub fn stale_paths(db: &dyn Db) -> Vec<PathBuf> {
    let mut written_paths = registry(db).written_paths.clone();
    written_paths.retain(|path, written| {
        let (file, (real, metadata)) = (written.target(db), locate(db, path));
        let on_disk = Backing::Disk(metadata.as_ref().ok().map(Stamp::from_metadata));
        file.path(db) != Some(&real) || !file.has_overlay(db) && file.backing(db) != on_disk
    });
    let listed = stale_listings(db).into_iter().map(|(folder, _)| folder);
    written_paths.into_keys().chain(listed).chain(stale_trees(db).into_iter().map(|(root, ..)| root)).collect()
}

/// Each project folder in which a file has come or gone, with its input and the paths that it has now.
fn stale_trees(db: &dyn Db) -> Vec<(PathBuf, ProjectFiles, Vec<PathBuf>)> {
    let mut stale = Vec::new();
    for (root, (project, tree)) in lock(&db.files().trees).iter_mut() {
        tree.update();
        if tree.files != *project.paths(db) {
            stale.push((root.clone(), *project, tree.files.clone()));
        }
    }
    stale
}

fn stale_listings(db: &dyn Db) -> Vec<(PathBuf, Listing)> {
    let listings = registry(db).listings.clone();
    listings.into_iter().filter(|(folder, listing)| *listing.headers(db) != headers_in(folder)).collect()
}

/// Follows every symbolic link and lists every folder again, and reads again the files at or under these paths. Returns
/// whether anything changed.
pub fn refresh(db: &mut Database, changed: &[PathBuf]) -> bool {
    let mut has_changed = false;
    let written_paths = registry(db).written_paths.clone();
    for (path, written) in written_paths {
        let target = SourceFile::located(db, &path);
        if target != written.target(db) {
            written.set_target(db).with_durability(Durability::HIGH).to(target);
            has_changed = true;
        }
    }
    for (folder, listing) in stale_listings(db) {
        listing.set_headers(db).with_durability(Durability::HIGH).to(headers_in(&folder));
        has_changed = true;
    }
    for (_, project, paths) in stale_trees(db) {
        project.set_paths(db).with_durability(Durability::HIGH).to(paths);
        has_changed = true;
    }
    let changed: Vec<PathBuf> = changed.iter().map(|path| real_path(path)).collect();
    let files: Vec<SourceFile> = registry(db).files.values().copied().collect();
    for file in files {
        if let Some(path) = file.path(db)
            && !file.has_overlay(db)
            && changed.iter().any(|start| path.starts_with(start))
        {
            let (content, backing) = load(path, path.metadata());
            has_changed |= file.store(db, content, backing);
        }
    }
    has_changed
}
