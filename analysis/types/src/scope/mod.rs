//! The declarations that are visible at one point of a program.
//!
//! A scope is a persistent map, so a copy is free and leaving a block is going back to an earlier copy. Each key
//! leads to a chain of its declarations, newest first. Declaring only adds a link. What hides what is worked out
//! when a name is looked up, which most names in a header never are.

mod buckets;
mod chains;
mod current;
mod definitions;
mod entry;
mod environment;
mod lifecycle;
mod managed;
mod overloads;
mod places;
mod trie;

use std::sync::Arc;

use cfa_base::{DataModel, Rules};
use cfa_hir::{Basic, Place};
use cfa_syntax::{Symbol, sym};

pub use self::buckets::{Bucket, LEAST_DECLARATIONS};
use self::chains::Chains;
pub use self::chains::Link;
use self::current::AssertedNames;
pub use self::current::CurrentScope;
pub use self::definitions::*;
pub use self::entry::*;
pub use self::environment::{Environment, Lookups};
pub use self::lifecycle::*;
pub use self::overloads::Overloads;
use crate::{Tag, Ty};

#[derive(Clone)]
pub struct Scope {
    file_scope: Chains,
    /// The chains that a block has added to. They are kept apart so that declaring a local copies little.
    blocks: Chains,
    /// How many blocks deep the scope is.
    depth: u32,
    asserted: AssertedNames,
    operators: Operators,
    rules: Rules,
    data_model: DataModel,
}

/// Where C's operators and GCC's functions come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Operators {
    BuiltIn,
    /// An installation's prelude declares the operators and functions.
    Declared,
}

impl Scope {
    fn new(operators: Operators, rules: Rules, data_model: DataModel) -> Scope {
        let (file_scope, blocks, asserted) = Default::default();
        Scope { file_scope, blocks, depth: 0, asserted, operators, rules, data_model }
    }

    pub fn data_model(&self) -> DataModel {
        self.data_model
    }

    /// The type of `sizeof`.
    pub fn size_type(&self) -> Ty {
        match self.data_model {
            DataModel::Lp64 => Ty::size(),
            DataModel::Ilp32 => Ty::basic(Basic::UnsignedInt).named(sym!("size_t")),
        }
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    pub fn depth(&self) -> u32 {
        self.depth
    }

    fn add(&mut self, key: Key, entry: Entry, depth: u32, place: Option<Place>) {
        let previous = self.head(key).cloned();
        if let (Key::Lifecycle(object), None) = (key, &previous) {
            self.add(Key::LifecycleObjects, Entry::Type(object), depth, None);
        }
        let chains = if self.depth == 0 { &mut self.file_scope } else { &mut self.blocks };
        chains.push(key, entry, depth, place, previous);
    }

    fn head(&self, key: Key) -> Option<&Arc<Link>> {
        self.blocks.head(key).or_else(|| self.file_scope.head(key))
    }

    pub fn newest(&self, key: Key) -> Option<&Link> {
        self.head(key).map(|link| &**link)
    }

    pub fn newest_in_block(&self, key: Key) -> Option<&Link> {
        self.newest(key).filter(|link| link.depth == self.depth)
    }

    pub fn newest_at_file_scope(&self, key: Key) -> Option<&Link> {
        self.file_scope.head(key).map(|link| &**link)
    }

    /// The declarations under a key, newest first. Hidden ones are included.
    pub fn chain(&self, key: Key) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.newest(key), |link| link.previous())
    }

    pub fn chain_length(&self, key: Key) -> usize {
        self.newest(key).map_or(0, Link::chain_length)
    }

    /// Every key that has a declaration, in no order.
    pub fn keys(&self) -> impl Iterator<Item = Key> {
        let local = self.blocks.keys_beyond(None).filter(|&key| self.file_scope.head(key).is_none());
        self.file_scope.keys_beyond(None).chain(local)
    }

    /// Like [`Scope::keys`], but it may skip the keys that another scope has too, and may give a key twice.
    pub fn keys_beyond<'a>(&'a self, other: Option<&'a Scope>) -> impl Iterator<Item = Key> {
        let local = self.blocks.keys_beyond(other.map(|other| &other.blocks));
        self.file_scope.keys_beyond(other.map(|other| &other.file_scope)).chain(local)
    }

    pub fn aggregate(&self, tag: Tag) -> Option<&Arc<AggregateDefinition>> {
        self.newest(Key::Definition(tag))?.entry.aggregate()
    }

    pub fn enumeration(&self, tag: Tag) -> Option<&Arc<EnumDefinition>> {
        self.newest(Key::Definition(tag))?.entry.enumeration()
    }

    pub fn trait_named(&self, name: Symbol) -> Option<&Arc<TraitDefinition>> {
        match &self.newest(Key::Trait(name))?.entry {
            Entry::Trait(definition) => Some(definition),
            _ => None,
        }
    }
}
