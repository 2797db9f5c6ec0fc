//! Function types and their `forall` clauses.

use cfa_base::{Interned, internable};
use cfa_hir::TypeParameterKind;
use cfa_syntax::Symbol;

use crate::erase::erase_binder;
use crate::{Contents, Ty, TyKind};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Signature {
    pub binder: Option<Binder>,
    pub parameters: Box<[Ty]>,
    pub result: Ty,
    /// The parameter list ends in `...`. Unlike in C, `f()` takes no arguments.
    pub variadic: bool,
}

/// A type variable as declared. Inside its `forall`, it is known by name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Param {
    pub name: Symbol,
    pub kind: TypeParameterKind,
    /// The variable's size is known, by its kind or through a trait such as `sized`.
    pub sized: bool,
}

/// The class of types that a type variable may stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Range {
    Data,
    Function,
    Pack,
}

impl Param {
    pub fn range(self) -> Range {
        match self.kind {
            TypeParameterKind::Function => Range::Function,
            TypeParameterKind::Pack => Range::Pack,
            _ => Range::Data,
        }
    }
}

/// A `forall` clause, with its traits expanded.
pub type Binder = Interned<BinderData>;

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct BinderData {
    pub params: Box<[Param]>,
    /// The assertions, in the order in which the compiler satisfies them.
    pub assertions: Box<[Assertion]>,
    /// The traits that the clause names, to show in place of their members.
    pub traits: Box<[(Symbol, Box<[Ty]>)]>,
}

pub struct BinderFacts {
    /// The erased binder, or `None` if this one is erased already.
    pub(crate) erased: Option<Binder>,
    /// The joined contents of the assertions' types.
    pub(crate) contents: Contents,
}

impl BinderFacts {
    fn of(binder: &BinderData) -> BinderFacts {
        let (erased, assertions) = (erase_binder(binder), binder.assertions.iter());
        BinderFacts {
            erased: (erased != *binder).then(|| Binder::intern(erased)),
            contents: assertions.fold(Contents::default(), |all, assertion| all.join(assertion.ty.contents())),
        }
    }
}

internable!(BinderData, BinderFacts, BinderFacts::of);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Assertion {
    pub name: Symbol,
    pub ty: Ty,
    pub source: AssertionSource,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum AssertionSource {
    Written,
    /// One of the four lifecycle assertions that this plain type variable implies.
    Implied(Symbol),
    Trait(Symbol),
}

impl Signature {
    pub fn new(parameters: impl Into<Box<[Ty]>>, result: Ty) -> Signature {
        Signature { binder: None, parameters: parameters.into(), result, variadic: false }
    }

    pub fn params(&self) -> &'static [Param] {
        self.binder.map_or(&[], |binder| &binder.get().params)
    }

    pub fn assertions(&self) -> &'static [Assertion] {
        self.binder.map_or(&[], |binder| &binder.get().assertions)
    }

    /// Whether its last parameter, or its result, is a `T ...`.
    pub fn has_pack(&self) -> bool {
        self.parameters.last().is_some_and(|last| last.is_pack()) || self.result.is_pack()
    }

    pub fn into_ty(self) -> Ty {
        Ty::new(TyKind::Function(self))
    }
}
