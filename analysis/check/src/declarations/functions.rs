//! Declaring a function, and what its parameters and its result must be.

use cfa_hir::{ArrayLength, Declarator, Definition, FunctionRef, Name, Storage, TypeRefKind};
use cfa_types::scope::{DeclaredValue, Status};
use cfa_types::{Signature, Ty};
use rustc_hash::FxHashMap;

use super::{declare_value, storage};
use crate::context::Context;
use crate::types::{Local, TypedDeclarator, require_size};
use crate::{DiagnosticKind, Redefinition, SizeNeed, TypeFault};

pub(super) fn declare_function(
    cx: &mut Context,
    name: Name,
    typed: &TypedDeclarator,
    own: Storage,
    written: &Declarator,
) {
    let status = match written.definition {
        Definition::Deleted => Status::Deleted,
        Definition::Function(_) => Status::Defined,
        _ => Status::Declared,
    };
    storage::check_function(cx, own, status == Status::Defined, name.span);
    if let (TypeRefKind::Function(function), true) = (&written.ty.kind, cx.is_reporting()) {
        check_names(cx, function, &typed.locals);
        if let (Status::Defined, Some(signature)) = (status, typed.decl.ty.as_function()) {
            check_definition(cx, name, function, signature);
        }
    }
    let storage = Some(cx.items.storage(own));
    declare_value(cx, name, DeclaredValue { status, storage, ..DeclaredValue::new(typed.decl) });
}

/// Parameters may overload one another, and a single named result. The names of several results are not compared.
fn check_names(cx: &mut Context, function: &FunctionRef, locals: &[Local]) {
    let results = if function.result_names.len() > 1 { function.result_names.iter().flatten().count() } else { 0 };
    let mut seen: FxHashMap<(_, Ty), _> = FxHashMap::default();
    for Local { decl, place } in locals.iter().skip(results).filter(|local| !local.decl.ty.is_unknown()) {
        let Some(earlier) = seen.insert((decl.name, decl.ty.erased()), *place) else { continue };
        let names = function.parameters.iter().filter_map(|parameter| parameter.name);
        if let Some(name) = { names }.find(|name| cx.place(name.span) == *place) {
            let kind = DiagnosticKind::Redefinition(Redefinition::Parameter(name.text));
            return cx.error_beside(name.span, kind, Some(earlier));
        }
    }
}

fn check_definition(cx: &mut Context, name: Name, function: &FunctionRef, signature: &Signature) {
    if !signature.result.is_void() {
        require_size(cx, signature.result, SizeNeed::Result, name.span);
    }
    for (parameter, &ty) in function.parameters.iter().zip(&signature.parameters) {
        require_size(cx, ty, SizeNeed::Parameter, parameter.span);
        if parameter.ty.lengths().any(|length| *length == ArrayLength::Variable) {
            cx.error(parameter.span, DiagnosticKind::InvalidType(TypeFault::Star));
        }
    }
}
