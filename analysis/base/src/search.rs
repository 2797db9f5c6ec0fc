//! Finds and supplies files for the preprocessor.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_syntax::preprocessor::{Found, Guess, Host, NotFound, Search, SearchStart, State};
use cfa_syntax::{FileId, Lexed, Symbol};

use crate::inclusion::Chain;
use crate::{Config, Db, FileName, SourceFile, Unreadable, folders_with, stand_ins};

/// The most files of one name that are looked at when a header is guessed.
const MAX_NAMESAKES: usize = 20;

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
pub(crate) fn unreadable(db: &dyn Db, file: SourceFile) -> Option<Unreadable> {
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
    guess_folder: Option<PathBuf>,
}

impl<'db> Folders<'db> {
    pub fn of(db: &'db dyn Db, config: &Config) -> Folders<'db> {
        let all = [&config.quote_folders[..], &config.include_folders].concat();
        let (libraries, guess_folder) = (config.library_folders.clone(), config.guess_folder.clone());
        Folders::new(db, all, config.quote_folders.len(), config.has_stand_ins, libraries, guess_folder)
    }

    /// Finds a name in a folder of the caller's choice, and else in the include folders from `first` on.
    pub fn find(self, db: &dyn Db, name: &str, beside: Option<&Path>, first: usize) -> Result<Found, NotFound> {
        // Joining keeps an absolute name as it is.
        let (beside, first) =
            if Path::new(name).is_absolute() { (Some(Path::new("")), usize::MAX) } else { (beside, first) };
        let listed = self.all(db).iter().map(PathBuf::as_path).zip(1..).skip(first);
        let mut reason = match name.contains(char::REPLACEMENT_CHARACTER) {
            true => NotFound::Unreadable("its name is not written in UTF-8".to_owned()),
            false => NotFound::Missing,
        };
        for (folder, next_folder) in beside.map(|folder| (folder, 0)).into_iter().chain(listed) {
            let path = folder.join(name);
            match unreadable(db, SourceFile::at(db, &path)) {
                None => return Ok(Found { next_folder: Some(next_folder), ..found_at(db, &path) }),
                Some(Unreadable::Missing) => {}
                Some(why @ Unreadable::Folder) => reason = NotFound::Unreadable(why.to_string()),
                Some(why @ Unreadable::TooLarge) => return Err(NotFound::TooLarge(why.to_string())),
                Some(why) => return Err(NotFound::Unreadable(why.to_string())),
            }
        }
        if !self.has_stand_ins(db) {
            return Err(reason);
        }
        match stand_ins::find(db, name) {
            Some(file) => Ok(Found { next_folder: Some(u32::MAX), ..Found::alone(file.id(db)) }),
            None if stand_ins::is_system_header(name) => Err(NotFound::NoSystem),
            None => Err(reason),
        }
    }

    /// Where `#include_next` starts in a header that stands alone: after the innermost include folder that holds it.
    pub fn after(self, db: &dyn Db, header: &Path) -> Option<u32> {
        let real = self.all(db).iter().zip(1..).filter_map(|(it, next)| Some((SourceFile::at(db, it).path(db)?, next)));
        let holding = real.filter(|(folder, _)| header.starts_with(folder));
        holding.max_by_key(|(folder, _)| folder.as_os_str().len()).map(|(_, next)| next)
    }

    /// Whether a file is the project's own, and not a library's or one that ships with the analyzer.
    pub fn is_own(self, db: &dyn Db, file: FileId) -> bool {
        let path = SourceFile::by_id(db, file).and_then(|file| file.path(db));
        path.is_some_and(|path| !self.libraries(db).iter().any(|folder| path.starts_with(folder)))
    }
}

/// The file at a path, as it is reached by that path and by no search.
pub fn found_at(db: &dyn Db, path: &Path) -> Found {
    let folder = path.parent().map(|folder| SourceFile::at(db, folder).id(db));
    Found { folder, ..Found::alone(SourceFile::at(db, path).id(db)) }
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
            SearchStart::Quoted(folder) => (folder.and_then(|folder| SourceFile::by_id(db, folder)?.path(db)), 0),
            SearchStart::Angled => (None, self.folders.first_angled(db)),
            SearchStart::Folder(folder) => (None, folder as usize),
        };
        self.folders.find(db, search.name, beside, first)
    }

    fn guess(&mut self, name: &str) -> Guess {
        let Some(root) = self.folders.guess_folder(self.db) else { return Guess::None };
        let shown = |folder: &Path| match folder.strip_prefix(root) {
            Ok(inner) if folder != root => inner.to_string_lossy().into_owned(),
            _ => ".".to_owned(),
        };
        match Vec::from_iter(folders_with(self.db, root, name).take(MAX_NAMESAKES))[..] {
            [] => Guess::None,
            [only] => Guess::One(Found { next_folder: Some(0), ..found_at(self.db, &only.join(name)) }, shown(only)),
            ref several => Guess::Several(several.iter().copied().map(shown).collect()),
        }
    }

    fn start(&mut self, main: FileId) -> Found {
        self.chain.as_ref().map_or(Found::alone(main), |chain| chain.first_file)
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
