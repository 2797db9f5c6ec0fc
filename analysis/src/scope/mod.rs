//! The declarations that are visible at one point of a program.
//!
//! A scope is a persistent map, so a copy is free and leaving a block is going back to an earlier copy. Each key
//! leads to a chain of its declarations, newest first. Declaring only adds a link; what hides what is worked out
//! when the name is first looked up, which most names in a header never are.

mod catalogue;
mod definitions;
mod entry;
mod lifecycle;
mod lookups;
mod managed;
mod overloads;
mod shelves;
mod trie;

use std::sync::{Arc, OnceLock};

use cfa_syntax::Symbol;

pub(crate) use self::catalogue::Card;
use self::catalogue::Catalogue;
use self::shelves::Shelves;
use self::trie::{Keyed, Trie};
pub(crate) use self::{definitions::*, entry::*, lifecycle::*, lookups::*, overloads::Overloads};
use crate::Rules;
use crate::decl::Place;
use crate::intern::{fingerprint, fresh_number};
use crate::types::Tag;

#[derive(Clone)]
pub(crate) struct Scope {
    /// The newest link of each chain at file scope.
    outer: Trie<Link>,
    /// The same for the chains that a block has added to. Apart, a local copies little.
    inner: Trie<Link>,
    /// How many blocks deep it is.
    depth: u32,
    /// The fingerprint of everything that can satisfy an assertion of function type.
    ambient: u64,
    /// The fingerprint of all that has been declared inside blocks, and of where.
    locals: u64,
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

pub(crate) struct Link {
    key: Key,
    pub entry: Entry,
    pub depth: u32,
    pub place: Option<Place>,
    previous: Option<Arc<Link>>,
    /// Of this entry and all before it.
    fingerprint: u64,
    /// Its position in the chain, from 1.
    ordinal: u32,
    visible: OnceLock<Overloads>,
    shelves: OnceLock<Shelves>,
    catalogue: OnceLock<Box<Catalogue>>,
}

fn links_from(newest: Option<&Link>) -> impl Iterator<Item = &Link> {
    std::iter::successors(newest, |link| link.previous.as_deref())
}

impl Keyed for Link {
    type Key = Key;

    fn key(&self) -> Key {
        self.key
    }
}

impl Drop for Link {
    // A chain can be longer than the stack is deep.
    fn drop(&mut self) {
        let mut next = self.previous.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.previous.take();
        }
    }
}

impl Scope {
    pub fn new(operators: Operators) -> Scope {
        Scope {
            outer: Trie::Empty,
            inner: Trie::Empty,
            depth: 0,
            ambient: fingerprint(&operators),
            locals: 0,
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

    /// Whether the blocks around two points declare the same things, in the same places.
    pub fn has_locals_of(&self, other: &Scope) -> bool {
        (self.depth, self.locals) == (other.depth, other.locals)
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
        if self.depth > 0 {
            let position = place.map(|place| (place.part, place.item, place.span));
            self.locals = fingerprint(&(self.locals, own, position, entry.holds_places().then(fresh_number)));
        }
        let previous = self.head(key).cloned();
        if let (Key::Lifecycle(object), None) = (key, &previous) {
            self.add(Key::LifecycleObjects, Entry::LifecycleObject(object), None);
        }
        let fingerprint = fingerprint(&(previous.as_ref().map(|link| link.fingerprint), own));
        let ordinal = previous.as_ref().map_or(0, |link| link.ordinal) + 1;
        let (depth, (visible, shelves, catalogue)) = (self.depth, Default::default());
        let link = Link { key, entry, depth, place, previous, fingerprint, ordinal, visible, shelves, catalogue };
        let chains = if self.depth == 0 { &mut self.outer } else { &mut self.inner };
        chains.insert(link);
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

    pub fn newest(&self, key: Key) -> Option<&Link> {
        self.head(key).map(|link| &**link)
    }

    pub fn newest_at_file_scope(&self, key: Key) -> Option<&Link> {
        self.outer.get(key).map(|link| &**link)
    }

    fn head(&self, key: Key) -> Option<&Arc<Link>> {
        self.inner.get_or(&self.outer, key)
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.outer.keys().chain(self.inner.keys().filter(|&key| self.outer.get(key).is_none()))
    }

    /// Stands for a key's whole chain.
    pub fn fingerprint(&self, key: Key) -> u64 {
        self.newest(key).map_or(self.operators as u64, |link| link.fingerprint)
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

    pub fn place_of_tag(&self, tag: Tag) -> Option<Place> {
        self.newest(Key::Definition(tag))?.place
    }
}
