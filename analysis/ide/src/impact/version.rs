//! One version of a file and its headers, as text.

use std::cell::OnceCell;
use std::ops::Range;

use cfa_base::{ColumnUnit, Config, Db, SourceFile, UnitSource, line_index};
use cfa_hir::{Place, header_unit, prelude_headers, unit};
use cfa_syntax::preprocessor::Include;
use cfa_syntax::{FileId, FileRange, Punct, Symbol, TextRange, TextSize, Token, TokenKind};
use rustc_hash::FxHashMap;

use super::text::{BareText, bare_text};
use crate::view::View;

/// How far from its name a declaration is followed, in tokens.
const REACH: usize = 200;

pub(super) struct Version<'a> {
    pub view: View<'a>,
    /// The prelude, the headers and then the file itself.
    sources: Vec<&'a UnitSource>,
    /// The files that are read, in a fixed order.
    reads: Vec<FileId>,
    macros: OnceCell<FxHashMap<Symbol, FileRange>>,
}

impl<'a> Version<'a> {
    pub fn new(db: &'a dyn Db, file: SourceFile) -> Version<'a> {
        let view = View::new(db, file);
        let headers = prelude_headers(db, file.config(db)).iter().chain(&view.unit.headers);
        let sources = headers.clone().map(|&header| &*header_unit(db, header).source).chain([&*view.unit.source]);
        let mut version = Version { view, sources: sources.collect(), reads: Vec::new(), macros: OnceCell::new() };
        let included = version.includes().filter_map(|include| include.target);
        let mut seen = rustc_hash::FxHashSet::default();
        let all = [view.unit.file]
            .into_iter()
            .chain(view.unit.includer())
            .chain(headers.map(|header| header.file(db)))
            .chain(included);
        version.reads = all.filter(|&file| seen.insert(file)).collect();
        version
    }

    /// Whether both versions are the same text with the same flags, whatever the line endings.
    pub fn reads_the_same_as(&self, other: &Version) -> bool {
        let is_same = |(&a, &b): (&FileId, &FileId)| {
            let (a, b) = (self.file_text(a), other.file_text(b));
            a == b || a.lines().eq(b.lines())
        };
        self.has_flags_of(other)
            && self.view.unit.is_incomplete == other.view.unit.is_incomplete
            && self.reads.len() == other.reads.len()
            && self.reads.iter().zip(&other.reads).all(is_same)
    }

    pub fn has_flags_of(&self, other: &Version) -> bool {
        // These parts say where the file is and what includes it, and come from no flag.
        let flags = |it: &Version| {
            let config = Config::clone(it.view.file.config(it.view.db));
            Config { header: None, includer: None, link_folder: None, guess_folder: None, ..config }
        };
        flags(self) == flags(other)
    }

    pub fn reads(&self, file: FileId) -> bool {
        self.reads.contains(&file)
    }

    pub fn includes(&self) -> impl Iterator<Item = &'a Include> {
        self.sources.iter().flat_map(|source| &source.records.includes)
    }

    /// The branch of an `#if` that is not taken, if it holds the site.
    pub fn skipped_around(&self, site: FileRange) -> Option<FileRange> {
        let mut skipped = self.sources.iter().flat_map(|source| &source.records.skipped);
        skipped.find(|it| it.file == site.file && it.range.contains_range(site.range)).copied()
    }

    /// The name and the body of a macro's last definition.
    pub fn macro_named(&self, name: Symbol) -> Option<FileRange> {
        let all = self.sources.iter().flat_map(|source| &source.records.definitions);
        self.macros.get_or_init(|| all.filter_map(|it| Some((it.name, it.site?))).collect()).get(&name).copied()
    }

    pub fn file(&self, file: FileId) -> Option<SourceFile> {
        SourceFile::by_id(self.view.db, file)
    }

