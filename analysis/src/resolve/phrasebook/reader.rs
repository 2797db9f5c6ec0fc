//! Goes through one term from the leaves up. It looks each phrase up, and has the resolver work out those that are new.

use std::borrow::Cow;
use std::cell::OnceCell;

use smallvec::SmallVec;

use super::{Outcome, Phrase, Phrasebook, Sketch, Told};
use crate::intern::fingerprint;
use crate::resolve::budget::{Budget, Exhausted, FREE_OVERLOADS, FREE_STEPS};
use crate::resolve::finder::{Finder, Found, State, Stop};
use crate::resolve::surprises::has_rival;
use crate::resolve::{Context, Gist, Goal, Node, NodeId, Reading, ReadingId, Term};
use crate::scope::{Lookups, Scope, unwatched};
use crate::types::Ty;

/// A phrase that took more may have spent them on searches that are now remembered.
const USUAL_STEPS: u32 = FREE_STEPS as u32 / 32;

pub(super) fn read(book: &mut Phrasebook, context: Context, nodes: &[Node], goal: Goal, scope: &Scope) -> Option<Told> {
    let budget = Budget::of(FREE_STEPS, context.check_cancelled);
    let (unreadable, has_failure, term) = Default::default();
    Reader { book, context, nodes, goal, scope, budget, unreadable, has_failure, term }.tell().ok()
}

/// The operands that a node takes as they come. Any other, such as the call under a cast, is part of its phrase.
fn free_operands(node: &Node) -> Cow<'_, [NodeId]> {
    match node {
        Node::Call { arguments, .. } => Cow::Borrowed(arguments),
        Node::Member(base, _) => Cow::Borrowed(std::slice::from_ref(base)),
        Node::Logical(..) | Node::Conditional { .. } | Node::Comma(..) => node.operands().into(),
        _ => Cow::Borrowed(&[]),
    }
}

/// The term must be resolved as a whole.
struct Untold;

impl From<Exhausted> for Untold {
    fn from(_: Exhausted) -> Untold {
        Untold
    }
}

struct Reader<'a> {
    book: &'a mut Phrasebook,
    context: Context<'a>,
    nodes: &'a [Node],
    goal: Goal,
    scope: &'a Scope,
    budget: Budget<'a>,
    /// The nodes whose own phrases have no reading.
    unreadable: SmallVec<[NodeId; 4]>,
    has_failure: bool,
    /// Only a new phrase needs it.
    term: OnceCell<Term>,
}

