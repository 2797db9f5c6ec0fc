//! A header's declarations.

use std::sync::Arc;

use cfa_base::{Db, Inclusion, SourceFile, UnitSource, file_name, preprocess_header};
use cfa_syntax::{FileId, Problem, TypeNames, parse_header};

use super::gaps::leaves_out_text;
use crate::Lowered;
use crate::lower::lower;

/// An [`Inclusion`] and the type names before it. A header is the same for every file that includes it in the
/// same state. A query keyed by it needs an `lru` of its own: there can be one for each file ever opened.
#[salsa::interned(revisions = 64)]
pub struct Header<'db> {
    #[returns(copy)]
    pub role: HeaderRole,
    #[returns(copy)]
    pub(super) inclusion: Inclusion<'db>,
    names_before: TypeNames,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum HeaderRole {
    /// A file of the prelude, ours or the toolchain's.
    Prelude,
    /// The text of [`cfa_base::Config::predefined`], whose declarations are those of the forced includes.
    Predefined,
    Included,
}

impl Header<'_> {
    /// The file that the `#include` names. The header's tokens also come from the files that this one includes.
    pub fn file(self, db: &dyn Db) -> FileId {
        self.inclusion(db).found(db).file
    }
}

pub struct HeaderUnit {
    pub source: Arc<UnitSource>,
    /// The header's items, without the bodies of functions.
    pub lowered: Lowered,
    pub(super) names: TypeNames,
    pub parse_problems: Vec<Problem>,
    pub(super) is_incomplete: bool,
}

/// Parses and lowers a header. Nothing else reads its syntax tree, so the tree is not kept.
#[salsa::tracked(no_eq, lru = 128)]
pub fn header_unit<'db>(db: &'db dyn Db, header: Header<'db>) -> HeaderUnit {
    let _span = tracing::debug_span!("header_unit", file = file_name(db, header.file(db))).entered();
    let source = Arc::clone(&preprocess_header(db, header.inclusion(db)).source);
    let parse = parse_header(&source.tokens, header.names_before(db).clone());
    let is_missing = SourceFile::by_id(db, header.file(db)).is_none_or(|file| file.text(db).is_none());
    let is_incomplete =
        is_missing || source.problems.iter().chain(parse.problems()).any(|problem| leaves_out_text(problem.kind));
    let (names, parse_problems) = (parse.names().clone(), parse.problems().to_vec());
    HeaderUnit { source, lowered: lower(&parse), names, parse_problems, is_incomplete }
}
