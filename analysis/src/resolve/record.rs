//! What became of the candidates that did not win. The resolver keeps this only when asked to explain.

use super::{DeadEnd, NodeId, ReadingId};
use crate::scope::Overload;
use crate::types::Ty;

#[derive(Default)]
pub(crate) struct Record {
    /// By the node of the call.
    pub rejections: Vec<(NodeId, Overload, Rejection)>,
    /// Every reading that was drafted and pruned.
    pub fates: Vec<(ReadingId, Fate)>,
}

/// Why a function does not fit a call's arguments.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Rejection {
    NotCallable,
    TooFewArguments,
    TooManyArguments,
    /// No reading of this argument suits the parameter, given with the bindings made so far.
    Argument {
        index: usize,
        parameter: Ty,
    },
    /// Its result cannot become the type that the context asks for.
    Result {
        wanted: Ty,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Fate {
    /// The best of its type.
    Kept,
    /// Another of its type is better.
    Beaten {
        by: ReadingId,
    },
    /// It ties for the best of its type, which drops that type.
    Tied,
    /// Among C's own operators only the cheapest count, whatever their types.
    DearerIntrinsic,
    Unsatisfied(DeadEnd),
}
