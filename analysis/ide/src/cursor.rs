//! What stands at an offset.

use cfa_check::{FullExpr, NameRef, Role, report_at};
use cfa_hir::Span;
use cfa_resolve::{Node, NodeId};
use cfa_syntax::ast::View as _;
use cfa_syntax::{Origin, Punct, TextSize, TokenKind, sym};

use crate::view::View;

#[derive(Clone, Copy)]
pub(crate) enum Pointed<'db> {
    /// A name, member or operator in an expression.
    Use(&'db FullExpr<'db>, NodeId),
    NameRef(&'db NameRef),
}

impl<'db> View<'db> {
    /// Finds the name at an offset. If a macro uses its argument several times, the first use with a meaning counts.
    pub fn pointed(self, offset: TextSize) -> Option<Pointed<'db>> {
        // A macro's name is not among the expanded tokens, so the token that ends just before it would be found.
        if self.unit.source.records.uses.iter().any(|used| used.site.range.contains(offset)) {
            return None;
        }
        let here = self.unit.tokens_at(offset);
        here.iter().find_map(|&token| self.pointed_token(token)).or_else(|| {
            // After a double click, or after typing a name, the cursor is at its end.
            let (token, tokens) = (here.first()?.checked_sub(1)?, &self.unit.source.tokens);
            let (word, next) = (tokens[token as usize], tokens[token as usize + 1]);
            let is_touched = word.kind == TokenKind::Identifier
                && word.origin != Origin::MacroBody
                && word.site.range.end() == offset;
            let is_call_of_object =
                next.kind == TokenKind::Punct(Punct::LParen) && !self.implied_calls(token + 1).is_empty();
            (is_touched && !is_call_of_object).then(|| self.pointed_token(token))?
        })
    }

    /// The nodes of the tree that hold a token, from the root inwards.
    pub fn path_to(self, token: u32) -> Vec<cfa_syntax::Node<'db>> {
        let inner = |node: &cfa_syntax::Node<'db>| node.children().find(|child| child.tokens().contains(&token));
        std::iter::successors(Some(self.unit.parse.root().node()), inner).collect()
    }

    /// The `(` or `{` before the written arguments of a call, counted from the start of the item.
    pub fn opening_bracket(self, expr: &FullExpr, callee: NodeId) -> Option<u32> {
        let (source, start) = (expr.source(callee), self.unit.lowered.tokens(expr.item, Span::default())?.start);
        let is = |at: u32, punct| {
            self.unit.source.tokens.get((start + at) as usize).is_some_and(|it| it.kind == TokenKind::Punct(punct))
        };
        match (expr.resolved.term.node(callee), source.focus) {
            // `S s{` has the brace as its focus, and `S s = {` the sign.
            (&Node::Name(name), Some(focus)) if name.is_operator() && focus.end - focus.start == 1 => {
                [focus.start, focus.end].into_iter().find(|&at| name == sym!("?{}") && is(at, Punct::LBrace))
            }
            // A compound literal, or an element of an array, has no name and no focus.
            (&Node::Name(name), None) => match expr.role {
                Role::Construction(object) if object.start == object.end && name == sym!("?{}") => {
                    (source.span.start..source.span.end).find(|&at| is(at, Punct::LBrace))
                }
                _ => None,
            },
            _ => (source.span.end..).find(|&at| !is(at, Punct::RParen)).filter(|&at| is(at, Punct::LParen)),
        }
    }

    /// Whether a callee is a constructor whose arguments are written in braces, after its object.
    pub fn is_braced(self, expr: &FullExpr, callee: NodeId) -> bool {
        let is_implied = expr.source(callee).focus.is_none_or(|focus| focus.end - focus.start == 1);
        *expr.resolved.term.node(callee) == Node::Name(sym!("?{}"))
            && is_implied
            && self.opening_bracket(expr, callee).is_some()
    }

    /// How many expanded tokens come before an offset. In a macro's argument, its first use counts.
    pub fn tokens_before(self, offset: TextSize) -> u32 {
        let (source, file) = (&self.unit.source, self.unit.file);
        let is_before = |token: &cfa_syntax::Token| token.site.file == file && token.site.range.end() <= offset;
        let mut calls = source.records.calls.iter();
        let Some(call) = calls.find(|call| call.site.file == file && call.site.range.contains(offset)) else {
            return source.tokens.iter().rposition(is_before).map_or(0, |last| last as u32 + 1);
        };
        let expanded = call.tokens.clone().filter_map(|index| Some((index, source.tokens.get(index as usize)?)));
        let arguments = expanded.filter(|(_, token)| token.origin == Origin::MacroArgument);
        let here = arguments.clone().find(|(_, token)| token.site.range.start() == offset).map(|(index, _)| index);
        let last =
            arguments.filter(|(_, token)| is_before(token)).rev().max_by_key(|(_, token)| token.site.range.end());
        here.or(last.map(|(index, _)| index + 1)).unwrap_or(call.tokens.start)
    }

    pub fn pointed_token(self, token: u32) -> Option<Pointed<'db>> {
        let (item, token) = self.unit.lowered.item_at(token)?;
        let covers = |span: Span| (span.start..span.end).contains(&token);
        let reports = || report_at(self.db, self.file, item);
        let exprs = reports().flat_map(|report| &report.exprs).filter(|expr| expr.item == item);
        let uses = exprs.flat_map(|expr| {
            let nodes = expr.sources.iter().zip(0..).filter(move |(source, _)| source.focus.is_some_and(covers));
            nodes.map(move |(_, node)| Pointed::Use(expr, NodeId(node)))
        });
        let name_refs = reports().flat_map(|report| &report.name_refs);
        uses.chain(name_refs.filter(|it| it.place.item == item && covers(it.place.span)).map(Pointed::NameRef)).next()
    }
}
