//! What comes of preprocessing: the tokens, and what an editor wants to know of the directives.

use std::ops::Range;
use std::sync::Arc;

use super::{Macro, Outcome};
use crate::{FileId, FileRange, Problem, Token, Trivia};

#[derive(Debug, Default)]
pub struct Preprocessed {
    pub tokens: Vec<Token>,
    /// The main file's comments, directives, skipped branches and macro calls. They may lie within each other.
    pub covers: Vec<Trivia>,
    pub problems: Vec<Problem>,
    pub records: Records,
}

/// A header, preprocessed apart from the file that includes it.
#[derive(Debug, Default)]
pub struct PreprocessedHeader {
    pub output: Preprocessed,
    pub outcome: Arc<Outcome>,
}

/// Each list is in the order of reading, and covers every file that was read in line.
#[derive(Debug, Default)]
pub struct Records {
    pub includes: Vec<Include>,
    pub definitions: Vec<Arc<Macro>>,
    /// The names as written in the main file: in its code, its conditions and its `#undef`s. Empty for a header.
    pub uses: Vec<MacroUse>,
    /// The outermost calls outside directives.
    pub calls: Vec<MacroCall>,
    /// The branches not taken, without the directives around them.
    pub skipped: Vec<FileRange>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Include {
    /// The header's name with its quotes or brackets, or the macros that made it.
    pub site: FileRange,
    pub target: Option<FileId>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct MacroCall {
    /// The name and the arguments.
    pub site: FileRange,
    /// The indexes of the tokens that it gave.
    pub tokens: Range<u32>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct MacroUse {
    pub site: FileRange,
    pub definition: Arc<Macro>,
}
