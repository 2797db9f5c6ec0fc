//! Types as written, with declarators already turned inside out.

use std::sync::Arc;

use crate::{AggregateKind, Basic, Declaration, Expr, Name, Quals, Span, Storage};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct TypeRef {
    pub kind: TypeRefKind,
    pub quals: Quals,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum TypeRefKind {
    /// The type specifier of the enclosing [`Declaration`], which all its declarators share.
    Base,
    Void,
    Basic(Basic),
    Zero,
    One,
    VaList,
    /// `__auto_type`.
    Auto,
    /// A typedef, a type variable, or a tag without its keyword. `T()` and `T` both have no arguments.
    Named {
        name: Name,
        arguments: Vec<TypeOrExpr>,
    },
    /// `Outer.Inner`, or `.Inner` for the one at file scope.
    Qualified {
        outer: Option<Box<TypeRef>>,
        inner: Box<TypeRef>,
    },
    Aggregate(Box<AggregateRef>),
    Enum(Box<EnumRef>),
    Pointer(Box<TypeRef>),
    Reference(Box<TypeRef>),
    Array {
        element: Box<TypeRef>,
        length: ArrayLength,
    },
    Function(Box<FunctionRef>),
    Tuple(Vec<TypeRef>),
    /// `typeof( type )` lowers to that type.
    Typeof(Box<Expr>),
    BaseTypeof(Box<TypeOrExpr>),
    /// `vtable( E )`.
    Vtable(Box<TypeRef>),
    /// A syntax error, already reported.
    Missing,
}

impl TypeRef {
    /// The lengths of an array, of the arrays that are its elements, and so on inwards.
    pub fn lengths(&self) -> impl Iterator<Item = &ArrayLength> {
        let mut next = self;
        std::iter::from_fn(move || {
            let TypeRefKind::Array { element, length } = &next.kind else { return None };
            next = element;
            Some(length)
        })
    }
}

/// An operand that may be a type or an expression, like each argument of `array( T, 3, 4 )`.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum TypeOrExpr {
    Type(TypeRef),
    Expr(Expr),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum ArrayLength {
    Unspecified,
    /// `[*]`.
    Variable,
    Given(Box<Expr>),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct FunctionRef {
    /// The result as written: `[ int ] f()` has a tuple of one, `[] f()` an empty one.
    pub result: TypeRef,
    /// The names in a bracketed result list, one for each element. Empty for other functions.
    pub result_names: Vec<Option<Name>>,
    /// The parameters as written: `( void )` is one. Old-style parameters have the types declared for them.
    pub parameters: Vec<Parameter>,
    /// The parameter list ends in `...`.
    pub variadic: bool,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Parameter {
    pub name: Option<Name>,
    /// The parameter's whole type, which never holds [`TypeRefKind::Base`].
    pub ty: TypeRef,
    pub storage: Storage,
    pub forall: Forall,
    pub default: Option<Expr>,
    pub span: Span,
}

/// All the `forall( ... )` clauses of one declaration, joined.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Forall {
    pub parameters: Vec<TypeParameter>,
    pub assertions: Vec<AssertionRef>,
}

impl Forall {
    pub fn is_empty(&self) -> bool {
        self.parameters.is_empty() && self.assertions.is_empty()
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct TypeParameter {
    pub name: Name,
    pub kind: TypeParameterKind,
    pub default: Option<TypeRef>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum TypeParameterKind {
    /// `T`: sized, with constructors, a destructor and assignment.
    Object,
    /// `T &`.
    Data,
    /// `T *`.
    Sized,
    /// `ftype T`.
    Function,
    /// `T ...`.
    Pack,
    /// `[N]`.
    Dimension,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum AssertionRef {
    Trait { name: Name, arguments: Vec<TypeOrExpr> },
    Declarations(Vec<Declaration>),
}

/// `struct S`, `struct S { ... }`, `struct G( int )` and their like.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct AggregateRef {
    pub kind: AggregateKind,
    pub name: Option<Name>,
    pub members: Option<Arc<[Declaration]>>,
    pub arguments: Vec<TypeOrExpr>,
    /// An attribute such as `packed` stands on the aggregate, or just after it.
    pub has_layout_attribute: bool,
    pub keyword: Span,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct EnumRef {
    pub name: Option<Name>,
    pub base: EnumBase,
    /// `enum E ! { ... }`: the enumerators need their qualifier.
    pub hidden: bool,
    pub enumerators: Option<Vec<EnumeratorRef>>,
    pub has_layout_attribute: bool,
    pub keyword: Span,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum EnumBase {
    /// `enum E`.
    C,
    /// `enum() E`.
    Opaque,
    Typed(TypeRef),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum EnumeratorRef {
    /// `hidden` is `Some( true )` after `!` and `Some( false )` after `^`.
    Named { name: Name, hidden: Option<bool>, value: Option<super::Initializer> },
    /// `inline Other`.
    Inline(Name),
}
