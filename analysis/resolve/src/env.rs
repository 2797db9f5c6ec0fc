//! The bindings of the type variables of one reading.

use cfa_types::{Param, SIZE_LIMIT, Ty, TyKind};
use smallvec::SmallVec;

/// Variables that must be equal form a class, whose root holds their binding.
#[derive(PartialEq, Eq, Hash, Debug, Default)]
pub struct TypeEnv(SmallVec<[Slot; 2]>);

// A derived `Clone` would copy slot by slot.
impl Clone for TypeEnv {
    fn clone(&self) -> TypeEnv {
        TypeEnv(SmallVec::from_slice(&self.0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Slot {
    pub id: u32,
    pub param: Param,
    pub root: u32,
    pub bound: Option<Ty>,
    /// A later argument may still move the binding to a common type.
    pub widens: bool,
}

/// The part of a [`TypeEnv`] that affects some types: the meaning of each variable that they lead to.
pub(crate) struct Bindings(SmallVec<[(u32, Meaning); 4]>);

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Bound(Ty),
    /// An unbound variable, with the root of its class.
    Free(u32),
}

impl Bindings {
    pub fn hold_in(&self, env: &TypeEnv) -> bool {
        self.0.iter().all(|&(id, meaning)| env.meaning(id) == meaning)
    }
}

impl TypeEnv {
    pub(crate) fn slots(&self) -> &[Slot] {
        &self.0
    }

    fn slot(&self, id: u32) -> Option<&Slot> {
        self.0.iter().find(|slot| slot.id == id)
    }

    pub(crate) fn root(&self, id: u32) -> Option<&Slot> {
        let slot = self.slot(id)?;
        if slot.root == id { Some(slot) } else { self.slot(slot.root) }
    }

    /// The position of a variable's root. A variable that is new starts a class of its own.
    pub(crate) fn class(&mut self, id: u32, param: Param) -> usize {
        let root = self.slot(id).map_or(id, |slot| slot.root);
        self.0.iter().position(|slot| slot.id == root).unwrap_or_else(|| {
            self.0.push(Slot { id, param, root: id, bound: None, widens: true });
            self.0.len() - 1
        })
    }

    pub(crate) fn at(&mut self, class: usize) -> &mut Slot {
        &mut self.0[class]
    }

    pub(crate) fn merge(&mut self, kept: usize, absorbed: usize) {
        let (kept, absorbed) = (self.0[kept].root, self.0[absorbed].root);
        self.0.iter_mut().filter(|slot| slot.root == absorbed).for_each(|slot| slot.root = kept);
    }

    pub fn bound(&self, id: u32) -> Option<Ty> {
        self.root(id)?.bound
    }

    /// Replaces each variable by its binding, or else by the root of its class.
    pub fn apply(&self, ty: Ty) -> Ty {
        self.apply_within(ty, &mut { SIZE_LIMIT })
    }

    /// Applies the bindings within a size limit, since bindings that each hold the next one twice grow exponentially.
    fn apply_within(&self, ty: Ty, room: &mut u16) -> Ty {
        ty.replace_variables(&mut |id, _| match self.root(id)? {
            Slot { bound: Some(_), .. } if *room == 0 => Some(Ty::outsized()),
            Slot { bound: Some(bound), .. } => {
                *room = room.saturating_sub(bound.contents().size - 1);
                Some(self.apply_within(*bound, room))
            }
            root => (root.id != id).then(|| Ty::new(TyKind::Variable(root.id, root.param))),
        })
    }

    fn meaning(&self, id: u32) -> Meaning {
        self.root(id).map_or(Meaning::Free(id), |root| root.bound.map_or(Meaning::Free(root.id), Meaning::Bound))
    }

    pub(crate) fn bindings_of(&self, types: impl IntoIterator<Item = Ty>) -> Bindings {
        let (mut pending, mut bindings) = (Vec::from_iter(types), Bindings(SmallVec::new()));
        while let Some(ty) = pending.pop() {
            // Unlike `any_variable`, this reaches the assertions of a function type, as `apply` does.
            ty.replace_variables(&mut |id, _| {
                if bindings.0.iter().all(|&(known, _)| known != id) {
                    bindings.0.push((id, self.meaning(id)));
                    pending.extend(self.bound(id));
                }
                None
            });
        }
        bindings
    }

    pub(crate) fn binds_any(&self, ty: Ty) -> bool {
        ty.any_variable(&mut |id| self.bound(id).is_some())
    }

    /// Whether binding the variable to the type would make it part of itself.
    pub(crate) fn occurs(&self, variable: u32, ty: Ty) -> bool {
        self.occurs_unseen(variable, ty, &mut SmallVec::new())
    }

    fn occurs_unseen(&self, variable: u32, ty: Ty, seen: &mut SmallVec<[Ty; 4]>) -> bool {
        let root_of = |id| self.slot(id).map_or(id, |slot| slot.root);
        ty.any_variable(&mut |id| {
            let unseen = self.bound(id).filter(|bound| !seen.contains(bound));
            seen.extend(unseen);
            root_of(id) == root_of(variable) || unseen.is_some_and(|bound| self.occurs_unseen(variable, bound, seen))
        })
    }
}
