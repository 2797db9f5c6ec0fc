//! Looking up the phrases of an expression that has no term yet.

use cfa_syntax::Symbol;

use super::outcome::Outcome;
use super::{Head, MOST_NODES, Phrase, Phrasebook, Wording};
use crate::resolve::budget::FREE_STEPS;
use crate::resolve::{Gist, Goal};
use crate::scope::Scope;

/// Of one term, from the leaves up. It learns nothing, and gives `None` where a phrase is new or has anything to tell.
pub(crate) struct Recall<'a> {
    book: &'a mut Phrasebook,
    scope: &'a Scope,
    phrases: usize,
    steps: usize,
}

impl<'a> Recall<'a> {
    pub fn new(book: &'a mut Phrasebook, scope: &'a Scope) -> Recall<'a> {
        book.grounds.begin_term(scope);
        Recall { book, scope, phrases: 0, steps: 0 }
    }

    #[inline(always)]
    pub fn name(&mut self, name: Symbol) -> Wording {
        self.book.meaning(name, self.scope)
    }

    /// Its arguments are to be added by [`Recall::with_operand`].
    #[inline(always)]
    pub fn call(&mut self, name: Symbol) -> Wording {
        self.name(name).called()
    }

    #[inline(always)]
    pub fn with_operand(&mut self, user: Wording, operand: Wording) -> Option<Wording> {
        let phrase = self.book.known(operand, self.scope)?;
        self.take(user, phrase)
    }

    /// A cast or an initializer.
    #[inline(always)]
    pub fn converted(&mut self, head: Head<'_>, operand: Wording) -> Option<Wording> {
        let alone = head.asks_for_number().then(|| self.book.known(operand, self.scope)).flatten();
        match alone.filter(|phrase| phrase.ignores_target) {
            Some(phrase) => self.take(Wording::of(head), phrase),
            None => Some(Wording::of(head).around(operand)),
        }
    }

    /// What [`Phrasebook::tell`] would say of the term.
    pub fn root(self, root: Wording, goal: Goal) -> Option<Gist> {
        let phrase = self.book.known(root.as_root(goal), self.scope)?;
        let Outcome::Root(gist) = self.book.outcomes[&phrase.outcome] else { return None };
        // A call takes two nodes.
        (self.phrases < MOST_NODES / 2 && self.steps + phrase.steps as usize <= FREE_STEPS).then_some(gist)
    }

    #[inline(always)]
    fn take(&mut self, user: Wording, operand: Phrase) -> Option<Wording> {
        (self.phrases, self.steps) = (self.phrases + 1, self.steps + operand.steps as usize);
        operand.is_operand.then(|| user.with_operand(operand.outcome))
    }
}
