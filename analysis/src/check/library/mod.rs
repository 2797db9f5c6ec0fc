//! The parts of the language that the compiler builds on its library, and the declarations that it generates for them.

pub(super) mod actors;
pub(super) mod concurrency;
pub(super) mod exceptions;

use cfa_syntax::Symbol;

use super::context::Context;
use crate::decl::{Decl, DeclKind, Origin};
use crate::scope::{Declared, Key, Scope};
use crate::types::{Signature, Tag, Ty};

/// The struct of the library that has this name, if its header is included.
pub(super) fn library_tag(scope: &Scope, name: Symbol) -> Option<Tag> {
    scope.newest(Key::Tag(name))?.entry.tag()
}

/// Declares a function that a type brings with it.
pub(super) fn generate_function(cx: &mut Context, owner: Tag, name: Symbol, signature: Signature) {
    cx.scope.declare(Declared::new(Decl::function(name, signature, Origin::Generated(owner))), None);
}

fn generate_variable(cx: &mut Context, owner: Tag, name: Symbol, ty: Ty) {
    cx.scope.declare(Declared::new(Decl::new(name, ty, DeclKind::Variable, Origin::Generated(owner))), None);
}
