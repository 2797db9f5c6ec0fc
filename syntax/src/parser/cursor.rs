//! The parser's state: where it stands, and the events of the nodes that it has finished.

use rustc_hash::FxHashSet;

use super::brackets::Brackets;
use super::type_names::Scopes;
use super::{Parse, TypeNames, lexemes};
use crate::SyntaxKind::{self, *};
use crate::tree::{self, Event, Lexeme};
use crate::{FileId, Origin, Problem, Symbol, Token, Trivia};

/// How deep constructs may nest, a chain of operators counting one for each operator.
pub(super) const MAX_DEPTH: u32 = 4000;

pub(super) struct Parser<'a> {
    /// The text of a main file, or `None` in a header.
    pub text: Option<&'a str>,
    /// The file whose text is `text`.
    pub main_file: Option<FileId>,
    /// In a header, the files whose functions' bodies are parsed.
    pub own_files: &'a [FileId],
    pub tokens: &'a [Token],
    pub lexemes: Vec<Lexeme>,
    pub brackets: Brackets,
    pub position: usize,
    /// The parser sees no lexeme from here on. Past [`MAX_DEPTH`] it is 0, so that every rule returns at once.
    horizon: usize,
    pub depth: u32,
    /// How many lexemes lowering will copy from specifiers into their declarators.
    pub copied: usize,
    events: Vec<Event>,
    /// The nodes that have no parent yet.
    orphans: Vec<Orphan>,
    pub scopes: Scopes,
    pub headers: &'a mut dyn FnMut(usize, &TypeNames) -> TypeNames,
    pub headers_seen: usize,
    /// Whether the parser is inside `extern "C"`.
    pub has_c_linkage: bool,
    /// The names in the last old-style parameter list that no declaration has given a type yet.
    pub untyped_parameters: FxHashSet<Symbol>,
    pub problems: Vec<Problem>,
    /// How many syntax errors there have been, reported or not.
    pub faults: u32,
    pub last_fault: Option<usize>,
    /// The innermost bracket, if nothing closes it.
    pub unclosed: Option<usize>,
    pub statement_start: usize,
    /// Whether the current statement has had its one error.
    pub muted: bool,
}

struct Orphan {
    /// How many lexemes the node holds.
    length: u32,
    height: u32,
}

/// Where a node starts. Finishing the same mark again wraps the node in another.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub position: usize,
    orphans: u32,
    events: u32,
    faults: u32,
}

