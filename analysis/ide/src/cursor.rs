//! What stands at an offset.

use cfa_check::{FullExpr, NameRef, report_at};
use cfa_hir::Span;
use cfa_resolve::NodeId;
use cfa_syntax::{Origin, TextSize};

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
        self.unit.tokens_at(offset).into_iter().find_map(|token| self.pointed_token(token))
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

    fn pointed_token(self, token: u32) -> Option<Pointed<'db>> {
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
