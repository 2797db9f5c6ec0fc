//! Lowers declarators by turning them inside out: `int * a[3]` gives `a` an array of pointers.

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Symbol, SyntaxKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowerer;
use super::specifiers::{DeclSpecifiers, plain, qualifier};
use crate::{Basic, Quals, *};

pub(super) struct NameAndType {
    pub name: Option<Name>,
    pub ty: TypeRef,
}

/// The pointer or reference type that `*`, `&` or `&&` derives from `target`.
pub(super) fn point_to(target: TypeRef, operator: SyntaxKind) -> TypeRef {
    let reference = |target| plain(TypeRefKind::Reference(Box::new(target)));
    match operator {
        SyntaxKind::Star => plain(TypeRefKind::Pointer(Box::new(target))),
        SyntaxKind::AmpAmp => reference(reference(target)),
        _ => reference(target),
    }
}

impl Lowerer {
    /// Derives a type from `ty`, which is the specifiers' type or stands for it.
    pub(super) fn declare(
        &mut self,
        declarator: Option<ast::Declarator<'_>>,
        mut ty: TypeRef,
        specified: &mut DeclSpecifiers,
    ) -> NameAndType {
        let (mut name, mut next) = (None, declarator);
        while let Some(level) = next.take() {
            let mut suffixes = SmallVec::<[ast::Suffix<'_>; 4]>::new();
            for part in level.node().children() {
                if let Some(pointer) = ast::Pointer::cast(part) {
                    ty = point_to(ty, part.first_leaf().kind);
                    for leaf in part.leaves() {
                        ty.quals |= qualifier(leaf.kind);
                    }
                    for clause in pointer.foralls() {
                        self.extend_forall(&mut specified.forall, clause);
                    }
                }
                name = self.optional_name(ast::Name::cast(part)).or(name);
                next = ast::Declarator::cast(part).or(next);
                suffixes.extend(ast::Suffix::cast(part));
            }
            ty = suffixes.into_iter().rfold(ty, |ty, suffix| self.suffix(ty, suffix));
        }
        if let TypeRefKind::Function(function) = &mut ty.kind {
            self.complete_function(function, name, specified);
        }
        NameAndType { name, ty }
    }

    /// Applies what the specifiers and the name say about a function.
    fn complete_function(&self, function: &mut FunctionRef, name: Option<Name>, specified: &DeclSpecifiers) {
        if let (Some(names), TypeRefKind::Base | TypeRefKind::Tuple(_)) =
            (&specified.result_names, &function.result.kind)
        {
            function.result_names.clone_from(names);
            if function.result.kind == TypeRefKind::Base {
                function.result = specified.ty.clone();
            }
        }
        if specified.returns_reference {
            let result = std::mem::replace(&mut function.result, plain(TypeRefKind::Missing));
            function.result = point_to(result, SyntaxKind::Amp);
        }
        // The proposal predates references: in it `void ?{}( S * )` constructs an `S`.
        if self.proposal
            && name.is_some_and(|name| takes_object_first(name.text))
            && let Some(object) = function.parameters.first_mut()
        {
            object.ty.kind = match std::mem::replace(&mut object.ty.kind, TypeRefKind::Missing) {
                TypeRefKind::Pointer(target) => TypeRefKind::Reference(target),
                other => other,
            };
        }
    }

    fn suffix(&mut self, ty: TypeRef, suffix: ast::Suffix<'_>) -> TypeRef {
        let function = match suffix {
            ast::Suffix::Array(dimension) => return self.array_of(ty, Some(dimension)),
            ast::Suffix::Function(list) => self.function(ty, Some(list)),
            ast::Suffix::OldStyleFunction(list) => {
                let parameters = list.names().map(|name| self.name(name)).map(|name| Parameter {
                    name: Some(name),
                    ty: plain(TypeRefKind::Basic(Basic::Int)),
                    storage: Storage::default(),
                    forall: Forall::default(),
                    default: None,
                    span: name.span,
                });
                FunctionRef { result: ty, result_names: Vec::new(), parameters: parameters.collect(), variadic: false }
            }
        };
        plain(TypeRefKind::Function(Box::new(function)))
    }

    /// Derives an array type. The qualifiers in a parameter's `[const 3]` go on the array, and so on the pointer that
    /// it becomes.
    pub(super) fn array_of(&mut self, element: TypeRef, dimension: Option<ast::Dimension<'_>>) -> TypeRef {
        let Some(dimension) = dimension else { return plain(TypeRefKind::Missing) };
        let length = match dimension.length().map(|length| (self.type_or_expr(length), self.span(length.node()))) {
            Some((TypeOrExpr::Expr(length), _)) => ArrayLength::Given(Box::new(length)),
            // `int a[Colour]` has an element for each enumerator.
            Some((ty, span)) => {
                let kind = ExprKind::Measure { kind: MeasureKind::Count, operand: Box::new(ty) };
                ArrayLength::Given(Box::new(Expr { kind, span }))
            }
            None if dimension.node().has(SyntaxKind::Star) => ArrayLength::Variable,
            None => ArrayLength::Unspecified,
        };
        let quals = dimension.node().leaves().fold(Quals::NONE, |quals, leaf| quals | qualifier(leaf.kind));
        TypeRef { kind: TypeRefKind::Array { element: Box::new(element), length }, quals }
    }

    pub(super) fn function(&mut self, result: TypeRef, list: Option<ast::ParameterList<'_>>) -> FunctionRef {
        let written = list.into_iter().flat_map(ast::ParameterList::parameters);
        let mut parameters = Vec::with_capacity(written.clone().count());
        parameters.extend(written.map(|parameter| self.parameter(parameter)));
        let variadic = list.is_some_and(|list| list.node().has(SyntaxKind::Ellipsis));
        FunctionRef { result, result_names: Vec::new(), parameters, variadic }
    }

    pub(super) fn parameter(&mut self, parameter: ast::Parameter<'_>) -> Parameter {
        let (declared, DeclSpecifiers { storage, forall, .. }) =
            self.declare_alone(parameter.specifiers(), parameter.declarator());
        let default = parameter.default().map(|value| self.expr(value));
        Parameter { name: declared.name, ty: declared.ty, storage, forall, default, span: self.span(parameter.node()) }
    }

    pub(super) fn type_name(&mut self, ty: Option<ast::TypeName<'_>>) -> TypeRef {
        self.declare_alone(ty.and_then(ast::TypeName::specifiers), ty.and_then(ast::TypeName::declarator)).0.ty
    }

    /// Lowers specifiers that have only one declarator, which holds their type in place of [`TypeRefKind::Base`].
    fn declare_alone<'t>(
        &mut self,
        specifiers: Option<ast::Specifiers<'t>>,
        declarator: Option<ast::Declarator<'t>>,
    ) -> (NameAndType, DeclSpecifiers) {
        let mut specified = self.specifiers(specifiers);
        let base = std::mem::replace(&mut specified.ty, plain(TypeRefKind::Missing));
        (self.declare(declarator, base, &mut specified), specified)
    }

    /// Gives the parameters of `f( a, b ) double a; { ... }` their types. The others stay `int`.
    pub(super) fn type_old_style_parameters(&mut self, ty: &mut TypeRef, list: ast::OldStyleParameters<'_>) {
        let TypeRefKind::Function(function) = &mut ty.kind else { return };
        let mut typed = FxHashMap::default();
        for declaration in list.declarations() {
            let mut specified = self.specifiers(declaration.specifiers());
            for declarator in declaration.declarators() {
                let declared = self.declare(declarator.declarator(), specified.ty.clone(), &mut specified);
                typed.extend(declared.name.map(|name| (name.text, (name, declared.ty))));
            }
        }
        for parameter in &mut function.parameters {
            if let Some((name, ty)) = parameter.name.and_then(|name| typed.remove(&name.text)) {
                (parameter.name, parameter.ty) = (Some(name), ty);
            }
        }
    }
}

/// Whether this names a constructor, a destructor, a conversion or an assignment operator.
fn takes_object_first(name: Symbol) -> bool {
    let name = name.as_str();
    let is_comparison = matches!(name, "?==?" | "?!=?" | "?<=?" | "?>=?");
    name.starts_with("?{") || name == "^?{}" || name.ends_with("=?") && !is_comparison
}
