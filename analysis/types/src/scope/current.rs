//! The scope of a walk over declarations, with the environment that goes with it.
//!
//! Most declarations matter only to the expressions that name them. Those are bound into each such expression, and
//! the environment stays the same, so that a new local changes no other expression's key. A declaration that the
//! resolver may look up implicitly, such as an operator or the witness of an assertion, opens a new environment.

use std::ops::Deref;

use cfa_hir::Place;
use cfa_syntax::Symbol;
use salsa::Database;

use super::trie::{Numbered, Trie};
use super::{DeclaredValue, Entry, Environment, Key, Overloads, Scope};
use crate::prelude::is_accessor;
use crate::{Assertion, Decl};

/// A function with more declarations goes in the environment, where the work of choosing among them is shared.
const MOST_BOUND_FUNCTIONS: usize = 4;

#[derive(Clone, salsa::SalsaValue)]
pub struct CurrentScope<'db> {
    scope: Scope,
    environment: Environment<'db>,
    /// The last declaration that `environment` needs and lacks.
    outdated_by: Option<Key>,
    /// The last declaration of any kind that `environment` lacks.
    last_added: Option<Key>,
}

impl Deref for CurrentScope<'_> {
    type Target = Scope;

    fn deref(&self) -> &Scope {
        &self.scope
    }
}

impl<'db> CurrentScope<'db> {
    pub fn new(db: &'db dyn Database, environment: Environment<'db>) -> CurrentScope<'db> {
        CurrentScope { scope: environment.scope(db).clone(), environment, outdated_by: None, last_added: None }
    }

    /// The environment for an expression here. [`CurrentScope::bindings`] gives the declarations that it lacks.
    pub fn environment(&mut self, db: &'db dyn Database) -> Environment<'db> {
        if let Some(key) = self.outdated_by.take() {
            self.environment = Environment::new(db, Some(key), self.rules, self.scope.clone());
            self.last_added = None;
        }
        self.environment
    }

    /// An environment with every declaration so far, from which another walk can continue.
    pub fn whole_environment(&mut self, db: &'db dyn Database) -> Environment<'db> {
        self.outdated_by = self.outdated_by.or(self.last_added);
        self.environment(db)
    }

    /// The overloads of each of these names that has declarations which the environment lacks, sorted by symbol.
    pub fn bindings(&mut self, db: &'db dyn Database, mut names: Vec<Symbol>) -> Box<[(Symbol, Overloads)]> {
        let known = self.environment(db).scope(db);
        names.retain(|&name| self.chain_length(Key::Value(name)) != known.chain_length(Key::Value(name)));
        names.sort_unstable_by_key(|name| name.index());
        names.dedup();
        names.into_iter().map(|name| (name, self.overloads(name))).collect()
    }

    /// Opens a block, and returns the outer scope for [`CurrentScope::leave_block`].
    #[must_use]
    pub fn enter_block(&mut self, db: &'db dyn Database) -> CurrentScope<'db> {
        // Update the environment first, or each block after a declaration would open its own environment for it.
        self.environment(db);
        let outer = self.clone();
        self.scope.depth += 1;
        outer
    }

    pub fn leave_block(&mut self, outer: CurrentScope<'db>) {
        let inner = std::mem::replace(self, outer);
        // A polymorphic type can leave its block through `typeof`, and its assertions with it.
        if inner.asserted.newest != self.asserted.newest {
            self.outdated_by = inner.asserted.newest.map(AssertedName::key);
            self.scope.asserted = inner.scope.asserted;
        }
    }

    /// Declares anything but a value.
    pub fn add(&mut self, key: Key, entry: Entry, place: Option<Place>) {
        self.scope.add(key, entry, self.depth, place);
        self.last_added = Some(key);
        if matches!(key, Key::Lifecycle(_) | Key::Conversions(_) | Key::Definition(_) | Key::Inliners(_)) {
            self.outdated_by = Some(key);
        }
    }

    pub fn declare(&mut self, declared: DeclaredValue, place: Option<Place>) {
        let (decl, key) = (declared.decl, Key::of(declared.decl));
        self.add(key, Entry::Value(declared), place);
        if let Some(key) = Key::of_conversion(decl) {
            self.add(key, Entry::Value(declared), place);
        }
        if let Key::Value(name) = key {
            self.scope.fill_buckets(name);
            if self.belongs_in_environment(decl) {
                self.outdated_by = Some(key);
            }
        }
    }

    fn belongs_in_environment(&self, decl: Decl) -> bool {
        let Decl { name, ty, .. } = decl;
        let is_asserted = |is_function| self.asserted.contains(AssertedName { name, is_function });
        let may_be_function = ty.signature().is_some() || ty.is_unknown();
        let is_much_overloaded = || self.chain_length(Key::Value(name)) > MOST_BOUND_FUNCTIONS;
        name.is_operator()
            || is_accessor(name)
            || is_asserted(false)
            || may_be_function && (is_asserted(true) || is_much_overloaded())
    }

    /// Records an assertion's name. The resolver may now seek a witness of that name, among earlier declarations too.
    pub fn note_assertion(&mut self, assertion: Assertion) {
        let asserted = AssertedName { name: assertion.name, is_function: assertion.ty.signature().is_some() };
        if !self.asserted.contains(asserted) {
            self.scope.asserted.all.insert(asserted);
            self.scope.asserted.newest = Some(asserted);
            self.outdated_by = Some(asserted.key());
        }
    }
}

/// The names that some assertion asks for.
#[derive(Clone, Default)]
pub(super) struct AssertedNames {
    all: Trie<AssertedName>,
    newest: Option<AssertedName>,
}

impl AssertedNames {
    fn contains(&self, name: AssertedName) -> bool {
        self.all.get(name.number()).is_some()
    }
}

#[derive(Clone, Copy, PartialEq)]
struct AssertedName {
    name: Symbol,
    /// The assertion asks for a function, so a plain variable cannot satisfy it.
    is_function: bool,
}

impl AssertedName {
    fn key(self) -> Key {
        Key::Value(self.name)
    }
}

impl Numbered for AssertedName {
    fn number(&self) -> u64 {
        (self.name.index() as u64) << 1 | u64::from(self.is_function)
    }
}
