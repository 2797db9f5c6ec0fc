//! Sizes, alignments and offsets on x86-64 and x86. Each answer is `None` where it is in any doubt.

use cfa_base::DataModel;
use cfa_hir::{Basic, Quals};
use cfa_types::scope::{AggregateLayout, Key, Layout, Scope};
use cfa_types::{DeclKind, Length, TagKind, Ty, TyKind};

pub(crate) fn layout_of(scope: &Scope, ty: Ty) -> Option<Layout> {
    if is_attributed(scope, ty) {
        return None;
    }
    let model = scope.data_model();
    match ty.kind() {
        // On x86, `_Atomic` raises the alignment of the wider types.
        _ if model == DataModel::Ilp32 && ty.quals().contains(Quals::ATOMIC) => None,
        TyKind::Basic(basic) => Some(layout_of_basic(*basic, model)),
        TyKind::Pointer(_) => Some(layout_of_basic(Basic::Long, model)),
        TyKind::Array(element, length) => {
            let Layout { size, alignment } = layout_of(scope, *element)?;
            Some(Layout { size: size.checked_mul(length_of(scope, *length)?)?, alignment })
        }
        TyKind::Aggregate(tag, _) => Some(scope.aggregate(*tag)?.layout.as_ref()?.whole),
        TyKind::Enum(tag) if tag.kind == TagKind::CEnum => scope
            .enumeration(*tag)
            .filter(|definition| definition.is_int_sized)
            .and(Some(layout_of_basic(Basic::Int, model))),
        _ => None,
    }
}

fn layout_of_basic(basic: Basic, model: DataModel) -> Layout {
    use Basic::*;
    let parts = if basic.is_complex() { 2 } else { 1 };
    let part = u64::from(basic.as_on(model).size()) / parts;
    let (part, alignment) = match (model, basic) {
        (DataModel::Ilp32, Float80 | Float64x | Float64xComplex | LongDouble | LongDoubleComplex) => (12, 4),
        (DataModel::Ilp32, _) if part == 8 => (8, 4),
        _ => (part, part),
    };
    Layout { size: parts * part, alignment }
}

/// Whether a type is named by a typedef with an attribute that changes layout, such as `vector_size`.
pub(crate) fn is_attributed(scope: &Scope, ty: Ty) -> bool {
    ty.typedef_name().is_some_and(|name| scope.newest(Key::Attributed(name)).is_some())
}

/// The number of elements in an array.
fn length_of(scope: &Scope, length: Length) -> Option<u64> {
    match length {
        Length::Known(length) => Some(length),
        Length::SizeOf(ty) => Some(layout_of(scope, ty)?.size),
        Length::Unique(unique) => unique.value,
        _ => None,
    }
}

/// Whether the size of a type is certainly not known until the program runs.
pub(crate) fn has_variable_size(scope: &Scope, ty: Ty) -> bool {
    has_variable_length(scope, ty) || ty.innermost_element().param().is_some_and(|param| param.sized)
}

/// Whether a type is an array with a length, in any dimension, that is certainly not constant.
pub(crate) fn has_variable_length(scope: &Scope, ty: Ty) -> bool {
    let TyKind::Array(element, length) = *ty.kind() else { return false };
    is_variable(scope, length) || has_variable_length(scope, element)
}

pub(super) fn is_variable(scope: &Scope, length: Length) -> bool {
    match length {
        Length::Named(name) => matches!(&scope.overloads(name)[..], [only] if only.decl.kind == DeclKind::Variable),
        Length::SizeOf(ty) => has_variable_size(scope, ty),
        Length::Unique(unique) => unique.is_variable,
        Length::Unspecified | Length::Variable | Length::Known(_) => false,
    }
}

/// Places the members of a struct or a union one after another.
pub(super) struct LayoutBuilder {
    is_union: bool,
    /// The end of the members so far, in bits.
    end: u64,
    alignment: u64,
    offsets: Vec<u64>,
}

impl LayoutBuilder {
    pub fn new(kind: TagKind) -> LayoutBuilder {
        LayoutBuilder { is_union: kind == TagKind::Union, end: 0, alignment: 1, offsets: Vec::new() }
    }

    pub fn member(mut self, scope: &Scope, ty: Ty) -> Option<LayoutBuilder> {
        let layout = match ty.kind() {
            TyKind::Array(element, Length::Unspecified) => Layout { size: 0, ..layout_of(scope, *element)? },
            TyKind::Reference(_) => layout_of(scope, ty.pointer())?,
            _ => layout_of(scope, ty)?,
        };
        self.alignment = self.alignment.max(layout.alignment);
        let start = self.next_bit().checked_next_multiple_of(8 * layout.alignment)?;
        self.occupy(start, layout.size.checked_mul(8)?)
    }

    /// A bit-field may not span more units of alignment than its type does. One without a name adds no alignment.
    pub fn bit_field(mut self, scope: &Scope, ty: Ty, width: u64, is_named: bool) -> Option<LayoutBuilder> {
        let Layout { size, alignment } = layout_of(scope, ty)?;
        if is_named {
            self.alignment = self.alignment.max(alignment);
        }
        let (next, unit) = (self.next_bit(), 8 * alignment);
        let fits = width != 0 && width <= 8 * size - next % unit;
        self.occupy(if fits { next } else { next.checked_next_multiple_of(unit)? }, width)
    }

    fn next_bit(&self) -> u64 {
        if self.is_union { 0 } else { self.end }
    }

    fn occupy(mut self, start: u64, bits: u64) -> Option<LayoutBuilder> {
        self.offsets.push(start / 8);
        self.end = self.end.max(start.checked_add(bits)?);
        Some(self)
    }

    pub fn finish(self) -> AggregateLayout {
        let size = self.end.div_ceil(8).next_multiple_of(self.alignment);
        AggregateLayout { whole: Layout { size, alignment: self.alignment }, offsets: self.offsets.into() }
    }
}
