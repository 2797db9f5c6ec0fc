//! Turns a file's text into its lowered declarations.
//!
//! The main file is preprocessed, parsed and lowered after every edit. Its headers are not: each `#include` between
//! declarations is a [`Header`], named by what it includes and the state before it and by nothing of the includer, so
//! that edits leave it alone and files share it.

mod gaps;
mod header;
mod main_file;
mod prelude;

use std::ops::Range;
use std::sync::Arc;

use cfa_base::{Db, SourceFile, UnitSource, stand_ins};
use cfa_syntax::preprocessor::{HeaderState, Include};
use cfa_syntax::{FileId, FileRange, Origin, Parse, TextRange, TextSize, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::header::{Header, HeaderRole, header_unit};
use self::main_file::{ParsedFile, parse, preprocess};
pub use self::prelude::prelude_headers;
use crate::lower::lower;
use crate::{ItemId, ItemTree, Lowered, Span};

/// A main file, with its tokens, its syntax tree and its lowered items.
#[derive(salsa::SalsaValue)]
pub struct Unit<'db> {
    pub file: FileId,
    pub source: Arc<UnitSource>,
    pub parse: Arc<Parse>,
    pub lowered: Lowered,
    /// The headers that [`crate::ItemKind::Header`] counts. An include that its guard makes empty has none.
    pub headers: Vec<Header<'db>>,
    /// Whether any name may be declared unseen, as when a header is missing.
    pub is_incomplete: bool,
    /// The items that may depend on text that was left out, when the whole file does not.
    incomplete_items: FxHashSet<ItemId>,
    /// The macros at the end of the last header.
    pub header_macros: Arc<HeaderState>,
}

#[salsa::tracked(no_eq, lru = 32)]
pub fn unit<'db>(db: &'db dyn Db, file: SourceFile) -> Unit<'db> {
    let _span = tracing::debug_span!("unit", file = ?file.name(db)).entered();
    let preprocessed = preprocess(db, file);
    let ParsedFile { tree, headers } = parse(db, file);
    let lowered = lower(tree);
    let affected = gaps::affected_items(&preprocessed.source, tree, &lowered);
    let mut all_headers = prelude_headers(db, file.config(db)).iter().chain(headers);
    Unit {
        file: file.id(db),
        source: Arc::clone(&preprocessed.source),
        parse: Arc::clone(tree),
        lowered,
        headers: headers.clone(),
        is_incomplete: affected.is_none() || all_headers.any(|&header| header_unit(db, header).is_incomplete),
        incomplete_items: affected.unwrap_or_default(),
        header_macros: Arc::clone(&preprocessed.header_macros),
    }
}

/// Whether a header is read where something includes it, and not alone.
pub fn is_included(db: &dyn Db, file: SourceFile) -> bool {
    preprocess(db, file).is_included
}

/// The parts of a file that its declarations depend on.
#[derive(PartialEq, salsa::SalsaValue)]
pub struct FileItems<'db> {
    pub items: ItemTree,
    pub headers: Vec<Header<'db>>,
    /// The items that the file has a part in, if it is read in an includer's text. The others are not checked.
    own: Option<Range<usize>>,
}

impl FileItems<'_> {
    pub fn is_own(&self, position: usize) -> bool {
        self.own.as_ref().is_none_or(|own| own.contains(&position))
    }
}

#[salsa::tracked(lru = 32)]
pub fn item_tree<'db>(db: &'db dyn Db, file: SourceFile) -> FileItems<'db> {
    let _span = tracing::debug_span!("item_tree", file = ?file.name(db)).entered();
    let unit = unit(db, file);
    FileItems { items: unit.lowered.item_tree(), headers: unit.headers.clone(), own: unit.own_items() }
}

impl<'db> Unit<'db> {
    /// Each header with the `#include` that brings it, which may stand in a file that is read in line.
    pub fn header_sites(&self) -> impl Iterator<Item = (Header<'db>, FileRange)> {
        let directives = self.source.tokens.iter().filter(|token| token.kind == TokenKind::Header);
        self.headers.iter().copied().zip(directives.map(|token| token.site))
    }

    /// The file whose text is read before this one's.
    pub fn includer(&self) -> Option<FileId> {
        Some(self.source.records.embedding.as_ref()?.includer)
    }

    /// The includes that are read in line, less those of an includer.
    pub fn own_includes(&self) -> &[Include] {
        let records = &self.source.records;
        records.embedding.as_ref().map_or(&records.includes, |embedding| &records.includes[embedding.includes.clone()])
    }

    fn own_items(&self) -> Option<Range<usize>> {
        let tokens = &self.source.records.embedding.as_ref()?.tokens;
        let starts_by = |token: u32| {
            self.lowered
                .ids()
                .take_while(|&id| self.lowered.tokens(id, Span::FIRST_TOKEN).is_some_and(|it| it.start <= token))
                .count()
        };
        Some(if tokens.is_empty() {
            0..0
        } else {
            starts_by(tokens.start).saturating_sub(1)..starts_by(tokens.end - 1)
        })
    }

    pub fn has_gaps(&self) -> bool {
        self.is_incomplete || !self.incomplete_items.is_empty()
    }

    /// Whether an item may depend on text that was left out.
    pub fn is_incomplete_at(&self, item: ItemId) -> bool {
        self.is_incomplete || self.incomplete_items.contains(&item)
    }

    /// Each file that is read in line, with the first of the main file's includes that leads to it.
    pub fn leading_includes(&self) -> FxHashMap<FileId, TextRange> {
        let mut roots = FxHashMap::default();
        let mut root = TextRange::default();
        for include in self.own_includes() {
            if include.site.file == self.file {
                root = include.site.range;
            }
            if let Some(target) = include.target {
                roots.entry(target).or_insert(root);
            }
        }
        roots
    }

    /// Whether the file includes a stand-in that declares less than the system's header would.
    pub fn lacks_system_names(&self, db: &dyn Db) -> bool {
        let of_headers = self.headers.iter().map(|&header| &header_unit(db, header).source);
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
