//! Checking a long function one passage at a time.

use super::Checker;
use super::effort::Effort;
use super::functions::{Function, FunctionHead};
use crate::decl::Decl;
use crate::hir::Body;
use crate::lower::Passage;
use crate::scope::Scope;

/// The state of the walk where a passage ends and the next begins.
#[derive(Clone)]
pub(super) struct Handover {
    scope: Scope,
    function: Decl,
    unique_lengths: u64,
    is_blind: bool,
    effort: Effort,
}

/// Equal ones lead to the same reports, if the declarations before their function are the same.
impl PartialEq for Handover {
    fn eq(&self, other: &Handover) -> bool {
        self.scope.has_locals_of(&other.scope)
            && (self.function, self.unique_lengths, self.is_blind, &self.effort)
                == (other.function, other.unique_lengths, other.is_blind, &other.effort)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    Head(&'a FunctionHead),
    After(&'a Handover),
}

impl Start<'_> {
    pub fn scope(self) -> Scope {
        match self {
            Start::Head(head) => head.scope.clone(),
            Start::After(handover) => handover.scope.clone(),
        }
    }
}

impl Checker<'_> {
    pub(super) fn passage(&mut self, start: Start<'_>, passage: &Passage) -> Handover {
        match start {
            Start::Head(head) => self.function_body(head, &passage.lower()),
            Start::After(handover) => self.later_passage(handover, &passage.lower()),
        }
    }

    pub(super) fn handover(&self, function: Decl) -> Handover {
        let Checker { unique_lengths, is_blind, .. } = *self;
        Handover { scope: self.scope.clone(), function, unique_lengths, is_blind, effort: self.effort.clone() }
    }

    fn later_passage(&mut self, start: &Handover, body: &Body) -> Handover {
        (self.unique_lengths, self.is_blind, self.effort) =
            (start.unique_lengths, start.is_blind, start.effort.clone());
        self.function = Some(Function::new(start.function));
        self.outermost_block(&body.block);
        self.finish_labels(false);
        self.handover(start.function)
    }
}
