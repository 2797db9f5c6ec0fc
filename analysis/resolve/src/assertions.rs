//! Finds a witness for each assertion of a reading.
//!
//! The search goes level by level. An assertion with one match binds at once. Those with several wait until the
//! level's end and are then combined, cheapest first. The witnesses' own assertions make the next level.

use std::cmp::Reverse;
use std::rc::Rc;
use std::sync::Arc;

use cfa_types::scope::{Environment, Key, Overload};
use cfa_types::{Assertion, Lifecycle, Ty};
use rustc_hash::FxHashMap;
use salsa::Database;
use smallvec::SmallVec;

use crate::budget::{Budget, Exhausted, Work};
use crate::matching::Match;
use crate::policy::Inquiry;
use crate::unify::Unifier;
use crate::{Cost, PendingAssertions, Route, TypeEnv};

pub const DEPTH_LIMIT: usize = 8;
pub const DEFERRAL_LIMIT: usize = 10;

/// Witnesses' type variables are numbered from here, above those of the call.
const FIRST_VARIABLE: u32 = 1 << 10;
/// The fixed cost of setting up a search and storing its answer.
const STEPS_PER_SEARCH: usize = 32;

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Witness {
    /// The satisfied assertion. Its variables are replaced by their bindings when the search ends.
    pub assertion: Assertion,
    pub overload: Overload,
    /// The position, in the same list, of the witness that has this assertion.
    pub parent: Option<u32>,
}

#[derive(PartialEq)]
pub struct Solution {
    pub env: TypeEnv,
    pub witnesses: Vec<Witness>,
    /// The user-defined conversions that witnesses are called through.
    pub routes: Vec<Arc<Route>>,
    /// Some assertion had several matches.
    pub was_deferred: bool,
}

/// Where a search got stuck.
#[derive(Clone, PartialEq, Debug)]
pub struct DeadEnd {
    pub kind: DeadEndKind,
    pub assertion: Assertion,
    /// The witnesses that led to the assertion, outermost first.
    pub path: Vec<Witness>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum DeadEndKind {
    Missing,
    /// More than [`DEFERRAL_LIMIT`] assertions had several matches.
    TooManyChoices,
    /// Each assertion has matches, but no one binding suits them all.
    Incompatible,
    /// Assertions nest deeper than [`DEPTH_LIMIT`].
    Recursion,
}

#[derive(Default, PartialEq)]
pub struct Satisfaction {
    pub solutions: Vec<Arc<Solution>>,
    /// The deepest dead end, or a recursion if the search was cut off.
    pub dead_end: Option<DeadEnd>,
    /// An unsatisfied assertion shares its name with a declaration that has an error in its type.
    pub met_unknown: bool,
}

#[derive(Clone, Copy)]
struct Pending {
    assertion: Assertion,
    parent: Option<u32>,
    /// Which of the reading's own assertions this one serves.
    root: u32,
}

/// A linked list of witnesses, newest first. Branches share its tail.
struct WitnessList {
    witness: Witness,
    index: u32,
    earlier: Option<Rc<WitnessList>>,
}

#[derive(Clone)]
struct Branch {
    env: TypeEnv,
    /// The assertions to satisfy at the next level.
    needs: Vec<Pending>,
    found: Option<Rc<WitnessList>>,
    /// The user-defined conversions of all the witnesses. Most searches have none.
    routes: Option<Rc<[Arc<Route>]>>,
    /// The cost of the combined matches at each level.
    costs: Vec<Cost>,
    next_variable: u32,
    was_deferred: bool,
}

impl Branch {
    fn accept(&mut self, db: &dyn Database, need: Pending, matched: &Match) {
        let index = self.found.as_ref().map_or(0, |found| found.index + 1);
        let witness = Witness { assertion: need.assertion, overload: matched.overload, parent: need.parent };
        self.found = Some(Rc::new(WitnessList { witness, index, earlier: self.found.take() }));
        if !matched.price.routes.is_empty() {
            self.routes = Some([self.routes.as_deref().unwrap_or_default(), &matched.price.routes].concat().into());
        }
        let nested = matched.needs.map_or(&[][..], |needs| needs.assertions(db));
        self.needs.extend(nested.iter().map(|&assertion| Pending { assertion, parent: Some(index), ..need }));
    }

    fn applied(&self, assertion: Assertion) -> Assertion {
        Assertion { ty: self.env.apply(assertion.ty), ..assertion }
    }

    fn dead_end(&self, kind: DeadEndKind, need: Pending) -> DeadEnd {
        let (mut path, mut wanted) = (Vec::new(), need.parent);
        for found in self.newest_first() {
            if wanted == Some(found.index) {
                path.push(Witness { assertion: self.applied(found.witness.assertion), ..found.witness });
                wanted = found.witness.parent;
            }
        }
        path.reverse();
        DeadEnd { kind, assertion: self.applied(need.assertion), path }
    }

