//! The tokens and the syntax tree of a main file.

use std::sync::Arc;

use cfa_base::{Chain, Db, Folders, Includer, Inclusion, SourceFile, UnitSource, lexed, preprocess_header};
use cfa_syntax::preprocessor::{self, HeaderState};
use cfa_syntax::{Parse, Trivia};

use super::prelude::start_of_file;
use super::{Header, HeaderRole, header_unit};

#[derive(salsa::SalsaValue)]
pub(super) struct PreprocessedFile<'db> {
    pub source: Arc<UnitSource>,
    raw_trivia: Vec<Trivia>,
    /// One inclusion for each [`cfa_syntax::TokenKind::Header`] among the tokens.
    inclusions: Vec<Inclusion<'db>>,
    /// The macros at the end of the last header.
    pub header_macros: Arc<HeaderState>,
}

#[salsa::tracked(no_eq, lru = 32)]
pub(super) fn preprocess<'db>(db: &'db dyn Db, file: SourceFile) -> PreprocessedFile<'db> {
    let _span = tracing::debug_span!("preprocess", file = ?file.name(db)).entered();
    let config = file.config(db);
    let start = start_of_file(db, config).inclusion(db);
    let in_line = config.in_line.iter().map(|path| SourceFile::at(db, path).id(db)).collect();
    let mut chain = Chain::after(start, in_line);
    let mut includer = Includer { db, folders: Folders::of(db, config), chain: Some(&mut chain) };
    let before = Arc::clone(&preprocess_header(db, start).end_state);
    let output = preprocessor::preprocess(&mut includer, file.id(db), Arc::clone(lexed(db, file)), before);
    PreprocessedFile {
        source: Arc::new(UnitSource { tokens: output.tokens, records: output.records, problems: output.problems }),
        raw_trivia: output.raw_trivia,
        header_macros: Arc::clone(&preprocess_header(db, chain.last()).end_state),
        inclusions: chain.inclusions,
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
    let names = header_unit(db, start_of_file(db, file.config(db))).names.clone();
    let mut headers = Vec::new();
    let tree = cfa_syntax::parse(lexed(db, file).text(), &source.tokens, raw_trivia, names, |index, names| {
        let Some(&inclusion) = inclusions.get(index) else { return names.clone() };
        let header = Header::new(db, HeaderRole::Included, inclusion, names.clone());
        headers.push(header);
        header_unit(db, header).names.clone()
    });
    ParsedFile { tree: Arc::new(tree), headers }
}
