//! One salsa input for each file, made when first asked for. A missing file has one too, so that a query that looked
//! for it runs again when it appears.

use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, Weak};
use std::{fs, io};

use cfa_syntax::{FileId, Lexed, Precedent};
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::Config;
use crate::db::{Database, Db};
use crate::disk::{self, MAX_FILE_SIZE, Stamp, Unreadable};
use crate::lock::lock;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum FileName {
    /// Absolute, with symbolic links and `..` resolved.
    Path(PathBuf),
    /// Text that the analysis supplies itself, under a name such as `prelude.cfa`.
    BuiltIn(&'static str),
}

pub(crate) type Content = Result<Arc<str>, Unreadable>;

#[salsa::input(debug)]
pub(crate) struct SourceFile {
    #[returns(copy)]
    pub id: FileId,
    #[returns(ref)]
    pub name: FileName,
    /// The editor's text if it has any, else the disk's.
    #[returns(ref)]
    pub content: Content,
    /// How it is compiled as a main file.
    #[returns(ref)]
    pub config: Arc<Config>,
    /// Of an earlier text, while some query's result still holds it. It saves time and changes no answer.
    #[returns(ref)]
    pub last_lexed: Mutex<Weak<Lexed>>,
    /// The same for its parse as a main file.
    #[returns(ref)]
    pub last_parsed: Mutex<Precedent>,
}

/// Every lookup by path depends on this, and it changes when some path comes to lead to another file.
#[salsa::input]
struct Links {
    #[returns(copy)]
    generation: u64,
}

impl SourceFile {
    /// The file that a path leads to, whether or not there is one.
    pub fn at(db: &dyn Db, path: &Path) -> SourceFile {
        db.files().links(db).generation(db);
        let mut table = db.files().table();
        if let Some(&file) = table.by_spelling.get(path) {
            return file;
        }
        let (real, metadata) = table.locate(path);
        let name = FileName::Path(real.clone());
        let file = table.by_name.get(&name).copied().unwrap_or_else(|| {
            let (content, backing) = load(&real, metadata);
            table.add(db, name, content, backing)
        });
        table.by_spelling.insert(path.to_owned(), file);
        file
    }

    /// The built-in file with this name. `text` is called only the first time.
    pub fn built_in(db: &dyn Db, name: &'static str, text: impl FnOnce() -> Arc<str>) -> SourceFile {
        let name = FileName::BuiltIn(name);
        let mut table = db.files().table();
        table.by_name.get(&name).copied().unwrap_or_else(|| table.add(db, name, Ok(text()), Backing::Memory))
    }

    /// `None` for a number that this database did not give out.
    pub fn by_id(db: &dyn Db, id: FileId) -> Option<SourceFile> {
        db.files().table().entries.get(id.0 as usize).map(|entry| entry.file)
    }

    pub fn text(self, db: &dyn Db) -> Option<&Arc<str>> {
        self.content(db).as_ref().ok()
    }

    /// `None` for a built-in file.
    pub fn path(self, db: &dyn Db) -> Option<&Path> {
        match self.name(db) {
            FileName::Path(path) => Some(path),
            FileName::BuiltIn(_) => None,
        }
    }

    pub fn set_overlay(self, db: &mut Database, text: Arc<str>) {
        let content = if text.len() > MAX_FILE_SIZE { Err(Unreadable::TooLarge) } else { Ok(text) };
        self.store(db, content, Backing::Memory);
    }

    /// No query may depend on this.
    pub fn has_overlay(self, db: &dyn Db) -> bool {
        db.files().table().entries.get(self.id(db).0 as usize).is_some_and(|entry| entry.backing == Backing::Memory)
    }

    pub fn drop_overlay(self, db: &mut Database) {
        if let Some(path) = self.path(db) {
            let (content, backing) = load(path, path.metadata());
            self.store(db, content, backing);
        }
    }

    /// Returns whether the text changed. The same text is not written if it has been read, so that opening a header
    /// repeats no work. Otherwise it is, for its durability: every query that loses some counts as changed, and that
    /// would fall on the first edit.
    fn store(self, db: &mut Database, content: Content, backing: Backing) -> bool {
        if let Some(entry) = db.files().table().entries.get_mut(self.id(db).0 as usize) {
            entry.backing = backing;
        }
        let changed = *self.content(db) != content;
        if changed || backing == Backing::Memory && lock(self.last_lexed(db)).strong_count() == 0 {
            let durability = if backing == Backing::Memory { Durability::LOW } else { Durability::HIGH };
            _ = self.set_content(db).with_durability(durability).to(content);
        }
        changed
    }
}

#[derive(Default)]
pub(crate) struct Files {
    table: Mutex<Table>,
    links: OnceLock<Links>,
}

#[derive(Default)]
struct Table {
    /// Indexed by [`FileId`].
    entries: Vec<Entry>,
    by_name: FxHashMap<FileName, SourceFile>,
    by_spelling: FxHashMap<PathBuf, SourceFile>,
    /// Resolving a folder costs a system call for each part of it, and most headers share a few folders.
    real_folders: FxHashMap<PathBuf, PathBuf>,
}

#[derive(Clone, Copy)]
struct Entry {
    file: SourceFile,
    backing: Backing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Backing {
    Disk(Option<Stamp>),
    Memory,
}

impl Files {
    fn table(&self) -> MutexGuard<'_, Table> {
        lock(&self.table)
    }

    fn links(&self, db: &dyn Db) -> Links {
        *self.links.get_or_init(|| Links::builder(0).durability(Durability::HIGH).new(db))
    }
}

impl Table {
    fn add(&mut self, db: &dyn Db, name: FileName, content: Content, backing: Backing) -> SourceFile {
        let id = FileId(self.entries.len() as u32);
        let file = SourceFile::builder(id, name.clone(), content, Arc::default(), Mutex::default(), Mutex::default());
        let file = file.durability(Durability::HIGH).new(db);
        self.entries.push(Entry { file, backing });
        self.by_name.insert(name, file);
        file
    }

    /// Where a path really leads, and what is there.
    fn locate(&mut self, path: &Path) -> (PathBuf, io::Result<fs::Metadata>) {
        let mut real = match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => {
                self.real_folders.entry(folder.to_owned()).or_insert_with(|| real_path(folder)).join(name)
            }
            _ => real_path(path),
        };
        let mut metadata = real.symlink_metadata();
        // Elsewhere than on Linux, names that differ in case are usually one file.
        if metadata.as_ref().is_ok_and(|found| found.is_symlink() || !cfg!(target_os = "linux")) {
            real = real_path(&real);
            metadata = real.metadata();
        }
        (real, metadata)
    }
}

