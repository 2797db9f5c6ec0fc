//! The errors that are found outside overload resolution, as data. The editor layer words them.

use cfa_hir::{AggregateKind, JumpKind, Place};
use cfa_resolve::Route;
use cfa_syntax::Symbol;
use cfa_types::{Decl, Param, Tag, TagKind, Ty};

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
    /// The declaration closes this cycle of safe conversions.
    ConversionCycle(Route),
    NeedsHeader(Feature),
    Limit(Limit),
}

pub enum Undeclared {
    Type(Symbol),
    Trait(Symbol),
    Enumeration(Symbol),
    NestedType {
        outer: Ty,
        name: Symbol,
    },
    Member {
        owner: Ty,
        name: Symbol,
    },
    /// `T.name`, where `T` is no enumeration.
    Enumerator {
        owner: Ty,
        name: Symbol,
    },
}

pub enum Redefinition {
    Tag(TagKind, Symbol),
    Typedef { name: Symbol, earlier: Ty },
    Trait(Symbol),
    Member(Symbol),
    Label(Symbol),
    Value { earlier: Decl, clash: Clash },
}

/// Why a function or a variable cannot be declared beside an earlier one.
pub enum Clash {
    /// Both have C linkage, and their types differ.
    OverloadedInC,
    /// Only the earlier one has C linkage.
    Linkage,
    AlreadyDeleted,
    DeletedTooLate,
    AlreadyDefined,
}

pub enum DeclarationFault {
    Signature(Symbol, SignatureFault),
    Conversion(Symbol, ConversionFault),
    /// An assertion takes `...` and passes a type variable by value.
    VariadicAssertion(Symbol),
    /// A generic type with a sized type parameter has a bit-field.
    GenericBitField,
    /// A `mutex` parameter refers to this type.
    NotAMonitor(Ty),
    /// A handler catches this type.
    HandlerNotPointer(Ty),
}

pub enum SignatureFault {
    OperatorNotFunction,
    ObjectNotByReference,
    ResultNotVoid,
    ConstructorLocks,
    DestructorDoesNotLock,
    DestructorLocksSeveral,
    MutexNotOnReference,
}

pub enum ConversionFault {
    ResultNotByReference,
    ResultNotVoid,
    ParameterCount,
}

pub enum TypeFault {
    VoidParameter,
    NotGeneric(Symbol),
    TypeForDimension { generic: Tag, param: Param, given: Ty },
    ValueForType { generic: Tag, param: Param },
    ArgumentCount { generic: Tag, wanted: usize, given: usize },
    TraitArgumentCount { name: Symbol, wanted: usize, given: usize },
}

pub enum InitializerFault {
    /// An enumerator of an `enum()` is given a value.
    OpaqueEnumerator,
    /// The object is built by a constructor.
    Designators,
    /// The object is built by a constructor, and its braces nest deeper than its arrays.
    NestedBraces,
}

pub enum JumpFault {
    /// No statement around a `break`, `continue` or `fallthrough` is one that it can leave.
    NoTarget(JumpKind, Option<Symbol>),
    LeavesBarrier(JumpKind, Barrier),
    ReturnLeavesBarrier(Barrier),
    /// The function returns this type.
    ReturnWithoutValue(Ty),
    /// No such label follows a `fallthrough`. `None` stands for `default`.
    FallsBackwards(Option<Symbol>),
    UndefinedLabel(Symbol),
    SuspendOutsideGenerator,
    /// A coroutine's `suspend` has a block.
    SuspendWithBlock,
}

/// A block that the compiler moves into a function of its own, so that no jump can leave it.
#[derive(Clone, Copy)]
pub enum Barrier {
    /// A `try` block that has a `catch` clause.
    Try,
    ResumeHandler,
    Finally,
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
