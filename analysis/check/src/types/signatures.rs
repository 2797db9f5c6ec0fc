//! Function types and declarators.

use cfa_hir::{ArrayLength, Expr, ExprKind, FunctionRef, Name, Place, TypeOrExpr, TypeRef, TypeRefKind};
use cfa_types::scope::DeclaredValue;
use cfa_types::{Binder, Decl, DeclData, DeclKind, DeclParameter, Length, Origin, Signature, Ty, TyKind};

use super::forall::{Clause, lower_clause, with_clause};
use super::{lower_over, lower_type, within_limits};
use crate::context::Context;
use crate::declarations::storage;
use crate::expressions::{initial_value, literal_ty};
use crate::{DiagnosticKind, Subject, TypeFault};

/// A parameter or a result that has a name.
#[derive(Clone, Copy)]
pub(crate) struct Local {
    pub decl: Decl,
    pub place: Place,
}

pub(crate) struct TypedDeclarator {
    pub decl: Decl,
    /// What the body can name, if the declarator is a function's.
    pub locals: Vec<Local>,
}

pub(super) struct FunctionType {
    pub signature: Signature,
    parameters: Box<[DeclParameter]>,
    locals: Vec<Local>,
    /// The result before it decays.
    written_result: Ty,
}

pub(crate) fn lower_declarator(
    cx: &mut Context,
    name: Name,
    written: &cfa_hir::Declarator,
    base: Ty,
    clause: Option<&Clause>,
) -> TypedDeclarator {
    let (binder, origin) = (clause.map(|clause| clause.binder), cx.items.origin);
    with_clause(cx, clause, |cx| {
        let TypeRefKind::Function(function) = &written.ty.kind else {
            let ty = with_binder(lower_over(cx, &written.ty, base), binder);
            let ty = within_limits(cx, name, ty);
            let kind = if ty.as_function().is_some() { DeclKind::Function } else { DeclKind::Variable };
            return TypedDeclarator { decl: Decl::new(name.text, ty, kind, origin), locals: Vec::new() };
        };
        let FunctionType { signature, parameters, locals, written_result } = lower_function(cx, function, base);
        // Through a typedef or in brackets, a function or an array without a length becomes a pointer.
        let has_length = matches!(written_result.kind(), TyKind::Array(_, length) if *length != Length::Unspecified);
        let is_suffix = matches!(function.result.kind, TypeRefKind::Function(_) | TypeRefKind::Array { .. });
        if (has_length || is_suffix) && !written_result.is_unknown() {
            cx.error(name.span, DiagnosticKind::InvalidType(TypeFault::Result(written_result)));
        }
        let ty = within_limits(cx, name, Signature { binder, ..signature }.into_ty());
        let data = DeclData { kind: DeclKind::Function, origin, parameters };
        TypedDeclarator { decl: Decl::of(name.text, ty, data), locals }
    })
}