    fn newest_first(&self) -> impl Iterator<Item = &WitnessList> {
        std::iter::successors(self.found.as_deref(), |found| found.earlier.as_deref())
    }
}

/// One match for each deferred assertion. There may be thousands, and few become branches.
struct Combination<'m> {
    picks: Vec<(Pending, &'m Match)>,
    env: TypeEnv,
    cost: Cost,
}

struct Search<'a> {
    inquiry: Inquiry<'a>,
    result: Ty,
    /// For each result type, the costs of its first solution. Dearer branches are dropped.
    thresholds: FxHashMap<Ty, Vec<Cost>>,
    outcome: Satisfaction,
    /// A level goes on past a missing assertion, to find the others.
    is_thorough: bool,
    /// Where the deepest branch got stuck, each with its [`Pending::root`].
    dead_ends: Vec<(u32, DeadEnd)>,
}

/// The assertions of one reading, with everything that decides how they are satisfied.
#[salsa::interned(revisions = 32)]
struct Obligation<'db> {
    #[returns(copy)]
    environment: Environment<'db>,
    needs: SmallVec<[PendingAssertions; 1]>,
    env: TypeEnv,
    #[returns(copy)]
    result: Ty,
    #[returns(copy)]
    nesting: usize,
}

#[salsa::tracked]
fn satisfy<'db>(db: &'db dyn Database, obligation: Obligation<'db>) -> (Result<Satisfaction, Exhausted>, Work) {
    let _span = tracing::trace_span!("satisfy").entered();
    let (scope, budget) = (obligation.environment(db).lookups(db), Budget::new(db));
    let inquiry = Inquiry { scope: &scope, budget: &budget, nesting: obligation.nesting(db) };
    let needs = obligation.needs(db).iter().flat_map(|needs| needs.assertions(db)).copied();
    let found = search(inquiry, needs, obligation.env(db), obligation.result(db), false).map(|found| found.0);
    (budget.check().and(found), budget.work())
}

impl<'a> Inquiry<'a> {
    /// The ways to satisfy the assertions of a reading whose type is `result`.
    pub fn satisfy(
        self,
        needs: &[PendingAssertions],
        env: &TypeEnv,
        result: Ty,
    ) -> Result<&'a Satisfaction, Exhausted> {
        let (db, needs) = (self.scope.db, SmallVec::from_slice(needs));
        let (found, work) = satisfy(db, Obligation::new(db, self.scope.environment, needs, env, result, self.nesting));
        self.budget.charge(*work)?;
        found.as_ref().map_err(|_| Exhausted)
    }
}

/// Returns the outcome and its dead ends, each with the position in `needs` of the assertion that led to it.
pub(crate) fn search(
    inquiry: Inquiry,
    needs: impl Iterator<Item = Assertion>,
    env: &TypeEnv,
    result: Ty,
    is_thorough: bool,
) -> Result<(Satisfaction, Vec<(u32, DeadEnd)>), Exhausted> {
    inquiry.budget.spend(STEPS_PER_SEARCH)?;
    let (thresholds, outcome, dead_ends) = Default::default();
    let mut search = Search { inquiry, result, thresholds, outcome, is_thorough, dead_ends };
    let needs = needs.zip(0..).map(|(assertion, root)| Pending { assertion, parent: None, root });
    let mut level = vec![Branch {
        env: env.clone(),
        needs: needs.collect(),
        found: None,
        routes: None,
        costs: Vec::new(),
        next_variable: FIRST_VARIABLE,
        was_deferred: false,
    }];
    for _ in 0..DEPTH_LIMIT {
        let mut next = Vec::new();
        for branch in level {
            search.advance(branch, &mut next)?;
        }
        level = next;
    }
    if let Some((branch, &need)) = level.first().and_then(|branch| Some((branch, branch.needs.last()?))) {
        search.dead_ends.clear();
        search.stuck(DeadEndKind::Recursion, branch, &[need]);
    }
    search.outcome.dead_end = search.dead_ends.first().map(|first| first.1.clone());
    Ok((search.outcome, search.dead_ends))
}

/// The compiler takes ordinary names in descending order, then the lifecycle functions. The order matters, because
/// a match binds the type variables for the assertions after it.
pub fn assertion_order(assertion: &Assertion) -> impl Ord + use<> {
    (Lifecycle::of(assertion.name).map(|lifecycle| Reverse(lifecycle as u8)), Reverse(assertion.name.as_str()))
}

