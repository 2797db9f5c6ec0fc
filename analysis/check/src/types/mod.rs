//! From a type as written to the type that it means.

mod aggregates;
mod enums;
mod forall;
mod layout;
mod lengths;
mod members;
mod signatures;
mod sizes;
mod tags;

use cfa_hir::{Basic, ItemId, Name, Part, Place, Quals, Span, TypeOrExpr, TypeParameterKind, TypeRef, TypeRefKind};

use cfa_syntax::Symbol;
use cfa_types::scope::{Entry, Key, Link};
use cfa_types::{Length, Param, Range, Tag, Ty, TyKind, UniqueLength};

pub(crate) use self::aggregates::{define_aggregate, forward_declaration, lower_aggregate};
pub(crate) use self::enums::lower_enum;
pub(crate) use self::forall::{Clause, define_trait, lower_clauses, with_clause};
pub(crate) use self::layout::{has_variable_length, has_variable_size, is_attributed, layout_of};
use self::lengths::{lower_array, lower_length};
pub(crate) use self::signatures::{Local, TypedDeclarator, lower_declarator, with_binder};
use self::sizes::ArraySite;
pub(crate) use self::sizes::measured_type;
pub(crate) use self::sizes::{is_undefined, is_variably_modified, report_undefined, require_size, with_site};
pub(crate) use self::tags::{FirstName, new_tag};
use crate::context::Context;
use crate::expressions::type_of;
use crate::library::exceptions::vtable_type;
use crate::{DiagnosticKind, Limit, Subject, TypeFault, Undeclared};

/// What the declaration that is being read puts around a type.
pub(crate) struct TypeContext {
    /// The declaration's type parameters. They are not in the scope, which the declaration is about to join.
    parameters: Vec<(Param, Place)>,
    /// The aggregates whose members are being read, innermost last.
    pub enclosing: Vec<Tag>,
    /// The names of the function parameters before the one being read.
    parameter_names: Vec<Symbol>,
    last_unique_length: UniqueLength,
    site: ArraySite,
}

impl TypeContext {
    pub fn new(part: Part, body: Option<ItemId>) -> TypeContext {
        let (parameters, enclosing, parameter_names, site) = Default::default();
        let last_unique_length = UniqueLength { part, body, nth: 0, value: None, is_variable: false };
        TypeContext { parameters, enclosing, parameter_names, last_unique_length, site }
    }
}

/// A typedef, a type variable or a tag, with where it is declared.
#[derive(Clone, Copy)]
pub(crate) struct NamedType {
    pub ty: Ty,
    pub place: Option<Place>,
}

pub(crate) fn lower_type(cx: &mut Context, written: &TypeRef) -> Ty {
    lower_over(cx, written, Ty::unknown())
}

/// Lowers the type of a declarator. `base` is the type specifier of its declaration.
pub(crate) fn lower_over(cx: &mut Context, written: &TypeRef, base: Ty) -> Ty {
    let ty = match &written.kind {
        TypeRefKind::Base => base,
        TypeRefKind::Void => Ty::void(),
        TypeRefKind::Basic(basic) => Ty::basic(*basic),
        TypeRefKind::Zero => Ty::zero(),
        TypeRefKind::One => Ty::one(),
        TypeRefKind::VaList => Ty::new(TyKind::VaList),
        TypeRefKind::Auto | TypeRefKind::Missing => Ty::unknown(),
        TypeRefKind::Named { name, arguments } => applied(cx, *name, lookup_type(cx, name.text), &[], arguments),
        TypeRefKind::Qualified { outer, inner } => {
            let outer = outer.as_ref().map(|outer| lower_type(cx, outer));
            lower_qualified(cx, outer, inner)
        }
        TypeRefKind::Aggregate(aggregate) => lower_aggregate(cx, aggregate, None, None),
        TypeRefKind::Enum(enumeration) => lower_enum(cx, enumeration, None),
        TypeRefKind::Pointer(pointee) => lower_over(cx, pointee, base).pointer(),
        TypeRefKind::Reference(referent) => lower_over(cx, referent, base).reference(),
        TypeRefKind::Array { element, length } => lower_array(cx, element, length, base),
        TypeRefKind::Function(function) => signatures::lower_function(cx, function, base).signature.into_ty(),
        TypeRefKind::Tuple(elements) => Ty::tuple(Vec::from_iter(elements.iter().map(|it| lower_over(cx, it, base)))),
        TypeRefKind::Typeof(operand) => type_of(cx, operand),
        TypeRefKind::BaseTypeof(operand) => base_of(lower_operand(cx, operand)),
        TypeRefKind::Vtable(exception) => {
            let exception = lower_type(cx, exception);
            vtable_type(&cx.scope, exception)
        }
    };
    qualify(ty, written.quals.without(Quals::RESTRICT))
}

