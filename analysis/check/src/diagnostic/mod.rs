//! The errors that are found outside overload resolution, as data. The editor layer words them.

mod bodies;
mod declarations;
mod warnings;

use cfa_hir::{AggregateKind, Place};
use cfa_resolve::Route;
use cfa_syntax::Symbol;
use cfa_types::Ty;

pub use self::bodies::*;
pub use self::declarations::*;
pub use self::warnings::*;

pub struct CheckDiagnostic {
    pub place: Place,
    pub kind: DiagnosticKind,
    /// The declaration that the error is about, or clashes with.
    pub related: Option<Place>,
}

impl CheckDiagnostic {
    pub(crate) fn abandoned(place: Place) -> CheckDiagnostic {
        CheckDiagnostic { place, kind: DiagnosticKind::Limit(Limit::File), related: None }
    }
}

pub enum DiagnosticKind {
    Undeclared(Undeclared),
    Redefinition(Redefinition),
    InvalidDeclaration(DeclarationFault),
    InvalidType(TypeFault),
    InvalidInitializer(InitializerFault),
    InvalidJump(JumpFault),
    InvalidCase(CaseFault),
    InvalidExpression(ExprFault),
    UnconstructedMember(MemberFault),
    /// A call passes or returns a value that cannot be copied or destroyed.
    Temporary(TemporaryFault),
    InvalidConcurrency(ConcurrencyFault),
    /// The declaration closes this cycle of safe conversions.
    ConversionCycle(Route),
    NeedsHeader(Feature),
    Limit(Limit),
    Warning(Warning),
}

/// A part of the language that works only with a header of the library.
#[derive(Clone, Copy)]
pub enum Feature {
    Keyword(AggregateKind),
    MutexParameter,
    MutexStatement,
    Suspend,
    Cofor,
    Corun,
    Waituntil,
}

pub enum Limit {
    /// The file's steps are spent.
    File,
    InnerExpressions,
    /// The type of this declaration is too large.
    TypeSize(Symbol),
    /// This trait or type parameter takes a `forall` past `most` assertions.
    Assertions {
        name: Symbol,
        most: usize,
    },
    /// `with` would open more than `most` `inline` members of this type.
    InlineMembers {
        ty: Ty,
        most: usize,
    },
}
