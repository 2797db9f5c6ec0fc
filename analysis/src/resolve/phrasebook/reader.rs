//! Goes through one term from the leaves up. It looks each phrase up, and has the resolver work out those that are new.

use smallvec::SmallVec;

use super::extract::free_operands;
use super::outcome::{Fault, Outcome};
use super::{Extract, Phrase, Phrasebook, Told};
use crate::intern::fingerprint;
use crate::resolve::budget::{Budget, Exhausted, FREE_OVERLOADS, FREE_STEPS};
use crate::resolve::finder::Finder;
use crate::resolve::{Context, Gist, Goal, Node, NodeId, Term};
use crate::scope::{Lookups, Scope, unwatched};
use crate::types::Ty;

/// A phrase that took more may have spent them on searches that are now remembered.
const USUAL_STEPS: u32 = FREE_STEPS as u32 / 32;

pub(super) fn read(book: &mut Phrasebook, context: Context, nodes: &[Node], goal: Goal, scope: &Scope) -> Option<Told> {
    let budget = Budget::of(FREE_STEPS, context.check_cancelled);
    Reader { book, context, nodes, goal, scope, budget, unreadable: SmallVec::new() }.tell().ok()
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
    unreadable: SmallVec<[(NodeId, Fault); 4]>,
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
        let has_failure = self.unreadable.iter().any(|&(_, fault)| fault != Fault::Excused);
        // An error is explained by resolving again.
        self.budget.spend(if has_failure { self.budget.spent() } else { 0 })?;
        let gist = Gist { ty: Ty::unknown(), discarded: Ty::unknown(), has_failure };
        Ok(Told { gist, culprit: has_failure.then(|| self.culprit(root)).flatten() })
    }

    /// Follows the resolver down to the first phrase that fails.
    fn culprit(&self, node: NodeId) -> Option<NodeId> {
        let is_faulty = |ty: &Ty| ty.is_unknown() || ty.is_outsized();
        let fault = |node: NodeId| self.unreadable.iter().find(|it| it.0 == node).map(|it| it.1);
        let fails = |&operand: &NodeId| self.book.digests[operand.index()].is_none() || fault(operand).is_some();
        match &self.nodes[node.index()] {
            // One whose declaration has an error excuses all that follows.
            Node::Name(_) => Some(node),
            _ if let Some(fault) = fault(node) => (fault == Fault::Own).then_some(node),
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
            Node::Sketched(_)
            | Node::Enumerator(..)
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
            Outcome::Unreadable(fault) => {
                self.unreadable.push((node, fault));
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
        let Extract { nodes, goal, .. } = self.book.extract(self.nodes, self.goal, node);
        let term = Term { nodes: nodes.into_boxed_slice(), goal };
        let (lookups, spent) = (Lookups::new(self.scope), self.budget.spent());
        let mut finder = Finder::new(&term, &lookups, self.context.memo, &self.budget);
        let is_root = node.index() + 1 == self.nodes.len();
        let (outcome, footprint) = lookups.apart(|| finder.outcome(is_root, self.scope));
        self.budget.check()?;
        let outcome = outcome.filter(|_| lookups.most_overloads() <= FREE_OVERLOADS);
        Ok(Phrase {
            outcome: self.book.outcomes.insert_full(outcome.unwrap_or(Outcome::Eventful)).0 as u32,
            steps: (self.budget.spent() - spent) as u32,
            ground: self.book.grounds.add(&footprint, self.scope),
        })
    }
}
