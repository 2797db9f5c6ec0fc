//! Constructors, destructors and assignments: the generated ones, and how the user's own displace them.

use std::sync::Arc;

use cfa_hir::{AggregateKind, Quals};

use super::overloads::List;
use super::{AggregateDefinition, Deletion, Field, Overload};
use crate::{Binder, Decl, DeclData, DeclKind, DeclParameter, Lifecycle, Origin, Signature, Tag, TagKind, Ty, TyKind};

/// The most field constructors for one type. Each takes one more field, so their total size is quadratic in this.
const FIELD_CONSTRUCTOR_LIMIT: usize = 1024;

/// The type under which the compiler files an object's lifecycle functions.
pub fn lifecycle_object(ty: Ty) -> Ty {
    match ty.kind() {
        TyKind::Reference(referent) => lifecycle_object(*referent),
        TyKind::Pointer(_) => Ty::void().pointer(),
        TyKind::Aggregate(tag, arguments) if !arguments.is_empty() => Ty::of_tag(*tag, []),
        _ => ty.bare().erased(),
    }
}

/// The type that a lifecycle function's first parameter refers to.
pub fn object_of(decl: Decl) -> Option<Ty> {
    decl.ty.signature()?.parameters.first()?.referent()
}

/// The generated lifecycle functions of a type. They are built only when they are looked up.
#[derive(PartialEq)]
pub struct Automatic {
    pub tag: Tag,
    /// The aggregate's definition, or `None` for an enumeration.
    pub definition: Option<Arc<AggregateDefinition>>,
    pub lacks: Vec<Lack>,
    pub has_managed_member: bool,
}

/// An operation that a member lacks, so that the aggregate lacks it too.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Lack {
    pub field: usize,
    pub operation: Operation,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Operation {
    DefaultConstruct,
    Copy,
    Destroy,
    Assign,
}

impl Operation {
    pub const ALL: [Operation; 4] =
        [Operation::DefaultConstruct, Operation::Copy, Operation::Destroy, Operation::Assign];

    pub fn lifecycle(self) -> Lifecycle {
        match self {
            Operation::DefaultConstruct | Operation::Copy => Lifecycle::Constructor,
            Operation::Destroy => Lifecycle::Destructor,
            Operation::Assign => Lifecycle::Assignment,
        }
    }

    pub fn signature(self, ty: Ty) -> Signature {
        match self {
            Operation::DefaultConstruct | Operation::Destroy => Signature::new([ty.reference()], Ty::void()),
            Operation::Copy => Signature::new([ty.reference(), ty], Ty::void()),
            Operation::Assign => Signature::new([ty.reference(), ty], ty),
        }
    }
}

impl Automatic {
    pub(super) fn overloads(&self) -> Vec<Overload> {
        let ty = self.definition.as_ref().map_or_else(|| Ty::of_tag(self.tag, []), |definition| definition.own_ty());
        let keyword = self.definition.as_ref().map(|definition| definition.keyword);
        let mut overloads = Vec::new();
        for operation in Operation::ALL {
            let mut signature = Signature { binder: self.binder(), ..operation.signature(ty) };
            if operation == Operation::Destroy
                && matches!(keyword, Some(AggregateKind::Monitor | AggregateKind::Thread))
            {
                signature.parameters[0] = ty.reference().qualified(Quals::MUTEX);
            }
            let decl = Decl::function(operation.lifecycle().name(), signature, Origin::Automatic(self.tag));
            overloads.push(Overload { decl, deleted: self.deletion(|lack| lack.operation == operation) });
        }
        let fields = self.fields();
        let most = if self.tag.kind == TagKind::Union { fields.len().min(1) } else { fields.len() };
        if most > FIELD_CONSTRUCTOR_LIMIT {
            // A constructor of unknown type stands for those past the limit, so that calling one is not an error.
            let (name, origin) = (Lifecycle::Constructor.name(), Origin::Automatic(self.tag));
            overloads.push(Overload::new(Decl::new(name, Ty::unknown(), DeclKind::Function, origin)));
        }
        for count in (1..=most.min(FIELD_CONSTRUCTOR_LIMIT)).filter(|&count| !fields[count - 1].is_padding()) {
            let needed = |field| if field < count { Operation::Copy } else { Operation::DefaultConstruct };
            let deleted = self.deletion(|lack| lack.operation == needed(lack.field));
            overloads.push(Overload { decl: self.field_constructor(ty, &fields[..count]), deleted });
        }
        overloads
    }

