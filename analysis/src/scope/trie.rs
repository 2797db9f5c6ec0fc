//! A persistent hash map with small nodes.
//!
//! Nearly every version of a scope is kept, for the expression that stands in it, so what counts is how much one
//! insertion copies. The general persistent maps have nodes of 32 entries, and copy several kilobytes.

use std::hash::Hash;
use std::sync::Arc;

use crate::intern::fingerprint;

const DIGIT_BITS: u32 = 3;
const WIDTH: usize = 1 << DIGIT_BITS;
const DIGITS_IN_HASH: u32 = u64::BITS / DIGIT_BITS;

/// A value that holds its own key.
pub(super) trait Keyed {
    type Key: Copy + Eq + Hash;

    fn key(&self) -> Self::Key;
}

pub(super) enum Trie<T> {
    Empty,
    Leaf(Arc<T>),
    Branch(Arc<[Trie<T>; WIDTH]>),
}

impl<T> Clone for Trie<T> {
    fn clone(&self) -> Trie<T> {
        match self {
            Trie::Empty => Trie::Empty,
            Trie::Leaf(value) => Trie::Leaf(Arc::clone(value)),
            Trie::Branch(children) => Trie::Branch(Arc::clone(children)),
        }
    }
}

impl<T: Keyed> Trie<T> {
    pub fn get(&self, key: T::Key) -> Option<&Arc<T>> {
        self.follow(Path::new(key, 0))
    }

    /// The value in this map, or else in the other.
    pub fn get_or<'a>(&'a self, other: &'a Trie<T>, key: T::Key) -> Option<&'a Arc<T>> {
        let path = Path::new(key, 0);
        self.follow(path).or_else(|| other.follow(path))
    }

    fn follow(&self, mut path: Path<T::Key>) -> Option<&Arc<T>> {
        let mut node = self;
        loop {
            match node {
                Trie::Empty => return None,
                Trie::Leaf(value) => return (value.key() == path.key).then_some(value),
                Trie::Branch(children) => node = &children[path.next_digit()],
            }
        }
    }

    /// It takes the place of any value with the same key.
    pub fn insert(&mut self, value: T) {
        let (mut node, mut path) = (self, Path::new(value.key(), 0));
        loop {
            match node {
                Trie::Branch(children) => node = &mut Arc::make_mut(children)[path.next_digit()],
                Trie::Leaf(other) if other.key() != value.key() => {
                    let mut children = [const { Trie::Empty }; WIDTH];
                    children[Path::new(other.key(), path.level).next_digit()] = Trie::Leaf(Arc::clone(other));
                    *node = Trie::Branch(Arc::new(children));
                }
                Trie::Empty | Trie::Leaf(_) => return *node = Trie::Leaf(Arc::new(value)),
            }
        }
    }

    /// In no order.
    pub fn values(&self) -> impl Iterator<Item = &Arc<T>> {
        self.values_beyond(None)
    }

    /// Without those in the parts that it shares with another.
    pub fn values_beyond<'a>(&'a self, other: Option<&'a Trie<T>>) -> impl Iterator<Item = &'a Arc<T>> {
        let mut pending = vec![(self, other)];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    (Trie::Empty, _) => {}
                    (Trie::Leaf(own), Some(Trie::Leaf(other))) if Arc::ptr_eq(own, other) => {}
                    (Trie::Leaf(value), _) => return Some(value),
                    (Trie::Branch(own), Some(Trie::Branch(other))) if Arc::ptr_eq(own, other) => {}
                    (Trie::Branch(own), Some(Trie::Branch(other))) => {
                        pending.extend(own.iter().zip(other.iter().map(Some)))
                    }
                    (Trie::Branch(own), _) => pending.extend(own.iter().map(|child| (child, None))),
                }
            }
        })
    }
}

/// The child to take at each level. When one hash is used up another follows, so that two keys always part.
#[derive(Clone, Copy)]
struct Path<K> {
    key: K,
    level: u32,
    digits: u64,
}

impl<K: Copy + Hash> Path<K> {
    fn new(key: K, level: u32) -> Path<K> {
        let digits = fingerprint(&(key, level / DIGITS_IN_HASH)) >> (level % DIGITS_IN_HASH * DIGIT_BITS);
        Path { key, level, digits }
    }

    fn next_digit(&mut self) -> usize {
        let digit = self.digits as usize % WIDTH;
        (self.level, self.digits) = (self.level + 1, self.digits >> DIGIT_BITS);
        if self.level.is_multiple_of(DIGITS_IN_HASH) {
            *self = Path::new(self.key, self.level);
        }
        digit
    }
}

#[cfg(test)]
mod tests {
    use super::{Keyed, Trie};

    impl Keyed for (u32, char) {
        type Key = u32;

        fn key(&self) -> u32 {
            self.0
        }
    }

    #[test]
    fn a_copy_keeps_its_values_while_the_original_changes() {
        let mut trie = Trie::Empty;
        (0..1000).for_each(|key| trie.insert((key, 'a')));
        let copy = trie.clone();
        (500..1500).for_each(|key| trie.insert((key, 'b')));

        let values =
            |trie: &Trie<(u32, char)>| -> String { (0..2000).filter_map(|key| Some(trie.get(key)?.1)).collect() };
        assert_eq!(values(&copy), "a".repeat(1000));
        assert_eq!(values(&trie), "a".repeat(500) + &"b".repeat(1000));
        let mut keys: Vec<u32> = trie.values().map(|value| value.key()).collect();
        keys.sort_unstable();
        assert_eq!(keys, Vec::from_iter(0..1500));

        let beyond: Vec<char> = trie.values_beyond(Some(&copy)).map(|value| value.1).collect();
        assert_eq!(beyond.iter().filter(|&&value| value == 'b').count(), 1000);
        assert!(beyond.len() < 1400, "{}", beyond.len());
    }
}
