//! Prunes a node's candidates to the best of each type whose assertions hold.

use std::cmp::Ordering;

use cfa_types::{Ty, TyKind};
use rustc_hash::FxHashMap;

use crate::finder::{Abort, CandidateFinder, Candidates};
use crate::{Cost, DeadEnd, DeadEndKind, FailureKind, Fate, NodeId, Reading, ReadingId};

/// The readings of one type that no other has beaten so far.
struct Contest {
    best: ReadingId,
    ties: Vec<ReadingId>,
}

#[derive(Default)]
struct Contests {
    by_type: FxHashMap<Ty, usize>,
    all: Vec<Contest>,
}

impl CandidateFinder<'_> {
    pub(crate) fn prune(&mut self, node: NodeId, mut candidates: Candidates) -> Result<Vec<ReadingId>, Abort> {
        if let [only] = &candidates[..]
            && only.needs.is_empty()
            && self.record.is_none()
        {
            let kept = candidates.into_iter().map(|candidate| self.readings.add(candidate)).collect();
            return Ok(self.settled(kept));
        }
        candidates.sort_by_cached_key(|candidate| candidate.cost);
        let mut contests = Contests::default();
        let (mut dead_end, mut unchecked) = (None, Vec::new());
        for candidate in candidates {
            let rival = contests.by_type.get(&key(&candidate)).map(|&at| contests.all[at].best);
            if let Some(by) = rival.filter(|&rival| self.readings[rival].cost < candidate.cost) {
                self.note_fate(candidate, || Fate::Beaten { by });
            } else if candidate.needs.is_empty() {
                self.enter(&mut contests, candidate)?;
            } else {
                let value =
                    (self.policy.value_forgets_assertions() && candidate.is_value_of_call()).then(|| candidate.clone());
                let Some(stuck) = self.enter_if_satisfied(&mut contests, candidate)? else { continue };
                if stuck.kind == DeadEndKind::Recursion {
                    return self.fail(node, FailureKind::Recursion(stuck));
                }
                dead_end.get_or_insert(stuck);
                unchecked.extend(value);
            }
        }
        self.enter_tied_values(&mut contests, unchecked)?;
        contests.all.iter_mut().for_each(|contest| self.drop_deleted(contest));
        let (kept, tied): (Vec<_>, Vec<_>) = contests.all.into_iter().partition(|contest| contest.ties.is_empty());
        let members = |contest: &Contest| [&[contest.best][..], &contest.ties].concat();
        if let Some(record) = &mut self.record {
            record.fates.extend(kept.iter().map(|contest| (contest.best, Fate::Kept)));
            record.fates.extend(tied.iter().flat_map(members).map(|id| (id, Fate::Tied)));
        }
        let cost = |contest: &Contest| self.readings[contest.best].cost;
        self.dropped_tie |= tied.first().zip(kept.last()).is_some_and(|(tied, kept)| cost(tied) < cost(kept));
        match (tied.first(), dead_end) {
            _ if !kept.is_empty() => Ok(self.settled(kept.iter().map(|contest| contest.best).collect())),
            (Some(cheapest), _) => {
                let tied = self.settled(members(cheapest));
                self.fail(node, FailureKind::Ambiguous(tied))
            }
            (None, Some(dead_end)) => self.fail(node, FailureKind::Unsatisfied(dead_end)),
            (None, None) => self.fail(node, FailureKind::NoMatch),
        }
    }

    /// The compiler forgets a call's assertions when it takes the value of the result, and crashes if that reading
    /// wins. Where several tie, they make their type ambiguous:
    ///
    /// ```cfa
    /// #include <fstream.hfa>
    /// enum( int ) mode { READ = 1, WRITE = 2 };
    /// void f( int m ) { m = READ | WRITE; }  // each `ostype & ?|?( ostype &, ... )` gives an `int`
    /// ```
    fn enter_tied_values(&mut self, contests: &mut Contests, mut values: Vec<Reading>) -> Result<(), Abort> {
        values.sort_by_key(|value| value.cost);
        let ties = values.chunk_by(|a, b| a.cost == b.cost && key(a) == key(b)).filter(|tie| tie.len() > 1);
        ties.flatten().try_for_each(|value| self.enter(contests, value.clone()))
    }

    /// Enters the candidate once for each way to satisfy its assertions. If there is none, returns why.
    fn enter_if_satisfied(&mut self, contests: &mut Contests, candidate: Reading) -> Result<Option<DeadEnd>, Abort> {
        let satisfaction = self.inquiry().satisfy(&candidate.needs, &candidate.env, candidate.value.ty)?;
        self.met_unknown |= satisfaction.met_unknown;
        self.budget.spend(16 * satisfaction.solutions.len())?;
        for solution in &satisfaction.solutions {
            let mut reading =
                Reading { env: solution.env.clone(), solution: Some(solution.clone()), ..candidate.clone() };
            reading.uses_deleted |= solution.witnesses.iter().any(|witness| witness.overload.deleted.is_some());
            solution.routes.iter().for_each(|route| reading.take_route(None, route.clone()));
            if solution.was_deferred {
                // The compiler builds such a reading anew, and leaves out the cost of its own conversions.
                reading.own = Cost::ZERO;
            }
            self.enter(contests, reading)?;
        }
        if satisfaction.solutions.is_empty()
            && let Some(dead_end) = &satisfaction.dead_end
        {
            self.note_fate(candidate, || Fate::Unsatisfied(dead_end.clone()));
            return Ok(Some(dead_end.clone()));
        }
        Ok(None)
    }

    fn enter(&mut self, contests: &mut Contests, reading: Reading) -> Result<(), Abort> {
        let at = *contests.by_type.entry(key(&reading)).or_insert(contests.all.len());
        let id = self.readings.add(reading);
        let Some(contest) = contests.all.get_mut(at) else {
            contests.all.push(Contest { best: id, ties: Vec::new() });
            return Ok(());
        };
        let (by, beaten) = match self.compare(id, contest.best) {
            Some(Ordering::Greater) => (contest.best, vec![id]),
            Some(Ordering::Equal) => {
                contest.ties.push(id);
                return Ok(());
            }
            // The order may be partial, so the newcomer meets each of the others too.
            Some(Ordering::Less) | None => {
                self.budget.spend(contest.ties.len())?;
                match contest.ties.iter().find(|&&other| self.compare(id, other) == Some(Ordering::Greater)) {
                    Some(&by) => (by, vec![id]),
                    None => {
                        let members = std::iter::once(contest.best).chain(contest.ties.drain(..));
                        let (beaten, mut ties): (Vec<_>, Vec<_>) =
                            members.partition(|&other| self.compare(id, other) == Some(Ordering::Less));
                        ties.push(id);
                        *contest = Contest { best: ties.remove(0), ties };
                        (id, beaten)
                    }
                }
            }
        };
        if let Some(record) = &mut self.record {
            record.fates.extend(beaten.into_iter().map(|id| (id, Fate::Beaten { by })));
        }
        Ok(())
    }

    /// A deleted reading loses a tie. If all are deleted the first stands, to be reported as such.
    fn drop_deleted(&mut self, contest: &mut Contest) {
        if contest.ties.is_empty() {
            return;
        }
        let members = std::iter::once(contest.best).chain(contest.ties.drain(..));
        let (mut deleted, mut ties): (Vec<_>, Vec<_>) = members.partition(|&id| self.readings[id].uses_deleted);
        let best = if ties.is_empty() { deleted.remove(0) } else { ties.remove(0) };
        *contest = Contest { best, ties };
        if let Some(record) = &mut self.record {
            record.fates.extend(deleted.into_iter().map(|id| (id, Fate::Beaten { by: best })));
        }
    }

    /// Orders two readings. The lesser is the better.
    fn compare(&self, first: ReadingId, second: ReadingId) -> Option<Ordering> {
        let (first, second) = (&self.readings[first], &self.readings[second]);
        match first.cost.cmp(&second.cost) {
            Ordering::Equal => self.policy.break_tie(self.inquiry(), &self.readings, first, second),
            order => Some(order),
        }
    }

    /// The best of some readings that differ in type.
    pub(crate) fn best(&self, ids: impl IntoIterator<Item = ReadingId>) -> Result<Vec<ReadingId>, Abort> {
        Ok(self.policy.break_last_tie(self.inquiry(), &self.readings, self.readings.cheapest(ids))?)
    }

    /// Puts each reading's bindings into its type. A variable that is still free gets a number of its own.
    fn settled(&mut self, ids: Vec<ReadingId>) -> Vec<ReadingId> {
        for &id in &ids {
            let reading = &mut self.readings[id];
            let mut renamed = FxHashMap::default();
            reading.value.ty = reading.env.apply(reading.value.ty).replace_variables(&mut |old, param| {
                let new = *renamed.entry(old).or_insert_with(|| {
                    self.next_leftover += 1;
                    self.next_leftover
                });
                Some(Ty::new(TyKind::Variable(new, param)))
            });
        }
        ids
    }

    pub(crate) fn note_fate(&mut self, candidate: Reading, fate: impl FnOnce() -> Fate) {
        if let Some(record) = &mut self.record {
            record.fates.push((self.readings.add(candidate), fate()));
        }
    }
}

fn key(reading: &Reading) -> Ty {
    reading.env.apply(reading.value.ty).erased()
}
