//! What a phrase comes to, and having the resolver work that out.

use std::sync::Arc;

use crate::decl::{Decl, Lifecycle};
use crate::resolve::finder::{Finder, Found, State, Stop};
use crate::resolve::surprises::has_rival;
use crate::resolve::{Failure, FailureKind, Gist, Node, Reading, ReadingId, Sketch};
use crate::scope::Scope;
use crate::types::{Ty, TyKind};

#[derive(Clone, Hash)]
pub(super) enum Outcome {
    Operand(Arc<[Sketch]>),
    Root(Gist),
    Unreadable(Fault),
    /// Only resolving the whole term does it justice.
    Eventful,
}

/// Why a phrase has no reading.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fault {
    /// It follows from an error elsewhere.
    Excused,
    /// Its diagnostic speaks of the phrase alone.
    Own,
    /// Its diagnostic may speak of what is inside the operands, or around the phrase.
    Entangled,
}

impl Finder<'_> {
    /// Of the extract that it was given. `None` if it is eventful.
    pub(super) fn outcome(&mut self, is_root: bool, scope: &Scope) -> Option<Outcome> {
        let found = match is_root {
            true => self.winner().map(|winner| Found::from([winner])),
            false => self.operand(self.term.root()),
        };
        let has_rival = |reading: &Reading| reading.choice.is_some_and(|it| has_rival(it.overload.decl, scope));
        match found {
            _ if self.dropped_tie || self.forgot_costs || self.readings.lacks_detail() => None,
            Err(Stop::Exhausted) => None,
            // Any of its parts may have a warning of its own.
            Err(Stop::Failed) if self.readings.since(0).iter().any(has_rival) => None,
            Err(Stop::Failed) => Some(Outcome::Unreadable(self.fault(is_root))),
            Ok(_) if self.failure.is_some() || self.met_unknown => None,
            Ok(found) if found.iter().flat_map(|&root| self.readings.descendants(root)).any(has_rival) => None,
            Ok(found) if is_root => Some(Outcome::Root(Gist::of(&self.readings, found.first().copied(), false))),
            Ok(found) => self.sketched(&found).map(Outcome::Operand),
        }
    }

    /// Whether the extract is a call that would have had this outcome with any basic type as its target. Such a target
    /// binds only a result that is a bare type variable, and rejects only one that is not basic.
    pub(super) fn ignores_target(&mut self, outcome: &Outcome) -> bool {
        let root = self.term.root();
        let Node::Call { callee, arguments } = self.term.node(root) else { return false };
        let (&Node::Name(name), Ok(operands)) = (self.term.node(*callee), self.operands(arguments)) else {
            return false;
        };
        let overloads = self.callable(name, &operands);
        let result = |decl: Decl| Some(decl.ty.as_function()?.result.without_references());
        let is_unaffected = match (outcome, &self.states[root.index()], &self.failure) {
            (Outcome::Operand(_), State::Operand(found), _) => {
                let chosen = || found.iter().map(|&id| Some(self.readings[id].choice?.overload.decl));
                // Only the cheapest of C's own operators count, and a target might reject those in favour of others.
                chosen().all(|decl| decl.and_then(result).is_some_and(|ty| ty.as_basic().is_some()))
                    && (chosen().flatten().any(|decl| decl.is_intrinsic())
                        || !overloads.iter().any(|it| it.decl.is_intrinsic()))
            }
            // Where nothing fits with a target, the call is tried without.
            (Outcome::Unreadable(Fault::Own), _, Some(Failure { kind: FailureKind::NoMatch, .. })) => true,
            _ => false,
        };
        let is_bindable = |ty: Ty| matches!(ty.kind(), TyKind::Variable(..) | TyKind::Parameter(_) | TyKind::Tuple(_));
        is_unaffected
            && self.policy.fallback(name).is_none()
            && overloads.iter().all(|it| result(it.decl).is_some_and(|ty| !is_bindable(ty)))
    }

    fn fault(&self, is_root: bool) -> Fault {
        // How a constructor's arguments are counted, and what it is advised to return, depend on where it is called.
        let is_lifecycle = |node: &Node| match *node {
            Node::Name(name) => Lifecycle::of(name).is_some_and(|it| it != Lifecycle::Assignment),
            _ => false,
        };
        match self.failure.as_ref().map(|failure| &failure.kind) {
            None => Fault::Excused,
            Some(_) if !is_root && self.term.nodes.iter().any(is_lifecycle) => Fault::Entangled,
            Some(FailureKind::Undeclared | FailureKind::NoMatch | FailureKind::Unsatisfied(_)) => Fault::Own,
            Some(_) => Fault::Entangled,
        }
    }

    fn sketched(&self, found: &[ReadingId]) -> Option<Arc<[Sketch]>> {
        let least = found.iter().map(|&id| self.readings[id].cost).min()?;
        let sketch = |&id: &ReadingId| {
            let Reading { value, cost, uses_deleted, .. } = self.readings[id];
            // A free variable's number, and a tuple's elements, belong to this term.
            let stands_alone = !value.ty.contents().variable && value.ty.without_references().as_tuple().is_none();
            let is_sound = self.readings.routes(id).all(|(_, route)| route.rival.is_none());
            (stands_alone && is_sound).then_some(Sketch { value, extra_cost: cost.over(least)?, uses_deleted })
        };
        found.iter().map(sketch).collect()
    }
}
