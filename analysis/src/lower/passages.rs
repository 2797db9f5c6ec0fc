//! The bodies of functions at file scope, kept as syntax until they are checked. After an edit most are equal to what
//! they were, and so are never lowered again.
//!
//! A long body is cut into passages. Each is an item of its own, and places count from the start of their item. A
//! declaration begins a passage, so that an edit to another statement leaves it, and the scope after it, equal.
//! A long block within a statement is cut out of that statement's passage, and into passages in turn.

use std::ops::Range;
use std::sync::Arc;

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Excerpt, Node, Parse, SyntaxKind};

use super::Lowerer;
use super::labels::Ties;
use crate::hir::{Body, Follows, Span, Stmt, StmtKind};
use crate::intern::fingerprint;

/// A block of fewer tokens is checked whole in about a millisecond.
const LONG_BLOCK: usize = 2000;
/// A block's first passages have no more than come before them. Its most used locals are declared there, and a second
/// thread can join in only after the passage of an edit.
const FIRST_STATEMENTS: usize = 16;
const MAX_STATEMENTS: usize = 256;
/// In a block with more declarations, only some begin a passage: each passage costs every keystroke a little.
const MAX_LEADING_DECLARATIONS: usize = 512;
/// About this many at most. Each passage also adds to an edit that has all of them walked.
const DRAWN_DECLARATIONS: usize = 128;
/// Asking about a passage asks about those before it, by recursion.
const MAX_PASSAGES: usize = 4000;
/// Of the statements around a block that is cut out. Each of its passages starts with a list of them.
const MAX_NESTING: usize = 16;

/// A function's body, or a part of a long one. Two are equal if they lower to the same, wherever each stands.
#[derive(Clone, Debug)]
pub(crate) struct Passage {
    /// Its share of its block.
    pub span: Span,
    /// The block goes on in another passage.
    pub is_continued: bool,
    /// Of all that it lowers to.
    pub digest: u64,
    with: Option<Excerpt>,
    statements: Option<Excerpt>,
    /// It stands at the first token of the item, which for a function's first passage is the function's own.
    lowerer: Lowerer,
}

impl PartialEq for Passage {
    fn eq(&self, other: &Passage) -> bool {
        self.digest == other.digest
    }
}

impl Eq for Passage {}

impl Passage {
    pub(super) fn origin(&self) -> u32 {
        self.lowerer.origin
    }

    pub fn token_count(&self) -> usize {
        (self.span.end - self.span.start) as usize
    }

    pub fn has_cut_outs(&self) -> bool {
        !self.lowerer.cut_outs.is_empty()
    }

    pub fn lower(&self) -> Body {
        let (mut lowerer, Span { start, end }) = (self.lowerer.clone(), self.span);
        let with = lowerer.with_list(self.with.iter().flat_map(Excerpt::nodes).find_map(View::cast));
        lowerer.origin += start;
        let statements = self.statements.iter().flat_map(Excerpt::nodes).filter_map(View::cast);
        let kind = Arc::new(StmtKind::Block(statements.map(|statement| lowerer.statement(statement)).collect()));
        Body { with, block: Stmt { offset: start, length: end - start, kind } }
    }

    fn with_digest(self) -> Passage {
        let Passage { span, is_continued, with, statements, lowerer, .. } = &self;
        let first_tokens = [with, statements].map(|excerpt| Some(excerpt.as_ref()?.nodes().next()?.tokens().start));
        let relative = |token: u32| token - lowerer.origin;
        let cut_outs: Vec<u32> = lowerer.cut_outs.iter().copied().map(relative).collect();
        let layout = (span, is_continued, first_tokens.map(|token| token.map(relative)), cut_outs, lowerer.proposal);
        Passage { digest: fingerprint(&(layout, with, statements)), ..self }
    }
}

/// Those of the function that is to be the item with this index, in the order of their first tokens. All but the first
/// follow another.
pub(super) fn passages<'t>(
    parse: &'t Parse,
    definition: ast::Declaration<'t>,
    function: u32,
) -> Vec<(Passage, Option<Follows>)> {
    let Some(block) = definition.body().and_then(ast::FunctionBody::block) else { return Vec::new() };
    let ties = if is_long(block.node()) { Ties::of(block) } else { Ties::default() };
    let mut cutter = Cutter { parse, definition, function, ties, room: MAX_PASSAGES, passages: Vec::new() };
    cutter.block(block, None, 0);
    cutter.passages
}

fn is_long(node: Node<'_>) -> bool {
    node.length() >= LONG_BLOCK
}

/// By its own first names, so that neither a new declaration nor a new initializer moves a cut.
fn is_drawn(declaration: Node<'_>, one_in: u64) -> bool {
    let words = declaration.all_leaves().take_while(|leaf| leaf.kind != SyntaxKind::Eq);
    let names = words.filter(|leaf| leaf.kind == SyntaxKind::Identifier);
    one_in == 1 || names.fold(0_u64, |all, name| fingerprint(&(all, name.text.as_str()))).is_multiple_of(one_in)
}

