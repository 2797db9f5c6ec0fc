//! The names that a misspelt one may have been meant as.

use cfa_hir::Place;
use cfa_syntax::Symbol;
use cfa_types::Tag;
use cfa_types::scope::{Key, Scope};
use rustc_hash::FxHashMap;

use super::dictionary::Dictionary;

/// The dictionaries of one file. Renaming a variable can cause thousands of errors in similar scopes.
#[derive(Default)]
pub(crate) struct Speller {
    values: ScopeNames,
    types: ScopeNames,
    /// The members or the enumerators of each definition of a type.
    members: FxHashMap<(Tag, Option<Place>), Dictionary>,
}

impl Speller {
    pub(super) fn values(&mut self, name: Symbol, scope: &Scope) -> Vec<Symbol> {
        let dictionary = self.values.read(scope, |key| if let Key::Value(name) = key { Some(name) } else { None });
        dictionary.nearest(name, |other| scope.newest(Key::Value(other)).is_some())
    }

    /// Returns the type and trait names that are spelled most like `name`. `scope` must be the same each time.
    pub(super) fn types(&mut self, name: Symbol, scope: &Scope) -> Vec<Symbol> {
        if self.types.last_read.is_none() {
            let keywords = ["int", "char", "long", "short", "float", "double", "unsigned", "void"];
            self.types.dictionary.extend(keywords.map(Symbol::new));
        }
        let name_of = |key| if let Key::Type(name) | Key::Trait(name) = key { Some(name) } else { None };
        self.types.read(scope, name_of).nearest(name, |_| true)
    }

    /// Returns the members or the enumerators of a type that are spelled most like `name`.
    pub(super) fn members(&mut self, name: Symbol, scope: &Scope, tag: Tag) -> Vec<Symbol> {
        let read = || {
            let fields = scope.aggregate(tag).into_iter().flat_map(|it| it.fields()).filter_map(|field| field.name);
            let enumerators = scope.enumeration(tag).into_iter().flat_map(|it| &it.enumerators);
            let mut dictionary = Dictionary::default();
            dictionary.extend(fields.chain(enumerators.map(|(decl, _)| decl.name)));
            dictionary
        };
        self.members.entry((tag, scope.place_of_tag(tag))).or_insert_with(read).nearest(name, |_| true)
    }
}

/// The names in all the scopes that have been read so far.
#[derive(Default)]
struct ScopeNames {
    dictionary: Dictionary,
    last_read: Option<Scope>,
}

impl ScopeNames {
    fn read(&mut self, scope: &Scope, name_of: impl Fn(Key) -> Option<Symbol>) -> &mut Dictionary {
        self.dictionary.extend(scope.keys_beyond(self.last_read.as_ref()).filter_map(name_of));
        self.last_read = Some(scope.clone());
        &mut self.dictionary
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
