//! The parser's state: where it stands, and the nodes that it has finished.

use std::cell::Cell;
use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::brackets::Brackets;
use super::reuse::Earlier;
use super::type_names::Scopes;
use super::{Parse, TypeNames};
use crate::SyntaxKind::{self, *};
use crate::tree::{Lexeme, NO_NODE, NodeData, PlainPart, Tree};
use crate::{FileId, Origin, Problem, Symbol, Token};

/// How deep constructs may nest, a chain of operators counting one for each operator.
pub(super) const MAX_DEPTH: u32 = 4000;

pub(super) struct Parser<'a> {
    /// `None` in a header.
    pub text: Option<&'a str>,
    /// The file that `text` is of.
    pub main_file: Option<FileId>,
    pub tokens: &'a [Token],
    pub lexemes: Vec<Lexeme>,
    pub brackets: Brackets,
    pub position: usize,
    /// The parser sees no lexeme from here on. Past [`MAX_DEPTH`] it is 0, so that every rule returns at once.
    horizon: usize,
    pub depth: u32,
    /// How many lexemes lowering will copy from specifiers into their declarators.
    pub copied: usize,
    nodes: Vec<NodeData>,
    /// The nodes that have no parent yet.
    orphans: Vec<Orphan>,
    pub scopes: Scopes,
    pub headers: &'a mut dyn FnMut(usize, &TypeNames) -> TypeNames,
    pub headers_seen: usize,
    /// Inside `extern "C"`.
    pub has_c_linkage: bool,
    pub problems: Vec<Problem>,
    /// How many syntax errors there have been, reported or not.
    pub faults: u32,
    pub last_fault: Option<usize>,
    /// The innermost bracket, if nothing closes it.
    pub unclosed: Option<usize>,
    pub statement_start: usize,
    /// This statement has had its one error.
    pub muted: bool,
    pub earlier: Option<Earlier<'a>>,
    pub plain_parts: Vec<PlainPart>,
    /// The last lexeme that the current statement or item has looked ahead to.
    pub furthest_seen: Cell<usize>,
}

struct Orphan {
    node: u32,
    height: u32,
}

/// Where a node starts. Finishing the same mark again wraps the node in another.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub position: usize,
    orphans: u32,
    nodes: u32,
    faults: u32,
}

