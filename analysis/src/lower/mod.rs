//! From the tree to [`crate::hir`]: declarators turned inside out, operators made calls, positions made relative.
//!
//! Lowering reports nothing. What the parser could not read becomes a `Missing` node.

mod declarations;
mod declarators;
mod expressions;
mod labels;
mod loops;
mod members;
mod operators;
mod passages;
mod specifiers;
mod statements;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Leaf, Node, Parse};

pub(crate) use self::passages::Passage;
use self::passages::passages;
use crate::hir::{Declaration, Item, ItemKind, Linkage, Lowered, Name, Span};
use crate::intern::fingerprint;
use crate::weak_table::WeakTable;

/// Groups at file scope, by a digest of their syntax without any body.
pub(crate) type KnownItems = WeakTable<Item>;

/// A file that is edited gives `known`, and then shares the declarations that it already had.
pub(crate) fn lower(parse: &Parse, known: Option<&KnownItems>) -> Lowered {
    let mut file = File { parse, known, lowerer: Lowerer::new(parse), lowered: Lowered::default(), headers: 0 };
    parse.root().items().for_each(|item| file.item(item, None));
    file.lowered
}

struct File<'t> {
    parse: &'t Parse,
    known: Option<&'t KnownItems>,
    lowerer: Lowerer,
    lowered: Lowered,
    headers: u32,
}

impl<'t> File<'t> {
    fn item(&mut self, item: ast::Item<'t>, linkage: Option<Linkage>) {
        let tokens = item.node().tokens();
        self.lowerer.origin = tokens.start;
        let kind = match item {
            ast::Item::Header(_) => {
                self.headers += 1;
                ItemKind::Header(self.headers - 1)
            }
            ast::Item::Linkage(block) => {
                let linkage = if block.is_c() { Linkage::C } else { Linkage::Cforall };
                return block.items().for_each(|item| self.item(item, Some(linkage)));
            }
            ast::Item::Block(block) => {
                let specified = self.lowerer.specifiers(block.specifiers());
                let kind = ItemKind::EnterBlock { forall: specified.forall, storage: specified.storage };
                self.push(Item { kind, linkage, digest: None }, tokens.start, None);
                block.items().for_each(|item| self.item(item, linkage));
                return self.push(Item { kind: ItemKind::LeaveBlock, linkage, digest: None }, tokens.end - 1, None);
            }
            ast::Item::Group(group) => return self.group(group, linkage),
            ast::Item::Trait(definition) => ItemKind::Declaration(self.lowerer.trait_definition(definition)),
            ast::Item::StaticAssert(assertion) => ItemKind::Declaration(self.lowerer.static_assertion(assertion)),
        };
        self.push(Item { kind, linkage, digest: None }, tokens.start, None);
    }

    fn group(&mut self, group: ast::Declaration<'t>, linkage: Option<Linkage>) {
        let (start, function) = (self.lowerer.origin, self.lowered.items.len() as u32);
        let mut passages = passages(self.parse, group, function).into_iter();
        let item = self.known_or_lowered(group, linkage);
        self.push(item, start, passages.next().map(|(first, _)| first));
        for (passage, follows) in passages.filter_map(|(passage, follows)| Some((passage, follows?))) {
            self.push(
                Item { kind: ItemKind::Passage { function, follows }, linkage, digest: None },
                passage.origin(),
                Some(passage),
            );
        }
    }

    fn known_or_lowered(&mut self, group: ast::Declaration<'t>, linkage: Option<Linkage>) -> Arc<Item> {
        let known = self.known.and_then(|known| Some((known, self.digest_without_body(group, linkage)?)));
        let mut lower = || {
            let kind = ItemKind::Declaration(Declaration::Group(Box::new(self.lowerer.group(group, None))));
            Item { kind, linkage, digest: known.filter(|_| group.body().is_none()).map(|(_, digest)| digest) }
        };
        let Some((known, digest)) = known else { return lower().into() };
        let found = known.find(digest, |_| true);
        debug_assert!(found.as_deref().is_none_or(|item| *item == lower()), "the digest misses what lowering reads");
        found.unwrap_or_else(|| known.add(digest, lower()))
    }

    fn digest_without_body(&self, group: ast::Declaration<'t>, linkage: Option<Linkage>) -> Option<u64> {
        let mut parts = group.node().children().filter(|part| ast::FunctionBody::cast(*part).is_none());
        let first = parts.next()?;
        let syntax = self.parse.excerpt(first, parts.last().unwrap_or(first));
        let setting = (self.lowerer.span(first).start, linkage, self.lowerer.proposal);
        Some(fingerprint(&(syntax, setting, group.body().is_some(), group.node().is_damaged())))
    }

    fn push(&mut self, item: impl Into<Arc<Item>>, start: u32, body: Option<Passage>) {
        self.lowered.items.push(item.into());
        self.lowered.starts.push(start);
        self.lowered.bodies.push(body.map(Arc::new));
    }
}

#[derive(Clone, Debug)]
struct Lowerer {
    /// The first token of the nearest statement or item.
    origin: u32,
    /// How many `Missing` expressions have been made.
    missing: u32,
    proposal: bool,
    /// The first token of each block that is cut out of this passage, in order.
    cut_outs: Vec<u32>,
}

impl Lowerer {
    fn new(parse: &Parse) -> Lowerer {
        Lowerer { origin: 0, missing: 0, proposal: parse.names().is_proposal(), cut_outs: Vec::new() }
    }

    fn span(&self, node: Node<'_>) -> Span {
        let tokens = node.tokens();
        Span { start: tokens.start - self.origin, end: tokens.end - self.origin }
    }

    fn leaf_span(&self, leaf: Leaf) -> Span {
        Span { start: leaf.start - self.origin, end: leaf.end - self.origin }
    }

    fn name(&self, name: ast::Name<'_>) -> Name {
        let leaf = name.leaf();
        Name { text: leaf.text, span: self.leaf_span(leaf) }
    }

    fn optional_name(&self, name: Option<ast::Name<'_>>) -> Option<Name> {
        name.map(|name| self.name(name))
    }
}