impl Reader<'_> {
    fn tell(&mut self) -> Result<Told, Untold> {
        for node in self.nodes {
            let digest = self.digest(node)?;
            self.book.digests.push(digest);
        }
        let root = NodeId(self.nodes.len().checked_sub(1).ok_or(Untold)? as u32);
        let digest = self.book.digests[root.index()].map(|digest| fingerprint(&(digest, self.goal)));
        if let Some(outcome) = self.outcome(root, digest)?
            && let Outcome::Root(gist) = self.book.outcomes[outcome]
        {
            return Ok(Told { gist, culprit: None });
        }
        // An error is explained by resolving again.
        self.budget.spend(if self.has_failure { self.budget.spent() } else { 0 })?;
        let gist = Gist { ty: Ty::unknown(), discarded: Ty::unknown(), has_failure: self.has_failure };
        Ok(Told { gist, culprit: self.culprit(root) })
    }

    /// Follows the resolver down to the first node that fails.
    fn culprit(&self, node: NodeId) -> Option<NodeId> {
        let is_faulty = |ty: &Ty| ty.is_unknown() || ty.is_outsized();
        let fails =
            |operand: &NodeId| self.book.digests[operand.index()].is_none() || self.unreadable.contains(operand);
        match &self.nodes[node.index()] {
            Node::Name(_) => Some(node),
            Node::Cast(_, ty, _) if is_faulty(ty) => None,
            Node::Initialize(targets, _) if targets.is_empty() || targets.iter().any(is_faulty) => None,
            other => self.culprit(other.operands().into_iter().find(fails)?),
        }
    }

    fn digest(&mut self, node: &Node) -> Result<Option<u64>, Untold> {
        let kind = std::mem::discriminant(node);
        let inner = |id: &NodeId| self.book.digests[id.index()];
        let mut all = match node {
            Node::Name(name) => return Ok(Some(self.book.meaning(*name, self.scope))),
            Node::Fixed(value) => return Ok(Some(fingerprint(value))),
            Node::Call { callee: operand, .. } | Node::Construct(operand) | Node::Address(operand) => {
                inner(operand).map(|inner| fingerprint(&(kind, inner)))
            }
            Node::Cast(manner, ty, operand) => inner(operand).map(|inner| fingerprint(&(kind, manner, ty, inner))),
            Node::Initialize(targets, operand) => inner(operand).map(|inner| fingerprint(&(kind, targets, inner))),
            Node::Member(_, name) => Some(fingerprint(&(kind, name))),
            Node::Logical(..) | Node::Conditional { .. } | Node::Comma(..) => Some(fingerprint(&kind)),
            Node::Enumerator(..)
            | Node::Element(..)
            | Node::KeywordCast(..)
            | Node::Tuple(_)
            | Node::WaitFor { .. } => {
                return Err(Untold);
            }
        };
        for &operand in &*free_operands(node) {
            all = all.zip(self.outcome(operand, self.book.digests[operand.index()])?).as_ref().map(fingerprint);
        }
        Ok(all)
    }

    /// Its index. `None` if the node has no reading.
    #[inline(always)]
    fn outcome(&mut self, node: NodeId, digest: Option<u64>) -> Result<Option<usize>, Untold> {
        let Some(digest) = digest else { return Ok(None) };
        let outcome = match self.book.phrases.get(&digest) {
            Some(known) if self.book.grounds.serves(known.ground, self.scope) => {
                self.budget.spend(known.steps as usize)?;
                known.outcome
            }
            _ => self.learn(node, digest)?.outcome,
        };
        match self.book.outcomes[outcome as usize] {
            Outcome::Operand(_) | Outcome::Root(_) => Ok(Some(outcome as usize)),
            Outcome::Unreadable { has_failure } => {
                self.unreadable.push(node);
                self.has_failure |= has_failure;
                Ok(None)
            }
            Outcome::Eventful => Err(Untold),
        }
    }

    #[cold]
    fn learn(&mut self, node: NodeId, digest: u64) -> Result<Phrase, Exhausted> {
        let mut phrase = unwatched(|| self.resolve(node))?;
        if phrase.steps > USUAL_STEPS {
            phrase = unwatched(|| self.resolve(node))?;
        }
        self.book.phrases.insert(digest, phrase);
        Ok(phrase)
    }

    fn resolve(&mut self, node: NodeId) -> Result<Phrase, Exhausted> {
        let term = self.term.get_or_init(|| Term { nodes: self.nodes.into(), goal: self.goal });
        let (lookups, spent) = (Lookups::new(self.scope), self.budget.spent());
        let mut finder = Finder::new(term, &lookups, self.context.memo, &self.budget);
        self.assume_operands(&mut finder, node);
        let (outcome, footprint) = lookups.apart(|| finder.outcome(node, self.scope));
        self.budget.check()?;
        let outcome = outcome.filter(|_| lookups.most_overloads() <= FREE_OVERLOADS);
        Ok(Phrase {
            outcome: self.book.outcomes.insert_full(outcome.unwrap_or(Outcome::Eventful)).0 as u32,
            steps: (self.budget.spent() - spent) as u32,
            ground: self.book.grounds.add(&footprint, self.scope),
        })
    }

    fn assume_operands(&self, finder: &mut Finder, node: NodeId) {
        let node = &self.nodes[node.index()];
        let free = free_operands(node);
        for operand in node.operands() {
            let digest = self.book.digests[operand.index()].filter(|_| free.contains(&operand));
            let phrase = digest.and_then(|digest| self.book.phrases.get(&digest));
            match phrase.map(|phrase| &self.book.outcomes[phrase.outcome as usize]) {
                Some(Outcome::Operand(readings)) => finder.assume(operand, readings),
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

    /// `None` if it is eventful.
    fn outcome(&mut self, node: NodeId, scope: &Scope) -> Option<Outcome> {
        let is_root = node == self.term.root();
        let found = if is_root { self.winner().map(|winner| Found::from([winner])) } else { self.operand(node) };
        let has_rival = |reading: &Reading| reading.choice.is_some_and(|it| has_rival(it.overload.decl, scope));
        match found {
            _ if self.dropped_tie || self.forgot_costs => None,
            Err(Stop::Exhausted) => None,
            // Any of its parts may have a warning of its own.
            Err(Stop::Failed) if self.readings.since(0).iter().any(has_rival) => None,
            Err(Stop::Failed) => Some(Outcome::Unreadable { has_failure: self.failure.is_some() }),
            Ok(_) if self.failure.is_some() || self.met_unknown => None,
            Ok(found) if found.iter().flat_map(|&root| self.readings.descendants(root)).any(has_rival) => None,
            Ok(found) if is_root => Some(Outcome::Root(Gist::of(&self.readings, found.first().copied(), false))),
            Ok(found) => self.sketched(&found).map(Outcome::Operand),
        }
    }

    fn sketched(&self, found: &[ReadingId]) -> Option<Box<[Sketch]>> {
        let least = found.iter().map(|&id| self.readings[id].cost).min()?;
        let sketch = |&id: &ReadingId| {
            let Reading { value, cost, uses_deleted, .. } = self.readings[id];
            // A free variable's number, and a tuple's elements, belong to this term.
            let stands_alone = !value.ty.contents().variable && value.ty.without_references().as_tuple().is_none();
            stands_alone.then_some(Sketch { value, extra_cost: cost.over(least)?, uses_deleted })
        };
        found.iter().map(sketch).collect()
    }
}
