//! An index for a name with very many overloads, so that neither a call nor a new overload goes through them all.
//!
//! Nothing but an `S` converts to a struct `S`. So a function that takes one lies on the shelf of `S`, and only a
//! call with such an argument looks there. A declaration and all that it can hide lie on the same shelf.

use rustc_hash::FxHashMap;

use super::trie::{Keyed, Trie};
use super::{Key, Link, Overloads, Scope};
use crate::decl::Decl;
use crate::types::{Tag, Ty, TyKind};

/// A shorter chain is as quick to go through whole.
const LEAST_INDEXED: u32 = 64;

/// A copy shares every shelf with the original.
#[derive(Clone)]
pub(super) struct Shelves(Trie<Shelf>);

struct Shelf {
    /// `None` for the overloads that any arguments may fit.
    label: Option<Tag>,
    overloads: Overloads,
}

impl Keyed for Shelf {
    type Key = Option<Tag>;

    fn key(&self) -> Option<Tag> {
        self.label
    }
}

impl Scope {
    /// The visible overloads that may take arguments of these types, and perhaps others.
    pub(super) fn visible_for(&self, key: Key, arguments: impl Iterator<Item = Ty>) -> Overloads {
        let shelved = self.shelves(key).and_then(|shelves| shelves.for_arguments(arguments));
        shelved.filter(|overloads| !overloads.is_empty()).unwrap_or_else(|| self.visible(key))
    }

    /// The visible overloads that may take what this function takes, and perhaps others.
    pub fn overloads_like(&self, decl: Decl) -> Overloads {
        match decl.ty.signature().filter(|signature| signature.binder.is_none()) {
            Some(signature) => self.visible_for(Key::of(decl), signature.parameters.iter().copied()),
            None => self.visible(Key::of(decl)),
        }
    }

    /// `false` only if no declaration of this name has the same erased type.
    pub fn may_be_declared(&self, decl: Decl) -> bool {
        self.shelves(Key::of(decl)).is_none_or(|shelves| {
            shelves.get(shelf_of(decl.ty)).iter().any(|other| other.decl.ty.erased() == decl.ty.erased())
        })
    }

    /// About how many overloads a new one is listed with.
    pub fn rival_count(&self, decl: Decl) -> usize {
        match self.shelves(Key::of(decl)) {
            Some(shelves) => shelves.get(shelf_of(decl.ty)).len(),
            None => self.newest(Key::of(decl)).map_or(0, |link| link.ordinal as usize),
        }
    }

    fn shelves(&self, key: Key) -> Option<&Shelves> {
        let newest = self.newest(key).filter(|link| matches!(key, Key::Value(_)) && link.ordinal >= LEAST_INDEXED)?;
        Some(newest.shelves.get_or_init(|| {
            let pending: Vec<&Link> = self.chain(key).take_while(|link| link.shelves.get().is_none()).collect();
            let known = pending.last().and_then(|link| link.previous.as_ref()?.shelves.get());
            let mut shelves = known.cloned().unwrap_or_else(|| Shelves::with(self.built_in(key)));
            shelves.extend(pending.into_iter().rev(), key);
            shelves
        }))
    }
}

impl Shelves {
    fn with(built_in: Overloads) -> Shelves {
        Shelves(Trie::Leaf(Shelf { label: None, overloads: built_in }.into()))
    }

    fn get(&self, label: Option<Tag>) -> Overloads {
        self.0.get(label).map(|shelf| shelf.overloads.clone()).unwrap_or_default()
    }

    fn extend<'a>(&mut self, links: impl Iterator<Item = &'a Link>, key: Key) {
        let mut sorted = FxHashMap::<Option<Tag>, Vec<&Link>>::default();
        for link in links {
            sorted.entry(link.entry.decl().and_then(|decl| shelf_of(decl.ty))).or_default().push(link);
        }
        for (label, links) in sorted {
            self.0.insert(Shelf { label, overloads: self.get(label).extended(links, key) });
        }
    }

    /// `None` if an argument could fit a function on any shelf.
    fn for_arguments(&self, arguments: impl Iterator<Item = Ty>) -> Option<Overloads> {
        let mut arguments = arguments.peekable();
        // With no arguments, a pointer parameter may still have its default.
        arguments.peek()?;
        let mut shelves = vec![None];
        for argument in arguments {
            match innermost(argument).kind() {
                TyKind::Aggregate(tag, _) if !shelves.contains(&Some(*tag)) => shelves.push(Some(*tag)),
                TyKind::Variable(..) | TyKind::Tuple(_) | TyKind::Zero | TyKind::Unknown => return None,
                TyKind::Void if !argument.is_void() => return None,
                _ => {}
            }
        }
        Some(Overloads::merged(shelves.iter().filter_map(|&label| Some(&self.0.get(label)?.overloads))))
    }
}

/// A pointer counts only as the first parameter, because a later one may have a default.
fn shelf_of(ty: Ty) -> Option<Tag> {
    let parameters = &ty.signature().filter(|_| !ty.is_unknown())?.parameters;
    parameters.iter().enumerate().find_map(|(position, &parameter)| {
        let object = if position == 0 { innermost(parameter) } else { parameter.without_references() };
        if let TyKind::Aggregate(tag, _) = object.kind() { Some(*tag) } else { None }
    })
}

fn innermost(ty: Ty) -> Ty {
    ty.referent().or(ty.pointee()).map_or(ty, innermost)
}
