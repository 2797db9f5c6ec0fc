//! Telling that a term has no error or warning, or where its error is, from what its phrases came to in other terms.
//!
//! A *phrase* is a node with its operands' outcomes in place of the operands: `a * b + c` and `n + c` end in the same
//! one if `a * b` and `n` can be read as the same values. Few whole terms recur in a file, but most phrases do.

mod extract;
mod grounds;
mod lesson;
mod outcome;
mod reader;
mod recall;
#[cfg(test)]
pub(super) mod tests;
mod wording;

use std::sync::Arc;

use cfa_syntax::Symbol;
use rustc_hash::FxHashMap;

pub(crate) use self::extract::Extract;
use self::grounds::{GroundId, Grounds};
pub(super) use self::lesson::Lesson;
use self::outcome::Outcome;
pub(crate) use self::recall::Recall;
pub(crate) use self::wording::{Head, Wording};
use super::{Context, Gist, Goal, Node, NodeId};
use crate::intern::fingerprint;
use crate::scope::{Footprint, Key, Scope};

/// A larger term is likely to take more steps than are free.
const MOST_NODES: usize = 256;
/// Past this many, all are forgotten.
const MOST_PHRASES: usize = 1 << 15;

/// One thread has it at a time, so that looking a phrase up takes no lock.
#[derive(Clone, Default)]
pub(crate) struct Phrasebook {
    phrases: FxHashMap<Wording, Phrase>,
    /// By digest. Few phrases differ in theirs.
    outcomes: FxHashMap<u64, Outcome>,
    grounds: Grounds,
    /// The meanings of those that this walk has looked up, by name and ambient fingerprint.
    operators: FxHashMap<(Symbol, u64), Wording>,
    /// Of the phrase of each node so far of the term being read. It has none if an operand has no reading.
    wordings: Vec<Option<Wording>>,
}

/// What a phrasebook makes of a term.
pub(crate) struct Told {
    /// A failure here may be one that an earlier error excuses.
    pub gist: Gist,
    /// The head of a phrase that has no reading, if the term's error is just the one that its [`Extract`] has.
    pub culprit: Option<NodeId>,
}

/// Small, so that a long file's all stay in the processor's cache.
#[derive(Clone, Copy)]
struct Phrase {
    outcome: u64,
    steps: u32,
    ground: GroundId,
    /// Its outcome is an [`Outcome::Operand`].
    is_operand: bool,
    /// As in its [`Lesson`].
    ignores_target: bool,
}

impl Phrasebook {
    /// `None` unless the term is sure to have no warning, and to cost its file nothing. A watcher sees the names in a
    /// walk's terms, and [`Phrasebook::take_footprints`] gives the rest.
    pub fn tell(&mut self, context: Context, nodes: &[Node], goal: Goal, scope: &Scope) -> Option<Told> {
        if nodes.len() > MOST_NODES {
            return None;
        }
        self.grounds.begin_term(scope);
        self.wordings.clear();
        reader::read(self, context, nodes, goal, scope)
    }

    /// Of the phrases that have served in this walk.
    pub fn take_footprints(&mut self) -> Vec<Arc<Footprint>> {
        self.grounds.take_used()
    }

    pub fn begin_walk(&mut self) {
        self.operators.clear();
        self.grounds.take_used();
        if self.phrases.len().max(self.outcomes.len()).max(self.grounds.len()) > MOST_PHRASES {
            *self = Phrasebook::default();
        }
    }

    #[inline(always)]
    fn known(&mut self, wording: Wording, scope: &Scope) -> Option<Phrase> {
        self.phrases.get(&wording).copied().filter(|known| self.grounds.serves(known.ground, scope))
    }

    fn enter(&mut self, wording: Wording, lesson: Lesson, footprint: &Footprint, scope: &Scope) -> Phrase {
        let Lesson { outcome, steps, ignores_target } = lesson;
        let (ground, is_operand) = (self.grounds.add(footprint, scope), matches!(outcome, Outcome::Operand(_)));
        let phrase = Phrase { outcome: fingerprint(&outcome), steps, ground, is_operand, ignores_target };
        self.outcomes.insert(phrase.outcome, outcome);
        self.phrases.insert(wording, phrase);
        phrase
    }

    /// Variables of one type have the same.
    #[inline(always)]
    fn meaning(&mut self, name: Symbol, scope: &Scope) -> Wording {
        let look_up = || {
            Wording::of_meaning(match scope.meaning(Key::Value(name)) {
                (_, Some(variable)) => fingerprint(&variable.likeness()),
                (declarations, None) => fingerprint(&(name, declarations)),
            })
        };
        match name.is_operator() {
            true => *self.operators.entry((name, scope.ambient())).or_insert_with(look_up),
            false => look_up(),
        }
    }
}