/// The type that `sizeof` or `basetypeof` is applied to.
pub(crate) fn lower_operand(cx: &mut Context, operand: &TypeOrExpr) -> Ty {
    match operand {
        TypeOrExpr::Type(ty) => lower_type(cx, ty),
        TypeOrExpr::Expr(expr) => type_of(cx, expr),
    }
}

/// Reports a declaration whose type is past the limits, so that nothing more need be said of it.
pub(crate) fn within_limits(cx: &mut Context, name: Name, ty: Ty) -> Ty {
    if !ty.is_outsized() {
        return ty;
    }
    cx.error(name.span, DiagnosticKind::Limit(Limit::TypeSize(name.text)));
    Ty::unknown()
}

pub(crate) fn lookup_type(cx: &Context, name: Symbol) -> Option<NamedType> {
    if let Some(&(param, place)) = cx.types.parameters.iter().rfind(|(param, _)| param.name == name) {
        return Some(NamedType { ty: Ty::new(TyKind::Parameter(param)), place: Some(place) });
    }
    let nested = cx.types.enclosing.iter().rev().find_map(|&outer| cx.scope.newest(Key::Nested(outer, name)));
    named_type(cx, nested.or_else(|| cx.scope.newest(Key::Type(name)))?)
}

fn named_type(cx: &Context, link: &Link) -> Option<NamedType> {
    match link.entry {
        Entry::Type(ty) => Some(NamedType { ty, place: link.place }),
        Entry::Tag(tag) => {
            Some(NamedType { ty: Ty::of_tag(tag, []), place: cx.scope.place_of_tag(tag).or(link.place) })
        }
        _ => None,
    }
}

/// The dimension variable, such as the `N` of `forall( [N] )`, that has this name.
pub(crate) fn dimension(cx: &Context, name: Symbol) -> Option<NamedType> {
    lookup_type(cx, name).filter(|found| found.ty.is_dimension() && found.ty.param().is_some_and(|it| it.name == name))
}

/// Lowers `Outer.Inner`, or `.Inner` for the type at file scope.
fn lower_qualified(cx: &mut Context, outer: Option<Ty>, inner: &TypeRef) -> Ty {
    let (name, arguments) = match &inner.kind {
        TypeRefKind::Named { name, arguments } => (*name, &arguments[..]),
        TypeRefKind::Qualified { outer: Some(middle), inner } => {
            let middle = lower_qualified(cx, outer, middle);
            return lower_qualified(cx, Some(middle), inner);
        }
        _ => return lower_type(cx, inner),
    };
    let Some(outer) = outer else {
        let found = cx.scope.newest_at_file_scope(Key::Type(name.text)).and_then(|link| named_type(cx, link));
        return applied(cx, name, found, &[], arguments);
    };
    let nested = outer.tag().and_then(|tag| named_type(cx, cx.scope.newest(Key::Nested(tag, name.text))?));
    match (outer.kind(), nested) {
        (TyKind::Aggregate(tag, inherited), Some(nested)) => {
            let params = cx.scope.aggregate(*tag).map_or(&[][..], |definition| definition.params());
            let nested = NamedType { ty: nested.ty.substitute(params, inherited), ..nested };
            applied(cx, name, Some(nested), inherited, arguments)
        }
        _ if outer.is_unknown() => outer,
        _ => {
            cx.error(name.span, DiagnosticKind::Undeclared(Undeclared::NestedType { outer, name: name.text }));
            Ty::unknown()
        }
    }
}

