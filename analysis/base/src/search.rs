//! Finds and supplies files for the preprocessor.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_syntax::preprocessor::{Found, Host, NotFound, Search, SearchStart, State};
use cfa_syntax::{FileId, Lexed, Symbol};

use crate::inclusion::Chain;
use crate::{Config, Db, FileName, SourceFile, Unreadable, stand_ins};

/// Lexes a file. One that cannot be read counts as empty.
#[salsa::tracked(no_eq, lru = 512)]
pub fn lexed(db: &dyn Db, file: SourceFile) -> Arc<Lexed> {
    let _span = tracing::debug_span!("lexed", file = ?file.name(db)).entered();
    Arc::new(Lexed::new(file.text(db).cloned().unwrap_or_default()))
}

// These two results survive most edits, so a header that only finds a file and skips it does not depend on its text.

#[salsa::tracked(returns(copy))]
fn include_guard(db: &dyn Db, file: SourceFile) -> Option<Symbol> {
    lexed(db, file).include_guard()
}

#[salsa::tracked]
fn unreadable(db: &dyn Db, file: SourceFile) -> Option<Unreadable> {
    file.content(db).as_ref().err().cloned()
}

#[salsa::interned(revisions = usize::MAX)]
pub struct Folders<'db> {
    /// The folders in search order.
    #[returns(deref)]
    all: Vec<PathBuf>,
    /// The index of the first folder that `<...>` searches. Earlier folders are for `"..."` only.
    #[returns(copy)]
    first_angled: usize,
    #[returns(copy)]
    has_stand_ins: bool,
    #[returns(deref)]
    libraries: Vec<PathBuf>,
}

impl<'db> Folders<'db> {
    pub fn of(db: &'db dyn Db, config: &Config) -> Folders<'db> {
        let all = [&config.quote_folders[..], &config.include_folders].concat();
        Folders::new(db, all, config.quote_folders.len(), config.has_stand_ins, config.library_folders.clone())
    }

    /// Whether a file is the project's own, and not a library's or one that ships with the analyzer.
    pub fn is_own(self, db: &dyn Db, file: FileId) -> bool {
        let path = SourceFile::by_id(db, file).and_then(|file| file.path(db));
        path.is_some_and(|path| !self.libraries(db).iter().any(|folder| path.starts_with(folder)))
    }
}

pub struct Includer<'a, 'db> {
    pub db: &'db dyn Db,
    pub folders: Folders<'db>,
    /// The chain that collects a main file's headers. A header has none: its includes are read in line.
    pub chain: Option<&'a mut Chain<'db>>,
}

impl Host for Includer<'_, '_> {
    fn find(&mut self, search: &Search<'_>) -> Result<Found, NotFound> {
        let db = self.db;
        let (beside, first) = match search.start {
            // Joining keeps an absolute name as it is.
            _ if Path::new(search.name).is_absolute() => (Some(Path::new("")), usize::MAX),
            SearchStart::Beside(file) => (SourceFile::by_id(db, file).and_then(|file| file.path(db)?.parent()), 0),
            SearchStart::Angled => (None, self.folders.first_angled(db)),
            SearchStart::Folder(folder) => (None, folder as usize),
        };
        let listed = self.folders.all(db).iter().map(PathBuf::as_path).zip(1..).skip(first);
        let mut reason = match search.name.contains(char::REPLACEMENT_CHARACTER) {
            true => NotFound::Unreadable("its name is not written in UTF-8".to_owned()),
            false => NotFound::Missing,
        };
        for (folder, next_folder) in beside.map(|folder| (folder, 0)).into_iter().chain(listed) {
            let file = SourceFile::at(db, &folder.join(search.name));
            match unreadable(db, file) {
                None => return Ok(Found { file: file.id(db), next_folder }),
                Some(Unreadable::Missing) => {}
                Some(why @ Unreadable::Folder) => reason = NotFound::Unreadable(why.to_string()),
                Some(why @ Unreadable::TooLarge) => return Err(NotFound::TooLarge(why.to_string())),
                Some(why) => return Err(NotFound::Unreadable(why.to_string())),
            }
        }
        if !self.folders.has_stand_ins(db) {
            return Err(reason);
        }
        match stand_ins::find(db, search.name) {
            Some(file) => Ok(Found { file: file.id(db), next_folder: u32::MAX }),
            None if stand_ins::is_system_header(search.name) => Err(NotFound::NoSystem),
            None => Err(reason),
        }
    }

    fn lexed(&mut self, file: FileId) -> Arc<Lexed> {
        SourceFile::by_id(self.db, file).map(|file| Arc::clone(lexed(self.db, file))).unwrap_or_default()
    }

    fn file_name(&mut self, file: FileId) -> String {
        file_name(self.db, file)
    }

    fn include_guard(&mut self, file: FileId) -> Option<Symbol> {
        include_guard(self.db, SourceFile::by_id(self.db, file)?)
    }

    fn take_header(&mut self, header: Found, state: &mut State) -> bool {
        self.chain.as_mut().and_then(|chain| chain.extend(self.db, self.folders, header, state)).is_some()
    }
}

pub fn file_name(db: &dyn Db, file: FileId) -> String {
    match SourceFile::by_id(db, file).map(|file| file.name(db)) {
        Some(FileName::Path(path)) => path.to_string_lossy().into_owned(),
        Some(FileName::BuiltIn(name)) => (*name).to_owned(),
        None => String::new(),
    }
}
