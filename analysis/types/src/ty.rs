//! Types, and the ways to build them and take them apart.
//!
//! `==` tells `size_t` from `unsigned long`, because messages must. The rules of the language compare
//! [`Ty::canonical`] or [`Ty::bare`] forms.

use std::fmt;
use std::sync::LazyLock;

use cfa_base::{Interned, internable};
use cfa_hir::{Basic, ItemId, Part, Quals, TypeParameterKind};
use cfa_syntax::Symbol;

use crate::erase::erase;
use crate::{Param, Range, Signature, Tag, TagKind};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ty(Interned<TyData>);

#[derive(PartialEq, Eq, Hash)]
pub struct TyData {
    kind: TyKind,
    quals: Quals,
    alias: Option<Alias>,
    contents: Contents,
}

/// A typedef name, with the qualifiers that are part of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Alias {
    pub name: Symbol,
    pub quals: Quals,
}

/// The plainer forms of a type, which the resolver compares all the time. `None` stands for the type itself.
pub struct PlainForms {
    canonical: Option<Ty>,
    unqualified: Option<Ty>,
    erased: Option<Ty>,
}

internable!(TyData, PlainForms, PlainForms::of);

impl PlainForms {
    fn of(&TyData { ref kind, quals, alias, contents }: &TyData) -> PlainForms {
        let unqualified = || Ty::build(kind.clone(), Quals::NONE, alias.filter(|alias| alias.quals.is_empty()));
        let (erased_kind, erased_quals) = erase(kind, quals);
        let is_erased = alias.is_none() && erased_kind == *kind;
        PlainForms {
            canonical: contents.alias.then(|| Ty::build(kind.map_parts(Ty::canonical), quals, None)),
            unqualified: (!quals.is_empty()).then(unqualified),
            erased: (!is_erased).then(|| Ty::build(erased_kind, erased_quals, None)),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum TyKind {
    /// The type that follows from a reported error. Nothing more is reported about it.
    Unknown,
    Void,
    Basic(Basic),
    Zero,
    One,
    VaList,
    Pointer(Ty),
    Reference(Ty),
    Array(Ty, Length),
    Function(Signature),
    Tuple(Box<[Ty]>),
    /// A dimension argument `n` is the type `char[n]`, as in the compiler.
    Aggregate(Tag, Box<[Ty]>),
    Enum(Tag),
    /// A type variable seen from inside its `forall`: one fixed, unknown type.
    Parameter(Param),
    /// A type variable of a function that is being called, which unification binds.
    Variable(u32, Param),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Length {
    Unspecified,
    Known(u64),
    /// `[*]`, or a length that depends on an earlier parameter. It matches any other.
    Variable,
    /// A constant whose value we do not know.
    Named(Symbol),
    /// A dimension variable, or `sizeof( T )`.
    SizeOf(Ty),
    /// Any other expression. The compiler saves its value in a variable of its own, so it equals no other.
    Unique(UniqueLength),
}

/// Identifies a [`Length::Unique`]: the nth in one function's body, or at the file scope of one part.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct UniqueLength {
    pub part: Part,
    pub body: Option<ItemId>,
    pub nth: u32,
    /// The value, if GCC can work it out and so can we.
    pub value: Option<u64>,
    /// The length is certainly not a constant.
    pub is_variable: bool,
}

/// A summary of a type's parts, so that a walk can stop early.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default, Debug)]
pub struct Contents {
    pub parameter: bool,
    pub variable: bool,
    pub unknown: bool,
    pub alias: bool,
    /// The type has an array, a function, a tuple or a type parameter, so comparing it may need unification.
    pub loose: bool,
    /// The nesting depth of the type.
    pub depth: u16,
    /// The number of parts when the type is written out in full, assertions included.
    pub size: u16,
    /// The type is unknown because it passed a limit, which is yet to be reported.
    pub outsized: bool,
}

/// Deeper types are outsized, so that no walk over one overflows the stack.
const DEPTH_LIMIT: u16 = 512;
/// Larger types are outsized, because a type can double with each typedef or call.
pub const SIZE_LIMIT: u16 = 10_000;

impl Contents {
    pub(crate) fn join(self, other: Contents) -> Contents {
        Contents {
            parameter: self.parameter | other.parameter,
            variable: self.variable | other.variable,
            unknown: self.unknown | other.unknown,
            alias: self.alias | other.alias,
            loose: self.loose | other.loose,
            depth: self.depth.max(other.depth),
            size: self.size.saturating_add(other.size),
            outsized: self.outsized | other.outsized,
        }
    }
}

macro_rules! constant {
    ($name:ident, $kind:expr) => {
        pub fn $name() -> Ty {
            static TY: LazyLock<Ty> = LazyLock::new(|| Ty::new($kind));
            *TY
        }
    };
}

impl Ty {
    constant!(unknown, TyKind::Unknown);
    constant!(void, TyKind::Void);
    constant!(zero, TyKind::Zero);
    constant!(one, TyKind::One);

    pub fn new(kind: TyKind) -> Ty {
        Ty::build(kind, Quals::NONE, None)
    }

    pub(crate) fn build(kind: TyKind, quals: Quals, alias: Option<Alias>) -> Ty {
        let mut contents = kind.contents();
        if contents.outsized || contents.depth > DEPTH_LIMIT || contents.size > SIZE_LIMIT {
            return if contents.unknown && !contents.outsized { Ty::unknown() } else { Ty::outsized() };
        }
        contents.alias |= alias.is_some();
        Ty(Interned::intern(TyData { kind, quals, alias, contents }))
    }

    pub fn outsized() -> Ty {
        let contents = Contents { outsized: true, ..Ty::unknown().contents() };
        Ty(Interned::intern(TyData { kind: TyKind::Unknown, quals: Quals::NONE, alias: None, contents }))
    }

    pub fn basic(basic: Basic) -> Ty {
        static TYPES: LazyLock<[Ty; 36]> = LazyLock::new(|| Basic::ALL.map(|basic| Ty::new(TyKind::Basic(basic))));
        TYPES[basic as usize]
    }

    pub fn int() -> Ty {
        Ty::basic(Basic::Int)
    }

    pub fn size() -> Ty {
        static TY: LazyLock<Ty> = LazyLock::new(|| Ty::basic(Basic::UnsignedLong).named(Symbol::new("size_t")));
        *TY
    }

    pub fn tuple(elements: impl Into<Box<[Ty]>>) -> Ty {
        Ty::new(TyKind::Tuple(elements.into()))
    }

    pub fn of_tag(tag: Tag, arguments: impl Into<Box<[Ty]>>) -> Ty {
        Ty::new(if tag.kind.is_enum() { TyKind::Enum(tag) } else { TyKind::Aggregate(tag, arguments.into()) })
    }

    pub fn pointer(self) -> Ty {
        Ty::new(TyKind::Pointer(self))
    }

    pub fn reference(self) -> Ty {
        Ty::new(TyKind::Reference(self))
    }

    pub fn array(self, length: Length) -> Ty {
        Ty::new(TyKind::Array(self, length))
    }

    /// The element type of an array.
    pub fn element(self) -> Option<Ty> {
        if let TyKind::Array(element, _) = self.kind() { Some(*element) } else { None }
    }

    /// The element type under every level of arrays, or the type itself if it is not an array.
    pub fn innermost_element(self) -> Ty {
        self.element().map_or(self, Ty::innermost_element)
    }

    /// The same type, shown as a typedef's name.
    pub fn named(self, name: Symbol) -> Ty {
        Ty::build(self.kind().clone(), self.quals(), Some(Alias { name, quals: self.quals() }))
    }

    pub fn kind(self) -> &'static TyKind {
        &self.0.get().kind
    }

    pub fn quals(self) -> Quals {
        self.0.quals
    }

    pub fn contents(self) -> Contents {
        self.0.contents
    }

    pub fn typedef_name(self) -> Option<Symbol> {
        self.0.alias.map(|alias| alias.name)
    }

    pub(crate) fn alias(self) -> Option<Alias> {
        self.0.alias
    }

    /// The type with exactly these qualifiers.
    pub fn with_quals(self, quals: Quals) -> Ty {
        match quals {
            _ if quals == self.quals() || self.is_outsized() => self,
            Quals::NONE => self.unqualified(),
            _ => Ty::build(self.kind().clone(), quals, self.alias().filter(|alias| quals.contains(alias.quals))),
        }
    }

    pub fn qualified(self, more: Quals) -> Ty {
        self.with_quals(self.quals() | more)
    }

    pub fn unqualified(self) -> Ty {
        self.0.derived().unqualified.unwrap_or(self)
    }

    /// The type without typedef names.
    pub fn canonical(self) -> Ty {
        self.0.derived().canonical.unwrap_or(self)
    }

    /// The type without typedef names or outer qualifiers.
    pub fn bare(self) -> Ty {
        self.canonical().unqualified()
    }

    /// The type as the compiler's name mangling sees it. The `erase` module has the rules.
    pub fn erased(self) -> Ty {
        self.0.derived().erased.unwrap_or(self)
    }

    pub fn referent(self) -> Option<Ty> {
        if let TyKind::Reference(referent) = self.kind() { Some(*referent) } else { None }
    }

    pub fn pointee(self) -> Option<Ty> {
        if let TyKind::Pointer(pointee) = self.kind() { Some(*pointee) } else { None }
    }

    pub fn is_reference(self) -> bool {
        self.referent().is_some()
    }

    pub fn reference_depth(self) -> usize {
        std::iter::successors(self.referent(), |ty| ty.referent()).count()
    }

    pub fn without_references(self) -> Ty {
        self.referent().map_or(self, Ty::without_references)
    }

    /// An array or a function as the pointer that it becomes in an expression.
    pub fn decayed(self) -> Ty {
        match self.kind() {
            TyKind::Array(element, _) => element.pointer().with_quals(self.quals()),
            TyKind::Reference(referent) if referent.decayed() != *referent => {
                referent.decayed().reference().with_quals(self.quals())
            }
            _ if self.is_function() => self.pointer(),
            _ => self,
        }
    }

    /// The type that a parameter has in a signature: like [`Ty::decayed`], but a reference to a function stays as it is.
    /// A reference to an array does not: the compiler reads `int (& cells)[3]` as `int * & cells`.
    pub fn as_parameter(self) -> Ty {
        if self.is_reference() && self.without_references().is_function() { self } else { self.decayed() }
    }

    pub fn as_basic(self) -> Option<Basic> {
        if let TyKind::Basic(basic) = self.kind() { Some(*basic) } else { None }
    }

    pub fn as_tuple(self) -> Option<&'static [Ty]> {
        if let TyKind::Tuple(elements) = self.kind() { Some(elements) } else { None }
    }

    pub fn as_function(self) -> Option<&'static Signature> {
        if let TyKind::Function(signature) = self.kind() { Some(signature) } else { None }
    }

