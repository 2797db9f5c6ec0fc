//! The contents of aggregates, enumerations and traits.

use cfa_hir::{AggregateKind, Place};
use cfa_syntax::Symbol;
use rustc_hash::FxHashMap;

use crate::{Assertion, Binder, Decl, DeclKind, Origin, Param, Tag, Ty, TyKind};

#[derive(Clone, PartialEq, Debug)]
pub struct AggregateDefinition {
    pub tag: Tag,
    pub keyword: AggregateKind,
    pub binder: Option<Binder>,
    /// The default argument of each type parameter.
    pub defaults: Box<[Option<Ty>]>,
    /// The members, or `None` until the aggregate's body is read.
    pub members: Option<Members>,
    /// The layout, unless it is in doubt.
    pub layout: Option<AggregateLayout>,
    /// The aggregate has a syntax error, so members may be missing.
    pub damaged: bool,
}

/// A size and an alignment, in bytes.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Layout {
    pub size: u64,
    pub alignment: u64,
}

#[derive(Clone, PartialEq, Debug)]
pub struct AggregateLayout {
    pub whole: Layout,
    /// The offset of each field.
    pub offsets: Box<[u64]>,
}

/// An aggregate's fields, in order of declaration.
#[derive(Clone, PartialEq, Debug)]
pub struct Members {
    fields: Box<[Field]>,
    /// The positions of the fields, sorted by name.
    by_name: Box<[usize]>,
}

impl FromIterator<Field> for Members {
    fn from_iter<I: IntoIterator<Item = Field>>(fields: I) -> Members {
        let fields = Box::from_iter(fields);
        let mut by_name: Box<[usize]> = (0..fields.len()).collect();
        by_name.sort_by_key(|&at| fields[at].name.map(Symbol::index));
        Members { fields, by_name }
    }
}

impl std::ops::Deref for Members {
    type Target = [Field];

    fn deref(&self) -> &[Field] {
        &self.fields
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Field {
    /// Anonymous members, `inline` members and padding have no name.
    pub name: Option<Symbol>,
    pub ty: Ty,
    pub is_bit_field: bool,
    pub place: Option<Place>,
}

impl Field {
    pub fn is_padding(&self) -> bool {
        self.name.is_none() && self.is_bit_field
    }

    pub fn is_anonymous(&self) -> bool {
        self.name.is_none() && !self.is_bit_field
    }
}

impl AggregateDefinition {
    pub fn params(&self) -> &'static [Param] {
        self.binder.map_or(&[], |binder| &binder.get().params)
    }

    pub fn fields(&self) -> &[Field] {
        self.members.as_deref().unwrap_or_default()
    }

    /// The fields with this name. `None` finds the anonymous members and the padding.
    pub fn fields_named(&self, name: Option<Symbol>) -> impl Iterator<Item = &Field> {
        let (fields, by_name) = (self.fields(), self.members.as_ref().map_or(&[][..], |members| &members.by_name));
        let first = by_name.partition_point(|&at| fields[at].name.map(Symbol::index) < name.map(Symbol::index));
        by_name[first..].iter().map(|&at| &fields[at]).take_while(move |field| field.name == name)
    }

    /// The aggregate's type, with its own type parameters as the arguments.
    pub fn own_ty(&self) -> Ty {
        Ty::of_tag(self.tag, self.params().iter().map(|&param| Ty::new(TyKind::Parameter(param))).collect::<Box<_>>())
    }

    /// The type of a field in an object of type `object`, whose arguments and qualifiers it takes.
    pub fn field_ty(&self, field: &Field, object: Ty) -> Ty {
        let TyKind::Aggregate(_, arguments) = object.kind() else { return field.ty };
        let ty = match self.params().split_last() {
            Some((last, others)) if last.range() == crate::Range::Pack && arguments.len() >= others.len() => {
                let (single, packed) = arguments.split_at(others.len());
                let packed = if let [only] = packed
                    && (only.is_pack() || only.as_tuple().is_some())
                {
                    *only
                } else {
                    Ty::tuple(packed)
                };
                field.ty.substitute(self.params(), &[single, &[packed]].concat())
            }
            _ => field.ty.substitute(self.params(), arguments),
        };
        ty.qualified(object.quals())
    }

    /// The declaration of a field, whatever object it is reached through.
    pub fn decl_of(&self, name: Symbol, field: &Field) -> Decl {
        Decl::new(name, field.ty, DeclKind::Member { owner: self.tag, references: 0 }, Origin::Written)
    }

    pub(super) fn place_of(&self, decl: Decl) -> Option<Place> {
        self.fields_named(Some(decl.name)).find(|field| field.ty == decl.ty)?.place
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct EnumDefinition {
    pub tag: Tag,
    /// The `T` of `enum( T )`.
    pub base: Option<Ty>,
    pub enumerators: Vec<(Decl, Option<Place>)>,
    pub inlined: Inlined,
    /// Every value is known to fit an `int`, and no attribute packs the type.
    pub is_int_sized: bool,
}

/// The enumerations that an enumeration inlines, directly or not, each with the fewest steps that lead to it.
#[derive(Clone, Default, PartialEq, Debug)]
pub struct Inlined(FxHashMap<Tag, usize>);

impl Inlined {
    pub fn add(&mut self, inner: &EnumDefinition) {
        for (&tag, &steps) in inner.inlined.0.iter().chain([(&inner.tag, &0)]) {
            let known = self.0.entry(tag).or_insert(usize::MAX);
            *known = (steps + 1).min(*known);
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn steps_to(&self, tag: Tag) -> Option<usize> {
        self.0.get(&tag).copied()
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct TraitDefinition {
    pub name: Symbol,
    pub params: Box<[Param]>,
    /// The trait's own assertions, and those of the traits that it names.
    pub assertions: Box<[Assumed]>,
}

/// An assertion, with what a function body needs to call it.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Assumed {
    pub assertion: Assertion,
    /// The assertion's original declaration, which has its parameters' names.
    pub written: Option<Decl>,
    pub place: Option<Place>,
}
