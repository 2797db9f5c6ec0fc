//! Builds the green tree from the parser's events.
//!
//! Leaves are pushed on a stack in order, and each event replaces the top of the stack with a node. Trivia go before the
//! node that follows them. Equal leaves share one green token. Nodes are not shared, because few are alike and
//! hashing them would cost more than it saves.

use rowan::{GreenNode, GreenToken, NodeOrToken, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::token_map::LexemeStarts;
use super::{Lexeme, RawKind, TokenMap};
use crate::{Origin, Symbol, SyntaxKind, Token, Trivia};

/// An expanded leaf holds at most this much of its spelling. Otherwise a macro that repeats a long string could make the
/// tree's text longer than rowan can count.
const MAX_EXPANDED_BYTES: usize = 64;

/// The parser has finished a node. Events come in postorder: the children of a node come before it.
#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub kind: SyntaxKind,
    pub is_damaged: bool,
    /// The index of the first lexeme after the node.
    pub end: u32,
    /// How many nodes and lexemes are directly in the node.
    pub parts: u32,
}

/// Returns the root, which holds all that no event put in a node. A header has no `text` and no `trivia`, and all its
/// leaves count as expanded.
pub(crate) fn build(
    events: &[Event],
    lexemes: Vec<Lexeme>,
    tokens: &[Token],
    text: Option<&str>,
    trivia: &[Trivia],
) -> (GreenNode, TokenMap) {
    let mut builder = Builder { lexemes: &lexemes, tokens, text, trivia, ..Builder::default() };
    for &event in events {
        builder.push_lexemes_before(event.end as usize);
        builder.finish_node(event);
    }
    builder.push_lexemes_before(lexemes.len() - 1);
    builder.push_trivia_before(TextSize::new(u32::MAX));
    let kind = RawKind::node(SyntaxKind::Root, events.iter().any(|event| event.is_damaged));
    let Builder { stack, starts, .. } = builder;
    (GreenNode::new(kind.0, stack), TokenMap::new(lexemes, starts))
}

#[derive(Default)]
struct Builder<'a> {
    lexemes: &'a [Lexeme],
    tokens: &'a [Token],
    text: Option<&'a str>,
    /// The trivia that are not yet in the tree.
    trivia: &'a [Trivia],
    next_lexeme: usize,
    /// How much of the file's text is in the tree.
    written: TextSize,
    /// The length of all the leaves so far, expanded ones included.
    length: TextSize,
    starts: LexemeStarts,
    /// The nodes and leaves that have no parent yet.
    stack: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The indexes in `stack` of everything but trivia.
    parts: Vec<usize>,
    written_leaves: FxHashMap<(SyntaxKind, &'a str), GreenToken>,
    expanded_leaves: FxHashMap<(SyntaxKind, Symbol), GreenToken>,
}

impl Builder<'_> {
    fn finish_node(&mut self, event: Event) {
        let first_part = self.parts.len() - event.parts as usize;
        let start = self.parts.get(first_part).copied().unwrap_or(self.stack.len());
        let node = GreenNode::new(RawKind::node(event.kind, event.is_damaged).0, self.stack.drain(start..));
        self.stack.push(node.into());
        self.parts.truncate(first_part);
        self.parts.push(start);
    }

    fn push_lexemes_before(&mut self, end: usize) {
        while self.next_lexeme < end {
            let lexeme = self.lexemes[self.next_lexeme];
            self.next_lexeme += 1;
            let leaf = match self.text {
                Some(_) => self.main_file_leaf(lexeme, self.lexemes[self.next_lexeme].token),
                None => self.expanded_leaf(lexeme),
            };
            self.starts.push(self.length);
            self.parts.push(self.stack.len());
            self.push(leaf);
        }
    }

    /// Pushes the trivia before a lexeme whose tokens end at `end`, and returns the lexeme's own leaf.
    fn main_file_leaf(&mut self, lexeme: Lexeme, end: u32) -> GreenToken {
        let tokens = &self.tokens[lexeme.token as usize..end as usize];
        if tokens.iter().all(|token| token.origin == Origin::Source) {
            let range = tokens[0].site.range.cover(tokens[tokens.len() - 1].site.range);
            self.push_trivia_before(range.start());
            // The spaces and comments inside `[[ unused ]]` are part of its leaf.
            while self.trivia.first().is_some_and(|trivia| trivia.range.start() < range.end()) {
                self.trivia = &self.trivia[1..];
            }
            return self.written_leaf(lexeme.kind, range);
        }
        for token in tokens {
            let range = token.site.range;
            if token.origin == Origin::Source {
                // In `?OPERATOR?` a macro makes part of a name. The written parts count as part of its call.
                self.push_trivia_before(range.start());
                self.push_trivia(SyntaxKind::MacroCall, range);
            } else {
                self.push_trivia_before(range.start() + TextSize::new(1));
            }
        }
        self.expanded_leaf(lexeme)
    }

    /// Pushes the trivia that start before an offset, as far as the next written token.
    fn push_trivia_before(&mut self, offset: TextSize) {
        while let [trivia, rest @ ..] = self.trivia
            && trivia.range.start() < offset
            && trivia.range.start() <= self.written
        {
            self.trivia = rest;
            self.push_trivia(trivia.kind.into(), trivia.range);
        }
    }

    fn push_trivia(&mut self, kind: SyntaxKind, range: TextRange) {
        let leaf = self.written_leaf(kind, range);
        self.push(leaf);
    }

    fn push(&mut self, leaf: GreenToken) {
        self.length += leaf.text_len();
        self.stack.push(leaf.into());
    }

    fn written_leaf(&mut self, kind: SyntaxKind, range: TextRange) -> GreenToken {
        self.written = range.end();
        let text = self.text.and_then(|text| text.get(std::ops::Range::<usize>::from(range))).unwrap_or_default();
        self.written_leaves.entry((kind, text)).or_insert_with(|| GreenToken::new(RawKind::plain(kind).0, text)).clone()
    }

    fn expanded_leaf(&mut self, Lexeme { kind, text, .. }: Lexeme) -> GreenToken {
        let new = || {
            let text = text.as_str();
            GreenToken::new(RawKind::expanded(kind).0, &text[..text.floor_char_boundary(MAX_EXPANDED_BYTES)])
        };
        self.expanded_leaves.entry((kind, text)).or_insert_with(new).clone()
    }
}
