//! A header's tokens, which depend on the macros before it but not on the type names.

use std::sync::Arc;

use cfa_syntax::preprocessor::{Changes, Found, Outcome, State, preprocess_header};

use super::UnitSource;
use super::search::{Folders, Includer};
use crate::db::Db;

/// A file's later includes are read in line, so that the headers of one file always fit in the cache.
const MAX_HEADERS_OF_FILE: usize = 100;

/// One inclusion: a file, and the macros that it is read with.
#[salsa::interned(revisions = 64)]
pub(crate) struct Segment<'db> {
    /// The macros start as this one left them.
    #[returns(copy)]
    pub previous: Option<Segment<'db>>,
    pub changes: Changes,
    #[returns(copy)]
    pub folders: Folders<'db>,
    #[returns(copy)]
    pub found: Found,
}

pub(super) struct PreprocessedSegment {
    pub source: Arc<UnitSource>,
    pub outcome: Arc<Outcome>,
}

#[salsa::tracked(no_eq, lru = 192)]
pub(super) fn preprocessed<'db>(db: &'db dyn Db, segment: Segment<'db>) -> PreprocessedSegment {
    let before = segment.previous(db).map(|previous| Arc::clone(&preprocessed(db, previous).outcome));
    let mut includer = Includer { db, folders: segment.folders(db), chain: None };
    let header = preprocess_header(&mut includer, segment.found(db), before.unwrap_or_default(), segment.changes(db));
    let mut output = header.output;
    output.tokens.shrink_to_fit();
    let source = UnitSource { tokens: output.tokens.into(), records: output.records, problems: output.problems };
    PreprocessedSegment { source: Arc::new(source), outcome: header.outcome }
}

/// The segments of a main file's includes, each read after the one before.
pub(super) struct Chain<'db> {
    start: Segment<'db>,
    pub segments: Vec<Segment<'db>>,
}

impl<'db> Chain<'db> {
    pub fn after(start: Segment<'db>) -> Chain<'db> {
        Chain { start, segments: Vec::new() }
    }

    pub fn last(&self) -> Segment<'db> {
        self.segments.last().copied().unwrap_or(self.start)
    }

    /// `None` if there is no room.
    pub fn extend(
        &mut self,
        db: &'db dyn Db,
        folders: Folders<'db>,
        found: Found,
        state: &mut State,
    ) -> Option<Segment<'db>> {
        if self.segments.len() == MAX_HEADERS_OF_FILE {
            return None;
        }
        let previous = self.last();
        let mut segment = previous;
        state.include_apart(|changes| {
            segment = Segment::new(db, Some(previous), changes.clone(), folders, found);
            Arc::clone(&preprocessed(db, segment).outcome)
        });
        self.segments.push(segment);
        Some(segment)
    }
}