/// Gives a named type its arguments.
fn applied(cx: &mut Context, name: Name, found: Option<NamedType>, inherited: &[Ty], arguments: &[TypeOrExpr]) -> Ty {
    let Some(NamedType { ty, place }) = found else {
        cx.error(name.span, DiagnosticKind::Undeclared(Undeclared::Type(name.text)));
        return Ty::unknown();
    };
    cx.name_ref(name.span, Subject::Type(ty), place);
    match ty.kind() {
        TyKind::Aggregate(tag, given) if given.is_empty() => {
            let instance = instance(cx, *tag, name.span, inherited, arguments);
            if instance == Ty::of_tag(*tag, []) { ty } else { instance.qualified(ty.quals()) }
        }
        _ if !sizes::check_alias(cx, ty, name.span) => Ty::unknown(),
        _ if arguments.is_empty() || ty.is_unknown() => ty,
        _ => {
            cx.error(name.span, DiagnosticKind::InvalidType(TypeFault::NotGeneric(name.text)));
            Ty::unknown()
        }
    }
}

/// A generic type with its arguments. A nested one also has those of the aggregate around it.
fn instance(cx: &mut Context, generic: Tag, span: Span, inherited: &[Ty], written: &[TypeOrExpr]) -> Ty {
    let Some(definition) = cx.scope.aggregate(generic).cloned() else { return Ty::of_tag(generic, []) };
    let params = definition.params();
    let outer = generic.parent.and_then(|parent| cx.scope.aggregate(parent)).map_or(&[][..], |parent| parent.params());
    let mut arguments: Vec<Ty> = match inherited {
        [] => outer.iter().map(|param| lookup_type(cx, param.name).map_or(Ty::unknown(), |found| found.ty)).collect(),
        _ => inherited.to_vec(),
    };
    arguments.truncate(params.len());
    let implied = arguments.len();
    for argument in written {
        let given = lower_argument(cx, argument);
        if let Some(fault) = params.get(arguments.len()).and_then(|&param| misfit(generic, param, argument, given)) {
            cx.error(span, DiagnosticKind::InvalidType(fault));
        }
        arguments.push(given);
    }
    while let Some(Some(default)) = definition.defaults.get(arguments.len()) {
        arguments.push(default.substitute(params, &arguments));
    }
    let has_pack = params.last().is_some_and(|param| param.range() == Range::Pack);
    if arguments.len() == params.len() || has_pack && arguments.len() + 1 >= params.len() {
        return Ty::of_tag(generic, arguments);
    }
    let fault = TypeFault::ArgumentCount { generic, wanted: params.len() - implied, given: written.len() };
    cx.error_beside(span, DiagnosticKind::InvalidType(fault), cx.scope.place_of_tag(generic));
    Ty::unknown()
}

/// Finds a type where a generic type needs a number, or the reverse.
fn misfit(generic: Tag, param: Param, written: &TypeOrExpr, given: Ty) -> Option<TypeFault> {
    // The library's `tag` takes either, under a name that the compiler reserves for this.
    if given.is_unknown() || given.is_dimension() || param.name.as_str().starts_with("__CFA_tysys_id_only") {
        return None;
    }
    match (param.kind == TypeParameterKind::Dimension, written) {
        (true, TypeOrExpr::Type(_)) => Some(TypeFault::TypeForDimension { generic, param, given }),
        (false, TypeOrExpr::Expr(_)) => Some(TypeFault::ValueForType { generic, param }),
        _ => None,
    }
}

/// Lowers an argument of a generic type or a trait.
fn lower_argument(cx: &mut Context, argument: &TypeOrExpr) -> Ty {
    match argument {
        TypeOrExpr::Type(ty) => lower_type(cx, ty),
        TypeOrExpr::Expr(expr) => match lower_length(cx, expr) {
            Length::SizeOf(ty) if ty.is_dimension() => ty,
            length => Ty::basic(Basic::Char).array(length),
        },
    }
}

/// What `basetypeof` makes of a type.
pub(crate) fn base_of(ty: Ty) -> Ty {
    if ty.is_c_enum() { Ty::int() } else { ty.with_quals(ty.quals().only(Quals::ATOMIC)) }
}

/// An array's qualifiers are those of its elements.
fn qualify(ty: Ty, quals: Quals) -> Ty {
    match ty.kind() {
        _ if quals.is_empty() => ty,
        TyKind::Array(element, length) => qualify(*element, quals).array(*length),
        _ => ty.qualified(quals),
    }
}
