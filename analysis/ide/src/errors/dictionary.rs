//! Finds the names within an edit or two of another, in a time that hardly depends on how many names there are.
//!
//! The names are in a trie, and a search follows only the paths that the edits can spell. Edits near the root would fan
//! out over all of it, so there is a second trie that reads backwards. Either the last edit is in the second half of
//! the name, or that half is right: the forward search finds the first kind, and the backward search the second.

use cfa_syntax::Symbol;

use crate::explain::words;

/// Nothing is suggested for a longer name, since the work grows with a power of the length.
const MAX_NAME: usize = 100;

#[derive(Default)]
pub(super) struct Dictionary {
    forward: Trie,
    backward: Trie,
}

impl Dictionary {
    pub fn extend(&mut self, names: impl IntoIterator<Item = Symbol>) {
        for name in names {
            self.forward.unsorted.push(name);
            self.backward.unsorted.push(name);
        }
    }

    /// The visible names at the least edit distance, if that is at most two and a third of the length.
    pub fn nearest(&mut self, name: Symbol, is_visible: impl Fn(Symbol) -> bool) -> Vec<Symbol> {
        let letters = name.as_str().to_ascii_lowercase().into_bytes();
        if letters.len() > MAX_NAME {
            return Vec::new();
        }
        let (reversed, half) = (Vec::from_iter(letters.iter().copied().rev()), letters.len() / 2);
        let within = |edits: usize| {
            let mut search = Search { is_backward: false, tail: letters.len() - half, saved: 1, found: Vec::new() };
            search.visit(&mut self.forward, &letters, edits);
            // A swap that starts in the first half may reach one letter into the second.
            search = Search { is_backward: true, tail: half + 1, saved: edits, ..search };
            search.visit(&mut self.backward, &reversed, edits);
            let mut near = search.found;
            near.sort_by_key(|other| other.as_str());
            near.dedup();
            near.retain(|&other| is_visible(other) && distance(name, other).is_some_and(|it| it <= edits));
            (!near.is_empty()).then_some(near)
        };
        (0..=(letters.len() / 3).min(2)).find_map(within).unwrap_or_default()
    }
}

/// The edit distance to a name that is worth suggesting. Names that differ only in case are at 0.
fn distance(name: Symbol, other: Symbol) -> Option<usize> {
    if other == name || other.is_operator() != name.is_operator() || words::is_internal_name(other) {
        return None;
    }
    let (text, spelling) = (name.as_str(), other.as_str());
    Some(if spelling.eq_ignore_ascii_case(text) { 0 } else { strsim::osa_distance(text, spelling) })
}

struct Search {
    is_backward: bool,
    /// Until only `tail` letters are left, `saved` edits must stay unused.
    tail: usize,
    saved: usize,
    /// The names that are found. One may be here twice.
    found: Vec<Symbol>,
}

impl Search {
    /// Finds the names whose remaining letters are within `edits` of `rest`, in either case.
    fn visit(&mut self, trie: &mut Trie, rest: &[u8], edits: usize) {
        trie.sort(self.is_backward);
        match rest {
            [] => self.found.extend(&trie.ends),
            [first, tail @ ..] if let Some(child) = trie.child(*first) => self.visit(child, tail, edits),
            _ => {}
        }
        if edits == 0 || edits <= self.saved && rest.len() > self.tail {
            return;
        }
        // The four edits: a letter is left out, wrong, swapped with the next, or extra.
        for (&letter, child) in trie.letters.iter().zip(&mut trie.children) {
            self.visit(child, rest, edits - 1);
            if let [_, tail @ ..] = rest {
                self.visit(child, tail, edits - 1);
            }
            if let [first, second, tail @ ..] = rest
                && *second == letter
                && let Some(grandchild) = child.child(*first)
            {
                self.visit(grandchild, tail, edits - 1);
            }
        }
        if let [_, tail @ ..] = rest {
            self.visit(trie, tail, edits - 1);
        }
    }
}

/// The names that start, or end, with the same letters.
#[derive(Default)]
struct Trie {
    /// How many letters the names share.
    depth: usize,
    /// A name moves down only when a search comes by, so the one error of a keystroke builds little of the trie.
    unsorted: Vec<Symbol>,
    /// The names that have no more letters.
    ends: Vec<Symbol>,
    /// The letter that leads to each child.
    letters: Vec<u8>,
    children: Vec<Trie>,
}

impl Trie {
    fn child(&mut self, letter: u8) -> Option<&mut Trie> {
        self.children.get_mut(self.letters.iter().position(|&it| it == letter)?)
    }

    fn sort(&mut self, is_backward: bool) {
        while let Some(name) = self.unsorted.pop() {
            let mut letters = name.as_str().bytes();
            let next = if is_backward { letters.nth_back(self.depth) } else { letters.nth(self.depth) };
            match next.map(|letter| letter.to_ascii_lowercase()) {
                None if self.ends.contains(&name) => {}
                None => self.ends.push(name),
                Some(letter) if let Some(child) = self.child(letter) => child.unsorted.push(name),
                Some(letter) => {
                    self.letters.push(letter);
                    self.children.push(Trie { depth: self.depth + 1, unsorted: vec![name], ..Trie::default() });
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_what_a_comparison_with_every_name_finds() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut name = || {
            let letters = (0..random.usize(1..10)).map(|_| ['a', 'b', 'c', 'd', 'A'][random.usize(..5)]);
            Symbol::new(&String::from_iter(letters))
        };
        let (mut dictionary, mut known) = (Dictionary::default(), std::collections::BTreeSet::new());
        for _ in 0..600 {
            let (declared, sought) = (name(), name());
            dictionary.extend([declared]);
            known.insert(declared.as_str());
            let near = known.iter().filter_map(|&other| Some((distance(sought, Symbol::new(other))?, other)));
            let near = Vec::from_iter(near.filter(|it| it.0 <= (sought.as_str().len() / 3).min(2)));
            let least = near.iter().map(|it| it.0).min();
            let expected = near.iter().filter(|it| Some(it.0) == least).map(|it| Symbol::new(it.1));
            assert_eq!(dictionary.nearest(sought, |_| true), Vec::from_iter(expected), "{sought}");
        }
    }
}
