//! Code that compiles, but is likely to be a mistake.
//!
//! The HIR has no attributes. A warning that `noreturn`, `unused` or `format` may decide carries the places of the
//! declarations, and the editor layer reads the attributes there.

use cfa_hir::{Place, Span};
use cfa_syntax::Symbol;
use cfa_types::{Decl, Ty};

pub use crate::checks::warnings::PathsToEnd;

/// Each span counts from the start of the item.
pub enum Warning {
    /// A function with a result can reach its closing brace, unless some of the calls on the way never return.
    MissingReturn {
        function: Decl,
        paths: PathsToEnd,
    },
    Unused {
        name: Symbol,
        declaration: Span,
        /// The declaration is a statement that declares nothing else and has no effect.
        is_removable: bool,
    },
    Format {
        fault: FormatFault,
        dialect: Dialect,
        /// The function that is called, if it is not one of C's and so needs a `format` attribute.
        custom: Option<Callee>,
    },
    SelfAssignment {
        target: Span,
        /// The operand of the `with` whose member the target hides.
        opened: Option<Span>,
    },
    TemporaryReference(Binding, Ty),
    /// A function returns a reference or a pointer to this variable of its own.
    ReturnsLocal(Symbol),
    /// A generator's local is read after `suspend`. The index of `for ( 10 )` has no name.
    LostAcrossSuspend {
        name: Option<Symbol>,
        suspend: Span,
    },
    /// A loop with no condition has an `else`.
    SuperfluousElse,
    /// A member declaration such as `int;`.
    EmptyDeclaration,
    /// `struct S;` inside an aggregate.
    UnnamedMember(Symbol),
    /// `trait name( T )`.
    DeprecatedTrait(Symbol),
}

/// A function that is called, and where it is declared.
pub struct Callee {
    pub decl: Decl,
    pub places: Vec<Place>,
}

/// What a reference to a temporary is for.
#[derive(Clone, Copy)]
pub enum Binding {
    Parameter(Decl),
    Result,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Printf,
    Scanf,
}

pub enum FormatFault {
    Mismatch {
        directive: Directive,
        wanted: Ty,
        found: Ty,
        /// The directive that would suit the argument.
        suited: Option<String>,
    },
    /// The argument for a `*` in this directive is no `int`.
    Width(Directive, Ty),
    MissingArgument(Directive),
    ExtraArguments {
        wanted: usize,
        given: usize,
    },
    UnknownDirective(Directive),
}

/// A part of a format string, such as `%5d`.
#[derive(Clone)]
pub struct Directive {
    pub text: String,
    /// The string literal that it starts in.
    pub token: Span,
    /// Its offset in that token's spelling.
    pub offset: usize,
}