    /// The signature of a function, or of a pointer or reference to one.
    pub fn signature(self) -> Option<&'static Signature> {
        let ty = self.without_references();
        ty.pointee().unwrap_or(ty).as_function()
    }

    pub fn tag(self) -> Option<Tag> {
        if let TyKind::Aggregate(tag, _) | TyKind::Enum(tag) = self.kind() { Some(*tag) } else { None }
    }

    pub fn param(self) -> Option<Param> {
        if let TyKind::Parameter(param) | TyKind::Variable(_, param) = self.kind() { Some(*param) } else { None }
    }

    pub fn is_dimension(self) -> bool {
        self.param().is_some_and(|param| param.kind == TypeParameterKind::Dimension)
    }

    pub fn is_void(self) -> bool {
        matches!(self.kind(), TyKind::Void)
    }

    pub fn is_unknown(self) -> bool {
        self.contents().unknown
    }

    pub fn is_outsized(self) -> bool {
        self.contents().outsized
    }

    pub fn is_c_enum(self) -> bool {
        matches!(self.kind(), TyKind::Enum(tag) if tag.kind == TagKind::CEnum)
    }

    pub fn is_integer(self) -> bool {
        self.as_basic().is_some_and(Basic::is_integer)
    }

    pub fn is_function(self) -> bool {
        self.as_function().is_some() || self.param().is_some_and(|param| param.range() == Range::Function)
    }

    pub fn is_pack(self) -> bool {
        self.param().is_some_and(|param| param.range() == Range::Pack)
    }

    /// Adds the leaves of a nest of tuples, or else the type itself.
    pub fn flatten_into(self, leaves: &mut impl Extend<Ty>) {
        match self.as_tuple() {
            Some(elements) => elements.iter().for_each(|element| element.flatten_into(leaves)),
            None => leaves.extend([self]),
        }
    }

    /// The number of values: a tuple's length, 0 for `void`, and otherwise 1.
    pub fn value_count(self) -> usize {
        let value = self.without_references();
        value.as_tuple().map_or(usize::from(!value.is_void()), <[Ty]>::len)
    }
}

impl fmt::Debug for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
