//! Which rule makes one expression resolve differently, read from its two traces.
//!
//! Each rule leaves a sign of its own, such as a candidate that one side rejects. The four-part cost is what is left
//! when no other sign is there.

use cfa_resolve::{FailureKind, Fate, Node, NodeId, Reading, Trace, Witness};
use cfa_syntax::Symbol;
use cfa_types::{Decl, Ty};

use super::Rule;
use crate::explain::{Explainer, choice};

pub(super) struct Sides<'a> {
    /// The expression under the compiler's rules. `new` has it under the proposal's.
    pub old: &'a Explainer<'a>,
    pub new: &'a Explainer<'a>,
}

pub(super) fn witnesses(reading: &Reading) -> &[Witness] {
    reading.solution.as_ref().map_or(&[], |solution| &solution.witnesses)
}

pub(super) fn is_polymorphic(decl: Decl) -> bool {
    decl.ty.signature().is_some_and(|signature| signature.binder.is_some())
}

fn decl_at(cx: &Explainer, chooser: NodeId) -> Option<Decl> {
    Some(cx.overload(cx.chosen(chooser)?, chooser)?.decl)
}

/// The choice of a side that has a verdict. After an error, the parts only have their own best readings.
fn verdict_at<'a>(cx: &Explainer<'a>, chooser: NodeId) -> Option<(Decl, &'a Reading)> {
    if cx.trace.winner.is_some() { decl_at(cx, chooser).zip(cx.chosen(chooser)) } else { None }
}

/// Every candidate reading that a side made for a chooser, with its fate.
fn fates<'a>(cx: &'a Explainer, chooser: NodeId) -> impl Iterator<Item = (Decl, &'a Reading, &'a Fate)> {
    cx.trace.record.fates.iter().filter_map(move |(id, fate)| {
        let reading = &cx.trace.readings[*id];
        Some((cx.overload(reading, chooser)?.decl, reading, fate))
    })
}

