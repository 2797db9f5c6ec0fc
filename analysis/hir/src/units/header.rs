//! A header's declarations.

use std::sync::Arc;

use cfa_base::{Db, Inclusion, SourceFile, UnitSource, file_name, preprocess_header};
use cfa_syntax::{FileId, Problem, TypeNames, parse_header};

use rustc_hash::FxHashSet;

use crate::lower::lower;
use crate::{ItemId, Lowered, Span};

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
    /// The predefined macros, or a file of `-imacros`. Only its macros count.
    Macros,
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
    /// The header's items. Only the project's own functions have bodies.
    pub lowered: Lowered,
    /// The project's own files among those that the header reads.
    own_files: Vec<FileId>,
    pub(super) names: TypeNames,
    pub parse_problems: Vec<Problem>,
    pub(super) is_incomplete: bool,
}

impl HeaderUnit {
    /// Whether an item is written in one of the project's own files, and so is checked.
    pub fn is_own(&self, item: ItemId) -> bool {
        let first =
            self.lowered.tokens(item, Span::FIRST_TOKEN).and_then(|it| self.source.tokens.get(it.start as usize));
        first.is_some_and(|token| self.own_files.contains(&token.site.file))
    }
}

/// Parses and lowers a header. Nothing else reads its syntax tree, so the tree is not kept.
#[salsa::tracked(no_eq, lru = 128)]
pub fn header_unit<'db>(db: &'db dyn Db, header: Header<'db>) -> HeaderUnit {
    let _span = tracing::debug_span!("header_unit", file = file_name(db, header.file(db))).entered();
    let source = Arc::clone(&preprocess_header(db, header.inclusion(db)).source);
    let own_files = own_files(db, header, &source);
    let tokens = if header.role(db) == HeaderRole::Macros { &[] } else { &source.tokens[..] };
    let parse = parse_header(tokens, header.names_before(db).clone(), &own_files);
    let is_missing = SourceFile::by_id(db, header.file(db)).is_none_or(|file| file.text(db).is_none());
    let is_incomplete =
        is_missing || source.problems.iter().chain(parse.problems()).any(|problem| problem.kind.leaves_out_text());
    let (names, parse_problems) = (parse.names().clone(), parse.problems().to_vec());
    HeaderUnit { source, lowered: lower(&parse), own_files, names, parse_problems, is_incomplete }
}

fn own_files(db: &dyn Db, header: Header<'_>, source: &UnitSource) -> Vec<FileId> {
    if header.role(db) == HeaderRole::Prelude {
        return Vec::new();
    }
    let folders = header.inclusion(db).folders(db);
    let included = source.records.includes.iter().filter_map(|include| include.target);
    let files: FxHashSet<FileId> = included.chain([header.file(db)]).collect();
    files.into_iter().filter(|&file| folders.is_own(db, file)).collect()
}
