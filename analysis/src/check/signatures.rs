//! Function types, declarators, and the rules for the signatures of special functions.

use cfa_syntax::Symbol;

use super::forall::Clause;
use super::{Checker, code};
use crate::decl::{Decl, DeclData, DeclKind, DeclParameter, Lifecycle, Origin, Place, changes_its_object};
use crate::hir::{self, Expr, ExprKind, FunctionRef, Name, TypeRef, TypeRefKind};
use crate::scope::Declared;
use crate::types::{Binder, Signature, Ty, TyKind};

pub(super) struct FunctionType {
    pub signature: Signature,
    parameters: Box<[DeclParameter]>,
    /// The parameters and results that have names.
    locals: Vec<Local>,
}

#[derive(Clone, Copy, Hash)]
pub(super) struct Local {
    pub decl: Decl,
    pub place: Place,
}

pub(super) struct Declarator {
    pub decl: Decl,
    pub locals: Vec<Local>,
}

impl Checker<'_> {
    pub(super) fn declarator(
        &mut self,
        name: Name,
        written: &hir::Declarator,
        base: Ty,
        clause: Option<&Clause>,
    ) -> Declarator {
        let binder = clause.map(|clause| clause.binder);
        self.with_clause(clause, |checker| {
            let TypeRefKind::Function(function) = &written.ty.kind else {
                let ty = with_binder(checker.ty_over(&written.ty, base), binder);
                let ty = checker.within_limits(name, ty);
                let kind = if ty.as_function().is_some() { DeclKind::Function } else { DeclKind::Variable };
                return Declarator { decl: Decl::new(name.text, ty, kind, checker.origin), locals: Vec::new() };
            };
            let FunctionType { signature, parameters, locals } = checker.function_ty(function, base);
            let ty = checker.within_limits(name, Signature { binder, ..signature }.into_ty());
            let data = DeclData { kind: DeclKind::Function, origin: checker.origin, parameters };
            Declarator { decl: Decl::of(name.text, ty, data), locals }
        })
    }

    pub(super) fn function_ty(&mut self, function: &FunctionRef, base: Ty) -> FunctionType {
        let written_result = self.ty_over(&function.result, base);
        let result = match written_result.as_tuple() {
            Some([]) if !function.result_names.is_empty() || matches!(function.result.kind, TypeRefKind::Tuple(_)) => {
                Ty::void()
            }
            Some(&[only]) if matches!(function.result.kind, TypeRefKind::Tuple(_)) => only,
            _ => written_result,
        };
        let mut locals = Vec::new();
        let results = written_result.as_tuple().unwrap_or_default().iter().zip(&function.result_names);
        locals.extend(results.filter_map(|(&ty, &name)| Some(self.local(name?, ty))));

        // A later parameter's type may speak of an earlier parameter.
        let outer =
            function.parameters.iter().any(|it| has_expression(&it.ty)).then(|| self.scope.enter_block(self.db));
        let outer_names = self.parameter_names.len();
        let (mut types, mut parameters) = (Vec::new(), Vec::new());
        for parameter in &function.parameters {
            let ty = self.parameter_ty(parameter);
            if ty.is_void() {
                if function.parameters.len() > 1 || function.variadic {
                    self.error(parameter.span, code::INVALID_TYPE, "a parameter cannot have the type `void`");
                }
                continue;
            }
            let default = parameter.default.as_ref().and_then(|default| self.default_argument(default, ty));
            types.push(ty);
            parameters.push(DeclParameter { name: parameter.name.map(|name| name.text), default });
            let Some(name) = parameter.name.filter(|_| self.is_reporting() || outer.is_some()) else { continue };
            let local = self.local(name, ty);
            if outer.is_some() {
                self.scope.declare(Declared::new(local.decl), Some(local.place));
                self.parameter_names.push(name.text);
            }
            locals.push(local);
        }
        self.parameter_names.truncate(outer_names);
        if let Some(outer) = outer {
            self.scope.leave_block(outer);
        }
        let signature = Signature { variadic: function.variadic, ..Signature::new(types, result.as_parameter()) };
        FunctionType { signature, parameters: parameters.into(), locals }
    }

    fn local(&mut self, name: Name, ty: Ty) -> Local {
        let local =
            Local { decl: Decl::new(name.text, ty, DeclKind::Variable, Origin::Written), place: self.place(name.span) };
        self.mention(name.span, super::Subject::Value(local.decl), Some(local.place));
        local
    }

    fn parameter_ty(&mut self, parameter: &hir::Parameter) -> Ty {
        let clause = self.own_clause(&parameter.forall);
        let ty = self.with_clause(clause.as_deref(), |checker| checker.ty(&parameter.ty));
        with_binder(ty, clause.map(|clause| clause.binder)).as_parameter()
    }

    /// The type of a default argument that the compiler can use: a literal, perhaps under a cast.
    fn default_argument(&mut self, default: &Expr, parameter: Ty) -> Option<Ty> {
        if self.is_reporting() {
            self.initial_value(default, &[parameter]);
        }
        let value = if let ExprKind::Cast { operand, .. } = &default.kind { operand } else { default };
        let ExprKind::Literal(literal) = &value.kind else { return None };
        super::literals::literal_ty(literal).plain().map(Ty::decayed)
    }

    pub(super) fn check_assertion(&mut self, name: Name, ty: Ty) {
        self.check_special_name(name, ty);
        let Some(signature) = ty.signature().filter(|it| it.variadic && self.is_reporting()) else { return };
        let is_by_value = |ty: &Ty| ty.param().is_some();
        if signature.parameters.iter().chain([&signature.result]).any(is_by_value) {
            let message = format!(
                "the assertion `{}` cannot both take `...` and pass a type variable by value\nUse a `va_list` parameter instead.",
                name.text
            );
            self.error(name.span, code::INVALID_DECLARATION, message);
        }
    }

    pub(super) fn check_special_name(&mut self, name: Name, ty: Ty) {
        if !self.is_reporting() || ty.is_unknown() {
            return;
        }
        self.check_conversion_signature(name, ty);
        let fault = match (ty.signature(), Lifecycle::of(name.text)) {
            (None, _) if is_operator(name.text) => "is an operator, so it must be a function or a pointer to one",
            (Some(signature), _)
                if changes_its_object(name.text)
                    && !signature.parameters.first().is_some_and(|first| first.is_reference()) =>
            {
                "must take a reference to its object as its first parameter"
            }
            (Some(signature), Some(Lifecycle::Constructor | Lifecycle::Destructor)) if !signature.result.is_void() => {
                "must return `void`"
            }
            (Some(signature), lifecycle) => match self.mutex_fault(signature, lifecycle) {
                Some(fault) => fault,
                None => return,
            },
            (None, _) => return,
        };
        self.error(name.span, code::INVALID_DECLARATION, format!("`{}` {fault}", name.text));
    }
}

fn is_operator(name: Symbol) -> bool {
    name.is_operator() && !name.as_str().contains('`')
}

/// Puts a `forall` on a function type, or on the one that a pointer leads to.
pub(super) fn with_binder(ty: Ty, binder: Option<Binder>) -> Ty {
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
        TypeRefKind::Array { length: hir::ArrayLength::Given(length), .. } if is_variable(length) => true,
        TypeRefKind::Pointer(inner) | TypeRefKind::Reference(inner) | TypeRefKind::Array { element: inner, .. } => {
            has_expression(inner)
        }
        TypeRefKind::Named { arguments, .. } => arguments.iter().any(|argument| match argument {
            hir::TypeOrExpr::Type(ty) => has_expression(ty),
            hir::TypeOrExpr::Expr(expr) => is_variable(expr),
        }),
        _ => false,
    }
}