pub(super) fn lower_function(cx: &mut Context, function: &FunctionRef, base: Ty) -> FunctionType {
    let written_result = lower_over(cx, &function.result, base);
    let is_bracketed = matches!(function.result.kind, TypeRefKind::Tuple(_));
    let result = match written_result.as_tuple() {
        Some([]) if is_bracketed || !function.result_names.is_empty() => Ty::void(),
        Some(&[only]) if is_bracketed => only,
        _ => written_result,
    };
    let results = written_result.as_tuple().unwrap_or_default().iter().zip(&function.result_names);
    let mut locals: Vec<Local> = results.filter_map(|(&ty, &name)| Some(local(cx, name?, ty))).collect();

    // A later parameter's type may speak of an earlier parameter.
    let outer = function.parameters.iter().any(|it| has_expression(&it.ty)).then(|| cx.scope.enter_block(cx.db));
    let outer_names = cx.types.parameter_names.len();
    let (mut types, mut parameters) = (Vec::new(), Vec::new());
    for parameter in &function.parameters {
        let ty = lower_parameter(cx, parameter);
        storage::check_parameter(cx, parameter);
        if ty.is_void() {
            if function.parameters.len() > 1 || function.variadic {
                cx.error(parameter.span, DiagnosticKind::InvalidType(TypeFault::VoidParameter));
            }
            continue;
        }
        let default = parameter.default.as_ref().and_then(|default| default_argument(cx, default, ty));
        types.push(ty);
        parameters.push(DeclParameter { name: parameter.name.map(|name| name.text), default });
        if let Some(name) = parameter.name
            && (cx.is_reporting() || outer.is_some())
        {
            let local = local(cx, name, ty);
            locals.push(local);
            if outer.is_some() {
                cx.scope.declare(DeclaredValue::new(local.decl), Some(local.place));
                cx.types.parameter_names.push(name.text);
            }
        }
    }
    cx.types.parameter_names.truncate(outer_names);
    if let Some(outer) = outer {
        cx.scope.leave_block(outer);
    }
    let signature = Signature { variadic: function.variadic, ..Signature::new(types, result.as_parameter()) };
    FunctionType { signature, parameters: parameters.into(), locals, written_result: result }
}

fn local(cx: &mut Context, name: Name, ty: Ty) -> Local {
    let (decl, place) = (Decl::new(name.text, ty, DeclKind::Variable, Origin::Written), cx.place(name.span));
    cx.name_ref(name.span, Subject::Value(decl), Some(place));
    Local { decl, place }
}

fn lower_parameter(cx: &mut Context, parameter: &cfa_hir::Parameter) -> Ty {
    let clause = lower_clause(cx, &parameter.forall);
    let ty = with_clause(cx, clause.as_deref(), |cx| lower_type(cx, &parameter.ty));
    with_binder(ty, clause.map(|clause| clause.binder)).as_parameter()
}

/// The type of a default argument that the compiler can use: a literal, perhaps under a cast.
fn default_argument(cx: &mut Context, default: &Expr, parameter: Ty) -> Option<Ty> {
    if cx.is_reporting() {
        initial_value(cx, default, &[parameter]);
    }
    let value = match &default.kind {
        // In `const long n = (long)3` the compiler adds a second cast, and it looks through only one.
        ExprKind::Cast { ty, .. } if cx.silently(|cx| lower_type(cx, ty)).canonical() != parameter.canonical() => {
            return None;
        }
        ExprKind::Cast { operand, .. } => operand,
        _ => default,
    };
    let ExprKind::Literal(literal) = &value.kind else { return None };
    literal_ty(literal).plain().map(Ty::decayed)
}

/// Puts a `forall` on a function type, or on the one that a pointer leads to.
pub(crate) fn with_binder(ty: Ty, binder: Option<Binder>) -> Ty {
    match ty.kind() {
        _ if binder.is_none() => ty,
        TyKind::Function(signature) => Signature { binder, ..signature.clone() }.into_ty(),
        TyKind::Pointer(pointee) => with_binder(*pointee, binder).pointer().with_quals(ty.quals()),
        _ => ty,
    }
}

fn has_expression(ty: &TypeRef) -> bool {
    let is_variable = |expr: &Expr| !matches!(expr.kind, ExprKind::Literal(_));
    match &ty.kind {
        TypeRefKind::Typeof(_) | TypeRefKind::BaseTypeof(_) => true,
        TypeRefKind::Array { length: ArrayLength::Given(length), .. } if is_variable(length) => true,
        TypeRefKind::Pointer(inner) | TypeRefKind::Reference(inner) | TypeRefKind::Array { element: inner, .. } => {
            has_expression(inner)
        }
        TypeRefKind::Named { arguments, .. } => arguments.iter().any(|argument| match argument {
            TypeOrExpr::Type(ty) => has_expression(ty),
            TypeOrExpr::Expr(expr) => is_variable(expr),
        }),
        _ => false,
    }
}
