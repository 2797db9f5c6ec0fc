//! Checking a long function one passage at a time.

use std::hash::{Hash, Hasher};

use super::Checker;
use super::effort::Effort;
use super::functions::{Function, FunctionHead};
use crate::hir::Body;
use crate::scope::Scope;

/// The state of the walk where a passage begins.
#[derive(Clone)]
pub(super) struct Handover {
    pub scope: Scope,
    pub progress: Progress,
}

/// All of that but the scope.
#[derive(Clone, PartialEq, Hash)]
pub(super) struct Progress {
    function: Function,
    unique_lengths: u64,
    is_blind: bool,
    effort: Effort,
}

/// Equal ones lead to the same reports, if the declarations before their function are the same.
impl PartialEq for Handover {
    fn eq(&self, other: &Handover) -> bool {
        self.scope.has_locals_of(&other.scope) && self.progress == other.progress
    }
}

/// Where the passages that follow one passage begin.
#[derive(Clone, Default)]
pub(super) struct Handovers {
    pub end: Option<Box<Handover>>,
    /// By the number of the block.
    pub cut_outs: Vec<(u32, Handover)>,
}

impl Handovers {
    pub fn get(&self, cut_out: Option<u32>) -> Option<&Handover> {
        let Some(block) = cut_out else { return self.end.as_deref() };
        self.cut_outs.iter().find_map(|(number, handover)| (*number == block).then_some(handover))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    Head(&'a FunctionHead, &'a Scope),
    After(&'a Handover),
}

impl<'a> Start<'a> {
    pub fn scope(self) -> &'a Scope {
        match self {
            Start::Head(_, scope) => scope,
            Start::After(handover) => &handover.scope,
        }
    }

    pub fn handover(self) -> Option<&'a Handover> {
        if let Start::After(handover) = self { Some(handover) } else { None }
    }
}

/// It leaves out the scope's declarations, and all places.
impl Hash for Start<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.scope().setting().hash(state);
        match self {
            Start::Head(head, _) => head.hash(state),
            Start::After(handover) => handover.progress.hash(state),
        }
    }
}

impl Checker<'_> {
    pub(super) fn passage(&mut self, start: Start<'_>, body: &Body, is_continued: bool) {
        let note_end = |checker: &mut Self| {
            checker.handovers.end = is_continued.then(|| checker.handover()).flatten().map(Box::new);
        };
        match start {
            Start::Head(head, _) => self.function_body(head, body, note_end),
            Start::After(handover) => {
                self.later_passage(&handover.progress, body);
                note_end(self);
            }
        }
    }

    /// Stands in for the statements of a block that has passages of its own.
    pub(super) fn cut_out(&mut self, block: u32) {
        let handover = self.handover();
        self.handovers.cut_outs.extend(handover.map(|handover| (block, handover)));
    }

    fn handover(&self) -> Option<Handover> {
        let Checker { unique_lengths, is_blind, .. } = *self;
        let function = self.function.as_ref()?.for_next_passage();
        let progress = Progress { function, unique_lengths, is_blind, effort: self.effort.clone() };
        Some(Handover { scope: self.scope.clone(), progress })
    }

    fn later_passage(&mut self, start: &Progress, body: &Body) {
        let Progress { function, unique_lengths, is_blind, effort } = start.clone();
        (self.function, self.unique_lengths, self.is_blind, self.effort) =
            (Some(function), unique_lengths, is_blind, effort);
        self.outermost_block(&body.block);
        self.finish_labels(false);
    }
}
