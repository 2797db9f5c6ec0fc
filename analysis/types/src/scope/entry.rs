//! The keys and entries of a scope.

use std::sync::Arc;

use cfa_hir::{Linkage, Storage};
use cfa_syntax::Symbol;

use super::{AggregateDefinition, Automatic, Bucket, EnumDefinition, TraitDefinition, lifecycle_object, object_of};
use crate::{ConversionKind, Decl, DeclKind, Lifecycle, Tag, Ty, TyKind};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Key {
    Value(Symbol),
    /// One bucket of a heavily overloaded name.
    Bucket(Symbol, Bucket),
    /// The constructors, destructors and assignments of a [`lifecycle_object`].
    Lifecycle(Ty),
    /// Every type that has a [`Key::Lifecycle`].
    LifecycleObjects,
    /// The user-defined conversions from one aggregate, or from everything that is not one. They are also values.
    Conversions(Option<Tag>),
    /// A typedef, a type variable, or a tag used without its keyword.
    Type(Symbol),
    Tag(Symbol),
    /// A type declared inside an aggregate.
    Nested(Tag, Symbol),
    Definition(Tag),
    /// The types without a tag that have this label, inside this aggregate.
    Anonymous(Option<Symbol>, Option<Tag>),
    /// The enumerations that name this one in an `inline`.
    Inliners(Tag),
    Trait(Symbol),
    /// The typedefs and variables of this name whose layout an attribute changes.
    Attributed(Symbol),
}

impl Key {
    pub fn of(decl: Decl) -> Key {
        match Lifecycle::of(decl.name).and_then(|_| object_of(decl)) {
            Some(object) => Key::Lifecycle(lifecycle_object(object)),
            None => Key::Value(decl.name),
        }
    }

    pub fn conversions_from(source: Ty) -> Key {
        match source.without_references().kind() {
            TyKind::Aggregate(tag, _) => Key::Conversions(Some(*tag)),
            _ => Key::Conversions(None),
        }
    }

    pub(super) fn of_conversion(decl: Decl) -> Option<Key> {
        ConversionKind::of(decl.name)?;
        Some(Key::conversions_from(*decl.ty.signature()?.parameters.get(1)?))
    }
}

#[derive(Clone, PartialEq)]
pub enum Entry {
    Value(DeclaredValue),
    Automatic(Arc<Automatic>),
    /// A typedef or a type variable.
    Type(Ty),
    Tag(Tag),
    Aggregate(Arc<AggregateDefinition>),
    Enum(Arc<EnumDefinition>),
    Trait(Arc<TraitDefinition>),
}

impl Entry {
    pub fn decl(&self) -> Option<Decl> {
        if let Entry::Value(declared) = self { Some(declared.decl) } else { None }
    }

    pub fn ty(&self) -> Option<Ty> {
        if let Entry::Type(ty) = self { Some(*ty) } else { None }
    }

    pub fn tag(&self) -> Option<Tag> {
        if let Entry::Tag(tag) = self { Some(*tag) } else { None }
    }

    pub(super) fn aggregate(&self) -> Option<&Arc<AggregateDefinition>> {
        if let Entry::Aggregate(definition) = self { Some(definition) } else { None }
    }

    pub(super) fn enumeration(&self) -> Option<&Arc<EnumDefinition>> {
        if let Entry::Enum(definition) = self { Some(definition) } else { None }
    }
}

/// One declaration of a value.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct DeclaredValue {
    pub decl: Decl,
    pub linkage: Linkage,
    pub status: Status,
    /// The storage classes. A parameter, an enumerator and a generated declaration can have none.
    pub storage: Option<Storage>,
    pub has_initializer: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Status {
    Declared,
    Defined,
    /// `= void`.
    Deleted,
}

impl DeclaredValue {
    pub fn new(decl: Decl) -> DeclaredValue {
        DeclaredValue {
            decl,
            linkage: Linkage::Cforall,
            status: Status::Declared,
            storage: None,
            has_initializer: false,
        }
    }

    pub(super) fn overload(self) -> Overload {
        Overload { decl: self.decl, deleted: (self.status == Status::Deleted).then_some(Deletion::Written) }
    }
}

/// A declaration as the resolver meets it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Overload {
    pub decl: Decl,
    pub deleted: Option<Deletion>,
}

impl Overload {
    pub fn new(decl: Decl) -> Overload {
        Overload { decl, deleted: None }
    }

    pub fn is_hidden_enumerator(self) -> bool {
        matches!(self.decl.kind, DeclKind::Enumerator { hidden: true, .. })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Deletion {
    /// `= void`.
    Written,
    /// The user's own constructor or destructor takes the place of the generated ones.
    By(Decl),
    /// The function cannot be generated, because a member of this type lacks an operation that it needs.
    Member(Ty),
    /// Two aggregates in one `with` both have this member.
    WithClash,
}
