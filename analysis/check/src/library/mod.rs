//! The parts of the language that the compiler builds on its library, and the declarations that it generates for them.

pub(crate) mod actors;
pub(crate) mod concurrency;
pub(crate) mod exceptions;

use cfa_syntax::Symbol;
use cfa_types::scope::{DeclaredValue, Key, Scope};
use cfa_types::{Decl, DeclKind, Origin, Signature, Tag, Ty};

use crate::context::Context;

/// The struct of the library that has this name, if its header is included.
pub(crate) fn library_tag(scope: &Scope, name: Symbol) -> Option<Tag> {
    scope.newest(Key::Tag(name))?.entry.tag()
}

/// Declares a function that a type brings with it.
pub(crate) fn generate_function(cx: &mut Context, owner: Tag, name: Symbol, signature: Signature) {
    cx.scope.declare(DeclaredValue::new(Decl::function(name, signature, Origin::Generated(owner))), None);
}

fn generate_variable(cx: &mut Context, owner: Tag, name: Symbol, ty: Ty) {
    cx.scope.declare(DeclaredValue::new(Decl::new(name, ty, DeclKind::Variable, Origin::Generated(owner))), None);
}
