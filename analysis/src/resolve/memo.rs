//! Answers that can be used again, in the same revision or a later one.
//!
//! An expression's scope changes with every declaration before it, so it would make a poor query key. An answer is
//! filed under the question alone, with the footprint of the lookups that it made, and serves wherever that fits.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::assertions::{Satisfaction, satisfy};
use super::budget::{Budget, Exhausted};
use super::{Env, Needs, NodeId, Record, Resolved, Term, Trace};
use crate::decl::Decl;
use crate::intern::fingerprint;
use crate::scope::{Footprint, Lookups, Scope};
use crate::types::Ty;

/// Past this many assertion results, all are forgotten.
const SATISFACTION_LIMIT: usize = 8192;
/// How many answers to one question are tried, newest first.
const ANSWERS_TRIED: usize = 8;

#[derive(Default)]
pub(crate) struct Memo {
    terms: Mutex<Terms>,
    satisfactions: Mutex<FxHashMap<Question, Vec<Answer>>>,
    #[cfg(test)]
    pub resolutions: std::sync::atomic::AtomicUsize,
}

/// An answer lives as long as some query's result holds it.
#[derive(Default)]
struct Terms {
    by_hash: FxHashMap<u64, SmallVec<[Weak<Resolved>; 1]>>,
    added_since_sweep: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct Question {
    needs: SmallVec<[Needs; 1]>,
    env: Env,
    result: Ty,
}

type Answer = (Arc<Footprint>, Arc<Satisfaction>);

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub memo: &'a Memo,
    /// Unwinds if the answer is no longer wanted.
    pub check_cancelled: &'a dyn Fn(),
}

impl Context<'_> {
    pub fn resolve(self, term: Term, scope: &Scope) -> Arc<Resolved> {
        let hash = fingerprint(&term);
        let fits = |known: &Arc<Resolved>| known.footprint.fits(scope) && known.term == term;
        let terms = lock(&self.memo.terms);
        if let Some(known) =
            terms.by_hash.get(&hash).and_then(|all| all.iter().rev().filter_map(Weak::upgrade).find(fits))
        {
            return known;
        }
        drop(terms);
        #[cfg(test)]
        self.memo.resolutions.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        let lookups = Lookups::new(scope);
        let trace = Trace::run(self, &term, &lookups, None);
        let resolved = Arc::new(Resolved::new(term, &trace, lookups.footprint()));
        lock(&self.memo.terms).add(hash, &resolved);
        resolved
    }

    /// Resolves again, and keeps what became of every candidate.
    pub fn trace(self, term: &Term, scope: &Scope) -> Trace {
        Trace::run(self, term, &Lookups::new(scope), Some(Record::default()))
    }

    /// Like [`Context::trace`], as if one node could stand for only this declaration.
    pub fn trial(self, term: &Term, scope: &Scope, node: NodeId, decl: Decl) -> Trace {
        Trace::run(self, term, &Lookups::new(scope), Some(Record { pin: Some((node, decl)), ..Record::default() }))
    }
}

impl Terms {
    fn add(&mut self, hash: u64, resolved: &Arc<Resolved>) {
        self.by_hash.entry(hash).or_default().push(Arc::downgrade(resolved));
        self.added_since_sweep += 1;
        if self.added_since_sweep > 256 + self.by_hash.len() / 2 {
            self.added_since_sweep = 0;
            self.by_hash.retain(|_, all| {
                all.retain(|known| known.strong_count() > 0);
                !all.is_empty()
            });
        }
    }
}

impl Memo {
    pub(super) fn satisfy(
        &self,
        scope: &Lookups,
        budget: &Budget,
        needs: &[Needs],
        env: &Env,
        result: Ty,
    ) -> Result<Arc<Satisfaction>, Exhausted> {
        let question = Question { needs: needs.into(), env: env.clone(), result };
        let fitting =
            |all: &Vec<Answer>| all.iter().rev().find(|(footprint, _)| footprint.fits(scope.untracked())).cloned();
        let known = lock(&self.satisfactions).get(&question).and_then(fitting);
        let (footprint, satisfaction) = match known {
            Some(answer) => answer,
            None => {
                let lookups = Lookups::new(scope.untracked());
                let satisfaction = satisfy(&lookups, budget, needs, env, result);
                let mut footprint = lookups.footprint();
                let Ok(satisfaction) = satisfaction else {
                    scope.share(&Arc::new(footprint));
                    return Err(Exhausted);
                };
                if !satisfaction.sought_variable {
                    footprint = footprint.ignoring_variables(scope.untracked());
                }
                self.remember(question, (Arc::new(footprint), Arc::new(satisfaction)))
            }
        };
        scope.share(&footprint);
        Ok(satisfaction)
    }

    fn remember(&self, question: Question, answer: Answer) -> Answer {
        let mut satisfactions = lock(&self.satisfactions);
        if satisfactions.len() >= SATISFACTION_LIMIT {
            satisfactions.clear();
        }
        let all = satisfactions.entry(question).or_default();
        if all.len() >= ANSWERS_TRIED {
            all.remove(0);
        }
        all.push(answer.clone());
        answer
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
