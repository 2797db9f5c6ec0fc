//! A persistent map from each key to the chain of its declarations.

use std::hash::BuildHasher;
use std::sync::Arc;

use cfa_hir::Place;
use cfa_syntax::Symbol;
use rustc_hash::FxBuildHasher;

use super::trie::{Numbered, Trie};
use super::{Entry, Key};

#[derive(Clone, Default)]
pub(super) struct Chains(Trie<Link>);

/// One declaration in the chain of a key.
pub struct Link {
    pub entry: Entry,
    /// How many blocks are around the declaration.
    pub depth: u32,
    pub place: Option<Place>,
    key: Key,
    /// The key's number in the trie.
    slot: u64,
    chain_length: u32,
    previous: Option<Arc<Link>>,
}

impl Chains {
    pub fn head(&self, key: Key) -> Option<&Arc<Link>> {
        self.find(key).ok()
    }

    pub fn push(&mut self, key: Key, entry: Entry, depth: u32, place: Option<Place>, previous: Option<Arc<Link>>) {
        let slot = self.find(key).map_or_else(|free| free, |head| head.slot);
        let chain_length = previous.as_ref().map_or(0, |link| link.chain_length) + 1;
        self.0.insert(Link { entry, depth, place, key, slot, chain_length, previous });
    }

    /// The keys of this map, without the subtrees that it shares with `other`.
    pub fn keys_beyond<'a>(&'a self, other: Option<&'a Chains>) -> impl Iterator<Item = Key> {
        self.0.values_beyond(other.map(|other| &other.0)).map(|link| link.key)
    }

    /// The head of a key's chain, or else the free slot for it. Keys whose hashes collide take the following slots.
    fn find(&self, key: Key) -> Result<&Arc<Link>, u64> {
        let mut slot = first_slot(key);
        while let Some(link) = self.0.get(slot) {
            if link.key == key {
                return Ok(link);
            }
            slot += 1;
        }
        Err(slot)
    }
}

/// Symbols are numbered as they are met, so names that are declared together share most of a path in the trie.
fn first_slot(key: Key) -> u64 {
    let named = |kind: u64, name: Symbol| kind << 60 | name.index() as u64;
    match key {
        Key::Value(name) => named(0, name),
        Key::Type(name) => named(1, name),
        Key::Tag(name) => named(2, name),
        _ => FxBuildHasher.hash_one(key) >> 4 | 3 << 60,
    }
}

impl Link {
    pub(super) fn previous(&self) -> Option<&Link> {
        self.previous.as_deref()
    }

    /// How many links the chain has up to this one.
    pub(super) fn chain_length(&self) -> usize {
        self.chain_length as usize
    }
}

impl Numbered for Link {
    fn number(&self) -> u64 {
        self.slot
    }
}

impl Drop for Link {
    // Drops in a loop, because a long chain would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.previous.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.previous.take();
        }
    }
}
