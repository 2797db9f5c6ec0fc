//! The arc that the declaration of a conversion adds.

use std::sync::OnceLock;

use crate::Rules;
use crate::decl::{ConversionKind, Decl};
use crate::intern::{Interned, internable};
use crate::resolve::{Cost, CostPart, Needs, open};
use crate::scope::{Key, Lookups, Overload, Scope};
use crate::types::{AssertionSource, Signature, Ty, TyKind};

/// What may come next on a path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Follow {
    /// At the start, and after a built-in leg from there.
    Anything,
    Only(ConversionKind),
    Nothing,
}

impl Follow {
    pub(super) fn allows(self, kind: ConversionKind) -> bool {
        kind != ConversionKind::Explicit && (self == Follow::Anything || self == Follow::Only(kind))
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct DeclaredArc {
    pub overload: Overload,
    pub kind: ConversionKind,
    /// Both ends are bare. Those of a polymorphic arc hold its open variables.
    pub from: Ty,
    pub to: Ty,
    pub follow: Follow,
    /// It is declared by a polymorphic function other than the chain idiom.
    pub is_polymorphic: bool,
    pub needs: Option<Needs>,
}

#[derive(PartialEq, Eq, Hash)]
struct Declaration(Decl);

internable!(Declaration, OnceLock<Option<DeclaredArc>>);

impl DeclaredArc {
    /// `None` for anything but a well-formed conversion.
    pub(super) fn of(overload: Overload) -> Option<DeclaredArc> {
        let arc =
            *Interned::intern(Declaration(overload.decl)).cache().get_or_init(|| DeclaredArc::read(overload.decl));
        arc.map(|arc| DeclaredArc { overload, ..arc })
    }

    /// The compiler's rules have no declared arcs.
    pub fn in_force(overload: Overload, scope: &Scope) -> Option<DeclaredArc> {
        DeclaredArc::of(overload).filter(|_| scope.rules() == Rules::Proposal)
    }

    pub(super) fn under(scope: &Lookups, key: Key) -> Vec<DeclaredArc> {
        scope.conversions(key).iter().copied().filter_map(DeclaredArc::of).collect()
    }

    fn read(decl: Decl) -> Option<DeclaredArc> {
        let kind = ConversionKind::of(decl.name).filter(|_| !decl.ty.is_unknown())?;
        let opened = open(decl.ty, 0)?;
        let (from, to) = DeclaredArc::ends(opened.signature)?;
        let variables = decl.ty.signature()?.params().len();
        let (overload, needs) = (Overload::new(decl), opened.needs);
        let arc =
            DeclaredArc { overload, kind, from, to, follow: Follow::Nothing, is_polymorphic: variables > 0, needs };
        Some(arc.as_chain().filter(|_| variables == 1).unwrap_or(arc))
    }

    /// From and To, of `void ?{safe}( To &, From )`.
    pub fn ends(signature: &Signature) -> Option<(Ty, Ty)> {
        let &[to, from] = &*signature.parameters else { return None };
        Some((from.without_references().bare(), to.referent().filter(|_| !signature.variadic)?.bare()))
    }

    /// `forall( T | { void ?{safe}( T &, Mid ); } ) void ?{safe}( T &, From )` leads from From to Mid, and on.
    fn as_chain(self) -> Option<DeclaredArc> {
        let mut asserted =
            self.needs?.assertions().iter().filter(|it| !matches!(it.source, AssertionSource::Implied(_)));
        let (Some(next), None) = (asserted.next(), asserted.next()) else { return None };
        let (next_kind, (middle, end)) = (ConversionKind::of(next.name)?, DeclaredArc::ends(next.ty.signature()?)?);
        let is_idiom = matches!(end.kind(), TyKind::Variable(..))
            && end == self.to
            && !self.from.contents().variable
            && !middle.contents().variable
            && ![self.kind, next_kind].contains(&ConversionKind::Explicit);
        let follow = Follow::Only(next_kind);
        is_idiom.then_some(DeclaredArc { to: middle, follow, is_polymorphic: false, needs: None, ..self })
    }

    /// Of a conversion along this arc alone.
    pub fn cost(&self) -> Cost {
        self.length() + Cost::COUNT
    }

    /// Without the one count that a whole path costs.
    pub(super) fn length(&self) -> Cost {
        let own = match self.kind {
            ConversionKind::Safe => Cost::SAFE,
            ConversionKind::Unsafe => Cost::UNSAFE,
            ConversionKind::Explicit => Cost::ZERO,
        };
        own + CostPart::Poly.times(self.is_polymorphic.into())
    }

    pub(super) fn is_safe_chain(&self) -> bool {
        self.kind == ConversionKind::Safe && self.follow != Follow::Nothing
    }
}
