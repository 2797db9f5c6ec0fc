//! Finds where a declaration is written.

use cfa_hir::Place;

use super::{Entry, Key, Link, Scope, Status};
use crate::{Decl, DeclKind, Origin, Tag};

impl Scope {
    /// The newest link that holds exactly this declaration.
    pub fn link_of(&self, decl: Decl) -> Option<&Link> {
        self.chain(self.narrowest_key(decl)).find(|link| link.entry.decl() == Some(decl))
    }

    /// The declarations of one overload in the block at this depth, newest first.
    pub fn redeclarations(&self, decl: Decl, depth: u32) -> impl Iterator<Item = &Link> {
        let in_block = self.chain(self.narrowest_key(decl)).skip_while(move |link| link.depth > depth);
        let in_block = in_block.take_while(move |link| link.depth == depth);
        in_block.filter(move |link| link.entry.decl().is_some_and(|other| other.is_same_overload(decl)))
    }

    /// Every declaration of an overload in the block that declares it, oldest first.
    pub fn places(&self, decl: Decl) -> impl Iterator<Item = Place> {
        let links = self.link_of(decl).into_iter().flat_map(|link| self.redeclarations(decl, link.depth));
        let mut places: Vec<Place> = links.filter_map(|link| link.place).collect();
        if places.is_empty() {
            places.extend(self.place_outside_chain(decl));
        }
        places.into_iter().rev()
    }

    pub fn place_of_tag(&self, tag: Tag) -> Option<Place> {
        self.newest(Key::Definition(tag))?.place
    }

    fn place_outside_chain(&self, decl: Decl) -> Option<Place> {
        match (decl.kind, decl.origin) {
            (DeclKind::Member { owner, .. }, _) => self.aggregate(owner)?.place_of(decl),
            (_, Origin::Automatic(tag) | Origin::Generated(tag)) => self.place_of_tag(tag),
            _ => None,
        }
    }
}

impl Link {
    /// Whether this is a definition, unlike a prototype, an `extern` variable or a forward declaration.
    pub fn is_definition(&self) -> bool {
        match &self.entry {
            Entry::Value(declared) => declared.status != Status::Declared,
            Entry::Aggregate(definition) => definition.members.is_some(),
            _ => true,
        }
    }
}
