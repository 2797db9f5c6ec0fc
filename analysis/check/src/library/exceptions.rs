//! `exception` and `vtable` declarations, and what `throw` calls.

use cfa_hir::{AggregateKind, Basic, Designator, Expr, Initializer, Name, Quals, Span};
use cfa_resolve::Goal;
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::{AggregateDefinition, Field, Scope};
use cfa_types::{Decl, Lifecycle, Origin, Signature, TagKind, Ty, TyKind};

use super::{generate_function, generate_variable, library_tag};
use crate::context::Context;
use crate::declarations::initialize_plainly;
use crate::types::{define_aggregate, new_tag};
use crate::{DiagnosticKind, Redefinition, Role, expressions};

/// Declares an exception's virtual table and type identity, and gives the member that points to the table.
pub(super) fn virtual_table_field(cx: &mut Context, exception: &AggregateDefinition, span: Span) -> Field {
    let (ty, name, place) = (exception.own_ty(), exception.tag.to_string(), Some(cx.place(span)));
    let field = |name, ty| Field { name: Some(name), ty, is_bit_field: false, place };
    let type_info = library_tag(&cx.scope, sym!("__cfavir_type_info")).map_or(Ty::void(), |tag| Ty::of_tag(tag, []));
    let parent = field(sym!("parent"), type_info.qualified(Quals::CONST).pointer());
    let identity = companion(cx, exception, &format!("__cfatid_struct_{name}"), span, &[parent]);
    if exception.binder.is_none() {
        generate_variable(cx, exception.tag, Symbol::new(&format!("__cfatid_{name}")), identity);
    }
    let method = |parameters: &[Ty], result| Signature::new(parameters, result).into_ty().pointer();
    let fields = [
        field(sym!("__cfavir_typeid"), identity.pointer()),
        field(sym!("size"), Ty::size()),
        field(sym!("copy"), method(&[ty.pointer(); 2], Ty::void())),
        field(Lifecycle::Destructor.name(), method(&[ty.reference()], Ty::void())),
        field(sym!("msg"), method(&[ty.pointer()], Ty::basic(Basic::Char).qualified(Quals::CONST).pointer())),
    ];
    field(sym!("virtual_table"), companion(cx, exception, &format!("{name}_vtable"), span, &fields).pointer())
}

/// Defines a `const` struct with the exception's type parameters.
fn companion(cx: &mut Context, exception: &AggregateDefinition, name: &str, span: Span, fields: &[Field]) -> Ty {
    let tag = new_tag(cx, Name { text: Symbol::new(name), span }, TagKind::Struct);
    let members = Some(fields.iter().copied().collect());
    let definition = AggregateDefinition { tag, keyword: AggregateKind::Struct, members, ..exception.clone() };
    define_aggregate(cx, definition, cx.place(span)).own_ty().qualified(Quals::CONST)
}

/// Whether a type leads to a struct that starts with a pointer to its virtual table, as an exception does.
pub(crate) fn is_virtual(cx: &Context, target: Ty) -> bool {
    let definition = target.pointee().or(target.referent()).and_then(|object| cx.scope.aggregate(object.tag()?));
    let has_table = |fields: &[Field]| fields.first().is_some_and(|field| field.name == Some(sym!("virtual_table")));
    target.is_unknown() || definition.is_some_and(|it| it.damaged || has_table(it.fields()))
}

/// The type that `vtable( E )` stands for.
pub(crate) fn vtable_type(scope: &Scope, exception: Ty) -> Ty {
    let TyKind::Aggregate(tag, arguments) = exception.kind() else { return Ty::unknown() };
    let vtable = library_tag(scope, Symbol::new(&format!("{tag}_vtable")));
    vtable.map_or(Ty::unknown(), |vtable| Ty::of_tag(vtable, arguments.clone()))
}

/// A table that is defined brings a `copy` and a `msg`, unless its initializer gives them. Returns the table's type.
pub(crate) fn vtable_object(
    cx: &mut Context,
    vtable: Ty,
    span: Span,
    is_extern: bool,
    value: Option<&Initializer>,
) -> Ty {
    let elements = if let Some(Initializer::List { elements, .. }) = value { &elements[..] } else { &[] };
    let is_given = |wanted| {
        elements.iter().any(|it| matches!(it.designators[..], [Designator::Member(name)] if name.text == wanted))
    };
    let mut repeated = None;
    if !is_extern && let Some(definition) = vtable.tag().and_then(|tag| cx.scope.aggregate(tag)).cloned() {
        for name in [sym!("copy"), sym!("msg")].into_iter().filter(|&name| !is_given(name)) {
            for signature in
                definition.fields_named(Some(name)).filter_map(|it| definition.field_ty(it, vtable).signature())
            {
                let function = Decl::function(name, signature.clone(), Origin::Generated(definition.tag));
                if cx.scope.link_of(function).is_some_and(|link| link.depth == cx.scope.depth()) {
                    repeated.get_or_insert(name);
                }
                generate_function(cx, definition.tag, name, signature.clone());
            }
        }
    }
    if let Some(function) = repeated {
        cx.error(span, DiagnosticKind::Redefinition(Redefinition::Vtable(function)));
    }
    if let Some(value) = value
        && cx.is_reporting()
    {
        initialize_plainly(cx, vtable, value);
    }
    vtable.qualified(Quals::CONST)
}

pub(crate) fn throw(cx: &mut Context, exception: &Expr, resumes: bool) {
    let name = if resumes { sym!("$throwResume") } else { sym!("$throw") };
    if !cx.scope.declares(name) {
        // Our own prelude has no exception handling to check it against.
        expressions::discarded(cx, Role::Loose, exception);
        return;
    }
    expressions::resolve(cx, Role::Throw, Goal::Any, |term| {
        let thrown = term.expr(exception);
        term.call_statement(name, &[thrown], exception.span, None)
    });
}
