//! The place where the user is typing, and the tokens that are written before it.

use cfa_base::lexed;
use cfa_check::{NameRef, Subject, report_at, scope_at};
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::SyntaxKind::{self, *};
use cfa_syntax::preprocessor::Macro;
use cfa_syntax::{RawToken, Symbol, TextRange, TextSize, TokenKind};
use cfa_types::Ty;
use cfa_types::scope::{Entry, Key, Scope};

use super::calls::{Unfinished, exprs_near};
use crate::navigation::{Names, directives};

/// How many tokens before the caret are read.
const LOOKBEHIND: usize = 4096;

pub(super) struct Caret<'db> {
    pub names: Names<'db>,
    pub offset: TextSize,
    /// The tokens before the caret, unexpanded. In a directive they are its own, and elsewhere they are of no directive.
    pub written: Vec<Written>,
    /// The number of expanded tokens before the caret.
    pub token: u32,
    /// The name, or the gap for one, that the parser has read at the caret.
    pub hole: Option<(Unfinished<'db>, NodeId)>,
    pub scope: Scope,
    pub is_in_body: bool,
    pub is_in_directive: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Written {
    pub kind: SyntaxKind,
    pub text: Symbol,
    pub range: TextRange,
}

#[derive(Clone, Copy)]
pub(super) struct OpenBracket {
    /// The bracket's index among the written tokens.
    pub at: usize,
    /// The number of commas directly inside it so far.
    pub commas: usize,
}

impl<'db> Caret<'db> {
    pub fn new(names: Names<'db>, offset: TextSize) -> Caret<'db> {
        let view = names.view;
        let directive = directives(lexed(view.db, view.file)).into_iter().map(|it| it.range);
        let directive = { directive }.find(|range| range.start() < offset && offset <= range.end());
        let token = view.tokens_before(offset);
        let previous = token.checked_sub(1);
        let is_open = |block: cfa_syntax::Node| token < block.tokens().end || !block.has(RBrace);
        let path = previous.map(|previous| view.path_to(previous)).unwrap_or_default();
        let blocks = Vec::from_iter(path.into_iter().filter(|&node| node.kind() == BlockStmt && is_open(node)));
        let is_in_body = !blocks.is_empty();
        // After the last token of an inner block that lacks its `}`, the walk has left that block.
        let is_cut_short = blocks.iter().skip(1).any(|block| block.tokens().end == token);
        let hole = previous.filter(|_| directive.is_none()).and_then(|previous| hole_after(names, previous));
        let scope = match (hole, previous.and_then(|previous| view.unit.lowered.item_at(previous))) {
            (Some((unfinished, _)), _) => Some(unfinished.expr.scope.clone()),
            (None, Some((item, previous))) if is_in_body => {
                scope_at(view.db, view.file, item, previous + u32::from(!is_cut_short))
            }
            _ => None,
        };
        Caret {
            names,
            offset,
            written: written_before(names, offset, directive),
            token,
            hole,
            scope: scope.unwrap_or_else(|| names.scope.clone()),
            is_in_body,
            is_in_directive: directive.is_some(),
        }
    }

    /// The brackets of the statement that are open at the caret, innermost first.
    pub fn open_brackets(&self) -> Vec<OpenBracket> {
        let (mut open, mut depth, mut commas) = (Vec::new(), 0_u32, 0);
        for (at, token) in self.written.iter().enumerate().rev() {
            match token.kind {
                RParen | RBracket | RBrace => depth += 1,
                LParen | LBracket | LBrace if depth > 0 => depth -= 1,
                LParen | LBracket | LBrace => open.push(OpenBracket { at, commas: std::mem::take(&mut commas) }),
                Comma if depth == 0 => commas += 1,
                Semicolon if depth == 0 => break,
                _ => {}
            }
        }
        open
    }

    /// The index of a written token among the expanded ones. A macro's name has none, and neither has a token in a
    /// macro call that is not finished.
    pub fn expanded(&self, written: Written) -> Option<u32> {
        let unit = self.names.view.unit;
        let is_same = |&index: &u32| unit.source.tokens[index as usize].site.range == written.range;
        unit.tokens_at(written.range.start()).into_iter().find(is_same)
    }

    /// The macros that are defined before the caret, the file's own first and newest first.
    pub fn macros(&self) -> impl Iterator<Item = &'db Macro> {
        let (unit, offset) = (self.names.view.unit, self.offset);
        let own = unit.source.records.definitions.iter().rev();
        let own = own.filter(move |it| it.site.is_none_or(|site| site.file != unit.file || site.range.end() < offset));
        own.chain(unit.header_macros.macros()).map(|it| &**it)
    }

    pub fn type_named(&self, name: Symbol) -> Option<Ty> {
        match self.scope.newest(Key::Type(name))?.entry {
            Entry::Type(ty) => (!ty.is_dimension()).then_some(ty),
            Entry::Tag(tag) => Some(Ty::of_tag(tag, [])),
            _ => None,
        }
    }

    /// Whether some tokens end with a type, so that a name after them is being declared.
    pub fn ends_with_type(&self, tokens: &[Written]) -> bool {
        let is_decoration = |it: &Written| it.kind.is_qualifier() || matches!(it.kind, Star | Amp | AmpAmp | MutexKw);
        let tokens = &tokens[..tokens.iter().rposition(|it| !is_decoration(it)).map_or(0, |last| last + 1)];
        let head = if let [.., Written { kind: RParen, .. }] = tokens { before_group(tokens) } else { tokens };
        match head {
            [.., Written { kind: Dot | Arrow, .. }, _] => false,
            [.., Written { kind: TypeofKw | BasetypeofKw | VtableKw, .. }] => head.len() < tokens.len(),
            [.., keyword, Written { kind: Identifier, .. }] if keyword.kind.is_aggregate_keyword() => true,
            [.., last] => {
                last.kind.is_basic_type() || self.type_named(last.text).is_some() || self.is_type_variable(last)
            }
            [] => false,
        }
    }

    /// Whether a token names a type variable of the declaration that is being typed, which no scope holds yet.
    fn is_type_variable(&self, token: &Written) -> bool {
        let is_it = |it: &NameRef| match it.subject {
            Subject::Type(ty) => !ty.is_dimension() && ty.param().is_some_and(|it| it.name == token.text),
            _ => false,
        };
        self.declared_in_head().into_iter().any(is_it)
    }

    /// What the declaration that is being typed has declared so far, and the `forall` blocks around it. No scope holds
    /// these before a body starts.
    pub fn declared_in_head(&self) -> Vec<&'db NameRef> {
        let (view, Some(previous)) = (self.names.view, self.token.checked_sub(1)) else { return Vec::new() };
        let has_ended = self.written.last().is_some_and(|last| matches!(last.kind, Semicolon | RBrace));
        let head = |node: cfa_syntax::Node| match node.kind() {
            SpecifierBlock => Some(node.children().next()?.tokens()),
            Declaration | TraitDefinition if !has_ended || self.token < node.tokens().end => {
                Some(node.tokens().start..self.token)
            }
            _ => None,
        };
        let around = view.path_to(previous).into_iter().rev().take_while(|node| node.kind() != BlockStmt);
        let mut found = Vec::new();
        for tokens in around.filter_map(head) {
            let Some((item, start)) = view.unit.lowered.item_at(tokens.start) else { continue };
            let is_inside = |span: Span| start <= span.start && span.end <= start + tokens.len() as u32;
            let name_refs = report_at(view.db, view.file, item).flat_map(|report| &report.name_refs);
            found.extend(
                name_refs
                    .filter(|it| it.declared == Some(it.place) && it.place.item == item && is_inside(it.place.span)),
            );
        }
        found
    }
}