impl<'a> Parser<'a> {
    pub fn new(
        text: Option<&'a str>,
        tokens: &'a [Token],
        lexemes: Vec<Lexeme>,
        names: TypeNames,
        headers: &'a mut dyn FnMut(usize, &TypeNames) -> TypeNames,
    ) -> Parser<'a> {
        Parser {
            text,
            main_file: tokens.iter().find(|token| token.origin == Origin::Source).map(|token| token.site.file),
            tokens,
            brackets: Brackets::new(&lexemes, tokens, text),
            position: 0,
            horizon: lexemes.len(),
            depth: 0,
            copied: 0,
            nodes: Vec::with_capacity(lexemes.len() * 3 / 2),
            lexemes,
            orphans: Vec::new(),
            scopes: Scopes::new(names),
            headers,
            headers_seen: 0,
            has_c_linkage: false,
            problems: Vec::new(),
            faults: 0,
            last_fault: None,
            unclosed: None,
            statement_start: 0,
            muted: false,
            earlier: None,
            plain_parts: Vec::new(),
            furthest_seen: Cell::new(0),
        }
    }

    pub fn into_parse(mut self) -> Parse {
        self.nodes.shrink_to_fit();
        let tree = Arc::new(Tree { lexemes: self.lexemes, nodes: self.nodes, plain_parts: self.plain_parts });
        Parse { tree, names: self.scopes.into_names(), problems: self.problems, source: None, green: OnceLock::new() }
    }

    pub fn see(&self, position: usize) {
        self.furthest_seen.set(self.furthest_seen.get().max(position));
    }

    /// For a step that depends on more than the lexemes, or that leaves more than nodes.
    pub fn forbid_reuse(&self) {
        self.see(usize::MAX);
    }

    pub fn kind_at(&self, position: usize) -> SyntaxKind {
        self.see(position);
        self.visible_kind(position)
    }

    fn visible_kind(&self, position: usize) -> SyntaxKind {
        if position < self.horizon { self.lexemes[position].kind } else { Eof }
    }

    pub fn text_at(&self, position: usize) -> Symbol {
        self.see(position);
        self.lexemes[position.min(self.lexemes.len() - 1)].text
    }

    pub fn current(&self) -> SyntaxKind {
        self.visible_kind(self.position)
    }

    pub fn nth(&self, n: usize) -> SyntaxKind {
        self.kind_at(self.position + n)
    }

    pub fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    /// For words that are keywords only in their place, such as `catch` and `or`.
    pub fn at_word(&self, word: Symbol) -> bool {
        self.at(Identifier) && self.text_at(self.position) == word
    }

    /// An `#include` between declarations ends whatever was left open before it.
    pub fn at_end(&self) -> bool {
        matches!(self.current(), Eof | Header)
    }

    /// The bracket that closes the one at `position`.
    pub fn partner(&self, position: usize) -> Option<usize> {
        self.see(position);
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
        let (orphans, nodes) = (self.orphans.len() as u32, self.nodes.len() as u32);
        Mark { position: self.position, orphans, nodes, faults: self.faults }
    }

    pub fn is_damaged_since(&self, mark: Mark) -> bool {
        self.faults != mark.faults
    }

    /// Makes a node of everything since the mark.
    pub fn finish(&mut self, mark: Mark, kind: SyntaxKind) {
        let (mut first_child, mut height) = (NO_NODE, 0);
        for orphan in self.orphans.drain(mark.orphans as usize..).rev() {
            self.nodes[orphan.node as usize].next_sibling = first_child;
            first_child = orphan.node;
            height = height.max(orphan.height);
        }
        self.orphans.push(Orphan { node: self.nodes.len() as u32, height: height + 1 });
        let (start, end, damaged) = (mark.position as u32, self.position as u32, self.is_damaged_since(mark));
        self.nodes.push(NodeData { kind, damaged, start, end, first_child, next_sibling: NO_NODE });
    }

    /// The indexes of its subtree, and its height.
    pub fn only_node_since(&self, mark: Mark) -> Option<(Range<u32>, u32)> {
        let [orphan] = &self.orphans[mark.orphans as usize..] else { return None };
        Some((mark.nodes..orphan.node + 1, orphan.height))
    }

    /// Passes over a part's lexemes, and copies its nodes from their tree. Returns their new indexes.
    pub fn graft(&mut self, tree: &Tree, part: &PlainPart) -> Range<u32> {
        let first = self.nodes.len() as u32;
        let (lexemes, nodes) = ((self.position as u32).wrapping_sub(part.start), first.wrapping_sub(part.nodes.start));
        let (position, end) = (move |old: u32| old.wrapping_add(lexemes), part.nodes.end);
        let index = move |old: u32| select_unpredictable(old < end, old.wrapping_add(nodes), NO_NODE);
        self.nodes.extend(tree.nodes[part.nodes.start as usize..part.nodes.end as usize].iter().map(|node| NodeData {
            start: position(node.start),
            end: position(node.end),
            first_child: index(node.first_child),
            next_sibling: index(node.next_sibling),
            ..*node
        }));
        let root = self.nodes.len() - 1;
        self.position = self.nodes[root].end as usize;
        self.orphans.push(Orphan { node: root as u32, height: part.height });
        first..root as u32 + 1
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
        self.nodes.last().map_or(Error, |node| node.kind)
    }

    /// Every cycle of rules goes through here.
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

    /// Copies of copies would multiply, so they have a budget.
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
        self.nodes.truncate(mark.nodes as usize);
        self.plain_parts.truncate(self.plain_parts.partition_point(|part| part.nodes.end <= mark.nodes));
    }
}
