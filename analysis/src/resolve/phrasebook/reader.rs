//! Goes through one term from the leaves up. It looks each phrase up, and has the resolver work out those that are new.

use smallvec::SmallVec;

use super::extract::free_operands;
use super::outcome::{Fault, Outcome};
use super::{Head, Lesson, Phrase, Phrasebook, Told, Wording};
use crate::resolve::budget::{Budget, Exhausted, FREE_STEPS};
use crate::resolve::{Context, Gist, Goal, Node, NodeId};
use crate::scope::{Scope, unwatched};
use crate::types::Ty;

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
            let wording = self.wording(node)?;
            self.book.wordings.push(wording);
        }
        let root = NodeId(self.nodes.len().checked_sub(1).ok_or(Untold)? as u32);
        let wording = self.book.wordings[root.index()].map(|wording| wording.as_root(self.goal));
        if let Some(outcome) = self.outcome(root, wording)?
            && let Some(&Outcome::Root(gist)) = self.book.outcomes.get(&outcome)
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
        let fails = |&operand: &NodeId| self.book.wordings[operand.index()].is_none() || fault(operand).is_some();
        match &self.nodes[node.index()] {
            // One whose declaration has an error excuses all that follows.
            Node::Name(_) => Some(node),
            _ if let Some(fault) = fault(node) => (fault == Fault::Own).then_some(node),
            Node::Cast(_, ty, _) if is_faulty(ty) => None,
            Node::Initialize(targets, _) if targets.is_empty() || targets.iter().any(is_faulty) => None,
            other => self.culprit(other.operands().into_iter().find(fails)?),
        }
    }

    fn wording(&mut self, node: &Node) -> Result<Option<Wording>, Untold> {
        let mut all = match node {
            Node::Name(name) => Some(self.book.meaning(*name, self.scope)),
            Node::Call { callee, .. } => self.book.wordings[callee.index()].map(Wording::called),
            Node::Construct(operand)
            | Node::Address(operand)
            | Node::Cast(.., operand)
            | Node::Initialize(_, operand) => {
                return self.wording_around(Head::of(node).ok_or(Untold)?, *operand);
            }
            _ => Some(Wording::of(Head::of(node).ok_or(Untold)?)),
        };
        for &operand in &*free_operands(node) {
            let outcome = self.outcome(operand, self.book.wordings[operand.index()])?;
            all = all.zip(outcome).map(|(all, outcome)| all.with_operand(outcome));
        }
        Ok(all)
    }

    fn wording_around(&mut self, head: Head<'_>, operand: NodeId) -> Result<Option<Wording>, Untold> {
        let Some(inner) = self.book.wordings[operand.index()] else { return Ok(None) };
        let is_call = matches!(self.nodes[operand.index()], Node::Call { .. });
        Ok(match head.asks_for_number() && is_call && self.phrase(operand, inner)?.ignores_target {
            true => self.outcome(operand, Some(inner))?.map(|outcome| Wording::of(head).with_operand(outcome)),
            false => Some(Wording::of(head).around(inner)),
        })
    }

    /// Its digest. `None` if the node has no reading.
    #[inline(always)]
    fn outcome(&mut self, node: NodeId, wording: Option<Wording>) -> Result<Option<u64>, Untold> {
        let Some(wording) = wording else { return Ok(None) };
        let Phrase { outcome, steps, .. } = self.phrase(node, wording)?;
        self.budget.spend(steps as usize)?;
        match self.book.outcomes[&outcome] {
            Outcome::Operand(_) | Outcome::Root(_) => Ok(Some(outcome)),
            Outcome::Unreadable(fault) => {
                self.unreadable.push((node, fault));
                Ok(None)
            }
            Outcome::Eventful => Err(Untold),
        }
    }

    #[inline(always)]
    fn phrase(&mut self, node: NodeId, wording: Wording) -> Result<Phrase, Exhausted> {
        self.book.known(wording, self.scope).map_or_else(|| self.learn(node, wording), Ok)
    }

    #[cold]
    fn learn(&mut self, node: NodeId, wording: Wording) -> Result<Phrase, Exhausted> {
        let Reader { context, scope, .. } = *self;
        let (lesson, footprint) = unwatched(|| {
            let extract = || self.book.extract(self.nodes, self.goal, node);
            Lesson::of(context, wording, extract, node.index() + 1 == self.nodes.len(), scope)
        })?;
        Ok(self.book.enter(wording, lesson, &footprint, scope))
    }
}