/// The tokens before the bracket that the last one closes.
pub(super) fn before_group(tokens: &[Written]) -> &[Written] {
    let mut depth = 0;
    let opener = tokens.iter().rposition(|token| {
        depth += i32::from(matches!(token.kind, RParen | RBracket | RBrace));
        depth -= i32::from(matches!(token.kind, LParen | LBracket | LBrace));
        depth == 0
    });
    &tokens[..opener.unwrap_or(0)]
}

fn written_before(names: Names, offset: TextSize, directive: Option<TextRange>) -> Vec<Written> {
    let all = lexed(names.view.db, names.view.file).tokens();
    let before = &all[..all.partition_point(|token| token.range.end() <= offset)];
    let lines = before[before.len().saturating_sub(LOOKBEHIND)..].chunk_by(|_, next| !next.starts_line);
    let skipped = names.view.unit.source.records.skipped.iter().filter(|it| it.file == names.view.unit.file);
    let skipped = Vec::from_iter(skipped.map(|it| it.range).filter(|range| range.end() < offset));
    let is_wanted = |line: &&[RawToken]| {
        let start = line[0].range.start();
        let is_skipped =
            skipped.get(skipped.partition_point(|it| it.end() <= start)).is_some_and(|it| it.contains(start));
        directive.map_or(!line[0].starts_directive() && !is_skipped, |directive| directive.contains(start))
    };
    let written = |&RawToken { kind, text, range, .. }: &RawToken| {
        let kind = match kind {
            TokenKind::Identifier => SyntaxKind::of_word(text),
            TokenKind::Punct(punct) => punct.into(),
            TokenKind::Number => Number,
            TokenKind::Character => Character,
            TokenKind::String => StringLiteral,
            TokenKind::Header | TokenKind::Invalid => Invalid,
        };
        Written { kind, text, range }
    };
    lines.filter(is_wanted).flatten().map(written).collect()
}

/// Finds the node that follows a token. A gap at the end of an unfinished item is past that item's last token.
fn hole_after(names: Names<'_>, previous: u32) -> Option<(Unfinished<'_>, NodeId)> {
    exprs_near(names, previous).find_map(|(unfinished, previous)| {
        let is_here = |(id, node): &(NodeId, &Node)| {
            let source = unfinished.expr.source(*id);
            let is_missing = matches!(node, Node::Fixed(value) if value.ty.is_unknown());
            let is_implied = matches!(node, Node::Name(name) if name.is_operator() && !name.as_str().contains('`'));
            let span = source.focus.filter(|_| !is_implied).or(is_missing.then_some(source.span));
            span.is_some_and(|span| span.start == previous + 1)
        };
        unfinished.nodes().find(is_here).map(|(id, _)| (unfinished, id))
    })
}
