//! What comes of preprocessing: the tokens, and what an editor wants to know of the directives.

use std::ops::Range;
use std::sync::Arc;

use super::{HeaderState, Macro};
use crate::{FileId, FileRange, Problem, Symbol, Token, Trivia};

#[derive(Debug, Default)]
pub struct Preprocessed {
    pub tokens: Vec<Token>,
    /// The main file's comments, directives, skipped branches and macro calls. They may lie within each other.
    pub raw_trivia: Vec<Trivia>,
    pub problems: Vec<Problem>,
    pub records: Records,
}

/// A header, preprocessed apart from the file that includes it.
#[derive(Debug, Default)]
pub struct PreprocessedHeader {
    pub output: Preprocessed,
    pub end_state: Arc<HeaderState>,
}

/// Each list is in the order of reading, and covers every file that was read in line.
#[derive(Debug, Default)]
pub struct Records {
    pub includes: Vec<Include>,
    pub definitions: Vec<Arc<Macro>>,
    /// The macro names written in the main file's code, conditions and `#undef`s. A header has none.
    pub uses: Vec<MacroUse>,
    /// The outermost calls outside directives.
    pub calls: Vec<MacroCall>,
    /// The branches not taken, without the directives around them.
    pub skipped: Vec<FileRange>,
    /// There is a `#pragma pack`, which changes how GCC lays out structs.
    pub has_pack_pragma: bool,
    /// Where the main file lies in the text of its includer, if reading started in one and came to it.
    pub embedding: Option<Embedding>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Embedding {
    pub includer: FileId,
    /// The indexes of the tokens that the main file gave, itself or through its includes.
    pub tokens: Range<u32>,
    /// The indexes of its entries in [`Records::includes`].
    pub includes: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Include {
    /// The header's name with its quotes or brackets, or the macros that made it.
    pub site: FileRange,
    pub name: Symbol,
    pub target: Option<FileId>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct MacroCall {
    /// The range of the macro's name and its arguments.
    pub site: FileRange,
    /// The indexes of the tokens that the call expanded to.
    pub tokens: Range<u32>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct MacroUse {
    pub site: FileRange,
    pub definition: Arc<Macro>,
}
