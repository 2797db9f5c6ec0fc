//! From a file's text to its lowered declarations.
//!
//! The main file is preprocessed, parsed and lowered after every edit. Its headers are not: each `#include` between
//! declarations is a [`Header`], named by what it includes and the state before it and by nothing of the includer, so
//! that edits leave it alone and files share it.

mod comments;
mod diagnostics;
mod gaps;
mod header;
mod prelude;
mod search;
mod segment;
mod source;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use cfa_syntax::preprocessor::{Outcome, preprocess};
use cfa_syntax::{FileId, Origin, Parse, TextSize, parse};
use rustc_hash::FxHashSet;

pub(crate) use self::diagnostics::unit_diagnostics;
pub(crate) use self::header::{Header, HeaderRole, header_unit};
pub(crate) use self::prelude::prelude_headers;
use self::prelude::start_of_file;
pub(crate) use self::search::lexed;
use self::search::{Folders, Includer};
use self::segment::{Chain, preprocessed};
pub(crate) use self::source::UnitSource;
use crate::db::Db;
use crate::files::SourceFile;
use crate::hir::Lowered;
use crate::lock::lock;
use crate::lower::lower;
use crate::stand_ins;

/// A main file.
#[derive(salsa::SalsaValue)]
pub(crate) struct Unit<'db> {
    pub file: FileId,
    pub source: UnitSource,
    pub parse: Parse,
    pub lowered: Lowered,
    /// Indexed by [`crate::hir::ItemKind::Header`]. An include that its guard makes empty has none.
    pub headers: Vec<Header<'db>>,
    /// Whether any name may be declared unseen, as when a header is missing.
    pub is_incomplete: bool,
    /// Those that a smaller gap may affect.
    incomplete_items: FxHashSet<u32>,
    /// The macros at the end of the last header.
    pub header_macros: Arc<Outcome>,
}

#[salsa::tracked(no_eq, lru = 32)]
pub(crate) fn unit<'db>(db: &'db dyn Db, file: SourceFile) -> Unit<'db> {
    let config = file.config(db);
    let start = start_of_file(db, config);
    let lexed = lexed(db, file);
    let mut chain = Chain::after(start.segment(db));
    let mut includer = Includer { db, folders: Folders::of(db, config), chain: Some(&mut chain) };
    let before = Arc::clone(&preprocessed(db, start.segment(db)).outcome);
    let output = preprocess(&mut includer, file.id(db), Arc::clone(lexed), before);

    let source = UnitSource { tokens: output.tokens.into(), records: output.records, problems: output.problems };
    let mut headers = Vec::new();
    let names = header_unit(db, start).names.clone();
    let (text, precedent) = (Arc::clone(lexed.text()), lock(file.last_parsed(db)).clone());
    let parse = parse(text, Arc::clone(&source.tokens), output.covers, names, &precedent, |index, names| {
        let Some(&segment) = chain.segments.get(index) else { return names.clone() };
        let header = Header::new(db, HeaderRole::Included, segment, names.clone());
        headers.push(header);
        header_unit(db, header).names.clone()
    });
    *lock(file.last_parsed(db)) = parse.as_precedent();

    let lowered = lower(&parse);
    let affected = gaps::affected_items(&source, &parse, &lowered);
    let is_incomplete = affected.is_none()
        || prelude_headers(db, config).iter().chain(&headers).any(|&header| header_unit(db, header).is_incomplete);
    let incomplete_items = affected.unwrap_or_default();
    let header_macros = Arc::clone(&preprocessed(db, chain.last()).outcome);
    Unit { file: file.id(db), source, lowered, parse, headers, is_incomplete, incomplete_items, header_macros }
}

/// The comment that documents the line where a site starts.
pub(crate) fn comment_on(db: &dyn Db, site: cfa_syntax::FileRange) -> Option<String> {
    comments::documentation(lexed(db, SourceFile::by_id(db, site.file)?), site.range.start())
}

impl Unit<'_> {
    pub fn has_gaps(&self) -> bool {
        self.is_incomplete || !self.incomplete_items.is_empty()
    }

    /// Whether an item may depend on text that was left out.
    pub fn is_incomplete_at(&self, item: u32) -> bool {
        self.is_incomplete || self.incomplete_items.contains(&item)
    }

    /// Whether it reads a stand-in that declares less than the system's header would.
    pub fn lacks_system_names(&self, db: &dyn Db) -> bool {
        let of_headers = self.headers.iter().map(|&header| &*header_unit(db, header).source);
        let includes = of_headers.chain([&self.source]).flat_map(|source| &source.records.includes);
        let mut files = includes.filter_map(|include| SourceFile::by_id(db, include.target?));
        files.any(|file| stand_ins::is_partial(file.name(db)))
    }

    /// The indexes of the tokens that are written at an offset, or else end there. A macro's argument gives one for
    /// each of its uses. A macro's name gives none: see [`UnitSource::records`].
    pub fn tokens_at(&self, offset: TextSize) -> Vec<u32> {
        let written = self.source.tokens.iter().zip(0..).filter(|(token, _)| {
            matches!(token.origin, Origin::Source | Origin::MacroArgument)
                && token.site.file == self.file
                && token.site.range.contains_inclusive(offset)
        });
        let (within, before): (Vec<_>, Vec<_>) = written.partition(|(token, _)| token.site.range.contains(offset));
        let found = if within.is_empty() { before } else { within };
        found.into_iter().map(|(_, index)| index).collect()
    }
}
