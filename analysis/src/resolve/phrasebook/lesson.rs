//! Having the resolver work out a new phrase, unless the other thread just has.

use std::sync::Arc;

use super::{Extract, Outcome, Wording};
use crate::resolve::budget::{Budget, Exhausted, FREE_OVERLOADS, FREE_STEPS};
use crate::resolve::finder::Finder;
use crate::resolve::{Context, Term};
use crate::scope::{Footprint, Lookups, Scope};

/// A phrase that took more may have spent them on searches that are now remembered.
const USUAL_STEPS: u32 = FREE_STEPS as u32 / 32;

/// What a phrase comes to, in a form that suits any phrasebook.
#[derive(Clone)]
pub(in crate::resolve) struct Lesson {
    pub(super) outcome: Outcome,
    pub(super) steps: u32,
    /// It is a call that comes to the same whichever basic type is asked of it, and so is a phrase of its own.
    pub(super) ignores_target: bool,
}

impl Lesson {
    pub(super) fn of(
        context: Context,
        wording: Wording,
        extract: impl FnOnce() -> Extract,
        is_root: bool,
        scope: &Scope,
    ) -> Result<(Lesson, Arc<Footprint>), Exhausted> {
        let lessons = &context.memo.lessons;
        if let Some(known) = lessons.find(&wording, |footprint| footprint.fits(scope)) {
            return Ok(known);
        }
        let Extract { nodes, goal, .. } = extract();
        let term = Term { nodes: nodes.into_boxed_slice(), goal };
        let resolve = || Lesson::resolved(context, &term, is_root, scope);
        let (lesson, footprint) = match resolve()? {
            (dear, _) if dear.steps > USUAL_STEPS => resolve()?,
            usual => usual,
        };
        lessons.insert(wording, Arc::clone(&footprint), lesson.clone());
        Ok((lesson, footprint))
    }

    fn resolved(
        context: Context,
        term: &Term,
        is_root: bool,
        scope: &Scope,
    ) -> Result<(Lesson, Arc<Footprint>), Exhausted> {
        let (lookups, budget) = (Lookups::new(scope), Budget::of(FREE_STEPS, context.check_cancelled));
        let mut finder = Finder::new(term, &lookups, context.memo, &budget);
        let ((outcome, ignores_target), footprint) = lookups.apart(|| {
            let outcome = finder.outcome(is_root, scope);
            let ignores_target = outcome.as_ref().is_some_and(|outcome| finder.ignores_target(outcome));
            (outcome, ignores_target)
        });
        budget.check()?;
        let outcome = outcome.filter(|_| lookups.most_overloads() <= FREE_OVERLOADS).unwrap_or(Outcome::Eventful);
        Ok((Lesson { outcome, steps: budget.spent() as u32, ignores_target }, footprint))
    }
}
