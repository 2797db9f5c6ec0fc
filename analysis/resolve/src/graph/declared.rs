//! The arc that the declaration of a conversion adds.

use cfa_base::Rules;
use cfa_types::scope::{Key, Lookups, Overload};
use cfa_types::{AssertionSource, ConversionKind, Signature, Ty, TyKind};
use salsa::Database;

use crate::{Cost, CostPart, PendingAssertions, open};

/// The kinds of arc that may come next on a path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Follow {
    /// Any implicit arc may follow the start, or a run of built-in arcs from there.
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
pub struct DeclaredArc {
    pub overload: Overload,
    pub kind: ConversionKind,
    /// The source type. Both ends are bare, and those of a polymorphic arc hold its open variables.
    pub from: Ty,
    pub to: Ty,
    pub follow: Follow,
    /// The arc comes from a polymorphic function that is not the chain idiom.
    pub is_polymorphic: bool,
    pub needs: Option<PendingAssertions>,
}

impl DeclaredArc {
    /// The arc that an overload declares under the scope's rules. The compiler's rules have no declared arcs.
    pub fn in_force(overload: Overload, scope: &Lookups) -> Option<DeclaredArc> {
        if scope.rules() == Rules::Proposal { DeclaredArc::of(scope.db, overload) } else { None }
    }

    pub(super) fn under(scope: &Lookups, key: Key) -> Vec<DeclaredArc> {
        scope.visible(key).iter().filter_map(|&overload| DeclaredArc::of(scope.db, overload)).collect()
    }

    /// The arc that an overload declares, or `None` unless it is a well-formed conversion.
    pub(super) fn of(db: &dyn Database, overload: Overload) -> Option<DeclaredArc> {
        let decl = overload.decl;
        let kind = ConversionKind::of(decl.name).filter(|_| !decl.ty.is_unknown())?;
        let opened = open(db, decl.ty, 0)?;
        let (from, to) = DeclaredArc::ends(opened.signature)?;
        let variables = decl.ty.signature()?.params().len();
        let needs = opened.needs;
        let arc =
            DeclaredArc { overload, kind, from, to, follow: Follow::Nothing, is_polymorphic: variables > 0, needs };
        Some(match arc.as_chain(db) {
            Some(chain) if variables == 1 => chain,
            _ => arc,
        })
    }

    /// The types `From` and `To` of `void ?{safe}( To &, From )`.
    pub fn ends(signature: &Signature) -> Option<(Ty, Ty)> {
        let &[to, from] = &*signature.parameters else { return None };
        let ends = (from.without_references().bare(), to.referent()?.bare());
        (!signature.variadic).then_some(ends)
    }

    /// Recognizes the chain idiom, which leads from `From` to `Mid` and onwards:
    /// `forall( T | { void ?{safe}( T &, Mid ); } ) void ?{safe}( T &, From )`.
    fn as_chain(self, db: &dyn Database) -> Option<DeclaredArc> {
        let mut asserted =
            self.needs?.assertions(db).iter().filter(|it| !matches!(it.source, AssertionSource::Implied(_)));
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

    /// The cost of a conversion along this arc alone.
    pub fn cost(&self) -> Cost {
        self.length() + Cost::COUNT
    }

    /// The arc's cost, without the one `count` that a whole path adds.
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
