//! A view of a scope that remembers what was asked of it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use cfa_syntax::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{AggregateDefinition, Entry, EnumDefinition, Footprint, Key, Operators, Overloads, Scope};
use crate::decl::{ConversionKind, Lifecycle};
use crate::types::{Length, Tag, Ty, TyKind};
use crate::{Rules, prelude};

pub(crate) struct Lookups<'s> {
    scope: &'s Scope,
    keys: RefCell<FxHashSet<Key>>,
    /// By address, as one expression may use many thousands.
    shared: RefCell<FxHashMap<*const Footprint, Arc<Footprint>>>,
    sought_variable: Cell<bool>,
    most_overloads: Cell<usize>,
}

impl<'s> Lookups<'s> {
    pub fn new(scope: &'s Scope) -> Lookups<'s> {
        let (keys, shared, sought_variable, most_overloads) = Default::default();
        Lookups { scope, keys, shared, sought_variable, most_overloads }
    }

    /// The length of the longest list of overloads that it has given.
    pub fn most_overloads(&self) -> usize {
        self.most_overloads.get()
    }

    fn count(&self, overloads: usize) {
        self.most_overloads.set(self.most_overloads().max(overloads));
    }

    fn counted(&self, overloads: Overloads) -> Overloads {
        self.count(overloads.len());
        overloads
    }

    pub fn rules(&self) -> Rules {
        self.scope.rules
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::new(self.scope, self.keys.take(), self.shared.take().into_values().collect())
    }

    /// Works out a part of the answer that can be reused, and gives that part's own footprint. The part must call
    /// [`Lookups::note_variable_sought`] if a new variable could change it, or else [`Lookups::fingerprint_of`] first.
    pub fn apart<T>(&self, work: impl FnOnce() -> T) -> (T, Arc<Footprint>) {
        let (keys, shared, sought_variable) = (self.keys.take(), self.shared.take(), self.sought_variable.take());
        let result = work();
        let mut footprint = self.footprint();
        if !self.sought_variable.replace(sought_variable) {
            footprint.disregard_variables(self.scope);
        }
        let footprint = Arc::new(footprint);
        self.keys.replace(keys);
        self.shared.replace(shared);
        self.shared.borrow_mut().insert(Arc::as_ptr(&footprint), Arc::clone(&footprint));
        (result, footprint)
    }

    pub fn note_variable_sought(&self) {
        self.sought_variable.set(true);
    }

    /// Takes on the footprint of an earlier answer, if it fits here.
    pub fn try_share(&self, footprint: &Arc<Footprint>) -> bool {
        let mut shared = self.shared.borrow_mut();
        let is_known = shared.contains_key(&Arc::as_ptr(footprint));
        let fits = is_known || footprint.fits(self.scope);
        if fits && !is_known {
            shared.insert(Arc::as_ptr(footprint), Arc::clone(footprint));
        }
        fits
    }

    /// Stands for every declaration of a name, variables included.
    pub fn fingerprint_of(&self, name: Symbol) -> u64 {
        self.scope.fingerprint(self.note(Key::Value(name)))
    }

    /// Leaves a key out of the footprint, for a caller that checks it in another way.
    pub fn forget(&self, key: Key) {
        self.keys.borrow_mut().remove(&key);
    }

    fn note(&self, key: Key) -> Key {
        self.keys.borrow_mut().insert(key);
        key
    }

    pub fn overloads(&self, name: Symbol) -> Overloads {
        if Lifecycle::of(name).is_none() {
            return self.counted(self.scope.visible(self.note(Key::Value(name))));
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
        let all = sets.iter().flat_map(|set| set.iter().copied());
        self.counted(all.filter(|overload| overload.decl.name == name).collect())
    }

    /// Leaves the name out of the footprint, since an answer is filed under what its term's names mean.
    pub fn overloads_of_operand(&self, name: Symbol) -> Overloads {
        match Lifecycle::of(name) {
            None => self.counted(self.scope.visible(Key::Value(name))),
            Some(_) => self.overloads(name),
        }
    }

    /// Of a name that is not a lifecycle function's, the overloads that may take these arguments, and perhaps others.
    /// Each argument is given as the types of its readings.
    pub fn overloads_for(&self, name: Symbol, arguments: impl Iterator<Item: IntoIterator<Item = Ty>>) -> Overloads {
        let key = self.note(Key::Value(name));
        let Some(top) = self.scope.top_shelf(key) else { return self.overloads(name) };
        let shelves = top.reached_by(self, arguments);
        self.count(shelves.len());
        let overloads = Overloads::merged(shelves.iter().filter_map(|shelf| shelf.overloads(key)));
        // The name is declared all the same, and an empty list would deny it.
        if overloads.is_empty() { self.overloads(name) } else { self.counted(overloads) }
    }

    /// The constructors, destructors and assignments of a [`super::lifecycle_object`], together.
    pub fn lifecycle(&self, object: Ty) -> Overloads {
        self.counted(self.scope.visible(self.note(Key::Lifecycle(object))))
    }

    /// The user-defined conversions under a [`Key::Conversions`]. The footprint gets their names in place of the key,
    /// so that it stays small however long a chain is followed.
    pub fn conversions(&self, key: Key) -> Overloads {
        for kind in ConversionKind::ALL {
            self.note(Key::Value(kind.function()));
        }
        self.counted(self.scope.visible(key))
    }

    pub fn aggregate(&self, tag: Tag) -> Option<&'s Arc<AggregateDefinition>> {
        self.note(Key::Definition(tag));
        self.scope.aggregate(tag)
    }

    pub fn enumeration(&self, tag: Tag) -> Option<&'s Arc<EnumDefinition>> {
        self.note(Key::Definition(tag));
        self.scope.enumeration(tag)
    }

    pub(super) fn is_inlined(&self, enumeration: Tag) -> bool {
        self.scope.newest(self.note(Key::Inliners(enumeration))).is_some()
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
