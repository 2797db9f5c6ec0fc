//! A view of a scope that remembers what was asked of it. The answer to a question stays good in every scope
//! that its footprint fits.

use std::cell::RefCell;
use std::sync::Arc;

use cfa_syntax::Symbol;
use rustc_hash::FxHashSet;

use super::{AggregateDefinition, Entry, EnumDefinition, Key, Operators, Overloads, Scope};
use crate::decl::{ConversionKind, Lifecycle};
use crate::types::{Length, Tag, Ty, TyKind};
use crate::{Rules, prelude};

pub(crate) struct Lookups<'s> {
    scope: &'s Scope,
    keys: RefCell<FxHashSet<Key>>,
    shared: RefCell<Vec<Arc<Footprint>>>,
}

pub(crate) struct Footprint {
    keys: Box<[(Key, u64)]>,
    shared: Box<[Arc<Footprint>]>,
    /// The scope's ambient fingerprint, if only functions and types mattered.
    ambient: Option<u64>,
    rules: Rules,
}

impl Footprint {
    pub fn fits(&self, scope: &Scope) -> bool {
        if self.rules != scope.rules {
            return false;
        }
        self.ambient == Some(scope.ambient)
            || self.keys.iter().all(|&(key, fingerprint)| scope.fingerprint(key) == fingerprint)
                && self.shared.iter().all(|shared| shared.fits(scope))
    }

    /// Declares that no variable could have changed the answer, which makes [`Footprint::fits`] quick.
    pub fn ignoring_variables(self, scope: &Scope) -> Footprint {
        Footprint { ambient: Some(scope.ambient), ..self }
    }
}

impl<'s> Lookups<'s> {
    pub fn new(scope: &'s Scope) -> Lookups<'s> {
        Lookups { scope, keys: RefCell::default(), shared: RefCell::default() }
    }

    /// What is read from it directly leaves no trace in the footprint.
    pub fn untracked(&self) -> &'s Scope {
        self.scope
    }

    pub fn rules(&self) -> Rules {
        self.scope.rules
    }

    pub fn footprint(&self) -> Footprint {
        let keys = self.keys.take().into_iter().map(|key| (key, self.scope.fingerprint(key))).collect();
        Footprint { keys, shared: self.shared.take().into(), ambient: None, rules: self.scope.rules }
    }

    /// Takes on the footprint of an answer that was reused.
    pub fn share(&self, footprint: &Arc<Footprint>) {
        let mut shared = self.shared.borrow_mut();
        if !shared.iter().any(|known| Arc::ptr_eq(known, footprint)) {
            shared.push(Arc::clone(footprint));
        }
    }

    fn note(&self, key: Key) -> Key {
        self.keys.borrow_mut().insert(key);
        key
    }

    pub fn overloads(&self, name: Symbol) -> Overloads {
        if Lifecycle::of(name).is_none() {
            return self.scope.visible(self.note(Key::Value(name)));
        }
        let declared = self.scope.chain(self.note(Key::LifecycleObjects)).filter_map(|link| match link.entry {
            Entry::LifecycleObject(object) => Some(object),
            _ => None,
        });
        let mut objects: Vec<Ty> = declared.collect();
        if self.scope.operators == Operators::BuiltIn {
            let built_in = prelude::lifecycle_objects();
            objects.extend(built_in.filter(|&object| self.scope.newest(Key::Lifecycle(object)).is_none()));
        }
        let sets: Vec<Overloads> = objects.into_iter().rev().map(|object| self.lifecycle(object)).collect();
        sets.iter().flat_map(|set| set.iter().copied()).filter(|overload| overload.decl.name == name).collect()
    }

    /// The constructors, destructors and assignments of a [`super::lifecycle_object`], together.
    pub fn lifecycle(&self, object: Ty) -> Overloads {
        self.scope.visible(self.note(Key::Lifecycle(object)))
    }

    /// The user-defined conversions under a [`Key::Conversions`]. The footprint gets their names in place of the key,
    /// so that it stays small however long a chain is followed.
    pub fn conversions(&self, key: Key) -> Overloads {
        for kind in ConversionKind::ALL {
            self.note(Key::Value(kind.function()));
        }
        self.scope.visible(key)
    }

    pub fn aggregate(&self, tag: Tag) -> Option<&'s Arc<AggregateDefinition>> {
        self.note(Key::Definition(tag));
        self.scope.aggregate(tag)
    }

    pub fn enumeration(&self, tag: Tag) -> Option<&'s Arc<EnumDefinition>> {
        self.note(Key::Definition(tag));
        self.scope.enumeration(tag)
    }

    /// Whether its size is known.
    pub fn is_complete(&self, ty: Ty) -> bool {
        match ty.kind() {
            TyKind::Void => false,
            TyKind::Array(_, length) => *length != Length::Unspecified,
            TyKind::Parameter(param) | TyKind::Variable(_, param) => param.sized,
            TyKind::Aggregate(tag, _) => self.aggregate(*tag).is_none_or(|definition| definition.members.is_some()),
            _ => true,
        }
    }
}
