//! The way through an object that an initializer takes, from each member to the next.

use cfa_hir::AggregateKind;
use cfa_syntax::Symbol;
use cfa_types::scope::{Field, Scope};
use cfa_types::{Length, Tag, TagKind, Ty, TyKind};
use rustc_hash::FxHashSet;

/// An aggregate that contains itself is an error elsewhere, and must not hang the walk.
pub(super) const DEPTH_LIMIT: usize = 64;

/// A position in an aggregate, an array or a tuple.
#[derive(Clone, Copy)]
pub(super) struct Subobject {
    pub container: Ty,
    pub index: u64,
}

impl Subobject {
    pub fn first_of(container: Ty) -> Subobject {
        Subobject { container, index: 0 }
    }

    pub fn field(self, scope: &Scope) -> Option<&Field> {
        scope.aggregate(self.container.tag()?)?.fields().get(self.index as usize)
    }

    /// The subobject's type, or `None` past the end. A scalar in braces is its own only member, and the compiler
    /// gives an empty array room for one value.
    pub fn ty(self, scope: &Scope) -> Option<Ty> {
        match self.container.kind() {
            TyKind::Array(_, Length::Known(length)) if self.index >= *length.max(&1) => None,
            TyKind::Array(element, _) => Some(*element),
            TyKind::Tuple(elements) => elements.get(self.index as usize).copied(),
            TyKind::Aggregate(tag, _) => Some(scope.aggregate(*tag)?.field_ty(self.field(scope)?, self.container)),
            _ => (self.index == 0).then_some(self.container),
        }
    }
}

/// The path from a pair of braces to the subobject that the next value is for. It is empty past the end.
#[derive(Default)]
pub(super) struct Cursor(pub Vec<Subobject>);

impl Cursor {
    pub fn advance(&mut self, scope: &Scope) {
        while let Some(last) = self.0.last_mut() {
            last.index = last.index.saturating_add(1);
            let is_union = last.container.tag().is_some_and(|tag| tag.kind == TagKind::Union);
            if !is_union && last.ty(scope).is_some() {
                return;
            }
            self.0.pop();
        }
    }

    /// Goes to a member, through anonymous ones if need be. Returns whether there is one.
    pub fn enter_member(&mut self, scope: &Scope, container: Ty, name: Symbol, searched: &mut FxHashSet<Tag>) -> bool {
        let unsearched = container.tag().filter(|&tag| searched.insert(tag));
        let Some(definition) = unsearched.and_then(|tag| scope.aggregate(tag)) else { return false };
        for (field, index) in definition.fields().iter().zip(0..) {
            self.0.push(Subobject { container, index });
            let may_hold_it = field.is_anonymous() && self.0.len() < DEPTH_LIMIT;
            if field.name == Some(name)
                || may_hold_it && self.enter_member(scope, definition.field_ty(field, container), name, searched)
            {
                return true;
            }
            self.0.pop();
        }
        false
    }
}

/// Whether we know every place that the compiler can put a value in. It adds members of its own to a `thread`.
pub(super) fn has_known_room(scope: &Scope, ty: Ty) -> bool {
    match ty.innermost_element().kind() {
        TyKind::Aggregate(tag, _) => scope.aggregate(*tag).is_some_and(|it| {
            it.members.is_some() && !it.damaged && matches!(it.keyword, AggregateKind::Struct | AggregateKind::Union)
        }),
        _ => !ty.is_unknown(),
    }
}
