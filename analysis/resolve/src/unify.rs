//! Unification: making two types equal by binding type variables, or failing that, finding a type that both become.
//!
//! A failed attempt may leave bindings behind, as the compiler's does. Callers that go on work on a copy.

use cfa_hir::Quals;
use cfa_types::scope::Lookups;
use cfa_types::{Length, Param, Range, Signature, TagData, Ty, TyKind};
use smallvec::SmallVec;

use crate::TypeEnv;
use crate::policy::policy;

/// Which of two types may be converted to meet the other.
#[derive(Clone, Copy)]
pub(crate) struct Widen {
    pub first: bool,
    pub second: bool,
}

impl Widen {
    pub const BOTH: Widen = Widen { first: true, second: true };
    pub const NEITHER: Widen = Widen { first: false, second: false };

    pub fn allows(self, first: Quals, second: Quals) -> bool {
        (self.first || first.contains(second)) && (self.second || second.contains(first))
    }
}

pub(crate) type TyList = SmallVec<[Ty; 6]>;

pub(crate) struct Unifier<'a> {
    pub env: &'a mut TypeEnv,
    pub scope: &'a Lookups<'a>,
    /// Variables are only compared, not bound.
    frozen: bool,
}

/// Whether two types are the same but for their outer qualifiers, binding nothing.
pub fn same_unqualified(scope: &Lookups, first: Ty, second: Ty) -> bool {
    let (first, second) = (first.bare(), second.bare());
    let needs_a_look = |ty: Ty| ty.contents().loose || ty.contents().variable;
    first == second
        || needs_a_look(first)
            && needs_a_look(second)
            && Unifier { env: &mut TypeEnv::default(), scope, frozen: true }.exact(first, second, Widen::NEITHER)
}

/// Whether two types differ only in that one has a tag which hides the other's. The compiler knows a tag by its name
/// alone, and GCC only warns when the pointers are mixed:
///
/// ```cfa
/// struct s { int a; } outer;
/// void f() { struct s { char b; }; struct s * inner = &outer; }
/// ```
pub(crate) fn are_namesakes(first: Ty, second: Ty) -> bool {
    match (first.without_references().kind(), second.without_references().kind()) {
        (TyKind::Pointer(a), TyKind::Pointer(b)) => are_namesakes(*a, *b),
        (TyKind::Aggregate(a, _), TyKind::Aggregate(b, _)) | (TyKind::Enum(a), TyKind::Enum(b)) => {
            a.depth != b.depth && a.anonymous.is_none() && **a == TagData { depth: a.depth, ..TagData::clone(b) }
        }
        _ => false,
    }
}