impl Sides<'_> {
    /// The innermost chooser that shows the rule, or the node that is converted. `None` if the verdicts are the same.
    pub fn blame(&self) -> Option<(NodeId, Rule)> {
        let choosers: Vec<NodeId> =
            (0..self.new.term.nodes.len() as u32).map(NodeId).filter(|&it| self.differs(it)).collect();
        let signs = choosers.iter().filter_map(|&chooser| Some((chooser, self.sign(chooser)?)));
        let signed = signs.min_by_key(|&(_, rule)| rule);
        let converted = self.new.expr.resolved.routes.first().map(|&(node, _)| (node, Rule::UserConversion));
        match (signed, converted) {
            (Some((_, Rule::UserConversion)), _) | (Some(_), None) => signed,
            (_, Some(_)) => converted,
            (None, None) => self.contested(&choosers).map(|chooser| (chooser, self.ranking(chooser))),
        }
    }

    fn differs(&self, chooser: NodeId) -> bool {
        let (Some((old_decl, old)), Some((new_decl, new))) =
            (verdict_at(self.old, chooser), verdict_at(self.new, chooser))
        else {
            return [self.old, self.new].iter().any(|side| side.trace.failure.is_some())
                && [self.old, self.new]
                    .iter()
                    .any(|side| side.chosen(chooser).is_some() || fates(side, chooser).next().is_some());
        };
        let has = |all: &[Witness], one: &Witness| all.iter().any(|it| it.overload.decl == one.overload.decl);
        old_decl != new_decl
            || !new.routes.is_empty()
            || self.bind_differently(old, new)
            || !witnesses(old).iter().all(|it| has(witnesses(new), it))
            || !witnesses(new).iter().all(|it| has(witnesses(old), it))
    }

    /// Whether two readings bind a type variable differently. One that a side leaves to its context does not count.
    fn bind_differently(&self, old: &Reading, new: &Reading) -> bool {
        let others = choice::bindings(self.new, new);
        let differs = |&(name, ty): &(_, Ty)| others.iter().any(|it| it.0 == name && it.1.erased() != ty.erased());
        choice::bindings(self.old, old).iter().any(differs)
    }

    fn sign(&self, chooser: NodeId) -> Option<Rule> {
        let (old, new) = (verdict_at(self.old, chooser), verdict_at(self.new, chooser));
        let is_increment = |name: Symbol| matches!(name.as_str(), "++?" | "?++" | "--?" | "?--");
        // Each side's candidates, as the other side judged them.
        let judged = |own: &Explainer, other: &Explainer, test: &dyn Fn(&Explainer, Decl) -> bool| match verdict_at(
            own, chooser,
        ) {
            Some((decl, _)) => test(other, decl),
            None if other.trace.winner.is_some() => {
                own.tie.iter().flat_map(|tie| tie.at(chooser)).any(|(decl, _)| test(other, decl))
            }
            None => fates(own, chooser).any(|(decl, ..)| test(other, decl)),
        };
        let either = |test: &dyn Fn(&Explainer, Decl) -> bool| {
            judged(self.old, self.new, test) || judged(self.new, self.old, test)
        };
        let is_rejected = |cx: &Explainer, decl: Decl| {
            let mut rejections = cx.trace.record.rejections.iter();
            rejections.any(|&(call, overload, _)| call == cx.expression(chooser) && overload.decl == decl)
                && is_polymorphic(decl)
        };
        let is_unsatisfied = |cx: &Explainer, decl: Decl| {
            let mut own = fates(cx, chooser).filter(|it| it.0 == decl).peekable();
            own.peek().is_some() && own.all(|(.., fate)| matches!(fate, Fate::Unsatisfied(_)))
        };
        let is_same = old.zip(new).is_some_and(|(old, new)| old.0 == new.0);
        let takes_conversion = match new {
            Some((_, reading)) => !reading.routes.is_empty(),
            None => fates(self.new, chooser).any(|it| matches!(it.2, Fate::Tied) && !it.1.routes.is_empty()),
        };
        Some(if takes_conversion {
            Rule::UserConversion
        } else if self.new.name(chooser).is_some_and(is_increment) && new.is_some_and(|it| !is_increment(it.0.name)) {
            Rule::Increment
        } else if old.is_some_and(|(_, reading)| widens(reading)) || either(&is_rejected) {
            Rule::ExactBinding
        } else if either(&is_unsatisfied) && (old.is_some() || new.is_some()) {
            Rule::AssertionMatch
        } else if is_same && self.bind_differently(old?.1, new?.1) {
            Rule::ExactBinding
        } else if is_same || new.is_none() && old.is_some_and(|(decl, _)| self.ties_with_itself(chooser, decl)) {
            Rule::AssertionMatch
        } else {
            return None;
        })
    }

    /// Whether the proposal finds two ways to satisfy one reading's assertions.
    fn ties_with_itself(&self, chooser: NodeId, decl: Decl) -> bool {
        let tied: Vec<_> = fates(self.new, chooser).filter(|it| it.0 == decl && matches!(it.2, Fate::Tied)).collect();
        matches!(tied[..], [(_, a, _), (_, b, _), ..] if a.operands == b.operands)
    }

    /// The outermost chooser on which the sides disagree, or at which one of them is stuck.
    fn contested(&self, choosers: &[NodeId]) -> Option<NodeId> {
        let mut ties = [self.new, self.old].into_iter().filter_map(|side| side.tie.as_ref()?.choosers.last().copied());
        let failure = self.new.trace.failure.as_ref().or(self.old.trace.failure.as_ref());
        let is_chosen_anew = |&it: &NodeId| decl_at(self.old, it) != decl_at(self.new, it);
        ties.next().or_else(|| match failure {
            Some(failure) if !matches!(failure.kind, FailureKind::Deleted(_)) => Some(
                choosers.iter().copied().find(|&it| self.new.expression(it) == failure.node).unwrap_or(failure.node),
            ),
            _ => choosers.iter().copied().rfind(is_chosen_anew).or(choosers.last().copied()),
        })
    }

    /// Finds the rule that makes the sides rank the same candidates differently.
    fn ranking(&self, chooser: NodeId) -> Rule {
        let tied = self.new.tie.as_ref().map(|tie| tie.at(chooser)).unwrap_or_default();
        let best: Vec<(Decl, &Reading)> = verdict_at(self.new, chooser).into_iter().chain(tied).collect();
        let equals = |&(decl, reading): &(Decl, &Reading)| {
            let is_equal =
                move |it: &(Decl, &Reading, &Fate)| it.1.cost == reading.cost && !matches!(it.2, Fate::Unsatisfied(_));
            let rivals = fates(self.new, chooser).filter(is_equal).map(|it| it.0).filter(move |&rival| rival != decl);
            rivals.flat_map(move |rival| [decl, rival]).collect::<Vec<_>>()
        };
        let equals: Vec<Decl> = best.iter().flat_map(equals).collect();
        let has_old_choice = verdict_at(self.old, chooser).is_none_or(|(decl, _)| equals.contains(&decl));
        if has_old_choice && equals.into_iter().any(is_polymorphic) {
            return Rule::TieBreak;
        }
        // If the compiler finds the proposal's choice no dearer than its own, the cost is not what decided.
        let total = |trace: &Trace| trace.winner.map(|winner| trace.readings[winner].cost);
        let rival = best.iter().map(|it| it.0).find(|&decl| Some(decl) != decl_at(self.old, chooser));
        let tried = rival.and_then(|rival| total(&self.old.view.trial(self.old.expr, chooser, rival)));
        let is_initializer = matches!(self.old.term.node(self.old.term.root()), Node::Initialize(..));
        match tried.zip(total(self.old.trace)) {
            Some((rival, own)) if rival <= own && is_initializer => Rule::Initializer,
            Some((rival, own)) if rival == own => Rule::TieBreak,
            _ => Rule::Cost,
        }
    }
}

/// Whether an argument is converted to the type that a variable is bound to.
fn widens(reading: &Reading) -> bool {
    let bare = |ty| reading.env.apply(ty).without_references().bare();
    reading.passes.iter().any(|pass| {
        let is_variable =
            |to: &Ty| to.contents().variable && to.without_references().param().is_some() && !to.is_pack();
        pass.to.filter(is_variable).is_some_and(|to| bare(to).erased() != bare(pass.from).erased())
    })
}