impl Search<'_> {
    fn advance(&mut self, mut branch: Branch, next: &mut Vec<Branch>) -> Result<(), Exhausted> {
        branch.costs.push(Cost::ZERO);
        if self.is_beaten(&branch) {
            return Ok(());
        }
        let mut needs = std::mem::take(&mut branch.needs);
        needs.sort_by_cached_key(|need| assertion_order(&need.assertion));
        let (mut deferred, mut missing) = (Vec::new(), Vec::new());
        for need in needs {
            let mut found =
                self.inquiry.policy().matches(self.inquiry, need.assertion, &branch.env, branch.next_variable)?;
            branch.next_variable += found.iter().map(Match::variable_count).max().unwrap_or(0);
            match &mut found[..] {
                [] => {
                    let namesakes = || self.inquiry.visible(Key::Value(need.assertion.name));
                    self.outcome.met_unknown |= Lifecycle::of(need.assertion.name).is_none()
                        && namesakes().iter().any(|overload| overload.decl.ty.is_unknown());
                    missing.push(need);
                    if !self.is_thorough {
                        break;
                    }
                }
                [only] => {
                    branch.env = std::mem::take(&mut only.env);
                    branch.accept(self.inquiry.scope.db, need, only);
                }
                _ => deferred.push((need, found)),
            }
        }
        match deferred.first() {
            _ if !missing.is_empty() => self.stuck(DeadEndKind::Missing, &branch, &missing),
            None => self.conclude(branch, next),
            Some(&(need, _)) if deferred.len() > DEFERRAL_LIMIT => {
                self.stuck(DeadEndKind::TooManyChoices, &branch, &[need])
            }
            Some(&(need, _)) => {
                let mut combined = Vec::new();
                self.combine(&deferred, &mut Vec::new(), &branch.env, &mut combined)?;
                if combined.is_empty() {
                    self.stuck(DeadEndKind::Incompatible, &branch, &[need]);
                }
                combined.sort_by_cached_key(|combination| combination.cost);
                for combination in combined {
                    self.follow(&mut branch, combination, next)?;
                }
            }
        }
        Ok(())
    }

    /// Continues the search with one combination. This overwrites the bindings and the last cost of `parent`.
    fn follow(
        &mut self,
        parent: &mut Branch,
        combination: Combination,
        next: &mut Vec<Branch>,
    ) -> Result<(), Exhausted> {
        parent.env = combination.env;
        parent.costs.pop();
        parent.costs.push(combination.cost);
        // At the last level even a beaten branch counts, as recursion.
        if parent.costs.len() == DEPTH_LIMIT || !self.is_beaten(parent) {
            self.inquiry.budget.spend(parent.needs.len())?;
            let mut branch = Branch { was_deferred: true, ..parent.clone() };
            combination.picks.iter().for_each(|&(need, matched)| branch.accept(self.inquiry.scope.db, need, matched));
            self.conclude(branch, next);
        }
        Ok(())
    }

    /// Finds every way to pick one match for each deferred assertion.
    fn combine<'m>(
        &self,
        deferred: &'m [(Pending, Vec<Match>)],
        picked: &mut Vec<(Pending, &'m Match)>,
        env: &TypeEnv,
        combined: &mut Vec<Combination<'m>>,
    ) -> Result<(), Exhausted> {
        let Some(((need, options), rest)) = deferred.split_first() else {
            self.inquiry.budget.spend(32 + env.slots().len())?;
            let cost = picked.iter().map(|&(need, matched)| self.cost(need, matched, env)).sum();
            combined.push(Combination { picks: picked.clone(), env: env.clone(), cost });
            return Ok(());
        };
        for option in options {
            self.inquiry.budget.spend(1 + env.slots().len() / 4)?;
            let mut merged = env.clone();
            if Unifier::new(&mut merged, self.inquiry.scope).absorb(&option.env) {
                picked.push((*need, option));
                self.combine(rest, picked, &merged, combined)?;
                picked.pop();
            }
        }
        Ok(())
    }

    /// The cost of a match under `env`. Most combinations bind its variables alike, so the last answer is reused.
    fn cost(&self, need: Pending, matched: &Match, env: &TypeEnv) -> Cost {
        let mut last = matched.last_cost.borrow_mut();
        if let Some((bindings, cost)) = &*last
            && bindings.hold_in(env)
        {
            return *cost;
        }
        let cost = self.inquiry.policy().match_cost(self.inquiry, need.assertion, matched, env);
        *last = Some((env.bindings_of([matched.ty, need.assertion.ty]), cost));
        cost
    }

    fn key(&self, branch: &Branch) -> Ty {
        branch.env.apply(self.result).erased().unqualified()
    }

    fn is_beaten(&self, branch: &Branch) -> bool {
        !self.thresholds.is_empty() && self.thresholds.get(&self.key(branch)).is_some_and(|best| *best < branch.costs)
    }

    fn conclude(&mut self, branch: Branch, next: &mut Vec<Branch>) {
        if !branch.needs.is_empty() {
            next.push(branch);
        } else if !self.is_beaten(&branch) {
            let applied =
                |found: &WitnessList| Witness { assertion: branch.applied(found.witness.assertion), ..found.witness };
            let mut witnesses: Vec<Witness> = branch.newest_first().map(applied).collect();
            witnesses.reverse();
            let routes = branch.routes.as_deref().map_or_else(Vec::new, <[_]>::to_vec);
            self.thresholds.entry(self.key(&branch)).or_insert(branch.costs);
            self.outcome
                .solutions
                .push(Solution { env: branch.env, witnesses, routes, was_deferred: branch.was_deferred }.into());
        }
    }

    fn stuck(&mut self, kind: DeadEndKind, branch: &Branch, needs: &[Pending]) {
        if self.dead_ends.first().is_none_or(|(_, known)| known.path.len() + 1 < branch.costs.len()) {
            self.dead_ends = needs.iter().map(|&need| (need.root, branch.dead_end(kind, need))).collect();
        }
    }
}