    fn binder(&self) -> Option<Binder> {
        self.definition.as_ref()?.binder
    }

    fn fields(&self) -> &[Field] {
        self.definition.as_ref().map_or(&[], |definition| definition.fields())
    }

    fn deletion(&self, matters: impl Fn(&Lack) -> bool) -> Option<Deletion> {
        let lack = self.lacks.iter().find(|lack| matters(lack))?;
        Some(Deletion::Member(self.fields().get(lack.field)?.ty))
    }

    fn field_constructor(&self, ty: Ty, fields: &[Field]) -> Decl {
        let fields = || fields.iter().filter(|field| !field.is_padding());
        let types = [ty.reference()].into_iter().chain(fields().map(|field| field.ty.as_parameter()));
        let names = [None].into_iter().chain(fields().map(|field| field.name));
        let signature = Signature { binder: self.binder(), ..Signature::new(Vec::from_iter(types), Ty::void()) };
        let data = DeclData {
            kind: DeclKind::Function,
            origin: Origin::Automatic(self.tag),
            parameters: names.map(|name| DeclParameter { name, default: None }).collect(),
        };
        Decl::of(Lifecycle::Constructor.name(), signature.into_ty(), data)
    }
}

fn is_copy(decl: Decl) -> bool {
    let second = decl.ty.signature().and_then(|it| if let [_, second] = *it.parameters { Some(second) } else { None });
    second.is_some_and(|second| object_of(decl).is_some_and(|object| object.bare() == second.bare()))
}

/// The compiler renames a generic type's parameters, so the user's functions never seem to be for the same object.
/// They replace a generated function of the very same type, and delete none:
///
/// ```cfa
/// forall( T ) struct box { T item; };
/// forall( T ) void ?{}( box( T ) &, T first, T second );
/// box( int ) empty;  // the generated constructor still serves
/// ```
fn is_generic_automatic(decl: Decl) -> bool {
    matches!(decl.origin, Origin::Automatic(_)) && decl.ty.signature().is_some_and(|it| it.binder.is_some())
}

/// Applies the hiding and deletion rules between a new lifecycle function and those of the same name and object.
/// Returns whether the new one stays.
pub(super) fn admit(list: &mut List, new: &mut Overload) -> bool {
    let decl = new.decl;
    if decl.kind != DeclKind::Function || decl.is_intrinsic() || is_generic_automatic(decl) {
        return true;
    }
    let object = object_of(decl).map(Ty::erased);
    let is_rival = |other: Decl| {
        other.name == decl.name && !is_generic_automatic(other) && object_of(other).map(Ty::erased) == object
    };
    let written = || list.overloads().map(|it| it.decl).filter(|&other| !other.is_overridable() && is_rival(other));
    let first_written = written().next();
    if decl.is_overridable() {
        if !is_copy(decl) {
            new.deleted = first_written.map(Deletion::By).or(new.deleted);
        }
        return !(is_copy(decl) && written().any(is_copy));
    }
    // The first written function has already deleted all that this one would.
    if first_written.is_some() && !is_copy(decl) {
        return true;
    }
    for slot in &mut list.slots {
        let Some((old, _)) = slot.as_mut().filter(|(old, _)| old.decl.is_overridable() && is_rival(old.decl)) else {
            continue;
        };
        if is_copy(old.decl) {
            if is_copy(decl) {
                *slot = None;
            }
        } else if first_written.is_none() && (is_copy(decl) || !old.decl.is_intrinsic()) {
            old.deleted = Some(Deletion::By(decl));
        }
    }
    true
}
