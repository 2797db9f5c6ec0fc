//! Telling that a term has no error or warning, from what its phrases came to in other terms.
//!
//! A *phrase* is a node with its operands' outcomes in place of the operands: `a * b + c` and `n + c` end in the same
//! one if `a * b` and `n` can be read as the same values. Few whole terms recur in a file, but most phrases do.

mod grounds;
#[cfg(test)]
pub(super) mod tests;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::grounds::{GroundId, Grounds};
use super::budget::{Budget, FREE_OVERLOADS, FREE_STEPS};
use super::finder::{Finder, State};
use super::surprises::has_rival;
use super::{Context, Cost, Gist, Goal, Node, NodeId, Reading, ReadingId, Term, Value};
use crate::Rules;
use crate::intern::fingerprint;
use crate::scope::{Footprint, Key, Lookups, Scope, unwatched};

/// Learning a phrase takes time in proportion to its term.
const MOST_NODES: usize = 256;
/// A phrase that took more may have spent them on searches that are now remembered.
const USUAL_STEPS: usize = FREE_STEPS / 32;

/// It belongs to one thread, so that looking a phrase up takes no lock.
#[derive(Default)]
pub(crate) struct Phrasebook {
    /// By digest. `None` for one that only resolving the whole term does justice to.
    phrases: FxHashMap<u64, Option<Phrase>>,
    grounds: Grounds,
}

struct Phrase {
    outcome: Outcome,
    steps: usize,
    ground: GroundId,
}

enum Outcome {
    Operand { digest: u64, readings: Box<[Sketch]> },
    Root(Gist),
}

/// All that its user asks of an operand's reading.
#[derive(Hash)]
struct Sketch {
    value: Value,
    /// Over the cheapest.
    extra_cost: Cost,
    uses_deleted: bool,
}

impl Phrasebook {
    /// `None` unless the term is sure to have no error or warning, and to cost its file nothing. A watcher sees the
    /// term's own names, and [`Phrasebook::take_footprints`] gives the rest.
    pub fn gist(&mut self, context: Context, nodes: &[Node], goal: Goal, scope: &Scope) -> Option<Gist> {
        // The proposal breaks ties by what is inside the operands.
        if nodes.len() > MOST_NODES || scope.rules() != Rules::Compiler {
            return None;
        }
        let digests = nodes.iter().map(|node| if let Node::Name(name) = node { meaning(*name, scope) } else { 0 });
        let (digests, budget) = (digests.collect(), Budget::of(FREE_STEPS, context.check_cancelled));
        let mut reader = Reader { book: self, context, nodes, goal, scope, budget, digests, term: OnceCell::new() };
        unwatched(|| reader.gist())
    }

    /// Of the phrases that have served since the last call.
    pub fn take_footprints(&mut self) -> Vec<std::sync::Arc<Footprint>> {
        self.grounds.take_used()
    }
}

/// Variables of one type have the same.
fn meaning(name: cfa_syntax::Symbol, scope: &Scope) -> u64 {
    match scope.meaning(Key::Value(name)) {
        (_, Some(variable)) => fingerprint(&variable.likeness()),
        (declarations, None) => fingerprint(&(name, declarations)),
    }
}

/// The operands that a node takes as they come. Any other, such as the call under a cast, is part of its phrase.
fn free_operands(node: &Node) -> SmallVec<[NodeId; 4]> {
    match node {
        Node::Call { arguments, .. } => arguments.clone(),
        Node::Member(..) | Node::Logical(..) | Node::Conditional { .. } | Node::Comma(..) => node.operands().into(),
        _ => SmallVec::new(),
    }
}

/// Goes through one term, from the leaves up.
struct Reader<'a> {
    book: &'a mut Phrasebook,
    context: Context<'a>,
    nodes: &'a [Node],
    goal: Goal,
    scope: &'a Scope,
    budget: Budget<'a>,
    /// Of each node's phrase.
    digests: SmallVec<[u64; 32]>,
    /// Only a new phrase needs it.
    term: OnceCell<Term>,
}

