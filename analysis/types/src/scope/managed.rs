//! Decides which types need code to run when an object is made, copied or destroyed.

use super::{Entry, Key, Scope, lifecycle_object, object_of};
use crate::{Lifecycle, Ty, TyKind};

impl Scope {
    /// Whether declaring an object of this type calls a constructor.
    pub fn is_managed(&self, ty: Ty) -> bool {
        is_polymorphic(ty) || self.has_written_lifecycle(ty)
    }

    /// Whether the user wrote a constructor or destructor for the type, or for a part of it.
    pub fn has_written_lifecycle(&self, ty: Ty) -> bool {
        match ty.kind() {
            TyKind::Reference(_) => false,
            TyKind::Parameter(_) => true,
            TyKind::Array(element, _) => self.has_written_lifecycle(*element),
            TyKind::Tuple(elements) if elements.iter().any(|&element| self.has_written_lifecycle(element)) => true,
            _ => self.chain(Key::Lifecycle(lifecycle_object(ty))).any(|link| match &link.entry {
                Entry::Automatic(automatic) => automatic.has_managed_member,
                Entry::Value(declared) => {
                    let decl = declared.decl;
                    !decl.is_overridable()
                        && decl.name != Lifecycle::Assignment.name()
                        && (ty.pointee().is_none() || object_of(decl).is_some_and(|object| object.bare() == ty.bare()))
                }
                _ => false,
            }),
        }
    }

    /// Whether all four lifecycle functions are sure to work, so that they need not be resolved.
    pub fn has_trivial_lifecycle(&self, ty: Ty) -> bool {
        let mut declared = self.chain(Key::Lifecycle(lifecycle_object(ty))).peekable();
        match ty.kind() {
            TyKind::Parameter(_) | TyKind::Tuple(_) => false,
            TyKind::Aggregate(_, arguments) if !arguments.is_empty() || declared.peek().is_none() => false,
            TyKind::Aggregate(..) => {
                declared.all(|link| matches!(&link.entry, Entry::Automatic(automatic) if automatic.lacks.is_empty()))
            }
            _ => true,
        }
    }
}

fn is_polymorphic(ty: Ty) -> bool {
    match ty.kind() {
        TyKind::Parameter(_) => true,
        TyKind::Array(element, _) => is_polymorphic(*element),
        TyKind::Aggregate(_, arguments) => arguments.iter().any(|&argument| is_polymorphic(argument)),
        _ => false,
    }
}
