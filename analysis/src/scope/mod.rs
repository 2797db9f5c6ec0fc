//! The declarations that are visible at one point of a program.
//!
//! A scope is a persistent map, so a copy is free and leaving a block is going back to an earlier copy. Each key
//! leads to a chain of its declarations, newest first. Declaring only adds a link; what hides what is worked out
//! when the name is first looked up, which most names in a header never are.

mod catalogue;
mod definitions;
mod entry;
mod footprint;
mod lifecycle;
mod link;
mod lookups;
mod managed;
mod overloads;
mod shelves;
mod trie;
mod watch;

use std::sync::Arc;

use cfa_syntax::Symbol;

pub(crate) use self::catalogue::Card;
pub(crate) use self::footprint::Footprint;
pub(crate) use self::link::Link;
use self::link::{Addition, links_from};
use self::trie::Trie;
pub(crate) use self::watch::unwatched;
pub(crate) use self::{definitions::*, entry::*, lifecycle::*, lookups::*, overloads::Overloads};
use crate::Rules;
use crate::decl::{Decl, DeclKind, Place};
use crate::intern::{fingerprint, fresh_number};
use crate::types::Tag;

#[derive(Clone)]
pub(crate) struct Scope {
    /// The newest link of each chain at file scope. Those after `moment` do not count.
    outer: Trie<Link>,
    /// The same for the chains that a block has added to. Apart, a local copies little.
    inner: Trie<Link>,
    /// How many links file scope has.
    moment: u32,
    /// How many blocks deep it is.
    depth: u32,
    /// The fingerprint of everything that can satisfy an assertion of function type, or is named as an operator.
    ambient: u64,
    /// The fingerprint of all that has been declared inside blocks, and of where.
    locals: u64,
    has_dimensions: bool,
    operators: Operators,
    rules: Rules,
}

/// Where C's operators and GCC's functions come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Operators {
    BuiltIn,
    /// An installation's prelude declares them.
    Declared,
}

impl Scope {
    pub fn new(operators: Operators) -> Scope {
        Scope {
            outer: Trie::Empty,
            moment: 0,
            inner: Trie::Empty,
            depth: 0,
            ambient: fingerprint(&operators),
            locals: 0,
            has_dimensions: false,
            operators,
            rules: Rules::default(),
        }
    }

    /// The same declarations, to be resolved under these rules.
    pub fn under(self, rules: Rules) -> Scope {
        Scope { rules, ..self }
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// Whether any name may be a dimension variable. Asking spares most names in expressions a lookup.
    pub fn has_dimensions(&self) -> bool {
        self.has_dimensions
    }

    /// A copy that lacks file scope until [`Scope::attach`]. A whole copy would make each later declaration there copy a
    /// part of the map.
    pub fn detached(&self) -> Scope {
        Scope { outer: Trie::Empty, inner: self.inner.clone(), ..*self }
    }

    /// Shares the map of a later point of the same file, and sees in it only what came before.
    pub fn attach(&mut self, later: &Scope) {
        self.outer = later.outer.clone();
    }

    /// Returns the scope to go back to when the block ends.
    #[must_use]
    pub fn enter_block(&mut self) -> Scope {
        let outer = self.clone();
        self.depth += 1;
        outer
    }

    pub fn add(&mut self, key: Key, entry: Entry, place: Option<Place>) {
        let own = fingerprint(&(key, &entry, self.depth));
        if entry.is_ambient() {
            self.ambient = fingerprint(&(self.ambient, own));
        }
        self.has_dimensions |= matches!(entry, Entry::Type(ty) if ty.is_dimension());
        if self.depth > 0 {
            let position = place.map(|place| (place.part, place.item, place.span));
            self.locals = fingerprint(&(self.locals, own, position, entry.holds_places().then(fresh_number)));
        }
        let previous = self.head(key).cloned();
        if let (Key::Lifecycle(object), None) = (key, &previous) {
            self.add(Key::LifecycleObjects, Entry::LifecycleObject(object), None);
        }
        let (depth, chains) = (self.depth, if self.depth == 0 { &mut self.outer } else { &mut self.inner });
        self.moment += u32::from(depth == 0);
        chains.insert(Link::new(Addition { key, entry, depth, place, moment: self.moment, digest: own }, previous));
    }

    pub fn declare(&mut self, declared: Declared, place: Option<Place>) {
        self.add(Key::of(declared.decl), Entry::Value(declared), place);
        if let Some(key) = Key::of_conversion(declared.decl) {
            self.add(key, Entry::Value(declared), place);
        }
    }

    /// Newest first, hidden ones too.
    pub fn chain(&self, key: Key) -> impl Iterator<Item = &Link> {
        links_from(self.newest(key))
    }

    pub fn chain_length(&self, key: Key) -> usize {
        self.newest(key).map_or(0, |link| link.ordinal as usize)
    }

    #[inline]
    pub fn newest(&self, key: Key) -> Option<&Link> {
        self.head(key).map(|link| &**link)
    }

    pub fn newest_at_file_scope(&self, key: Key) -> Option<&Link> {
        let number = key.number();
        watch::note(key, number);
        self.outer.get(number)?.as_of(self.moment).map(|link| &**link)
    }

    #[inline(always)]
    fn head(&self, key: Key) -> Option<&Arc<Link>> {
        let number = key.number();
        watch::note(key, number);
        self.inner.get(number).or_else(|| self.outer.get(number))?.as_of(self.moment)
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        let outer = self.outer.values().filter(|link| link.as_of(self.moment).is_some());
        let inner = self.inner.values().filter(|link| self.newest_at_file_scope(link.key).is_none());
        outer.chain(inner).map(|link| link.key)
    }

    /// It may leave out the keys whose chains another scope shares, and may give some that come later in the file.
    pub fn keys_beyond<'a>(&'a self, other: Option<&'a Scope>) -> impl Iterator<Item = Key> {
        let outer = self.outer.values_beyond(other.map(|other| &other.outer));
        outer.chain(self.inner.values_beyond(other.map(|other| &other.inner))).map(|link| link.key)
    }

