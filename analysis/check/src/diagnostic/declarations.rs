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
    /// A tag is declared, but its body is not yet known.
    Definition {
        ty: Ty,
        need: SizeNeed,
        /// A tag of the same name that is declared inside an aggregate.
        nested: Option<Tag>,
    },
    /// `T.name`, where `T` is no enumeration.
    Enumerator {
        owner: Ty,
        name: Symbol,
    },
}

/// What a type needs a size for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SizeNeed {
    Object,
    Member,
    Element,
    Parameter,
    Result,
    Measure,
}

pub enum Redefinition {
    Tag(TagKind, Symbol),
    Typedef {
        name: Symbol,
        earlier: Ty,
    },
    Trait(Symbol),
    Member(Symbol),
    Label(Symbol),
    Parameter(Symbol),
    TypeParameter(Symbol),
    Main,
    /// A second virtual table of one exception brings this function again.
    Vtable(Symbol),
    Value {
        earlier: Decl,
        clash: Clash,
    },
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
    /// The types have one mangled name, but are not the same type in C.
    SameMangledName,
    /// This tag is first named in the earlier one's parameters, so it is another type here.
    TagInParameters(Tag),
    /// Only the later one is `static`.
    StaticTooLate,
    /// Only one of them is thread-local.
    ThreadLocal,
    /// In a block, one of them is `extern` or a plain prototype, and the other is defined there.
    ExternAndLocal,
}

pub enum DeclarationFault {
    Signature(Symbol, SignatureFault),
    Conversion(Symbol, ConversionFault),
    /// An assertion takes `...` and passes a type variable by value.
    VariadicAssertion(Symbol),
    /// A generic type with a sized type parameter has a bit-field.
    GenericBitField,
    BitField(BitFieldFault),
    FlexibleArray(FlexibleArrayFault),
    /// This keyword cannot stand on this kind of declaration.
    Specifier(&'static str, DeclarationKind),
    FailedAssertion,
    NotConstant(ConstantNeed),
    /// A `mutex` parameter refers to this type.
    NotAMonitor(Ty),
    /// A handler catches this type.
    HandlerNotPointer(Ty),
    /// A handler takes a pointer to this type, which has no virtual table.
    HandlerNotException(Ty),
}

pub enum BitFieldFault {
    NotInteger(Ty),
    /// The width is not between `least` and the `most` bits of this type.
    Width {
        width: i128,
        least: u64,
        most: u64,
        ty: Ty,
    },
    /// The width uses this name, which the compiler passes to GCC without mangling it.
    Name(Symbol),
}

pub enum FlexibleArrayFault {
    InUnion,
    NotLast,
    Alone,
}

#[derive(Clone, Copy)]
pub enum DeclarationKind {
    Parameter,
    GlobalVariable,
    /// A local variable that is neither `static` nor `extern`.
    AutomaticVariable,
    Function,
    NestedFunction,
    NonPointer,
}

pub enum ConstantNeed {
    Assertion,
    Enumerator,
    Width,
    Index,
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
    /// The type is `void`, a function, an array without a length, or an unsized type variable.
    NoSize(Ty, SizeNeed),
    /// A function would return this array or function.
    Result(Ty),
    NegativeLength(i64),
    VariableLength(Lifetime),
    /// `[*]` stands outside a prototype.
    Star,
    /// The tag is written with this other keyword.
    WrongTag(Tag, TagKind),
    NotGeneric(Symbol),
    TypeForDimension {
        generic: Tag,
        param: Param,
        given: Ty,
    },
    ValueForType {
        generic: Tag,
        param: Param,
    },
    ArgumentCount {
        generic: Tag,
        wanted: usize,
        given: usize,
    },
    TraitArgumentCount {
        name: Symbol,
        wanted: usize,
        given: usize,
    },
}

/// Why an object's length must be constant.
pub enum Lifetime {
    FileScope,
    Static,
    Extern,
}

pub enum InitializerFault {
    /// An enumerator of an `enum()` is given a value.
    OpaqueEnumerator,
    /// The object is built by a constructor.
    Designators,
    /// The object is built by a constructor, and its braces nest deeper than its arrays.
    NestedBraces,
    /// The object is built by a constructor, and is an array of arrays.
    SeveralDimensions,
    /// This type has no room left for the value.
    TooMany(Ty),
    EmptyScalar(Ty),
    ArrayWithoutBraces,
    StringInBraces,
    /// The array's length is computed, so each of its elements is built by a constructor.
    ComputedLength,
    /// The value follows one that fills this whole aggregate.
    AfterAggregate(Ty),
    IndexOutOfBounds {
        index: i128,
        length: u64,
    },
    /// An index designates into a type that is no array, or a member into one that is no aggregate.
    WrongDesignator(Ty),
    AnonymousMember(Symbol),
    OverloadedMember(Symbol),
    LocalExtern,
    /// No code runs to initialize the object, yet the value needs some.
    NotConstant,
    /// The enumerator follows one that has the largest `int`.
    EnumeratorOverflow,
}
