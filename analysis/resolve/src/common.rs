//! The common type of two types that are not equal. It decides which arguments a parameter may take at all;
//! what they cost is a separate question.

use cfa_hir::{Basic, Quals};
use cfa_types::scope::Lookups;
use cfa_types::{Signature, Tag, Ty, TyKind};

use crate::unify::{Unifier, Widen, are_namesakes};

impl Unifier<'_> {
    pub(crate) fn common(&mut self, first: Ty, second: Ty, widen: Widen) -> Option<Ty> {
        // Where neither type may widen, they are the targets of two pointers.
        let is_indirect = first.tag().is_none() || !widen.first && !widen.second;
        if is_indirect && are_namesakes(first, second) {
            return Some(first);
        }
        let (first_depth, second_depth) = (first.reference_depth(), second.reference_depth());
        if first_depth != second_depth {
            let (a, b) =
                if first_depth > second_depth { (first.referent()?, second) } else { (first, second.referent()?) };
            let common = self.unify(a, b).filter(|_| widen.allows(a.quals(), b.quals()))?;
            return Some(if first.is_reference() { common.reference().with_quals(first.quals()) } else { common });
        }
        let is_untyped_enum = |tag: &Tag| self.scope.enumeration(*tag).is_none_or(|it| it.base.is_none());
        match (first.kind(), second.kind()) {
            (TyKind::Basic(a), TyKind::Basic(b)) => match (widen.first, widen.second) {
                (true, true) => Some(match a.common(*b) {
                    common if common == *a => first,
                    common if common == *b => second,
                    common => Ty::basic(common),
                }),
                (true, false) => Some(second),
                (false, true) => Some(first),
                (false, false) => (a == b).then_some(first),
            },
            (TyKind::Basic(_), TyKind::Zero | TyKind::One) | (TyKind::Pointer(_), TyKind::Zero) => {
                widen.second.then_some(first)
            }
            (TyKind::Basic(basic), TyKind::Enum(_)) if second.is_c_enum() => {
                let common = basic.common(Basic::Int);
                (if common == *basic { widen.second } else { widen.first }).then(|| Ty::basic(common))
            }
            (TyKind::Pointer(a), TyKind::Pointer(b)) | (TyKind::Reference(a), TyKind::Reference(b)) => {
                self.common_indirection((first, *a), (second, *b), widen)
            }
            (TyKind::Enum(outer), TyKind::Enum(inner)) => inlining_depth(self.scope, *outer, *inner).map(|_| first),
            (TyKind::Enum(_), _) if first.is_c_enum() => self.common(Ty::basic(Basic::UnsignedInt), second, widen),
            (TyKind::Zero | TyKind::One, TyKind::Basic(_)) | (TyKind::Zero, TyKind::Pointer(_)) => {
                widen.first.then_some(second)
            }
            (TyKind::Zero | TyKind::One, TyKind::Enum(tag)) => (widen.first && is_untyped_enum(tag)).then_some(second),
            (TyKind::Zero, TyKind::One) | (TyKind::One, TyKind::Zero) => (widen.first && widen.second).then(Ty::int),
            _ => None,
        }
    }

    /// The common type of two pointers or two references, each given with its target.
    fn common_indirection(&mut self, (first, a): (Ty, Ty), (second, b): (Ty, Ty), widen: Widen) -> Option<Ty> {
        if widen.first && b.is_void() && !a.is_function() {
            return self.meets_void(a, b, widen).then_some(second);
        }
        if widen.second && a.is_void() && !b.is_function() {
            return self.meets_void(b, a, widen).then_some(first);
        }
        if !widen.allows(a.quals(), b.quals()) {
            return None;
        }
        if self.equal(a.unqualified(), b.unqualified()) {
            let target = a.qualified(b.quals());
            return Some(match first.is_reference() {
                _ if target == a => first,
                true => target.reference(),
                false => target.pointer(),
            });
        }
        let (a, b) = (a.as_function()?, b.as_function()?);
        (!first.is_reference() && self.function_stands_in(a, b, widen)).then_some(first)
    }

    fn meets_void(&mut self, target: Ty, void: Ty, widen: Widen) -> bool {
        match target.kind() {
            TyKind::Variable(id, param) => self.bind(*id, *param, target.quals(), void, widen),
            _ => true,
        }
    }

    /// Whether `offered` can stand in for `wanted`. It may promise more about its pointer and reference parameters.
    ///
    /// Where it promises less, the compiler accepts the parameter without comparing it at all:
    ///
    /// ```cfa
    /// forall( T & | { void show( const T & ); } ) void twice( T & );
    /// void show( int & );  // satisfies the assertion for any T
    /// ```
    fn function_stands_in(&mut self, wanted: &Signature, offered: &Signature, widen: Widen) -> bool {
        let parameter_fits = |unifier: &mut Self, a: Ty, b: Ty| match (a.kind(), b.kind()) {
            (TyKind::Reference(x), TyKind::Reference(y)) | (TyKind::Pointer(x), TyKind::Pointer(y)) => {
                let locks = |ty: Ty| ty.quals().contains(Quals::MUTEX);
                let is_compared = x.quals() == y.quals() || widen.second && y.quals().contains(x.quals());
                (!a.is_reference() || locks(a) == locks(b) || widen.second && locks(b))
                    && (!is_compared || unifier.equal(x.unqualified(), y.unqualified()))
            }
            (TyKind::Reference(_) | TyKind::Pointer(_), _) => false,
            _ => unifier.equal(a, b),
        };
        let (a, b) = (self.parameters(wanted), self.parameters(offered));
        let shared = a.len().min(b.len());
        (wanted.parameters.len() == offered.parameters.len() || wanted.has_pack() || offered.has_pack())
            && a.iter().zip(&b).all(|(&a, &b)| parameter_fits(self, a, b))
            && self.lists(&a[shared..], &b[shared..], Self::equal)
            && wanted.result.is_void() == offered.result.is_void()
            && (wanted.result.is_void() || self.equal(wanted.result, offered.result))
    }
}

/// How many `inline` steps lead from one enumeration down to another.
pub(crate) fn inlining_depth(scope: &Lookups, outer: Tag, inner: Tag) -> Option<usize> {
    if outer == inner { Some(0) } else { scope.enumeration(outer)?.inlined.steps_to(inner) }
}