struct Cutter<'t> {
    parse: &'t Parse,
    definition: ast::Declaration<'t>,
    function: u32,
    ties: Ties,
    /// How many more passages there may be.
    room: usize,
    passages: Vec<(Passage, Option<Follows>)>,
}

impl<'t> Cutter<'t> {
    fn block(&mut self, block: ast::BlockStmt<'t>, mut follows: Option<Follows>, nesting: usize) {
        let (tokens, statements) = (block.node().tokens(), block.statements().collect::<Vec<_>>());
        let cuts = if is_long(block.node()) { self.cuts(&statements) } else { Vec::new() };
        let (mut first, mut start) = (0, tokens.start);
        for next in cuts.into_iter().chain([statements.len()]) {
            let (own, following) = (&statements[first..next], statements.get(next));
            let end = following.map_or(tokens.end, |statement| statement.node().tokens().start);
            let mut cut_outs = Vec::new();
            own.iter().for_each(|statement| self.find_cut_outs(statement.node(), nesting, &mut cut_outs));
            let item = self.function + self.passages.len() as u32;
            self.place(start..end, follows, following.is_some(), own, &cut_outs);
            for ((block, nesting), number) in cut_outs.into_iter().zip(0..) {
                self.block(block, Some(Follows { item, cut_out: Some(number) }), nesting + 1);
            }
            (first, start, follows) = (next, end, Some(Follows { item, cut_out: None }));
        }
    }

    /// The indexes of the statements that begin a later passage. A long statement is a passage by itself.
    fn cuts(&mut self, statements: &[ast::Stmt<'_>]) -> Vec<usize> {
        let is_declaration = |statement: &ast::Stmt| matches!(statement, ast::Stmt::Group(_));
        let declarations = statements.iter().filter(|statement| is_declaration(statement)).count();
        let one_in = match declarations > MAX_LEADING_DECLARATIONS {
            true => declarations.div_ceil(DRAWN_DECLARATIONS).next_power_of_two() as u64,
            false => 1,
        };
        let mut cuts = Vec::new();
        for (pair, index) in statements.windows(2).zip(1..) {
            let last: usize = cuts.last().copied().unwrap_or(0);
            let is_due = is_declaration(&pair[1]) && is_drawn(pair[1].node(), one_in)
                || index - last >= last.next_power_of_two().clamp(FIRST_STATEMENTS, MAX_STATEMENTS)
                || pair.iter().any(|statement| is_long(statement.node()));
            if is_due && self.room > 0 && self.ties.allow_cut_before(pair[1].node().tokens().start) {
                self.room -= 1;
                cuts.push(index);
            }
        }
        cuts
    }

    /// The outermost long blocks, each with its nesting. One in an expression gives it its type, and a nested
    /// function's has other labels.
    fn find_cut_outs(&mut self, node: Node<'t>, nesting: usize, found: &mut Vec<(ast::BlockStmt<'t>, usize)>) {
        let stays_whole = || ast::Expr::cast(node).is_some() || ast::FunctionBody::cast(node).is_some();
        if !is_long(node) || self.room == 0 || nesting > MAX_NESTING || stays_whole() {
            return;
        }
        let is_untied = [node.tokens().start, node.tokens().end].iter().all(|&edge| self.ties.allow_cut_before(edge));
        match ast::BlockStmt::cast(node).filter(|_| is_untied) {
            Some(block) => {
                self.room -= 1;
                found.push((block, nesting));
            }
            None => node.children().for_each(|child| self.find_cut_outs(child, nesting + 1, found)),
        }
    }

    fn place(
        &mut self,
        tokens: Range<u32>,
        follows: Option<Follows>,
        is_continued: bool,
        statements: &[ast::Stmt<'_>],
        cut_outs: &[(ast::BlockStmt<'_>, usize)],
    ) {
        let function = follows.is_none().then_some(self.definition);
        let origin = function.map_or(tokens.start, |function| function.node().tokens().start);
        let with = function.and_then(|function| function.body()?.with());
        let cut_outs = cut_outs.iter().map(|(block, _)| block.node().tokens().start).collect();
        let passage = Passage {
            span: Span { start: tokens.start - origin, end: tokens.end - origin },
            is_continued,
            digest: 0,
            with: with.map(|with| self.parse.excerpt(with.node(), with.node())),
            statements: statements.first().zip(statements.last()).map(|(a, z)| self.parse.excerpt(a.node(), z.node())),
            lowerer: Lowerer { origin, cut_outs, ..Lowerer::new(self.parse) },
        };
        self.passages.push((passage.with_digest(), follows));
    }
}
