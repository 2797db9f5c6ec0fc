//! An index for a name with very many overloads, so that neither a call nor a new overload goes through them all.
//!
//! The shelves form a tree. A function lies where the [labels](labels) of its parameters lead, one after another, and
//! a call looks only where its arguments lead. A declaration and all that it can hide lie on the same shelf.

mod labels;
mod stock;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::labels::{Label, Lead, leads, path_of};
use self::stock::Stock;
use super::trie::{Numbered, Trie};
use super::{Key, Link, Lookups, Overloads, Scope};
use crate::decl::Decl;
use crate::intern::fingerprint;
use crate::types::Ty;

/// A shorter chain is as quick to go through whole.
const LEAST_INDEXED: u32 = 64;
/// With more on one shelf, the catalogue finds a redeclaration sooner.
const MOST_COMPARED: usize = 16;

/// A copy shares all that is on it and below it with the original.
#[derive(Clone)]
pub(super) struct Shelf {
    label: Label,
    stock: Option<Arc<Stock>>,
    below: Trie<Shelf>,
    /// Something on it or below it may be called with fewer arguments than it has parameters.
    has_defaults: bool,
}

impl Numbered for Shelf {
    fn number(&self) -> u64 {
        fingerprint(&self.label)
    }
}

impl Scope {
    /// The visible overloads that may take what this function takes, and perhaps others.
    pub fn overloads_like(&self, decl: Decl) -> Overloads {
        match decl.ty.signature().filter(|signature| signature.binder.is_none()) {
            Some(it) => Lookups::new(self).overloads_for(decl.name, it.parameters.iter().map(|&ty| [ty])),
            None => self.overloads(decl.name),
        }
    }

    /// `false` only if no declaration of this name has the same erased type.
    pub fn may_be_declared(&self, decl: Decl) -> bool {
        let Some(top) = self.top_shelf(Key::of(decl)) else { return true };
        let shelf = top.at_end_of(&path_of(decl.ty));
        let earlier = shelf.and_then(|shelf| shelf.stock.as_ref()).into_iter().flat_map(|stock| stock.decls());
        earlier.enumerate().any(|(nth, other)| nth == MOST_COMPARED || other.ty.erased() == decl.ty.erased())
    }

    /// `None` if the chain has no index.
    pub(super) fn top_shelf(&self, key: Key) -> Option<&Shelf> {
        let newest = self.newest(key).filter(|link| matches!(key, Key::Value(_)) && link.ordinal >= LEAST_INDEXED)?;
        Some(newest.top_shelf.get_or_init(|| {
            let pending: Vec<&Link> = self.chain(key).take_while(|link| link.top_shelf.get().is_none()).collect();
            let known = pending.last().and_then(|link| link.previous.as_ref()?.top_shelf.get());
            let mut top = known.cloned().unwrap_or_else(|| {
                let stock = Some(Stock::built_in(self.built_in(key)));
                Box::new(Shelf { stock, ..Shelf::new(Label::Other) })
            });
            for link in pending.into_iter().rev() {
                let Some(decl) = link.entry.decl() else { continue };
                top.file(&path_of(decl.ty), link, decl.parameters.iter().any(|it| it.default.is_some()));
            }
            top
        }))
    }
}

impl Shelf {
    fn new(label: Label) -> Shelf {
        Shelf { label, stock: None, below: Trie::Empty, has_defaults: false }
    }

    /// This one, and those below it that a call leads to. Each argument is given as the types of its readings.
    pub fn reached_by(&self, scope: &Lookups, arguments: impl Iterator<Item: IntoIterator<Item = Ty>>) -> Vec<&Shelf> {
        let mut found = Vec::new();
        self.gather(&arguments.map(|readings| leads(scope, readings)).collect::<Vec<_>>(), &mut found);
        found
    }

    pub fn overloads(&self, key: Key) -> Option<&Overloads> {
        Some(self.stock.as_ref()?.overloads(key))
    }

    fn under(&self, label: Label) -> Option<&Shelf> {
        self.below.get(fingerprint(&label)).map(|shelf| &**shelf)
    }

    fn at_end_of(&self, path: &[Label]) -> Option<&Shelf> {
        path.iter().copied().try_fold(self, Shelf::under)
    }

    fn file(&mut self, path: &[Label], link: &Link, has_defaults: bool) {
        self.has_defaults |= has_defaults;
        let Some((&label, rest)) = path.split_first() else {
            return self.stock = Some(Stock::after(self.stock.take(), link));
        };
        let mut shelf = self.under(label).cloned().unwrap_or_else(|| Shelf::new(label));
        shelf.file(rest, link, has_defaults);
        self.below.insert(shelf);
    }

    /// Adds this shelf, and those below it that the remaining arguments lead to.
    fn gather<'a>(&'a self, arguments: &[Vec<Lead>], found: &mut Vec<&'a Shelf>) {
        found.push(self);
        let Some((leads, rest)) = arguments.split_first() else {
            if self.has_defaults {
                self.gather_all_below(found);
            }
            return;
        };
        for lead in leads {
            match self.at_end_of(&lead.path) {
                Some(shelf) if lead.is_open => shelf.gather_all_below(found),
                Some(shelf) => shelf.gather(rest, found),
                None => {}
            }
        }
    }

    fn gather_all_below<'a>(&'a self, found: &mut Vec<&'a Shelf>) {
        for shelf in self.below.values() {
            found.push(shelf);
            shelf.gather_all_below(found);
        }
    }
}
