//! Answers that can be used again, in the same revision or a later one.
//!
//! An expression's scope changes with every declaration before it, so it would make a poor query key. An answer is
//! filed under the question alone, with the footprint of the lookups that it made, and serves wherever that fits.

use std::hash::Hash;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::assertions::{Satisfaction, satisfy};
use super::budget::Exhausted;
use super::graph::Reaches;
use super::policy::Inquiry;
use super::shortlist::CallShape;
use super::twins::{Likeness, Twins};
use super::{Env, Goal, Needs, Node, NodeId, Record, Resolved, Term, Trace};
use crate::decl::Decl;
use crate::lock::lock;
use crate::scope::{Footprint, Lookups, Overloads, Scope, unwatched};
use crate::types::Ty;
use crate::weak_table::WeakTable;

/// Past this many questions of one kind, all are forgotten.
const QUESTION_LIMIT: usize = 8192;
/// How many answers to one question are tried, newest first.
const ANSWERS_TRIED: usize = 8;
/// What it takes to set up a search for witnesses and file its answer, however short the search is.
const STEPS_PER_SEARCH: usize = 32;

#[derive(Default)]
pub(crate) struct Memo {
    terms: WeakTable<Resolved>,
    twins: Twins,
    satisfactions: Answers<Question, Arc<Satisfaction>>,
    pub(super) shortlists: Answers<CallShape, Overloads>,
    pub(super) reaches: Reaches,
    #[cfg(test)]
    pub resolutions: std::sync::atomic::AtomicUsize,
}

#[derive(PartialEq, Eq, Hash)]
struct Question {
    needs: SmallVec<[Needs; 1]>,
    env: Env,
    result: Ty,
    nesting: usize,
}

pub(super) struct Answers<Q, A>(Mutex<FxHashMap<Q, Vec<Answer<A>>>>);

struct Answer<A> {
    footprint: Arc<Footprint>,
    value: A,
}

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub memo: &'a Memo,
    /// Unwinds if the answer is no longer wanted.
    pub check_cancelled: &'a dyn Fn(),
}

impl Context<'_> {
    /// It takes a term in parts, since most are known already and need no copy. A watcher sees the term's own names,
    /// and the answer's footprint has the rest.
    pub fn resolve(self, nodes: &[Node], goal: Goal, scope: &Scope) -> Arc<Resolved> {
        let likeness = Likeness::of(nodes, goal, scope);
        unwatched(|| self.own_answer(nodes, goal, scope, &likeness, || self.memo.twins.find(&likeness, scope)))
    }

    fn own_answer(
        self,
        nodes: &[Node],
        goal: Goal,
        scope: &Scope,
        likeness: &Likeness,
        twin: impl FnOnce() -> Option<Arc<Resolved>>,
    ) -> Arc<Resolved> {
        let fits = |known: &Resolved| known.term.nodes.len() == nodes.len() && known.footprint.fits(scope);
        if let Some(known) = self.memo.terms.find(likeness.identity, fits) {
            return known;
        }
        #[cfg(test)]
        self.memo.resolutions.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        let term = Term { nodes: nodes.into(), goal };
        if let Some(twin) = twin() {
            return self.memo.terms.add(likeness.identity, twin.for_twin(term, likeness));
        }
        let lookups = Lookups::new(scope);
        let trace = Trace::run(self, &term, &lookups, None);
        // The likeness answers for these.
        likeness.common(nodes).filter_map(Node::key).for_each(|key| lookups.forget(key));
        let answer = self.memo.terms.add(likeness.identity, Resolved::new(term, &trace, lookups.footprint()));
        self.memo.twins.add(likeness, &answer);
        answer
    }

    /// Resolves again, and keeps what became of every candidate.
    pub fn trace(self, term: &Term, scope: &Scope) -> Trace {
        Trace::run(self, term, &Lookups::new(scope), Some(Record::default()))
    }

    /// Like [`Context::trace`], for a reader of the chosen readings alone.
    pub fn brief_trace(self, term: &Term, scope: &Scope) -> Trace {
        Trace::run(self, term, &Lookups::new(scope), Some(Record { is_brief: true, ..Record::default() }))
    }

    /// Like [`Context::trace`], as if one node could stand for only this declaration.
    pub fn trial(self, term: &Term, scope: &Scope, node: NodeId, decl: Decl) -> Trace {
        Trace::run(self, term, &Lookups::new(scope), Some(Record { pin: Some((node, decl)), ..Record::default() }))
    }
}

impl Memo {
    pub(super) fn satisfy(
        &self,
        inquiry: Inquiry,
        needs: &[Needs],
        env: &Env,
        result: Ty,
    ) -> Result<Arc<Satisfaction>, Exhausted> {
        let question = Question { needs: needs.into(), env: env.clone(), result, nesting: inquiry.nesting };
        let scope = inquiry.scope;
        if let Some(satisfaction) = self.satisfactions.get(&question, scope) {
            return Ok(satisfaction);
        }
        inquiry.budget.spend(STEPS_PER_SEARCH)?;
        let (satisfaction, footprint) = scope.apart(|| satisfy(inquiry, needs, env, result));
        inquiry.budget.check()?;
        let satisfaction = Arc::new(satisfaction?);
        self.satisfactions.insert(question, footprint, Arc::clone(&satisfaction));
        Ok(satisfaction)
    }
}

impl<Q, A> Default for Answers<Q, A> {
    fn default() -> Self {
        Answers(Mutex::default())
    }
}

impl<Q: Hash + Eq, A: Clone> Answers<Q, A> {
    /// The asker takes on the answer's footprint.
    pub fn get(&self, question: &Q, scope: &Lookups) -> Option<A> {
        self.find(question, |footprint| scope.try_share(footprint)).map(|(value, _)| value)
    }

    pub fn find(&self, question: &Q, fits: impl Fn(&Arc<Footprint>) -> bool) -> Option<(A, Arc<Footprint>)> {
        let answers = lock(&self.0);
        let answer = answers.get(question)?.iter().rev().find(|answer| fits(&answer.footprint))?;
        Some((answer.value.clone(), Arc::clone(&answer.footprint)))
    }

    pub fn insert(&self, question: Q, footprint: Arc<Footprint>, value: A) {
        let mut answers = lock(&self.0);
        if answers.len() >= QUESTION_LIMIT {
            answers.clear();
        }
        let all = answers.entry(question).or_default();
        if all.len() >= ANSWERS_TRIED {
            all.remove(0);
        }
        all.push(Answer { footprint, value });
    }
}
