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
    ranks: Vec<Rank>,
}

/// Of the link that declared an overload. Both are 0 for one that is built in.
#[derive(Clone, Copy, Default)]
pub(super) struct Rank {
    pub depth: u32,
    pub ordinal: u32,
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
        Overloads(Arc::new(Visible { ranks: vec![Rank::default(); overloads.len()], overloads }))
    }
}

impl Overloads {
    fn from_ranked(ranked: impl IntoIterator<Item = (Overload, Rank)>) -> Overloads {
        let (overloads, ranks) = ranked.into_iter().unzip();
        Overloads(Arc::new(Visible { overloads, ranks }))
    }

    fn ranked(&self) -> impl Iterator<Item = (Overload, Rank)> {
        self.iter().copied().zip(self.0.ranks.iter().copied())
    }

    /// What is visible after more declarations, given oldest first.
    pub(super) fn extended<'a>(&self, entries: impl Iterator<Item = (&'a Entry, Rank)>, key: Key) -> Overloads {
        let mut list = List::new(self);
        for (entry, rank) in entries {
            list.add_entry(entry, rank, key);
            // Each lifecycle function goes through the slots, gaps too.
            if list.slots.len() > 2 * list.positions.len() {
                list = List::new(&list.finish());
            }
        }
        list.finish()
    }

    /// Joins parts of one chain.
    pub(super) fn merged<'a>(parts: impl Iterator<Item = &'a Overloads>) -> Overloads {
        let mut ranked: Vec<_> = parts.flat_map(Overloads::ranked).collect();
        ranked.sort_by_key(|(_, rank)| rank.ordinal);
        Overloads::from_ranked(ranked)
    }
}

impl Scope {
    pub(super) fn built_in(&self, key: Key) -> Overloads {
        if self.operators == Operators::BuiltIn { prelude::overloads(key) } else { Overloads::default() }
    }

    pub(super) fn has_built_in(&self, key: Key) -> bool {
        self.operators == Operators::BuiltIn && prelude::declares(key)
    }

    pub(super) fn visible(&self, key: Key) -> Overloads {
        let Some(newest) = self.newest(key) else { return self.built_in(key) };
        let work_out = || {
            let pending: Vec<&Link> = self.chain(key).take_while(|link| link.visible.get().is_none()).collect();
            let known = pending.last().and_then(|link| link.previous.as_ref()?.visible.get());
            let entries = pending.iter().rev().map(|link| (&link.entry, link.rank()));
            known.cloned().unwrap_or_else(|| self.built_in(key)).extended(entries, key)
        };
        newest.visible.get_or_init(work_out).clone()
    }
}

/// Overloads under construction. A removed one leaves a gap, so that positions hold.
pub(super) struct List {
    pub slots: Vec<Option<(Overload, Rank)>>,
    positions: FxHashMap<(Symbol, Ty), usize>,
}

impl List {
    fn new(known: &Overloads) -> List {
        let slots = known.ranked().map(Some).collect();
        List { slots, positions: known.iter().enumerate().map(|(at, &overload)| (identity(overload), at)).collect() }
    }

    fn add_entry(&mut self, entry: &Entry, rank: Rank, key: Key) {
        match entry {
            Entry::Value(Declared { decl, status, .. }) => {
                let deleted = (*status == Status::Deleted).then_some(Deletion::Written);
                self.add(Overload { decl: *decl, deleted }, rank, key);
            }
            Entry::Automatic(automatic) => {
                automatic.overloads().into_iter().for_each(|overload| self.add(overload, rank, key));
            }
            _ => {}
        }
    }

    fn add(&mut self, mut overload: Overload, rank: Rank, key: Key) {
        let same = self.positions.get(&identity(overload)).copied();
        if let Some(Some((existing, existing_rank))) = same.map(|at| &mut self.slots[at])
            && existing_rank.depth == rank.depth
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
        self.slots.push(Some((overload, rank)));
    }

    fn finish(self) -> Overloads {
        Overloads::from_ranked(self.slots.into_iter().flatten())
    }
}

fn identity(overload: Overload) -> (Symbol, Ty) {
    (overload.decl.name, overload.decl.ty.erased())
}
