//! A persistent map from numbers, with small nodes.
//!
//! Nearly every version of a scope is kept, for the expression that stands in it, so what counts is how much one
//! insertion copies. The general persistent maps have nodes of 32 entries, and copy several kilobytes. They also hash
//! their keys, while names are numbered as they are met: here neighbours in the text share their nodes, which are then
//! copied once and stay in the processor's cache.

use std::sync::Arc;

const DIGIT_BITS: u32 = 3;
const WIDTH: usize = 1 << DIGIT_BITS;

/// A value that holds its own key.
pub(super) trait Numbered {
    fn number(&self) -> u64;
}

#[derive(Default)]
pub(super) enum Trie<T> {
    #[default]
    Empty,
    Leaf(Arc<T>),
    /// A fork on the digit at this shift, which is the highest digit where the keys below differ.
    Branch(u32, Arc<Fork<T>>),
}

pub(super) struct Fork<T> {
    /// Any one of the keys below this fork.
    sample: u64,
    children: [Trie<T>; WIDTH],
}

impl<T> Clone for Trie<T> {
    fn clone(&self) -> Trie<T> {
        match self {
            Trie::Empty => Trie::Empty,
            Trie::Leaf(value) => Trie::Leaf(Arc::clone(value)),
            Trie::Branch(shift, fork) => Trie::Branch(*shift, Arc::clone(fork)),
        }
    }
}

impl<T> Clone for Fork<T> {
    fn clone(&self) -> Fork<T> {
        Fork { sample: self.sample, children: self.children.clone() }
    }
}

fn digit(number: u64, shift: u32) -> usize {
    (number >> shift) as usize % WIDTH
}

impl<T> Fork<T> {
    fn has_room_for(&self, number: u64, shift: u32) -> bool {
        (number ^ self.sample) >> shift < WIDTH as u64
    }
}

impl<T: Numbered> Trie<T> {
    #[inline]
    pub fn get(&self, number: u64) -> Option<&Arc<T>> {
        let mut node = self;
        while let Trie::Branch(shift, fork) = node {
            node = &fork.children[digit(number, *shift)];
        }
        if let Trie::Leaf(value) = node { Some(value).filter(|value| value.number() == number) } else { None }
    }

    /// Inserts a value, replacing any value with the same number.
    pub fn insert(&mut self, value: T) {
        let number = value.number();
        let sample = match self {
            Trie::Branch(shift, fork) if fork.has_room_for(number, *shift) => {
                return Arc::make_mut(fork).children[digit(number, *shift)].insert(value);
            }
            Trie::Branch(_, fork) => fork.sample,
            Trie::Leaf(other) if other.number() != number => other.number(),
            Trie::Leaf(_) | Trie::Empty => return *self = Trie::Leaf(Arc::new(value)),
        };
        let (shift, mut children) =
            ((number ^ sample).ilog2() / DIGIT_BITS * DIGIT_BITS, [const { Trie::Empty }; WIDTH]);
        children[digit(sample, shift)] = std::mem::replace(self, Trie::Empty);
        children[digit(number, shift)] = Trie::Leaf(Arc::new(value));
        *self = Trie::Branch(shift, Arc::new(Fork { sample, children }));
    }

    /// The values in no order, without those in the parts that the trie shares with another.
    pub fn values_beyond<'a>(&'a self, other: Option<&'a Trie<T>>) -> impl Iterator<Item = &'a Arc<T>> {
        let mut pending = vec![(self, other.unwrap_or(&Trie::Empty))];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    (Trie::Empty, _) => {}
                    (Trie::Leaf(own), other) if other.get(own.number()).is_some_and(|it| Arc::ptr_eq(own, it)) => {}
                    (Trie::Leaf(value), _) => return Some(value),
                    (Trie::Branch(_, own), Trie::Branch(_, other)) if Arc::ptr_eq(own, other) => {}
                    (Trie::Branch(shift, own), Trie::Branch(theirs, other)) if shift == theirs => {
                        pending.extend(own.children.iter().zip(&other.children))
                    }
                    (node @ Trie::Branch(shift, own), Trie::Branch(theirs, other)) if shift < theirs => {
                        pending.push((node, &other.children[digit(own.sample, *theirs)]))
                    }
                    (Trie::Branch(_, own), other) => pending.extend(own.children.iter().map(|child| (child, other))),
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Numbered, Trie};

    impl Numbered for (u64, char) {
        fn number(&self) -> u64 {
            self.0
        }
    }

    #[test]
    fn a_copy_keeps_its_values_while_the_original_changes() {
        let scattered = |nth: u64| nth.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        for number in [|nth| nth, |nth| u64::MAX - nth, |nth| nth * nth * nth, scattered] {
            let mut trie = Trie::Empty;
            (0..1000).for_each(|nth| trie.insert((number(nth), 'a')));
            let copy = trie.clone();
            (500..5000).for_each(|nth| trie.insert((number(nth), 'b')));

            let values = |trie: &Trie<(u64, char)>| -> String {
                (0..6000).filter_map(|nth| Some(trie.get(number(nth))?.1)).collect()
            };
            assert_eq!(values(&copy), "a".repeat(1000));
            assert_eq!(values(&trie), "a".repeat(500) + &"b".repeat(4500));
            assert_eq!(trie.values_beyond(None).count(), 5000);
            assert_eq!(String::from_iter(trie.values_beyond(Some(&copy)).map(|value| value.1)), "b".repeat(4500));
            assert_eq!(String::from_iter(copy.values_beyond(Some(&trie)).map(|value| value.1)), "a".repeat(500));
        }
    }
}