/// Resolves as much of the path as exists, and tidies the rest.
fn real_path(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let existing = absolute.ancestors().find_map(|start| Some((dunce::canonicalize(start).ok()?, start)));
    let Some((mut real, start)) = existing else { return absolute };
    for part in absolute.components().skip(start.components().count()) {
        match part {
            Component::ParentDir => _ = real.pop(),
            part => real.push(part),
        }
    }
    real
}

fn load(path: &Path, metadata: io::Result<fs::Metadata>) -> (Content, Backing) {
    let stamp = metadata.as_ref().ok().map(Stamp::from_metadata);
    let text = metadata.map_err(Unreadable::from).and_then(|metadata| disk::read_known(path, &metadata));
    (text.map(Arc::from), Backing::Disk(stamp))
}

/// The texts that an editor has put in place of the disk's.
pub(crate) fn overlays(db: &dyn Db) -> Vec<(PathBuf, Arc<str>)> {
    let entries = db.files().table().entries.clone();
    let open = entries.into_iter().filter(|entry| entry.backing == Backing::Memory);
    open.filter_map(|Entry { file, .. }| Some((file.path(db)?.to_owned(), Arc::clone(file.text(db)?)))).collect()
}

/// The paths that no longer lead to the file, or the stamp, that they had when they were read.
pub(crate) fn stale_paths(db: &dyn Db) -> Vec<PathBuf> {
    let known: Vec<(PathBuf, Entry)> = {
        let table = db.files().table();
        let entry = |file: &SourceFile| table.entries.get(file.id(db).0 as usize).copied();
        table.by_spelling.iter().filter_map(|(path, file)| Some((path.clone(), entry(file)?))).collect()
    };
    let is_stale =
        |(path, entry): &(PathBuf, Entry)| matches!(entry.backing, Backing::Disk(stamp) if stamp != Stamp::of(path));
    known.into_iter().filter(is_stale).map(|(path, _)| path).collect()
}

/// Reads again what is known at or under these paths. Returns whether anything changed.
pub(crate) fn refresh(db: &mut Database, changed: &[PathBuf]) -> bool {
    let relinked = relink(db);
    let changed: Vec<PathBuf> = changed.iter().map(|path| real_path(path)).collect();
    let entries = db.files().table().entries.clone();
    let mut reread = false;
    for Entry { file, backing } in entries {
        let Some(path) = file.path(db).filter(|_| backing != Backing::Memory) else { continue };
        if changed.iter().any(|start| path.starts_with(start)) {
            let (content, backing) = load(path, path.metadata());
            reread |= file.store(db, content, backing);
        }
    }
    relinked || reread
}

/// Forgets the spellings that a new or changed symbolic link has sent elsewhere.
fn relink(db: &mut Database) -> bool {
    let mut table = db.files().table();
    table.real_folders.clear();
    let mut spellings = std::mem::take(&mut table.by_spelling);
    let before = spellings.len();
    spellings.retain(|path, file| file.path(db) == Some(&table.locate(path).0));
    let relinked = spellings.len() < before;
    table.by_spelling = spellings;
    drop(table);
    if relinked {
        let links = db.files().links(db);
        let next = links.generation(db) + 1;
        links.set_generation(db).with_durability(Durability::HIGH).to(next);
    }
    relinked
}
