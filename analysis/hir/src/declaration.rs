//! Declarations, wherever they stand: at file scope, in a block, an aggregate or a trait.

use std::sync::Arc;

use crate::{Body, Expr, Forall, Name, Span, TypeOrExpr, TypeRef};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Declaration {
    Group(Box<Group>),
    Trait(Box<Trait>),
    StaticAssert(Expr),
}

/// Specifiers and their declarators: `static const int a, * b = 0p;`, a typedef, or a function definition.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Group {
    pub storage: Storage,
    pub forall: Forall,
    /// The type that [`super::TypeRefKind::Base`] stands for in the declarators.
    pub base: TypeRef,
    /// There are no declarators in `struct S { ... };`, an anonymous member, or `inline S;`.
    pub declarators: Vec<Declarator>,
    /// The group has a syntax error, so its names are declared but nothing else about it is reported.
    pub damaged: bool,
    /// The span up to the last declarator, without any function body.
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Storage {
    pub is_typedef: bool,
    pub is_extern: bool,
    pub is_static: bool,
    pub is_inline: bool,
    pub is_thread_local: bool,
    pub is_auto: bool,
    /// `register`, without an `asm` that names the register.
    pub is_register: bool,
    pub is_noreturn: bool,
    /// An attribute such as `aligned` or `packed` changes the layout of what is declared.
    pub has_layout_attribute: bool,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Declarator {
    /// There is no name in `int : 3`, `inline S *` or `catch ( E * )`.
    pub name: Option<Name>,
    pub ty: TypeRef,
    pub definition: Definition,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Definition {
    None,
    /// `= void`.
    Deleted,
    /// `= x`, `= { x }` or `{ x }`. `token` is the `=` or the `{`.
    Constructed {
        token: Span,
        initializer: Initializer,
    },
    /// `@= x`.
    Raw(Initializer),
    BitField(Expr),
    /// A function definition. At file scope the body is `None` here, and [`super::Lowered::body`] returns it.
    Function(Option<Arc<Body>>),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Initializer {
    Single(Expr),
    List { elements: Vec<Designated>, span: Span },
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Designated {
    pub designators: Vec<Designator>,
    pub value: Initializer,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Designator {
    Member(Name),
    Index(Expr),
    Range(Expr, Expr),
    /// `.[ a, b ]`.
    Members(Span),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Trait {
    pub name: Name,
    pub forall: Forall,
    pub members: Vec<Declaration>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum AggregateKind {
    Struct,
    Union,
    Exception,
    Generator,
    Coroutine,
    /// `monitor` or `mutex struct`.
    Monitor,
    Thread,
}

/// The operands of `with ( ... )`: aggregates to open, or enumeration types.
pub type WithList = Vec<TypeOrExpr>;
