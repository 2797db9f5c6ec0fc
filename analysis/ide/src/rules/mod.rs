//! Tools for the design of the language: two rule sets side by side, and the conversion graph.

mod blame;
mod compare;
mod conversions;

pub(crate) use self::compare::error_verdict;
pub use self::compare::{Difference, Rule, Verdict};
pub use self::conversions::{ConversionArc, ConversionPath, Conversions};