    pub fn file_text(&self, file: FileId) -> &'a str {
        self.file(file).and_then(|file| file.text(self.view.db)).map_or("", |text| text)
    }

    pub fn bare_file(&self, file: FileId) -> Option<&'a BareText> {
        Some(bare_text(self.view.db, self.file(file)?))
    }

    pub fn written(&self, site: FileRange) -> &'a str {
        self.file_text(site.file).get(Range::<usize>::from(site.range)).unwrap_or_default()
    }

    /// The text of a site without comments and white space.
    pub fn bare(&self, site: FileRange) -> &'a str {
        self.bare_file(site.file).map_or("", |text| text.slice(site.range))
    }

    /// The whole lines that a site touches.
    pub fn lines(&self, site: FileRange) -> FileRange {
        let Some(index) = self.file(site.file).map(|file| line_index(self.view.db, file)) else { return site };
        let lines =
            [site.range.start(), site.range.end()].map(|it| index.line(index.position(it, ColumnUnit::Utf8).line));
        FileRange { range: lines.into_iter().flatten().fold(site.range, TextRange::cover), ..site }
    }

    /// A macro's definition, from its `#`.
    pub fn directive(&self, definition: FileRange) -> FileRange {
        FileRange { range: TextRange::new(self.lines(definition).range.start(), definition.range.end()), ..definition }
    }

    /// The declaration of the name at a place, up to its initializer or its body.
    pub fn head(&self, name: Place) -> Option<FileRange> {
        self.around(name, &[Punct::Eq, Punct::At, Punct::LBrace])
    }

    /// The declaration of the variable or type at a place, with its initializer or its members.
    pub fn definition(&self, name: Place) -> Option<FileRange> {
        self.around(name, &[])
    }

    fn around(&self, name: Place, ends: &[Punct]) -> Option<FileRange> {
        let (source, lowered) = self.view.text_of(name.part)?;
        let tokens = lowered.tokens(name.item, name.span)?;
        let before = source.slice(lowered.tokens(name.item, Default::default())?.start..tokens.start);
        let (back, open) = tokens_before(before, source.tokens.get(tokens.start as usize)?.site.file);
        let after = source.tokens.get(tokens.end as usize..)?;
        source.range(tokens.start - back..tokens.end + tokens_after(after, open, ends))
    }
}

/// How many tokens before a name belong to its declaration, and how many parentheses they leave open.
fn tokens_before(tokens: &[Token], file: FileId) -> (u32, u32) {
    let (mut count, mut depth, mut open, mut after_comma) = (0, 0, 0, None);
    for (at, token) in tokens.iter().enumerate().rev().take(REACH).take_while(|(_, it)| it.site.file == file) {
        let starts_declarator = || tokens.get(at + 1).is_some_and(|it| matches!(it.text.as_str(), "*" | "&"));
        match token.kind {
            TokenKind::Punct(Punct::RParen | Punct::RBracket) => depth += 1,
            TokenKind::Punct(Punct::LParen | Punct::LBracket) if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            TokenKind::Punct(Punct::LParen) if starts_declarator() => open += 1,
            // A parameter starts after its comma. The `b` of `int a, b;` does not.
            TokenKind::Punct(Punct::LParen | Punct::LBracket) => return (after_comma.unwrap_or(count), open),
            TokenKind::Punct(Punct::Comma) => _ = after_comma.get_or_insert(count),
            TokenKind::Punct(Punct::Semicolon | Punct::LBrace | Punct::RBrace) => break,
            _ => {}
        }
        count += 1;
    }
    (count, open)
}

/// How many tokens after a name belong to its declaration.
fn tokens_after(tokens: &[Token], mut depth: u32, ends: &[Punct]) -> u32 {
    let belongs = |token: &&Token| {
        match token.kind {
            TokenKind::Punct(end) if depth == 0 && ends.contains(&end) => return false,
            TokenKind::Punct(Punct::LParen | Punct::LBracket | Punct::LBrace) => depth += 1,
            TokenKind::Punct(Punct::RParen | Punct::RBracket | Punct::RBrace) if depth > 0 => depth -= 1,
            TokenKind::Punct(Punct::RParen | Punct::RBracket | Punct::RBrace) => return false,
            TokenKind::Punct(Punct::Comma | Punct::Semicolon) => return depth > 0,
            _ => {}
        }
        true
    };
    let count = tokens.iter().take(REACH).take_while(belongs).count();
    // A declaration that is still being typed runs on to the end of the file.
    if count == tokens.len() { 0 } else { count as u32 }
}

/// The text of a file that other files can depend on: all but the bodies of its functions.
pub(super) fn interface(db: &dyn Db, file: SourceFile) -> String {
    let (unit, text) = (unit(db, file), bare_text(db, file));
    let body = |item| unit.source.range(unit.lowered.tokens(item, unit.lowered.body(item)?.span())?);
    // A body may hold directives, or be a part of a macro's call.
    let is_plain = |it: &FileRange| {
        it.file == unit.file && text.slice(it.range).starts_with('{') && !text.slice(it.range).contains('#')
    };
    let (mut interface, mut start) = (String::new(), TextSize::default());
    for body in unit.lowered.ids().filter_map(body).filter(is_plain) {
        interface += text.slice(TextRange::new(start.min(body.range.start()), body.range.start()));
        start = body.range.end();
    }
    interface + text.slice(TextRange::new(start, u32::MAX.into()))
}
