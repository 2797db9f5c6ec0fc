//! The names that a misspelt one may have been meant as.
//!
//! The known names are kept in a trie, and a search follows only the paths that an edit or two of the misspelt name can
//! spell. So its work depends on the length of that name, and not on how many others there are.

use cfa_hir::Place;
use cfa_syntax::Symbol;
use cfa_types::Tag;
use cfa_types::scope::{Key, Scope};
use rustc_hash::FxHashMap;

use crate::explain::words;

/// Nothing is suggested for a longer name, since the work grows with a power of the length.
const MAX_NAME: usize = 100;

/// The dictionaries of one file. Renaming a variable can cause thousands of errors in similar scopes.
#[derive(Default)]
pub(crate) struct Speller {
    values: ScopeNames,
    types: ScopeNames,
    /// The members or the enumerators of each definition of a type.
    members: FxHashMap<(Tag, Option<Place>), Trie>,
}

impl Speller {
    pub(super) fn values(&mut self, name: Symbol, scope: &Scope) -> Vec<Symbol> {
        let trie = self.values.read(scope, |key| if let Key::Value(name) = key { Some(name) } else { None });
        trie.nearest(name, |other| scope.newest(Key::Value(other)).is_some())
    }

    /// Returns the type and trait names that are spelled most like `name`. `scope` must be the same each time.
    pub(super) fn types(&mut self, name: Symbol, scope: &Scope) -> Vec<Symbol> {
        if self.types.last_read.is_none() {
            let keywords = ["int", "char", "long", "short", "float", "double", "unsigned", "void"];
            self.types.trie.unsorted.extend(keywords.map(Symbol::new));
        }
        let name_of = |key| if let Key::Type(name) | Key::Trait(name) = key { Some(name) } else { None };
        self.types.read(scope, name_of).nearest(name, |_| true)
    }

    /// Returns the members or the enumerators of a type that are spelled most like `name`.
    pub(super) fn members(&mut self, name: Symbol, scope: &Scope, tag: Tag) -> Vec<Symbol> {
        let read = || {
            let fields = scope.aggregate(tag).into_iter().flat_map(|it| it.fields()).filter_map(|field| field.name);
            let enumerators = scope.enumeration(tag).into_iter().flat_map(|it| &it.enumerators);
            Trie { unsorted: fields.chain(enumerators.map(|(decl, _)| decl.name)).collect(), ..Trie::default() }
        };
        self.members.entry((tag, scope.place_of_tag(tag))).or_insert_with(read).nearest(name, |_| true)
    }
}

/// The names in all the scopes that have been read so far.
#[derive(Default)]
struct ScopeNames {
    trie: Trie,
    last_read: Option<Scope>,
}

impl ScopeNames {
    fn read(&mut self, scope: &Scope, name_of: impl Fn(Key) -> Option<Symbol>) -> &mut Trie {
        self.trie.unsorted.extend(scope.keys_beyond(self.last_read.as_ref()).filter_map(name_of));
        self.last_read = Some(scope.clone());
        &mut self.trie
    }
}

/// The names that start with the same letters, in either case.
#[derive(Default)]
struct Trie {
    /// How many letters the names share.
    depth: usize,
    /// A name moves down only when a search comes by, so the one error of a keystroke builds little of the trie.
    unsorted: Vec<Symbol>,
    /// The names that have no more letters.
    ends: Vec<Symbol>,
    children: Vec<(u8, Trie)>,
}

impl Trie {
    /// The visible names at the least edit distance, if that is at most two and a third of the length.
    fn nearest(&mut self, name: Symbol, is_visible: impl Fn(Symbol) -> bool) -> Vec<Symbol> {
        let letters = name.as_str().to_ascii_lowercase();
        let within = |edits: usize| {
            let mut near = Vec::new();
            self.search(letters.as_bytes(), edits, &mut near);
            near.sort_by_key(|other| other.as_str());
            near.dedup();
            near.retain(|&other| is_visible(other) && distance(name, other).is_some_and(|it| it <= edits));
            (!near.is_empty()).then_some(near)
        };
        if letters.len() > MAX_NAME {
            return Vec::new();
        }
        (0..=(letters.len() / 3).min(2)).find_map(within).unwrap_or_default()
    }

