//! Preprocesses headers. A header's tokens depend on the macros before it, but not on the type names.

use std::sync::Arc;

use cfa_syntax::FileId;
use cfa_syntax::preprocessor::{self, Changes, Found, HeaderState, State};

use crate::search::{Folders, Includer, file_name};
use crate::{Db, UnitSource};

/// Includes past this many are read in line, so that the headers of one file always fit in the cache.
const MAX_HEADERS_OF_FILE: usize = 100;

/// A file with all that it includes in turn, and the macros that it is read with.
#[salsa::interned(revisions = 64)]
pub struct Inclusion<'db> {
    /// The inclusion before this one. The macros start as it left them, and then `changes` apply.
    #[returns(copy)]
    pub previous: Option<Inclusion<'db>>,
    pub changes: Changes,
    #[returns(copy)]
    pub folders: Folders<'db>,
    #[returns(copy)]
    pub found: Found,
}

pub struct PreprocessedInclusion {
    pub source: Arc<UnitSource>,
    pub end_state: Arc<HeaderState>,
}

#[salsa::tracked(no_eq, lru = 192)]
pub fn preprocess_header<'db>(db: &'db dyn Db, inclusion: Inclusion<'db>) -> PreprocessedInclusion {
    let _span = tracing::debug_span!("preprocess_header", file = file_name(db, inclusion.found(db).file)).entered();
    let before = inclusion.previous(db).map(|previous| Arc::clone(&preprocess_header(db, previous).end_state));
    let mut includer = Includer { db, folders: inclusion.folders(db), chain: None };
    let header = preprocessor::preprocess_header(
        &mut includer,
        inclusion.found(db),
        before.unwrap_or_default(),
        inclusion.changes(db),
    );
    let mut output = header.output;
    output.tokens.shrink_to_fit();
    let source = UnitSource { tokens: output.tokens, records: output.records, problems: output.problems };
    PreprocessedInclusion { source: Arc::new(source), end_state: header.end_state }
}

impl Inclusion<'_> {
    /// Whether this inclusion, or one before it, reads a file.
    pub fn has_read(self, db: &dyn Db, file: FileId) -> bool {
        preprocess_header(db, self).end_state.has_read(file)
    }
}

/// The inclusions of a main file's includes, each read after the one before.
pub struct Chain<'db> {
    start: Inclusion<'db>,
    /// The file where reading starts: the main file, or its includer.
    pub(crate) first_file: Found,
    /// The main file, until an includer has come to it.
    awaited: Option<FileId>,
    /// The headers that are read as part of the main file.
    in_line: Vec<FileId>,
    pub inclusions: Vec<Inclusion<'db>>,
}

impl<'db> Chain<'db> {
    pub fn new(start: Inclusion<'db>, first_file: Found, main: FileId, in_line: Vec<FileId>) -> Chain<'db> {
        let awaited = (first_file.file != main).then_some(main);
        Chain { start, first_file, awaited, in_line, inclusions: Vec::new() }
    }

    pub fn last(&self) -> Inclusion<'db> {
        self.inclusions.last().copied().unwrap_or(self.start)
    }

    /// Preprocesses the next header and applies its macros to `state`. Returns `None` if it is to be read in line, as
    /// the main file is, and each header on the way from an includer to it.
    pub fn extend(
        &mut self,
        db: &'db dyn Db,
        folders: Folders<'db>,
        found: Found,
        state: &mut State,
    ) -> Option<Inclusion<'db>> {
        let is_main = self.awaited.take_if(|main| *main == found.file).is_some();
        if is_main || self.inclusions.len() == MAX_HEADERS_OF_FILE || self.in_line.contains(&found.file) {
            return None;
        }
        let (previous, undo) = (self.last(), self.awaited.map(|main| (main, state.clone())));
        let mut inclusion = previous;
        state.include_apart(|changes| {
            inclusion = Inclusion::new(db, Some(previous), changes.clone(), folders, found);
            Arc::clone(&preprocess_header(db, inclusion).end_state)
        });
        if let Some((main, state_before)) = undo
            && inclusion.has_read(db, main)
        {
            *state = state_before;
            return None;
        }
        self.inclusions.push(inclusion);
        Some(inclusion)
    }
}