impl<'a> Unifier<'a> {
    pub fn new(env: &'a mut TypeEnv, scope: &'a Lookups<'a>) -> Unifier<'a> {
        Unifier { env, scope, frozen: false }
    }

    /// The common type of a parameter and its argument.
    pub fn unify(&mut self, first: Ty, second: Ty) -> Option<Ty> {
        self.inexact(first, second, Widen::BOTH)
    }

    pub fn inexact(&mut self, first: Ty, second: Ty, widen: Widen) -> Option<Ty> {
        let quals = first.quals() | second.quals();
        let (plain_first, plain_second) = (first.unqualified(), second.unqualified());
        if self.exact(plain_first, plain_second, widen) {
            return widen.allows(first.quals(), second.quals()).then(|| first.with_quals(quals));
        }
        Some(self.common(plain_first, plain_second, widen)?.with_quals(quals))
    }

    pub fn exact(&mut self, first: Ty, second: Ty, widen: Widen) -> bool {
        if first.quals() != second.quals() {
            return false;
        }
        if first == second && !first.contents().variable {
            return true;
        }
        match (first.kind(), second.kind()) {
            (TyKind::Variable(a, first), TyKind::Variable(b, second)) if !self.frozen => {
                first.range() == second.range() && self.join((*a, *first), (*b, *second), widen)
            }
            (TyKind::Variable(id, param), _) if !self.frozen => self.bind(*id, *param, first.quals(), second, widen),
            (_, TyKind::Variable(id, param)) if !self.frozen => self.bind(*id, *param, first.quals(), first, widen),
            (TyKind::Parameter(a) | TyKind::Variable(_, a), TyKind::Parameter(b) | TyKind::Variable(_, b)) => {
                a.name == b.name
            }
            (TyKind::Pointer(a), TyKind::Pointer(b)) | (TyKind::Reference(a), TyKind::Reference(b)) => {
                self.equal(*a, *b)
            }
            (TyKind::Array(a, a_length), TyKind::Array(b, b_length)) => {
                self.lengths(*a_length, *b_length, widen) && self.equal(*a, *b)
            }
            (TyKind::Function(a), TyKind::Function(b)) => self.signatures(a, b),
            (TyKind::Tuple(a), TyKind::Tuple(b)) => self.lists(&self.flattened(a), &self.flattened(b), Self::equal),
            (TyKind::Aggregate(a_tag, a), TyKind::Aggregate(b_tag, b)) => {
                a_tag == b_tag && self.lists(a, b, Self::equal)
            }
            (a, b) => a == b,
        }
    }

    pub fn equal(&mut self, first: Ty, second: Ty) -> bool {
        self.exact(first, second, Widen::NEITHER)
    }

    fn lengths(&mut self, first: Length, second: Length, widen: Widen) -> bool {
        match (first, second) {
            (Length::Unspecified | Length::Variable, _) | (_, Length::Unspecified | Length::Variable) => true,
            (Length::SizeOf(a), Length::SizeOf(b)) => self.exact(a, b, widen),
            _ => first == second,
        }
    }

    fn signatures(&mut self, first: &Signature, second: &Signature) -> bool {
        let results = |signature: &Signature| Some(signature.result).filter(|result| !result.is_void());
        first.variadic == second.variadic
            && self.lists(&self.parameters(first), &self.parameters(second), Self::equal)
            && self.lists(results(first).as_slice(), results(second).as_slice(), Self::equal)
    }

    /// Pairs off two lists. A pack takes all that is left of the other.
    pub fn lists(&mut self, first: &[Ty], second: &[Ty], mut pair: impl FnMut(&mut Self, Ty, Ty) -> bool) -> bool {
        let ends_in_pack = |list: &[Ty]| list.last().is_some_and(|last| last.is_pack());
        if first.len() != second.len() && !ends_in_pack(first) && !ends_in_pack(second) {
            return false;
        }
        for at in 0..first.len().max(second.len()) {
            let pack = |list: &[Ty]| list.get(at).copied().filter(|ty| ty.is_pack());
            match (pack(first), pack(second), first.get(at).zip(second.get(at))) {
                (Some(pack), None, _) => return self.equal(pack, Ty::tuple(&second[at..])),
                (None, Some(pack), _) => return self.equal(Ty::tuple(&first[at..]), pack),
                (.., Some((&a, &b))) if pair(self, a, b) => {}
                _ => return false,
            }
        }
        true
    }

    /// Flattens the tuples and bound packs in a list of types.
    fn flattened(&self, types: &[Ty]) -> TyList {
        let mut flat = TyList::new();
        for &ty in types {
            let bound = if let TyKind::Variable(id, _) = ty.kind()
                && ty.is_pack()
            {
                self.env.bound(*id)
            } else {
                None
            };
            let ty = bound.unwrap_or(ty);
            match ty.as_tuple() {
                Some(elements) => flat.extend(self.flattened(elements)),
                None => flat.push(ty),
            }
        }
        flat
    }

    pub fn parameters(&self, signature: &Signature) -> TyList {
        let mut flat = self.flattened(&signature.parameters);
        flat.iter_mut().for_each(|ty| *ty = ty.with_quals(ty.quals().only(Quals::MUTEX)));
        flat
    }

    pub fn bind(&mut self, id: u32, param: Param, quals: Quals, ty: Ty, widen: Widen) -> bool {
        let target = ty.without_references();
        let fits = match param.range() {
            Range::Data => !target.is_function() && (!param.sized || self.scope.is_complete(target)),
            Range::Function => target.is_function(),
            Range::Pack => target.as_tuple().is_some() || target.is_pack(),
        };
        if !fits || self.env.occurs(id, target) {
            return false;
        }
        let class = self.env.class(id, param);
        let slot = *self.env.at(class);
        let Some(bound) = slot.bound else {
            self.env.at(class).bound = Some(target.unqualified());
            self.env.at(class).widens = widen.first && widen.second;
            return true;
        };
        let widen = Widen { first: widen.first && slot.widens, ..widen };
        let Some(common) = self.meet(bound.with_quals(quals), target, widen) else { return false };
        self.rebind(id, param, common)
    }

    fn meet(&mut self, first: Ty, second: Ty, widen: Widen) -> Option<Ty> {
        policy(self.scope.rules()).meet(self, first, second, widen)
    }

    fn rebind(&mut self, id: u32, param: Param, ty: Ty) -> bool {
        let is_cyclic = self.env.occurs(id, ty);
        if !is_cyclic {
            let class = self.env.class(id, param);
            self.env.at(class).bound = Some(ty.unqualified());
        }
        !is_cyclic
    }

    fn join(&mut self, first: (u32, Param), second: (u32, Param), widen: Widen) -> bool {
        let (a, b) = (self.env.class(first.0, first.1), self.env.class(second.0, second.1));
        let (slot_a, slot_b) = (*self.env.at(a), *self.env.at(b));
        if a == b {
            self.env.at(a).widens &= widen.first && widen.second;
            return true;
        }
        let occurs = |id, bound: Option<Ty>| bound.is_some_and(|bound| self.env.occurs(id, bound));
        if occurs(second.0, slot_a.bound) || occurs(first.0, slot_b.bound) {
            return false;
        }
        let widen = Widen { first: widen.first && slot_a.widens, second: widen.second && slot_b.widens };
        let (bound, widens) = match (slot_a.bound, slot_b.bound) {
            (Some(a), Some(b)) => match self.meet(a, b, widen) {
                Some(common) => (Some(common), widen.first && widen.second),
                None => return false,
            },
            (Some(bound), None) => (Some(bound), widen.first),
            (None, bound) => (bound, widen.second),
        };
        self.env.merge(b, a);
        let class = self.env.class(second.0, second.1);
        self.env.at(class).widens = widens;
        bound.is_none_or(|bound| self.rebind(second.0, second.1, bound))
    }

    /// Merges in the bindings of another [`TypeEnv`]. Returns false if they conflict.
    pub fn absorb(&mut self, other: &TypeEnv) -> bool {
        for slot in other.slots().iter().filter(|slot| slot.root == slot.id) {
            let class = self.env.class(slot.id, slot.param);
            let own = *self.env.at(class);
            let bound = match (own.bound, slot.bound) {
                (Some(a), Some(b)) if a != b => {
                    let Some(common) = self.meet(a, b, Widen { first: own.widens, second: slot.widens }) else {
                        return false;
                    };
                    Some(common)
                }
                (None, bound) => bound,
                _ => None,
            };
            self.env.at(class).widens &= slot.widens;
            if !bound.is_none_or(|bound| self.rebind(slot.id, slot.param, bound)) {
                return false;
            }
        }
        other.slots().iter().filter(|slot| slot.root != slot.id).all(|slot| {
            let root = other.root(slot.id).unwrap_or(slot);
            self.join((slot.id, slot.param), (root.id, root.param), Widen::BOTH)
        })
    }
}