impl Reader<'_> {
    fn gist(&mut self) -> Option<Gist> {
        for index in 0..self.nodes.len() {
            self.digests[index] = self.digest(index)?;
        }
        let root = NodeId(self.nodes.len().checked_sub(1)? as u32);
        match self.outcome(root, fingerprint(&(self.digests[root.index()], self.goal)))? {
            Outcome::Root(gist) => Some(*gist),
            Outcome::Operand { .. } => None,
        }
    }

    fn digest(&mut self, index: usize) -> Option<u64> {
        let node = &self.nodes[index];
        let kind = std::mem::discriminant(node);
        let inner = |id: &NodeId| self.digests[id.index()];
        let own = match node {
            Node::Name(_) => return Some(self.digests[index]),
            Node::Fixed(value) => return Some(fingerprint(value)),
            Node::Call { callee, arguments } => {
                return self.with_operands(fingerprint(&(kind, inner(callee))), arguments);
            }
            Node::Construct(operand) | Node::Address(operand) => fingerprint(&(kind, inner(operand))),
            Node::Cast(manner, ty, operand) => fingerprint(&(kind, manner, ty, inner(operand))),
            Node::Initialize(targets, operand) => fingerprint(&(kind, targets, inner(operand))),
            Node::Member(_, name) => fingerprint(&(kind, name)),
            Node::Logical(..) | Node::Conditional { .. } | Node::Comma(..) => fingerprint(&kind),
            Node::Enumerator(..)
            | Node::Element(..)
            | Node::KeywordCast(..)
            | Node::Tuple(_)
            | Node::WaitFor { .. } => return None,
        };
        self.with_operands(own, &free_operands(node))
    }

    fn with_operands(&mut self, own: u64, operands: &[NodeId]) -> Option<u64> {
        operands.iter().try_fold(own, |all, &operand| match self.outcome(operand, self.digests[operand.index()])? {
            Outcome::Operand { digest, .. } => Some(fingerprint(&(all, digest))),
            Outcome::Root(_) => None,
        })
    }

    fn outcome(&mut self, node: NodeId, digest: u64) -> Option<&Outcome> {
        match self.book.phrases.get(&digest) {
            Some(None) => return None,
            Some(Some(known)) if self.book.grounds.serves(known.ground, self.scope) => {
                self.budget.spend(known.steps).ok()?
            }
            _ => {
                let mut phrase = self.learn(node).ok()?;
                if phrase.as_ref().is_some_and(|phrase| phrase.steps > USUAL_STEPS) {
                    phrase = self.learn(node).ok()?;
                }
                self.book.phrases.insert(digest, phrase);
            }
        }
        Some(&self.book.phrases.get(&digest)?.as_ref()?.outcome)
    }

    fn learn(&mut self, node: NodeId) -> Result<Option<Phrase>, super::budget::Exhausted> {
        let term = self.term.get_or_init(|| Term { nodes: self.nodes.into(), goal: self.goal });
        let (lookups, spent) = (Lookups::new(self.scope), self.budget.spent());
        let mut finder = Finder::new(term, &lookups, self.context.memo, &self.budget);
        self.assume_operands(&mut finder, node);
        let (outcome, footprint) = lookups.apart(|| finder.outcome(node, self.scope));
        self.budget.check()?;
        let outcome = outcome.filter(|_| lookups.most_overloads() <= FREE_OVERLOADS);
        Ok(outcome.map(|outcome| Phrase {
            outcome,
            steps: self.budget.spent() - spent,
            ground: self.book.grounds.add(&footprint, self.scope),
        }))
    }

    fn assume_operands(&self, finder: &mut Finder, node: NodeId) {
        let node = &self.nodes[node.index()];
        let free = free_operands(node);
        for operand in node.operands() {
            let phrase = self.book.phrases.get(&self.digests[operand.index()]).filter(|_| free.contains(&operand));
            match phrase {
                Some(Some(Phrase { outcome: Outcome::Operand { readings, .. }, .. })) => {
                    finder.assume(operand, readings)
                }
                _ => self.assume_operands(finder, operand),
            }
        }
    }
}

impl Finder<'_> {
    fn assume(&mut self, node: NodeId, sketches: &[Sketch]) {
        let reading = |&Sketch { value, extra_cost, uses_deleted }: &Sketch| {
            self.readings.add(Reading { cost: extra_cost, uses_deleted, ..Reading::new(node, value) })
        };
        self.states[node.index()] = State::Operand(sketches.iter().map(reading).collect());
    }

    fn outcome(&mut self, node: NodeId, scope: &Scope) -> Option<Outcome> {
        if node == self.term.root() {
            let winner = self.winner().ok().filter(|&winner| self.is_uneventful(&[winner], scope))?;
            return Some(Outcome::Root(Gist::of(&self.readings, Some(winner), false)));
        }
        let found = self.operand(node).ok().filter(|found| self.is_uneventful(found, scope))?;
        let least = found.iter().map(|&id| self.readings[id].cost).min()?;
        let sketch = |&id: &ReadingId| {
            let Reading { value, cost, uses_deleted, .. } = self.readings[id];
            // A free variable's number, and a tuple's elements, belong to this term.
            let stands_alone = !value.ty.contents().variable && value.ty.without_references().as_tuple().is_none();
            stands_alone.then_some(Sketch { value, extra_cost: cost.over(least)?, uses_deleted })
        };
        let readings: Box<[Sketch]> = found.iter().map(sketch).collect::<Option<_>>()?;
        Some(Outcome::Operand { digest: fingerprint(&readings), readings })
    }

    fn is_uneventful(&self, roots: &[ReadingId], scope: &Scope) -> bool {
        let mut choices = roots.iter().flat_map(|&root| self.readings.descendants(root)).filter_map(|it| it.choice);
        let is_plain = self.failure.is_none() && !self.met_unknown && !self.dropped_tie && !self.forgot_costs;
        is_plain && !choices.any(|choice| has_rival(choice.overload.decl, scope))
    }
}
