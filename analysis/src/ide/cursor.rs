//! What stands at an offset.

use cfa_syntax::{Origin, TextSize};

use super::view::View;
use crate::check::{Mention, Site, report_at};
use crate::hir::Span;
use crate::resolve::NodeId;

#[derive(Clone, Copy)]
pub(super) enum Pointed<'db> {
    /// A name, member or operator in an expression.
    Use(&'db Site<'db>, NodeId),
    Mention(&'db Mention),
}

impl<'db> View<'db> {
    /// A macro's argument may be used several times: the first use that means something counts.
    pub fn pointed(self, offset: TextSize) -> Option<Pointed<'db>> {
        // A macro's name is no token, so the one that ends just before it would be taken.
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

    /// The item that a token is in, and its index there.
    pub fn item_of(self, token: u32) -> Option<(u32, u32)> {
        let item = self.unit.lowered.item_at(token)?;
        Some((item, token - self.unit.lowered.starts[item as usize]))
    }

    fn pointed_token(self, token: u32) -> Option<Pointed<'db>> {
        let (item, token) = self.item_of(token)?;
        let covers = |span: Span| (span.start..span.end).contains(&token);
        let reports = || report_at(self.db, self.file, item);
        let sites = reports().flat_map(|report| &report.sites).filter(|site| site.item == item);
        let uses = sites.flat_map(|site| {
            let nodes = site.sources.iter().zip(0..).filter(move |(source, _)| source.focus.is_some_and(covers));
            nodes.map(move |(_, node)| Pointed::Use(site, NodeId(node)))
        });
        let mentions = reports().flat_map(|report| &report.mentions);
        uses.chain(mentions.filter(|it| it.place.item == item && covers(it.place.span)).map(Pointed::Mention)).next()
    }
}