impl<'a> Parser<'a> {
    pub fn new(
        text: Option<&'a str>,
        tokens: &'a [Token],
        names: TypeNames,
        headers: &'a mut dyn FnMut(usize, &TypeNames) -> TypeNames,
    ) -> Parser<'a> {
        let lexemes = lexemes::join(tokens);
        Parser {
            text,
            main_file: tokens.iter().find(|token| token.origin == Origin::Source).map(|token| token.site.file),
            own_files: &[],
            tokens,
            brackets: Brackets::new(&lexemes, tokens, text),
            position: 0,
            horizon: lexemes.len(),
            depth: 0,
            copied: 0,
            events: Vec::with_capacity(lexemes.len()),
            lexemes,
            orphans: Vec::new(),
            scopes: Scopes::new(names),
            headers,
            headers_seen: 0,
            has_c_linkage: false,
            untyped_parameters: FxHashSet::default(),
            problems: Vec::new(),
            faults: 0,
            last_fault: None,
            unclosed: None,
            statement_start: 0,
            muted: false,
        }
    }

    pub fn into_parse(self, trivia: &[Trivia]) -> Parse {
        let (green, token_map) = tree::build(&self.events, self.lexemes, self.tokens, self.text, trivia);
        Parse { green, token_map, names: self.scopes.into_names(), problems: self.problems }
    }

    pub fn kind_at(&self, position: usize) -> SyntaxKind {
        if position < self.horizon { self.lexemes[position].kind } else { Eof }
    }

    pub fn text_at(&self, position: usize) -> Symbol {
        self.lexemes[position.min(self.lexemes.len() - 1)].text
    }

    pub fn current(&self) -> SyntaxKind {
        self.kind_at(self.position)
    }

    pub fn nth(&self, n: usize) -> SyntaxKind {
        self.kind_at(self.position + n)
    }

    pub fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    /// Whether the parser is at a word that is a keyword only in its place, such as `catch` or `or`.
    pub fn at_word(&self, word: Symbol) -> bool {
        self.at(Identifier) && self.text_at(self.position) == word
    }

    /// Whether the parser is at the end of the file or at an `#include`, which also ends whatever was left open.
    pub fn at_end(&self) -> bool {
        matches!(self.current(), Eof | Header)
    }

    /// The bracket that closes the one at `position`.
    pub fn partner(&self, position: usize) -> Option<usize> {
        self.brackets.partner(position)
    }

    /// The position after a lexeme, or after the group that it opens.
    pub fn after(&self, position: usize) -> usize {
        self.partner(position).unwrap_or(position) + 1
    }

    pub fn bump(&mut self) {
        self.position += usize::from(!self.at(Eof));
    }

    pub fn bump_group(&mut self) {
        if !self.at(Eof) {
            self.position = self.after(self.position);
        }
    }

    pub fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        self.position += usize::from(found);
        found
    }

    pub fn mark(&self) -> Mark {
        let (orphans, events) = (self.orphans.len() as u32, self.events.len() as u32);
        Mark { position: self.position, orphans, events, faults: self.faults }
    }

    /// Makes a node of everything since the mark.
    pub fn finish(&mut self, mark: Mark, kind: SyntaxKind) {
        let length = (self.position - mark.position) as u32;
        let (mut parts, mut height) = (length, 0);
        for child in self.orphans.drain(mark.orphans as usize..) {
            parts = parts - child.length + 1;
            height = height.max(child.height);
        }
        self.orphans.push(Orphan { length, height: height + 1 });
        self.events.push(Event { kind, is_damaged: self.faults != mark.faults, end: self.position as u32, parts });
    }

    /// Finishes one link of a chain that a loop builds, which deepens the tree though the parser does not recurse.
    pub fn finish_link(&mut self, mark: Mark, kind: SyntaxKind) {
        self.finish(mark, kind);
        if self.orphans.last().is_some_and(|link| self.depth + link.height > MAX_DEPTH) {
            self.overflow();
        }
    }

    pub fn node<T>(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = contents(self);
        self.finish(mark, kind);
        result
    }

    /// Makes a node of the current lexeme.
    pub fn bump_as(&mut self, kind: SyntaxKind) {
        self.node(kind, Self::bump);
    }

    /// The kind of the node last finished.
    pub fn last_kind(&self) -> SyntaxKind {
        self.events.last().map_or(Error, |event| event.kind)
    }

    /// Runs a rule one level deeper. Every cycle of rules goes through here, which bounds the recursion.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.depth;
        self.deepen();
        let result = rule(self);
        self.depth = depth;
        result
    }

    /// Counts a level until the nearest [`Parser::nested`] returns.
    pub fn deepen(&mut self) {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            self.overflow();
        }
    }

    /// Counts the lexemes that lowering will copy into a declarator. Copies of copies multiply, so they have a budget.
    pub fn count_copy(&mut self, lexemes: usize) {
        self.copied += lexemes;
        if lexemes > 0 && self.copied > 100_000 + 2 * self.lexemes.len() {
            self.overflow();
        }
    }

    fn overflow(&mut self) {
        self.horizon = 0;
    }

    pub fn has_overflowed(&self) -> bool {
        self.horizon == 0
    }

    /// Forgets an overflow, and all that was parsed since the mark.
    pub fn rewind(&mut self, mark: Mark) {
        self.horizon = self.lexemes.len();
        self.position = mark.position;
        self.orphans.truncate(mark.orphans as usize);
        self.events.truncate(mark.events as usize);
    }
}
