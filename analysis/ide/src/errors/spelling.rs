//! The names that a misspelt one may have been meant as.

use cfa_syntax::Symbol;
use cfa_types::scope::{Key, Scope};
use rustc_hash::FxHashMap;

use crate::explain::words;

/// Longer names are not compared, since the work is the product of the lengths.
const MAX_NAME: usize = 100;

/// Returns the known names that are spelled most like `name`.
pub(super) fn nearest(name: Symbol, known: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    let mut search = Search::default();
    search.extend(Word::new(name), known.map(Word::new));
    search.nearest(|_| true)
}

/// A cache of spelling searches for one file. Renaming a variable can cause thousands of errors in similar scopes.
#[derive(Default)]
pub(crate) struct Speller {
    values: Dictionary,
    types: Dictionary,
}

impl Speller {
    pub(super) fn values(&mut self, name: Symbol, scope: &Scope) -> Vec<Symbol> {
        self.values.read(scope, |key| if let Key::Value(name) = key { Some(name) } else { None });
        self.values.search(name).nearest(|other| scope.newest(Key::Value(other)).is_some())
    }

    /// Returns the type and trait names that are spelled most like `name`. `scope` must be the same each time.
    pub(super) fn types(&mut self, name: Symbol, scope: &Scope) -> Vec<Symbol> {
        self.types.read(scope, |key| if let Key::Type(name) | Key::Trait(name) = key { Some(name) } else { None });
        self.types.search(name).nearest(|_| true)
    }
}

/// The names in all the scopes that have been read so far. A name may appear twice.
#[derive(Default)]
struct Dictionary {
    words: Vec<Word>,
    last_read: Option<Scope>,
    searches: FxHashMap<Symbol, Search>,
}

impl Dictionary {
    fn read(&mut self, scope: &Scope, name_of: impl Fn(Key) -> Option<Symbol>) {
        self.words.extend(scope.keys_beyond(self.last_read.as_ref()).filter_map(name_of).map(Word::new));
        self.last_read = Some(scope.clone());
    }

    fn search(&mut self, name: Symbol) -> &Search {
        let search = self.searches.entry(name).or_default();
        search.extend(Word::new(name), self.words[search.compared..].iter().copied());
        search
    }
}

#[derive(Default)]
struct Search {
    compared: usize,
    /// The similar names with their edit distances, nearest first.
    near: Vec<(usize, Symbol)>,
}

impl Search {
    fn extend(&mut self, sought: Word, words: impl Iterator<Item = Word>) {
        let known = self.near.len();
        for word in words {
            self.compared += 1;
            self.near.extend(sought.distance(word).map(|distance| (distance, word.name)));
        }
        if self.near.len() > known {
            self.near.sort_by_key(|&(distance, name)| (distance, name.as_str()));
            self.near.dedup();
        }
    }

    fn nearest(&self, is_visible: impl Fn(Symbol) -> bool) -> Vec<Symbol> {
        let mut visible = self.near.iter().filter(|&&(_, name)| is_visible(name)).peekable();
        let least = visible.peek().map(|&&(distance, _)| distance);
        visible.take_while(|&&(distance, _)| Some(distance) == least).map(|&(_, name)| name).collect()
    }
}

#[derive(Clone, Copy)]
struct Word {
    name: Symbol,
    length: usize,
    /// A bit for each letter in the name.
    letters: u64,
}

impl Word {
    fn new(name: Symbol) -> Word {
        let text = name.as_str();
        let letters = text.bytes().fold(0, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64));
        Word { name, length: text.len(), letters }
    }

    /// The edit distance, if it is at most two and a third of the length. Names that differ only in case are at 0.
    fn distance(self, other: Word) -> Option<usize> {
        let allowed = if self.length > MAX_NAME { 0 } else { (self.length / 3).min(2) };
        // Each edit adds at most one letter and takes away at most one.
        if other.name == self.name
            || other.length.abs_diff(self.length) > allowed
            || (self.letters ^ other.letters).count_ones() as usize > 2 * allowed
        {
            return None;
        }
        let (text, spelling) = (self.name.as_str(), other.name.as_str());
        let distance = match spelling.eq_ignore_ascii_case(text) {
            true => 0,
            false if allowed == 0 => return None,
            false => strsim::osa_distance(text, spelling),
        };
        let is_alike = other.name.is_operator() == self.name.is_operator();
        (distance <= allowed && is_alike && !words::is_internal_name(other.name)).then_some(distance)
    }
}

#[cfg(test)]
mod tests {
    use crate::AnalysisHost;
    use crate::tests::path;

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
