//! The faults of declarations, types and initializers.

use cfa_syntax::Symbol;
use cfa_types::{Decl, Param, Tag, TagKind, Ty};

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
