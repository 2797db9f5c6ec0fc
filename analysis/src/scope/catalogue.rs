//! Where a value is declared. This is asked for every name in a file, so a long chain is not gone through.
//!
//! Every so many links, one holds a catalogue of itself and all before it. A question reads the links up to the
//! nearest such, and then its catalogue. Nothing is built until it is asked for.

use cfa_syntax::Symbol;

use super::trie::{Numbered, Trie};
use super::{Declared, Entry, Key, Link, Scope, Status, links_from};
use crate::decl::{Decl, DeclKind, Origin, Part, Place};
use crate::hir::Span;
use crate::intern::fingerprint;
use crate::types::Ty;

const LINKS_BETWEEN_CATALOGUES: u32 = 64;

/// What a link says of its declaration.
#[derive(Clone, Copy)]
pub(crate) struct Card {
    pub depth: u32,
    pub place: Option<Place>,
    pub is_definition: bool,
    /// `None` for a type or a trait.
    pub value: Option<Declared>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Heading {
    Exactly(Decl),
    /// A name with its erased type, at one depth.
    Overload(Symbol, Ty, u32),
    At(Part, u32, Span),
}

/// A copy shares every card with the original.
#[derive(Clone)]
pub(super) struct Catalogue(Trie<Filed>);

struct Filed {
    heading: Heading,
    /// How many under its heading are older.
    position: u32,
    is_newest: bool,
    card: Card,
}

impl Numbered for Filed {
    fn number(&self) -> u64 {
        number_of(self.heading, (!self.is_newest).then_some(self.position))
    }
}

/// The newest is found without its position, and so tells how many there are.
fn number_of(heading: Heading, position: Option<u32>) -> u64 {
    fingerprint(&(heading, position))
}

impl Scope {
    /// The newest declaration that is this very one.
    pub fn card_of(&self, decl: Decl) -> Option<Card> {
        self.cards(Key::of(decl), Heading::Exactly(decl)).next_back()
    }

    /// The declarations of an overload at one depth, oldest first.
    pub fn redeclarations(&self, decl: Decl, depth: u32) -> impl DoubleEndedIterator<Item = Card> {
        self.cards(Key::of(decl), Heading::overload(decl, depth))
    }

    pub fn declares_at(&self, key: Key, place: Place) -> bool {
        self.cards(key, Heading::at(place)).next().is_some()
    }

    /// Every declaration of this overload in the block that declares it, oldest first.
    pub fn places(&self, decl: Decl) -> impl Iterator<Item = Place> {
        let cards = self.card_of(decl).into_iter().flat_map(move |card| self.redeclarations(decl, card.depth));
        let mut declared = cards.filter_map(|card| card.place);
        declared.next().or_else(|| self.place_outside_chain(decl)).into_iter().chain(declared)
    }

    fn place_outside_chain(&self, decl: Decl) -> Option<Place> {
        match (decl.kind, decl.origin) {
            (DeclKind::Member { owner, .. }, _) => self.aggregate(owner)?.place_of(decl),
            (_, Origin::Automatic(tag) | Origin::Generated(tag)) => self.place_of_tag(tag),
            _ => None,
        }
    }

    /// Oldest first.
    fn cards(&self, key: Key, heading: Heading) -> impl DoubleEndedIterator<Item = Card> {
        let (mut recent, mut catalogue) = (Vec::new(), None);
        for link in self.chain(key) {
            if link.has_catalogue() {
                catalogue = Some(link.catalogue());
                break;
            }
            recent.extend(Heading::all_of(link).any(|own| own == heading).then(|| link.card()));
        }
        catalogue.into_iter().flat_map(move |it| it.cards(heading)).chain(recent.into_iter().rev())
    }
}

impl Heading {
    fn overload(decl: Decl, depth: u32) -> Heading {
        Heading::Overload(decl.name, decl.ty.erased(), depth)
    }

    fn at(place: Place) -> Heading {
        Heading::At(place.part, place.item, place.span)
    }

    fn all_of(link: &Link) -> impl Iterator<Item = Heading> {
        let of_value = link.entry.decl().map(|decl| [Heading::Exactly(decl), Heading::overload(decl, link.depth)]);
        of_value.into_iter().flatten().chain(link.place.map(Heading::at))
    }
}

impl Link {
    pub fn card(&self) -> Card {
        let is_definition = match &self.entry {
            Entry::Value(declared) => declared.status != Status::Declared,
            Entry::Aggregate(definition) => definition.members.is_some(),
            _ => true,
        };
        let value = if let Entry::Value(declared) = self.entry { Some(declared) } else { None };
        Card { depth: self.depth, place: self.place, is_definition, value }
    }

    fn has_catalogue(&self) -> bool {
        self.ordinal.is_multiple_of(LINKS_BETWEEN_CATALOGUES)
    }

    fn catalogue(&self) -> &Catalogue {
        self.catalogue.get_or_init(|| {
            let pending: Vec<&Link> =
                links_from(Some(self)).take_while(|link| link.catalogue.get().is_none()).collect();
            let known = pending.last().and_then(|link| link.previous.as_ref()?.catalogue.get());
            let mut catalogue = known.cloned().unwrap_or_else(|| Box::new(Catalogue(Trie::Empty)));
            for link in pending.into_iter().rev() {
                Heading::all_of(link).for_each(|heading| catalogue.file(heading, link.card()));
                // Questions about the earlier ones may come later, and in any order.
                if link.has_catalogue() && link.ordinal < self.ordinal {
                    _ = link.catalogue.set(catalogue.clone());
                }
            }
            catalogue
        })
    }
}

impl Catalogue {
    fn file(&mut self, heading: Heading, card: Card) {
        let older = self.0.get(number_of(heading, None)).map(|newest| Filed { is_newest: false, ..**newest });
        let position = older.as_ref().map_or(0, |older| older.position + 1);
        older.into_iter().for_each(|older| self.0.insert(older));
        self.0.insert(Filed { heading, position, is_newest: true, card });
    }

    fn cards(&self, heading: Heading) -> impl DoubleEndedIterator<Item = Card> {
        self.0.get(number_of(heading, None)).into_iter().flat_map(move |newest| {
            let older = (0..newest.position).filter_map(move |position| self.0.get(number_of(heading, Some(position))));
            older.chain([newest]).map(|filed| filed.card)
        })
    }
}
