//! Positions that outlast edits to other items.

use crate::{ItemId, Span};

/// Where something is written. The span counts from the start of the item.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Place {
    pub part: Part,
    pub item: ItemId,
    pub span: Span,
}

/// The main file of a translation unit, or one of its headers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Part {
    /// Headers are counted in reading order: the prelude's files, then the main file's includes.
    Header(u32),
    Main,
}
