//! Lowers the syntax tree to the HIR. Declarators are turned inside out, operators become calls, and positions
//! become relative.
//!
//! Lowering reports nothing. What the parser could not read becomes a `Missing` node.

mod declarations;
mod declarators;
mod expressions;
mod loops;
mod members;
mod operators;
mod specifiers;
mod statements;
#[cfg(test)]
mod tests;

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Leaf, Node, Parse};

use crate::{Declaration, Item, ItemKind, Linkage, Lowered, Name, Span};

pub(crate) fn lower(parse: &Parse) -> Lowered {
    let mut collector = ItemCollector { lowerer: Lowerer::new(parse), lowered: Lowered::default(), headers: 0 };
    collector.items(parse.root().items(), None);
    collector.lowered
}

/// Flattens the items of a file, and of the blocks at its top level, into one list.
struct ItemCollector {
    lowerer: Lowerer,
    lowered: Lowered,
    /// The number of headers seen so far.
    headers: u32,
}

impl ItemCollector {
    fn items<'t>(&mut self, items: impl Iterator<Item = ast::Item<'t>>, linkage: Option<Linkage>) {
        for item in items {
            self.item(item, linkage);
        }
    }

    fn item(&mut self, item: ast::Item<'_>, linkage: Option<Linkage>) {
        let tokens = item.node().tokens();
        self.lowerer.origin = tokens.start;
        let kind = match item {
            ast::Item::Header(_) => {
                self.headers += 1;
                ItemKind::Header(self.headers - 1)
            }
            ast::Item::Linkage(block) => {
                let linkage = if block.is_c() { Linkage::C } else { Linkage::Cforall };
                return self.items(block.items(), Some(linkage));
            }
            ast::Item::Block(block) => {
                let specified = self.lowerer.specifiers(block.specifiers());
                let kind = ItemKind::EnterBlock { forall: specified.forall, storage: specified.storage };
                self.lowered.push(Item { kind, linkage }, tokens.start, None);
                self.items(block.items(), linkage);
                return self.lowered.push(Item { kind: ItemKind::LeaveBlock, linkage }, tokens.end - 1, None);
            }
            ast::Item::Group(group) => return self.group(group, linkage),
            ast::Item::Trait(definition) => ItemKind::Declaration(self.lowerer.trait_definition(definition)),
            ast::Item::StaticAssert(assertion) => ItemKind::Declaration(self.lowerer.static_assertion(assertion)),
        };
        self.lowered.push(Item { kind, linkage }, tokens.start, None);
    }

    fn group(&mut self, group: ast::Declaration<'_>, linkage: Option<Linkage>) {
        let kind = ItemKind::Declaration(Declaration::Group(Box::new(self.lowerer.group(group, None))));
        let body = group.body().and_then(|body| self.lowerer.body(body));
        self.lowered.push(Item { kind, linkage }, self.lowerer.origin, body);
    }
}

/// Lowers one declaration, statement or expression at a time.
struct Lowerer {
    /// The first token of the nearest statement or item.
    origin: u32,
    /// How many `Missing` expressions have been made.
    missing: u32,
    /// Whether the `proposal` rules are on.
    proposal: bool,
}

impl Lowerer {
    fn new(parse: &Parse) -> Lowerer {
        Lowerer { origin: 0, missing: 0, proposal: parse.names().is_proposal() }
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
