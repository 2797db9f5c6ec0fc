//! Tells which types and declarations of two versions are the same, even if something was renamed.

use cfa_check::file_scope;
use cfa_hir::Quals;

use cfa_types::scope::{Deletion, Entry, Key, Link, Lookups, Overload, Overloads, Scope, Status};
use cfa_types::{Binder, BinderData, Decl, DeclKind, Origin, Param, Signature, Tag, Ty, TyKind};

use rustc_hash::FxHashSet;

use super::version::Version;
use super::{NEW, OLD};

/// The most overloads that are each compared with a whole set.
const MAX_OVERLOADS: usize = 64;

/// What is visible at one use, in each version.
pub(super) struct Scopes<'a> {
    pub scopes: [&'a Scope; 2],
    pub lookups: [Lookups<'a>; 2],
}

/// How strictly types are compared. The lengths of arrays never count: they are values, and not meanings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strictness {
    Unqualified,
    Exact,
}

/// How the declaration that a use had is related to the one that it has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Same,
    /// One took the other's place, so the use had no choice.
    Edited,
    Other,
}

/// The type variables of the two functions that are being compared, which correspond by position.
type Binders = [&'static [Param]; 2];

impl<'a> Scopes<'a> {
    /// The scopes at the ends of the files.
    pub fn of_files(versions: [&Version<'a>; 2]) -> Scopes<'a> {
        let [old, new] = versions.map(|it| (it.view.db, file_scope(it.view.db, it.view.file)));
        Scopes { scopes: [&old.1.scope, &new.1.scope], lookups: [old, new].map(|(db, it)| it.environment.lookups(db)) }
    }

    pub fn same_types(&self, a: Ty, b: Ty, strictness: Strictness) -> bool {
        a == b || self.same(a.canonical(), b.canonical(), strictness, [&[], &[]])
    }

    fn same(&self, a: Ty, b: Ty, strictness: Strictness, binders: Binders) -> bool {
        let same = |a: &Ty, b: &Ty| self.same(*a, *b, strictness, binders);
        let all = |a: &[Ty], b: &[Ty]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b));
        if a == b && !a.contents().parameter {
            return true;
        }
        (a.quals() == b.quals() || strictness == Strictness::Unqualified)
            && match (a.kind(), b.kind()) {
                (TyKind::Pointer(a), TyKind::Pointer(b))
                | (TyKind::Reference(a), TyKind::Reference(b))
                | (TyKind::Array(a, _), TyKind::Array(b, _)) => same(a, b),
                (TyKind::Tuple(a), TyKind::Tuple(b)) => all(a, b),
                (TyKind::Aggregate(a, xs), TyKind::Aggregate(b, ys)) => self.same_tags(*a, *b) && all(xs, ys),
                (TyKind::Enum(a), TyKind::Enum(b)) => self.same_tags(*a, *b),
                (TyKind::Function(a), TyKind::Function(b)) => self.same_signatures(a, b, strictness, binders),
                (TyKind::Parameter(a), TyKind::Parameter(b)) => self.same_params(*a, *b, binders),
                (TyKind::Variable(..), TyKind::Variable(..)) => true,
                (a, b) => a == b,
            }
    }

    fn same_signatures(&self, a: &Signature, b: &Signature, strictness: Strictness, outer: Binders) -> bool {
        let binders = if a.binder.is_some() { [a.params(), b.params()] } else { outer };
        // The `const` of a parameter that is passed by value is the function's own business.
        let value = |ty: Ty| ty.canonical().with_quals(ty.quals().only(Quals::MUTEX));
        let same = |a: Ty, b: Ty| self.same(value(a), value(b), strictness, binders);
        let shape = |it: &Signature| (it.parameters.len(), it.variadic, it.params().len(), it.assertions().len());
        shape(a) == shape(b)
            && same(a.result, b.result)
            && a.parameters.iter().zip(&b.parameters).all(|(&a, &b)| same(a, b))
            && a.assertions().iter().zip(b.assertions()).all(|(a, b)| a.name == b.name && same(a.ty, b.ty))
    }

    fn same_params(&self, a: Param, b: Param, [own_a, own_b]: Binders) -> bool {
        let position = |own: &[Param], param: Param| own.iter().position(|it| it.name == param.name);
        match (position(own_a, a), position(own_b, b)) {
            (None, None) => a.name == b.name || [a, b].iter().all(|it| self.is_on_one_side(Key::Type(it.name))),
            (a, b) => a == b,
        }
    }

    /// A type counts as renamed if it has gone, and one with the same members has come.
    pub fn same_tags(&self, a: Tag, b: Tag) -> bool {
        let members = |tag| {
            let definition = self.scopes.iter().find_map(|scope| scope.aggregate(tag));
            definition.into_iter().flat_map(|it| it.fields()).map(|field| field.name)
        };
        a == b
            || a.kind == b.kind
                && [a, b].iter().all(|&tag| self.is_on_one_side(Key::Definition(tag)))
                && (a.name == b.name || members(a).eq(members(b)))
    }

    fn is_on_one_side(&self, key: Key) -> bool {
        self.scopes[OLD].newest(key).is_some() != self.scopes[NEW].newest(key).is_some()
    }

    /// Whether two declarations have one name and one type, and are both the user's own or both not.
    fn are_alike(&self, a: Decl, b: Decl) -> bool {
        let strictness = if a.is_intrinsic() && b.is_intrinsic() { Strictness::Unqualified } else { Strictness::Exact };
        a.name == b.name && a.is_overridable() == b.is_overridable() && self.same_types(a.ty, b.ty, strictness)
    }

    fn visible(&self, side: usize, key: Key) -> Overloads {
        match key {
            // An environment has every operator, but lacks most other recent declarations.
            Key::Value(name) if !name.is_operator() => self.scopes[side].overloads(name),
            _ => self.lookups[side].visible(key).clone(),
        }
    }

    /// The overloads that may correspond to one of the other version. Of a long list, only those of its own type are.
    fn candidates(&self, side: usize, decl: Decl) -> Overloads {
        let (scope, key) = (self.scopes[side], Key::of(decl));
        if scope.chain_length(key) <= MAX_OVERLOADS {
            return self.visible(side, key);
        }
        let links = scope.chain(key).take_while(|link| link.depth > 0).chain(scope.redeclarations(decl, 0));
        let overload = |link: &Link| match link.entry {
            Entry::Value(it) => {
                Some(Overload { decl: it.decl, deleted: (it.status == Status::Deleted).then_some(Deletion::Written) })
            }
            _ => None,
        };
        if matches!(key, Key::Value(_)) { links.filter_map(overload).collect() } else { self.visible(side, key) }
    }

    /// Whether a version has the like of the other's overload.
    pub fn has(&self, side: usize, Overload { decl, deleted }: Overload) -> bool {
        let is_like = |it: &Overload| it.deleted.is_some() == deleted.is_some() && self.are_alike(it.decl, decl);
        let is_field = |owner| {
            let fields = self.scopes[side].aggregate(owner).into_iter().flat_map(|it| it.fields_named(Some(decl.name)));
            { fields }.any(|field| self.same_types(field.ty, decl.ty, Strictness::Exact))
        };
        match (decl.kind, decl.origin) {
            (_, Origin::Intrinsic | Origin::BuiltIn) => true,
            (DeclKind::Member { owner, .. }, _) if is_field(owner) => true,
            _ => self.candidates(side, decl).iter().any(is_like),
        }
    }

    pub fn relation(&self, [old, new]: [Decl; 2]) -> Relation {
        let has_choice = || self.has(NEW, Overload::new(old)) || self.has(OLD, Overload::new(new));
        if old.name != new.name || self.inner([old, new]).is_some() {
            Relation::Other
        } else if self.are_alike(old, new) {
            Relation::Same
        } else if self.is_one_member([old, new]) {
            Relation::Edited
        } else if has_choice() || old.is_overridable() != new.is_overridable() {
            Relation::Other
        } else if self.same_types(without_assertions(old.ty), without_assertions(new.ty), Strictness::Exact) {
            Relation::Same
        } else {
            Relation::Edited
        }
    }

    /// Whether each is its aggregate's only member of that name. Their types may name renamed type variables.
    fn is_one_member(&self, decls: [Decl; 2]) -> bool {
        let owners = [OLD, NEW].map(|side| {
            let DeclKind::Member { owner, .. } = decls[side].kind else { return None };
            (self.scopes[side].aggregate(owner)?.fields_named(Some(decls[side].name)).count() == 1).then_some(owner)
        });
        matches!(owners, [Some(a), Some(b)] if self.same_tags(a, b))
    }

    /// Whether two members belong to named types, one of which has the other as an `inline` member.
    pub fn are_rivals(&self, decls: [Decl; 2]) -> bool {
        let owners = decls.map(|decl| if let DeclKind::Member { owner, .. } = decl.kind { Some(owner) } else { None });
        let [Some(a), Some(b)] = owners else { return false };
        let inlines = |outer, inner| {
            let mut fields = self.scopes.iter().filter_map(|scope| scope.aggregate(outer)).flat_map(|it| it.fields());
            fields.any(|field| field.is_anonymous() && field.ty.tag() == Some(inner))
        };
        decls[OLD].name != decls[NEW].name || a.name.and(b.name).is_some() && (a == b || inlines(a, b) || inlines(b, a))
    }

    /// A declaration that only one version has, and the one that the other has in its place: preferably one of
    /// `used`, or else the only candidate.
    pub fn with_counterpart(&self, side: usize, decl: Decl, used: &[Overload]) -> [Option<Decl>; 2] {
        let is_candidate = |it: &&Overload| it.decl.name == decl.name && !self.has(side, **it);
        let member = || {
            let DeclKind::Member { owner, .. } = decl.kind else { return None };
            let definition = self.scopes[1 - side].aggregate(owner)?;
            let fields = definition.fields_named(Some(decl.name));
            fields.map(|field| Overload::new(definition.decl_of(decl.name, field))).find(|it| is_candidate(&it))
        };
        let counterpart = used.iter().find(is_candidate).copied().or_else(member).or_else(|| {
            let others = self.candidates(1 - side, decl);
            let has_namesake = used.iter().any(|it| it.decl.name == decl.name);
            let is_same = |it: &&Overload| it.decl.is_same_overload(decl);
            let mut candidates = others.iter().filter(|_| !has_namesake).take(MAX_OVERLOADS).filter(is_candidate);
            let only = candidates.next().filter(|_| candidates.next().is_none());
            others.iter().filter(is_same).find(is_candidate).or(only).copied()
        });
        [OLD, NEW].map(|at| if at == side { Some(decl) } else { counterpart.map(|it| it.decl) })
    }

    /// An overload under a key that only one version has.
    pub fn other_overload(&self, key: Key) -> Option<[Option<Decl>; 2]> {
        let sets = [OLD, NEW].map(|side| self.visible(side, key));
        [NEW, OLD].into_iter().find_map(|side| {
            let others = FxHashSet::from_iter(sets[1 - side].iter());
            let candidates = sets[side].iter().filter(|it| !others.contains(it) && it.decl.origin == Origin::Written);
            let lone = candidates.take(MAX_OVERLOADS).find(|&&it| !self.has(1 - side, it))?;
            Some(self.with_counterpart(side, lone.decl, &[]))
        })
    }

    /// The version in which a local declaration of the name hides the one that the other version means. Their types
    /// may be the same. A declaration that has only moved to another block hides nothing.
    pub fn inner(&self, decls: [Decl; 2]) -> Option<usize> {
        let is_member = |decl: Decl| matches!(decl.kind, DeclKind::Member { .. });
        let is_global = |side: usize| self.scopes[side].depth() == 0 || decls[side].origin != Origin::Written;
        if is_global(OLD) && is_global(NEW) {
            return None;
        }
        // The depth of the declaration's block, and how many blocks up to there declare the overload.
        let [old, new] = [OLD, NEW].map(|side| {
            let (decl, chain) = (decls[side], || self.scopes[side].chain(Key::of(decls[side])));
            let is_same = |link: &&Link| link.entry.decl().is_some_and(|it| it.is_same_overload(decl));
            // A local prototype or `extern` only repeats an outer declaration.
            let is_own =
                |link: &&Link| link.is_definition() || !matches!(decl.kind, DeclKind::Function | DeclKind::Variable);
            let Some(local) = chain().take_while(|link| link.depth > 0).filter(is_same).find(is_own) else {
                return (0, 1);
            };
            let hidden = chain()
                .filter(is_same)
                .filter(|link| link.depth <= local.depth && link.entry.decl().map(is_member) == Some(is_member(decl)));
            let mut depths = Vec::from_iter(hidden.map(|link| link.depth));
            depths.dedup();
            (local.depth, depths.len())
        });
        let is_member = decls.map(is_member);
        let hides = old.0 != new.0 && old.1 != new.1 && is_member != [true; 2];
        (hides || is_member[OLD] != is_member[NEW]).then_some(usize::from(new.0 > old.0))
    }
}

fn without_assertions(ty: Ty) -> Ty {
    let Some(signature) = ty.as_function().filter(|it| it.binder.is_some()) else { return ty };
    let binder = Binder::intern(BinderData { params: signature.params().into(), ..BinderData::default() });
    Signature { binder: Some(binder), ..signature.clone() }.into_ty()
}
