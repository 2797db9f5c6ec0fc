//! A header's declarations.

use std::sync::Arc;

use cfa_syntax::{FileId, Problem, TypeNames, parse_header};

use super::UnitSource;
use super::gaps::leaves_out_text;
use super::segment::{Segment, preprocessed};
use crate::db::Db;
use crate::files::SourceFile;
use crate::hir::Lowered;
use crate::lower::lower;

/// One inclusion of a file, with all that it includes in turn. It is the same for every file that includes it in the
/// same state. A query keyed by it needs an `lru` of its own: there can be one for each file ever opened.
#[salsa::interned(revisions = 64)]
pub(crate) struct Header<'db> {
    #[returns(copy)]
    pub role: HeaderRole,
    #[returns(copy)]
    pub(super) segment: Segment<'db>,
    names_before: TypeNames,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum HeaderRole {
    /// A file of the prelude, ours or the toolchain's.
    Prelude,
    /// [`crate::Config::predefined`], whose declarations are those of the forced includes.
    Predefined,
    Included,
}

impl Header<'_> {
    /// The file that is named. Tokens also come from those that it includes.
    pub fn file(self, db: &dyn Db) -> FileId {
        self.segment(db).found(db).file
    }
}

pub(crate) struct HeaderUnit {
    pub source: Arc<UnitSource>,
    /// Without the bodies of functions.
    pub lowered: Lowered,
    pub(super) names: TypeNames,
    pub(super) parse_problems: Vec<Problem>,
    pub(super) is_incomplete: bool,
}

#[salsa::tracked(no_eq, lru = 128)]
pub(crate) fn header_unit<'db>(db: &'db dyn Db, header: Header<'db>) -> HeaderUnit {
    let source = Arc::clone(&preprocessed(db, header.segment(db)).source);
    let parse = parse_header(&source.tokens, header.names_before(db).clone());
    let is_missing = SourceFile::by_id(db, header.file(db)).is_none_or(|file| file.text(db).is_none());
    let is_incomplete =
        is_missing || source.problems.iter().chain(parse.problems()).any(|problem| leaves_out_text(problem.kind));
    let (names, parse_problems) = (parse.names().clone(), parse.problems().to_vec());
    HeaderUnit { source, lowered: lower(&parse), names, parse_problems, is_incomplete }
}
