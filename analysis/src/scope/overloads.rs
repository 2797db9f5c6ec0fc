//! Which declarations of a chain are visible. An inner declaration hides an outer one of the same erased type, and
//! in one block the first stands for those that repeat it.

use std::sync::Arc;

use cfa_syntax::Symbol;
use rustc_hash::FxHashMap;

use super::{Declared, Deletion, Entry, Key, Link, Operators, Overload, Scope, Status, lifecycle};
use crate::decl::DeclKind;
use crate::prelude;
use crate::types::Ty;

/// In order of declaration.
#[derive(Clone, Default)]
pub(crate) struct Overloads(Arc<Visible>);

#[derive(Default)]
struct Visible {
    overloads: Vec<Overload>,
    depths: Vec<u32>,
}

impl std::ops::Deref for Overloads {
    type Target = [Overload];

    fn deref(&self) -> &[Overload] {
        &self.0.overloads
    }
}

impl FromIterator<Overload> for Overloads {
    fn from_iter<I: IntoIterator<Item = Overload>>(overloads: I) -> Overloads {
        let overloads = Vec::from_iter(overloads);
        Overloads(Arc::new(Visible { depths: vec![0; overloads.len()], overloads }))
    }
}

impl Scope {
    pub(super) fn visible(&self, key: Key) -> Overloads {
        let built_in =
            || if self.operators == Operators::BuiltIn { prelude::overloads(key) } else { Overloads::default() };
        let Some(newest) = self.newest(key) else { return built_in() };
        let work_out = || {
            let pending: Vec<&Link> = self.chain(key).take_while(|link| link.visible.get().is_none()).collect();
            let known = pending.last().map_or(Some(newest), |link| link.previous.as_deref());
            let mut list = List::new(&known.and_then(|link| link.visible.get().cloned()).unwrap_or_else(built_in));
            pending.into_iter().rev().for_each(|link| list.add_link(link, key));
            list.finish()
        };
        newest.visible.get_or_init(work_out).clone()
    }
}

/// Overloads under construction. A removed one leaves a gap, so that positions hold.
pub(super) struct List {
    pub slots: Vec<Option<(Overload, u32)>>,
    positions: FxHashMap<(Symbol, Ty), usize>,
}

impl List {
    fn new(known: &Overloads) -> List {
        let slots = known.iter().copied().zip(known.0.depths.iter().copied()).map(Some).collect();
        List { slots, positions: known.iter().enumerate().map(|(at, &overload)| (identity(overload), at)).collect() }
    }

    fn add_link(&mut self, link: &Link, key: Key) {
        match &link.entry {
            Entry::Value(Declared { decl, status, .. }) => {
                let deleted = (*status == Status::Deleted).then_some(Deletion::Written);
                self.add(Overload { decl: *decl, deleted }, link.depth, key);
            }
            Entry::Automatic(automatic) => {
                automatic.overloads().into_iter().for_each(|overload| self.add(overload, link.depth, key));
            }
            _ => {}
        }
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
        self.positions.insert(identity(overload), self.slots.len());
        self.slots.push(Some((overload, depth)));
    }

    fn finish(self) -> Overloads {
        let (overloads, depths) = self.slots.into_iter().flatten().unzip();
        Overloads(Arc::new(Visible { overloads, depths }))
    }
}

fn identity(overload: Overload) -> (Symbol, Ty) {
    (overload.decl.name, overload.decl.ty.erased())
}