    /// Stands for a key's whole chain.
    pub fn fingerprint(&self, key: Key) -> u64 {
        self.fingerprint_from(self.newest(key))
    }

    fn fingerprint_from(&self, newest: Option<&Link>) -> u64 {
        newest.map_or(self.operators as u64, |link| link.fingerprint)
    }

    pub fn aggregate(&self, tag: Tag) -> Option<&Arc<AggregateDefinition>> {
        match &self.newest(Key::Definition(tag))?.entry {
            Entry::Aggregate(definition) => Some(definition),
            _ => None,
        }
    }

    pub fn enumeration(&self, tag: Tag) -> Option<&Arc<EnumDefinition>> {
        match &self.newest(Key::Definition(tag))?.entry {
            Entry::Enum(definition) => Some(definition),
            _ => None,
        }
    }

    pub fn trait_named(&self, name: Symbol) -> Option<&Arc<TraitDefinition>> {
        match &self.newest(Key::Trait(name))?.entry {
            Entry::Trait(definition) => Some(definition),
            _ => None,
        }
    }

    /// The overloads of a name that nothing hides.
    pub fn overloads(&self, name: Symbol) -> Overloads {
        Lookups::new(self).overloads(name)
    }

    /// Whether a name has any overload. It makes no list of them.
    pub fn declares(&self, name: Symbol) -> bool {
        self.newest(Key::Value(name)).is_some() || self.has_built_in(Key::Value(name))
    }

    /// A key's fingerprint, and the variable if one is all that it stands for. Deleted ones, those that point to a
    /// function and those named as an operator do not count.
    #[inline]
    pub fn meaning(&self, key: Key) -> (u64, Option<Decl>) {
        let newest = self.newest(key);
        let is_plain =
            |decl: Decl| decl.kind == DeclKind::Variable && decl.ty.signature().is_none() && !decl.name.is_operator();
        let variable = match newest.filter(|link| link.previous.is_none()).map(|link| &link.entry) {
            Some(&Entry::Value(Declared { decl, status, .. })) if status != Status::Deleted => {
                (is_plain(decl) && !self.has_built_in(key)).then_some(decl)
            }
            _ => None,
        };
        (self.fingerprint_from(newest), variable)
    }

    pub fn place_of_tag(&self, tag: Tag) -> Option<Place> {
        self.newest(Key::Definition(tag))?.place
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::types::Ty;

    #[test]
    fn an_attached_scope_sees_what_had_been_declared_and_no_more() {
        let key = |n: usize| Key::Type(Symbol::new(["often", "often", "seldom"][n % 3]));
        let mut scope = Scope::new(Operators::Declared);
        let mut points = Vec::new();
        for n in 0..200 {
            points.push((scope.clone(), scope.detached()));
            scope.add(key(n), Entry::Type(Ty::int()), None);
        }
        for (copy, mut shared) in points {
            shared.attach(&scope);
            let seen = |scope: &Scope| (scope.keys().count(), [1, 2].map(|n| scope.chain(key(n)).count()));
            assert_eq!(seen(&shared), seen(&copy));
        }
    }
}
