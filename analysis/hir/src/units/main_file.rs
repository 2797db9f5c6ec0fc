//! The tokens and the syntax tree of a main file.

use std::sync::Arc;

use cfa_base::{Chain, Db, Folders, Includer, Inclusion, SourceFile, UnitSource, found_at, lexed, preprocess_header};
use cfa_syntax::preprocessor::{self, Found, HeaderState};
use cfa_syntax::{Parse, Trivia};

use super::prelude::preamble;
use super::{Header, HeaderRole, header_unit};

#[derive(salsa::SalsaValue)]
pub(super) struct PreprocessedFile<'db> {
    pub source: Arc<UnitSource>,
    raw_trivia: Vec<Trivia>,
    /// One inclusion for each [`cfa_syntax::TokenKind::Header`] among the tokens.
    inclusions: Vec<Inclusion<'db>>,
    /// The macros at the end of the last header.
    pub header_macros: Arc<HeaderState>,
    /// The file was read where something includes it.
    pub is_included: bool,
}

#[salsa::tracked(no_eq, lru = 32)]
pub(super) fn preprocess<'db>(db: &'db dyn Db, file: SourceFile) -> PreprocessedFile<'db> {
    let _span = tracing::debug_span!("preprocess", file = ?file.name(db)).entered();
    let config = file.config(db);
    let (preamble, folders) = (preamble(db, config), Folders::of(db, config));
    let read_from = |first_file| {
        let in_line = config.in_line.iter().map(|path| SourceFile::at(db, path).id(db)).collect();
        let mut chain = Chain::new(preamble.macros, first_file, file.id(db), in_line);
        let mut includer = Includer { db, folders, chain: Some(&mut chain) };
        let before = Arc::clone(&preprocess_header(db, preamble.macros).end_state);
        (preprocessor::preprocess(&mut includer, file.id(db), Arc::clone(lexed(db, file)), before), chain)
    };
    let includer = preamble.stop.or_else(|| Some(found_at(db, config.includer.as_ref()?)));
    let embedded = includer.map(read_from).filter(|(output, _)| {
        output.records.embedding.is_some() || preamble.stop.is_some_and(|forced| forced.file == file.id(db))
    });
    let is_included = embedded.is_some();
    let (output, chain) = embedded.unwrap_or_else(|| read_from(found_alone(db, file, folders)));
    PreprocessedFile {
        source: Arc::new(UnitSource { tokens: output.tokens, records: output.records, problems: output.problems }),
        raw_trivia: output.raw_trivia,
        header_macros: Arc::clone(&preprocess_header(db, chain.last()).end_state),
        inclusions: chain.inclusions,
        is_included,
    }
}

/// A main file as it is reached when nothing includes it.
fn found_alone(db: &dyn Db, file: SourceFile, folders: Folders) -> Found {
    let config = file.config(db);
    let folder = config.link_folder.as_deref().or_else(|| file.path(db)?.parent());
    Found {
        file: file.id(db),
        folder: folder.map(|folder| SourceFile::at(db, folder).id(db)),
        next_folder: config.header.as_ref().and_then(|header| folders.after(db, header)),
    }
}

#[derive(salsa::SalsaValue)]
pub(super) struct ParsedFile<'db> {
    pub tree: Arc<Parse>,
    /// The file's inclusions, each with the type names that the parser knew when it got there.
    pub headers: Vec<Header<'db>>,
}

#[salsa::tracked(no_eq, lru = 32)]
pub(super) fn parse<'db>(db: &'db dyn Db, file: SourceFile) -> ParsedFile<'db> {
    let _span = tracing::debug_span!("parse", file = ?file.name(db)).entered();
    let PreprocessedFile { source, raw_trivia, inclusions, .. } = preprocess(db, file);
    let names = preamble(db, file.config(db)).type_names(db);
    let mut headers = Vec::new();
    let tree = cfa_syntax::parse(lexed(db, file).text(), &source.tokens, raw_trivia, names, |index, names| {
        let Some(&inclusion) = inclusions.get(index) else { return names.clone() };
        let header = Header::new(db, HeaderRole::Included, inclusion, names.clone());
        headers.push(header);
        header_unit(db, header).names.clone()
    });
    ParsedFile { tree: Arc::new(tree), headers }
}
