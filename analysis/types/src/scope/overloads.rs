//! Finds the visible declarations of a chain. An inner declaration hides an outer one of the same erased type, and
//! in one block the first stands for those that repeat it.

use std::sync::Arc;

use cfa_syntax::{Symbol, sym};
use rustc_hash::FxHashMap;

use super::{Bucket, Deletion, Entry, Key, Link, Operators, Overload, Scope, lifecycle};
use crate::{DeclKind, Lifecycle, Ty, prelude};

/// An overload set, in order of declaration. It holds no places, so moving a declaration leaves it equal.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Overloads {
    visible: Arc<[Overload]>,
    declarations: usize,
}

impl std::ops::Deref for Overloads {
    type Target = [Overload];

    fn deref(&self) -> &[Overload] {
        &self.visible
    }
}

impl FromIterator<Overload> for Overloads {
    fn from_iter<I: IntoIterator<Item = Overload>>(overloads: I) -> Overloads {
        let visible = Arc::from_iter(overloads);
        Overloads { declarations: visible.len(), visible }
    }
}

impl Overloads {
    /// The number of declarations read to find this set, hidden and repeated ones included. It measures the work.
    pub fn declarations(&self) -> usize {
        self.declarations
    }

    pub fn joined<'a>(parts: impl Iterator<Item = &'a Overloads>) -> Overloads {
        let (mut visible, mut declarations) = (Vec::new(), 0);
        for part in parts {
            visible.extend_from_slice(part);
            declarations += part.declarations;
        }
        Overloads { visible: visible.into(), declarations }
    }
}

impl Scope {
    /// The overloads of a name that nothing hides.
    pub fn overloads(&self, name: Symbol) -> Overloads {
        self.visible(Key::Value(name))
    }

    /// Whether a name has any overload.
    pub fn declares(&self, name: Symbol) -> bool {
        self.newest(Key::Value(name)).is_some() || !self.built_in(Key::Value(name)).is_empty()
    }

    pub(super) fn visible(&self, key: Key) -> Overloads {
        if let Key::Value(name) = key
            && Lifecycle::of(name).is_some()
        {
            return self.lifecycle_functions(name);
        }
        let built_in = self.built_in(key);
        // Nearly every local is the only declaration of its name.
        if let Some(only @ Link { entry: Entry::Value(declared), .. }) = self.newest(key)
            && only.previous().is_none()
            && built_in.is_empty()
        {
            return Overloads::from_iter([declared.overload()]);
        }
        let mut list = List::default();
        built_in.into_iter().for_each(|overload| list.push(overload, 0));
        for link in Vec::from_iter(self.chain(key)).into_iter().rev() {
            match &link.entry {
                Entry::Value(declared) => list.add(declared.overload(), link.depth, key),
                Entry::Automatic(automatic) => {
                    automatic.overloads().into_iter().for_each(|overload| list.add(overload, link.depth, key));
                }
                _ => {}
            }
        }
        let visible: Arc<[Overload]> = list.overloads().collect();
        Overloads { declarations: visible.len().max(self.chain_length(key)), visible }
    }

    /// The constructors, the destructors or the assignments of every type.
    fn lifecycle_functions(&self, name: Symbol) -> Overloads {
        let mut objects: Vec<Ty> = self.chain(Key::LifecycleObjects).filter_map(|link| link.entry.ty()).collect();
        if self.operators == Operators::BuiltIn {
            objects.extend(prelude::lifecycle_objects().filter(|&it| self.newest(Key::Lifecycle(it)).is_none()));
        }
        let sets: Vec<Overloads> = objects.iter().rev().map(|&object| self.visible(Key::Lifecycle(object))).collect();
        sets.iter().flat_map(|set| set.iter().copied()).filter(|overload| overload.decl.name == name).collect()
    }

    fn built_in(&self, key: Key) -> Vec<Overload> {
        let decls = match key {
            // The compiler itself declares this name, so no installed prelude has it.
            Key::Value(name) if name == sym!("__func__") => prelude::named(name),
            _ if self.operators != Operators::BuiltIn => Vec::new(),
            Key::Value(name) | Key::Bucket(name, Bucket::Rest) => prelude::named(name),
            Key::Lifecycle(object) => prelude::lifecycle(object),
            _ => Vec::new(),
        };
        decls.into_iter().map(Overload::new).collect()
    }
}

/// Overloads under construction.
#[derive(Default)]
pub(super) struct List {
    /// Each overload with the depth of its block. A removed one leaves a gap, so that positions hold.
    pub slots: Vec<Option<(Overload, u32)>>,
    /// The newest slot for each name and erased type.
    positions: FxHashMap<(Symbol, Ty), usize>,
}

impl List {
    pub fn overloads(&self) -> impl Iterator<Item = Overload> {
        self.slots.iter().flatten().map(|&(overload, _)| overload)
    }

    fn add(&mut self, mut overload: Overload, depth: u32, key: Key) {
        let same = self.positions.get(&identity(overload)).copied();
        if let Some(Some((existing, existing_depth))) = same.map(|at| &mut self.slots[at])
            && *existing_depth == depth
            && !existing.decl.is_overridable()
        {
            if matches!(overload.decl.kind, DeclKind::Member { .. }) {
                existing.deleted = Some(Deletion::WithClash);
            }
            return;
        }
        if matches!(key, Key::Lifecycle(_)) && !lifecycle::admit(self, &mut overload) {
            return;
        }
        if let Some(at) = same {
            self.slots[at] = None;
        }
        self.push(overload, depth);
        // A type that is defined again and again would leave more and more gaps for `admit` to go through.
        if self.slots.len() > 2 * self.positions.len() {
            std::mem::take(self).slots.into_iter().flatten().for_each(|(overload, depth)| self.push(overload, depth));
        }
    }

    fn push(&mut self, overload: Overload, depth: u32) {
        self.positions.insert(identity(overload), self.slots.len());
        self.slots.push(Some((overload, depth)));
    }
}

fn identity(overload: Overload) -> (Symbol, Ty) {
    (overload.decl.name, overload.decl.ty.erased())
}