    /// Finds the names whose remaining letters are within `edits` of `rest`. One may be found twice.
    fn search(&mut self, rest: &[u8], edits: usize, found: &mut Vec<Symbol>) {
        self.sort();
        match rest {
            [] => found.extend(&self.ends),
            [first, tail @ ..] if let Some(child) = self.child(*first) => child.search(tail, edits, found),
            _ => {}
        }
        let Some(edits) = edits.checked_sub(1) else { return };
        // The four edits: a letter is left out, wrong, extra, or swapped with the next.
        for (letter, child) in self.children.iter_mut().filter(|(letter, _)| rest.first() != Some(letter)) {
            child.search(rest, edits, found);
            if let [_, tail @ ..] = rest {
                child.search(tail, edits, found);
            }
            if let [first, second, tail @ ..] = rest
                && second == letter
                && let Some(grandchild) = child.child(*first)
            {
                grandchild.search(tail, edits, found);
            }
        }
        if let [_, tail @ ..] = rest {
            self.search(tail, edits, found);
        }
    }

    fn child(&mut self, letter: u8) -> Option<&mut Trie> {
        self.sort();
        self.children.iter_mut().find(|child| child.0 == letter).map(|child| &mut child.1)
    }

    fn sort(&mut self) {
        if self.unsorted.is_empty() {
            return;
        }
        let depth = self.depth + 1;
        for name in std::mem::take(&mut self.unsorted) {
            match name.as_str().as_bytes().get(self.depth).map(u8::to_ascii_lowercase) {
                None if self.ends.contains(&name) => {}
                None => self.ends.push(name),
                Some(letter) => match self.child(letter) {
                    Some(child) => child.unsorted.push(name),
                    None => self.children.push((letter, Trie { depth, unsorted: vec![name], ..Trie::default() })),
                },
            }
        }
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

#[cfg(test)]
mod tests {
    use super::{Symbol, Trie, distance};
    use crate::AnalysisHost;
    use crate::tests::path;

    #[test]
    fn the_trie_finds_what_a_comparison_with_every_name_finds() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut name = || {
            let letters = (0..random.usize(1..10)).map(|_| ['a', 'b', 'c', 'd', 'A'][random.usize(..5)]);
            Symbol::new(&String::from_iter(letters))
        };
        let (mut trie, mut known) = (Trie::default(), std::collections::BTreeSet::new());
        for _ in 0..400 {
            let (declared, sought) = (name(), name());
            trie.unsorted.push(declared);
            known.insert(declared.as_str());
            let near = known.iter().filter_map(|&other| Some((distance(sought, Symbol::new(other))?, other)));
            let near = Vec::from_iter(near.filter(|it| it.0 <= (sought.as_str().len() / 3).min(2)));
            let least = near.iter().map(|it| it.0).min();
            let expected = near.iter().filter(|it| Some(it.0) == least).map(|it| Symbol::new(it.1));
            assert_eq!(trie.nearest(sought, |_| true), Vec::from_iter(expected), "{sought}");
        }
    }

    #[test]
    fn each_error_is_offered_only_the_names_in_sight_of_it() {
        let program = "
            void first( int count1 ) { count; { int count2; count; } count; }
            void second( void ) { count; }
            int count3;
            void third( int Count ) { count; }
            void fourth( void ) { count; }";
        let mut host = AnalysisHost::default();
        let file = host.set_overlay(&path("main.cfa"), program.into());
        let diagnostics = host.snapshot().diagnostics(file).unwrap();
        let advice = diagnostics
            .iter()
            .filter(|it| it.code == "undeclared")
            .map(|it| it.message.split_once("Did you mean ").map_or("", |(_, names)| names));
        let expected = ["`count1`?", "`count1` or `count2`?", "`count1`?", "", "`Count`?", "`count3`?"];
        assert_eq!(Vec::from_iter(advice), expected);
    }
}
