//! A declared function, variable or enumerator. Its identity is its name and type, never its position.

use std::fmt;
use std::ops::Deref;

use cfa_base::{Interned, internable};
use cfa_syntax::{Symbol, sym};

use crate::{Signature, Tag, Ty, declaration_text};

/// A declaration. Its name and type are stored inline, so that typing a new name interns no new [`DeclData`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Decl {
    pub name: Symbol,
    pub ty: Ty,
    data: Interned<DeclData>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct DeclData {
    pub kind: DeclKind,
    pub origin: Origin,
    /// A function's parameter names and defaults. The list has one entry for each parameter, or is empty.
    pub parameters: Box<[DeclParameter]>,
}

internable!(DeclData);

impl Deref for Decl {
    type Target = DeclData;

    fn deref(&self) -> &DeclData {
        &self.data
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum DeclKind {
    Function,
    Variable,
    /// An assertion that the body of a polymorphic function may assume.
    Assertion,
    Enumerator {
        value: Option<i64>,
        /// The enumerator can be named only as `Enumeration.Name`.
        hidden: bool,
    },
    /// A member of an aggregate. If `with` opened it, `references` counts the references that lead to the object.
    Member {
        owner: Tag,
        references: u8,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub enum Origin {
    #[default]
    Written,
    /// One of C's own operators.
    Intrinsic,
    /// One of GCC's built-ins.
    BuiltIn,
    /// A constructor, destructor or assignment that the user's own can replace.
    Automatic(Tag),
    /// Any other declaration that a type brings with it.
    Generated(Tag),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct DeclParameter {
    pub name: Option<Symbol>,
    /// The type of the default argument, if that is a constant: the compiler ignores any other.
    pub default: Option<Ty>,
}

/// The three functions that the compiler looks up by the type of their first parameter.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Lifecycle {
    Constructor,
    Destructor,
    Assignment,
}

impl Lifecycle {
    pub const ALL: [Lifecycle; 3] = [Lifecycle::Constructor, Lifecycle::Destructor, Lifecycle::Assignment];

    pub fn of(name: Symbol) -> Option<Lifecycle> {
        Lifecycle::ALL.into_iter().find(|lifecycle| lifecycle.name() == name)
    }

    pub fn name(self) -> Symbol {
        match self {
            Lifecycle::Constructor => sym!("?{}"),
            Lifecycle::Destructor => sym!("^?{}"),
            Lifecycle::Assignment => sym!("?=?"),
        }
    }
}

/// The conversions that a program may declare under the `proposal` rules.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum ConversionKind {
    Safe,
    Unsafe,
    /// A conversion that only a cast may use.
    Explicit,
}

impl ConversionKind {
    pub const ALL: [ConversionKind; 3] = [ConversionKind::Safe, ConversionKind::Unsafe, ConversionKind::Explicit];

    pub fn of(name: Symbol) -> Option<ConversionKind> {
        ConversionKind::ALL.into_iter().find(|kind| kind.function() == name)
    }

    pub fn function(self) -> Symbol {
        match self {
            ConversionKind::Safe => sym!("?{safe}"),
            ConversionKind::Unsafe => sym!("?{unsafe}"),
            ConversionKind::Explicit => sym!("?{explicit}"),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            ConversionKind::Safe => "safe",
            ConversionKind::Unsafe => "unsafe",
            ConversionKind::Explicit => "explicit",
        }
    }
}

/// Whether a name is that of a constructor, a destructor, or an operator that assigns, such as `?+=?` or `++?`.
pub fn changes_its_object(name: Symbol) -> bool {
    let text = name.as_str();
    let is_comparison = matches!(text, "?==?" | "?!=?" | "?<=?" | "?>=?");
    text.ends_with("=?") && !is_comparison || matches!(text, "?{}" | "^?{}" | "++?" | "--?" | "?++" | "?--")
}

impl Decl {
    pub fn new(name: Symbol, ty: Ty, kind: DeclKind, origin: Origin) -> Decl {
        Decl::of(name, ty, DeclData { kind, origin, parameters: Box::default() })
    }

    pub fn of(name: Symbol, ty: Ty, data: DeclData) -> Decl {
        Decl { name, ty, data: Interned::intern(data) }
    }

    pub fn function(name: Symbol, signature: Signature, origin: Origin) -> Decl {
        Decl::new(name, signature.into_ty(), DeclKind::Function, origin)
    }

    /// Whether two declarations have the same name and erased type, so that one repeats or hides the other.
    pub fn is_same_overload(self, other: Decl) -> bool {
        self.name == other.name && self.ty.erased() == other.ty.erased()
    }

    /// Whether this is one of C's own operators. An enumeration's generated lifecycle functions count too.
    pub fn is_intrinsic(self) -> bool {
        match self.origin {
            Origin::Intrinsic => true,
            Origin::Automatic(tag) => tag.kind.is_enum(),
            _ => false,
        }
    }

    /// Whether a later declaration of the same type replaces it.
    pub fn is_overridable(self) -> bool {
        matches!(self.origin, Origin::Intrinsic | Origin::Automatic(_))
    }

    /// The result type of a function. It is unknown for anything else.
    pub fn result(self) -> Ty {
        self.ty.signature().map_or(Ty::unknown(), |signature| signature.result)
    }

    pub fn parameter_name(self, index: usize) -> Option<Symbol> {
        self.parameters.get(index)?.name
    }
}

impl fmt::Display for Decl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.parameters.iter().map(|parameter| parameter.name).collect();
        f.write_str(&declaration_text(self.ty, self.name.as_str(), &names))
    }
}
