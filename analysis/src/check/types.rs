//! From a type as written to the type that it means.

use cfa_syntax::Symbol;

use super::forall::counted;
use super::{Checker, Role, Subject, code};
use crate::decl::Place;
use crate::hir::{
    ArrayLength, Expr, ExprKind, MeasureKind, Name, Span, TypeOrExpr, TypeParameterKind, TypeRef, TypeRefKind,
};
use crate::scope::{Entry, Key, Link};
use crate::types::{Basic, Length, Quals, Range, Tag, Ty, TyKind, UniqueLength};

impl Checker<'_> {
    pub(super) fn ty(&mut self, written: &TypeRef) -> Ty {
        self.ty_over(written, Ty::unknown())
    }

    /// `base` is the type specifier of the declaration.
    pub(super) fn ty_over(&mut self, written: &TypeRef, base: Ty) -> Ty {
        let ty = match &written.kind {
            TypeRefKind::Base => base,
            TypeRefKind::Void => Ty::void(),
            TypeRefKind::Basic(basic) => Ty::basic(*basic),
            TypeRefKind::Zero => Ty::zero(),
            TypeRefKind::One => Ty::one(),
            TypeRefKind::VaList => Ty::new(TyKind::VaList),
            TypeRefKind::Auto | TypeRefKind::Missing => Ty::unknown(),
            TypeRefKind::Named { name, arguments } => self.named_ty(*name, arguments),
            TypeRefKind::Qualified { outer, inner } => self.qualified_ty(outer.as_deref(), inner),
            TypeRefKind::Aggregate(aggregate) => self.aggregate(aggregate, None, None),
            TypeRefKind::Enum(enumeration) => self.enumeration(enumeration, None),
            TypeRefKind::Pointer(pointee) => self.ty_over(pointee, base).pointer(),
            TypeRefKind::Reference(referent) => self.ty_over(referent, base).reference(),
            TypeRefKind::Array { element, length } => {
                let length =
                    if let ArrayLength::Given(length) = length { self.length(length) } else { Length::Unspecified };
                self.ty_over(element, base).array(length)
            }
            TypeRefKind::Function(function) => self.function_ty(function, base).signature.into_ty(),
            TypeRefKind::Tuple(elements) => {
                Ty::tuple(elements.iter().map(|it| self.ty_over(it, base)).collect::<Vec<_>>())
            }
            TypeRefKind::Typeof(operand) => self.type_of(operand),
            TypeRefKind::BaseTypeof(operand) => {
                let ty = self.operand_ty(operand);
                base_of(ty)
            }
            TypeRefKind::Vtable(exception) => self.vtable_ty(exception),
        };
        qualify(ty, written.quals.without(Quals::RESTRICT))
    }

    /// Reports a type that is past the limits, so that nothing more need be said of it.
    pub(super) fn within_limits(&mut self, name: Name, ty: Ty) -> Ty {
        if !ty.is_outsized() {
            return ty;
        }
        self.error(name.span, code::TOO_COMPLEX, format!("the type of `{}` is too large to work with", name.text));
        Ty::unknown()
    }

    pub(super) fn operand_ty(&mut self, operand: &TypeOrExpr) -> Ty {
        match operand {
            TypeOrExpr::Type(ty) => self.ty(ty),
            TypeOrExpr::Expr(expr) => self.type_of(expr),
        }
    }

    /// The operand is resolved as a statement would be, and keeps the type that it has there.
    pub(super) fn type_of(&mut self, operand: &Expr) -> Ty {
        self.discarded(Role::Operand, operand).discarded
    }

    /// A typedef, type variable or tag, with where it is declared.
    pub(super) fn lookup_type(&self, name: Symbol) -> Option<(Ty, Option<Place>)> {
        if let Some(&(param, place)) = self.type_parameters.iter().rfind(|(param, _)| param.name == name) {
            return Some((Ty::new(TyKind::Parameter(param)), Some(place)));
        }
        let nested = self.enclosing.iter().rev().find_map(|&outer| self.scope.newest(Key::Nested(outer, name)));
        self.type_in(nested.or_else(|| self.scope.newest(Key::Type(name)))?)
    }

    fn type_in(&self, link: &Link) -> Option<(Ty, Option<Place>)> {
        match link.entry {
            Entry::Type(ty) => Some((ty, link.place)),
            Entry::Tag(tag) => Some((Ty::of_tag(tag, []), self.scope.place_of_tag(tag).or(link.place))),
            _ => None,
        }
    }

    pub(super) fn is_dimension(&self, name: Symbol) -> Option<Ty> {
        let (ty, _) = self.lookup_type(name)?;
        (ty.is_dimension() && ty.param()?.name == name).then_some(ty)
    }

    fn named_ty(&mut self, name: Name, arguments: &[TypeOrExpr]) -> Ty {
        let found = self.lookup_type(name.text);
        self.applied(name, found, &[], arguments)
    }

    fn qualified_ty(&mut self, outer: Option<&TypeRef>, inner: &TypeRef) -> Ty {
        let (name, arguments) = match &inner.kind {
            TypeRefKind::Named { name, arguments } => (*name, &arguments[..]),
            TypeRefKind::Qualified { outer: Some(middle), inner } => {
                let middle = TypeRefKind::Qualified { outer: outer.cloned().map(Box::new), inner: middle.clone() };
                return self.qualified_ty(Some(&TypeRef { kind: middle, quals: Quals::NONE }), inner);
            }
            _ => return self.ty(inner),
        };
        let Some(outer) = outer else {
            let found = self.scope.newest_at_file_scope(Key::Type(name.text)).and_then(|link| self.type_in(link));
            return self.applied(name, found, &[], arguments);
        };
        let outer = self.ty(outer);
        let nested = outer.tag().and_then(|tag| self.type_in(self.scope.newest(Key::Nested(tag, name.text))?));
        match (outer.kind(), nested) {
            (TyKind::Aggregate(tag, inherited), Some((ty, place))) => {
                let params = self.scope.aggregate(*tag).map_or(&[][..], |definition| definition.params());
                self.applied(name, Some((ty.substitute(params, inherited), place)), inherited, arguments)
            }
            _ if outer.is_unknown() => outer,
            _ => {
                self.error(
                    name.span,
                    code::UNDECLARED,
                    format!("`{outer}` has no type named `{}` inside it", name.text),
                );
                Ty::unknown()
            }
        }
    }

    fn applied(
        &mut self,
        name: Name,
        found: Option<(Ty, Option<Place>)>,
        inherited: &[Ty],
        arguments: &[TypeOrExpr],
    ) -> Ty {
        let Some((ty, declared)) = found else {
            self.error(name.span, code::UNDECLARED, format!("no type is named `{}`", name.text));
            return Ty::unknown();
        };
        self.mention(name.span, Subject::Type(ty), declared);
        match ty.kind() {
            TyKind::Aggregate(tag, given) if given.is_empty() => {
                let instance = self.instance(*tag, name.span, inherited, arguments);
                if instance == Ty::of_tag(*tag, []) { ty } else { instance.qualified(ty.quals()) }
            }
            _ if arguments.is_empty() || ty.is_unknown() => ty,
            _ => {
                self.error(
                    name.span,
                    code::INVALID_TYPE,
                    format!("`{}` is not generic, so it takes no arguments", name.text),
                );
                Ty::unknown()
            }
        }
    }

    /// A generic type with its arguments. A nested one also has those of the aggregate around it.
    pub(super) fn instance(&mut self, tag: Tag, span: Span, inherited: &[Ty], written: &[TypeOrExpr]) -> Ty {
        let Some(definition) = self.scope.aggregate(tag).cloned() else { return Ty::of_tag(tag, []) };
        let params = definition.params();
        let outer =
            tag.parent.and_then(|parent| self.scope.aggregate(parent)).map_or(&[][..], |parent| parent.params());
        let mut arguments: Vec<Ty> = match inherited {
            [] => outer.iter().map(|param| self.lookup_type(param.name).map_or(Ty::unknown(), |(ty, _)| ty)).collect(),
            _ => inherited.to_vec(),
        };
        arguments.truncate(params.len());
        let implied = arguments.len();
        for argument in written {
            let ty = self.type_argument(argument);
            let is_value = matches!(argument, TypeOrExpr::Expr(_)) || ty.is_dimension();
            match params.get(arguments.len()).map(|param| (param, param.kind == TypeParameterKind::Dimension)) {
                _ if ty.is_unknown() => {}
                // The library's `tag` takes either, under a name that the compiler reserves for this.
                Some((param, _)) if param.name.as_str().starts_with("__CFA_tysys_id_only") => {}
                Some((param, true)) if !is_value => {
                    self.error(
                        span,
                        code::INVALID_TYPE,
                        format!("`{tag}` needs a number for `{param}`, but is given the type `{ty}`"),
                    );
                }
                Some((param, false)) if matches!(argument, TypeOrExpr::Expr(_)) && !ty.is_dimension() => {
                    self.error(
                        span,
                        code::INVALID_TYPE,
                        format!("`{tag}` needs a type for `{}`, but is given a value", param.name),
                    );
                }
                _ => {}
            }
            arguments.push(ty);
        }
        while let Some(Some(default)) = definition.defaults.get(arguments.len()) {
            arguments.push(default.substitute(params, &arguments));
        }
        let has_pack = params.last().is_some_and(|param| param.range() == Range::Pack);
        if arguments.len() == params.len() || has_pack && arguments.len() + 1 >= params.len() {
            return Ty::of_tag(tag, arguments);
        }
        let wanted = counted(params.len() - implied, "type argument");
        let message = format!("`{tag}` takes {wanted}, but is given {}", written.len());
        self.error_beside(span, code::INVALID_TYPE, message, self.scope.place_of_tag(tag));
        Ty::unknown()
    }

    pub(super) fn type_argument(&mut self, argument: &TypeOrExpr) -> Ty {
        match argument {
            TypeOrExpr::Type(ty) => self.ty(ty),
            TypeOrExpr::Expr(expr) => match self.length(expr) {
                Length::SizeOf(ty) if ty.is_dimension() => ty,
                length => Ty::basic(Basic::Char).array(length),
            },
        }
    }

    fn length(&mut self, expr: &Expr) -> Length {
        if let ExprKind::Name(name) = expr.kind
            && let Some(dimension) = self.is_dimension(name)
        {
            return Length::SizeOf(dimension);
        }
        let is_literal = matches!(expr.kind, ExprKind::Literal(_));
        let chosen = (!is_literal && self.is_reporting()).then(|| self.first_pick(expr, Ty::size())).flatten();
        if let Some(value) = self.constant(expr) {
            return Length::Known(value as u64);
        }
        if uses_any(expr, &self.parameter_names) {
            return Length::Unspecified;
        }
        let is_fixed = |name| match chosen {
            Some(decl) => decl.ty.quals().contains(Quals::CONST) || self.function.is_none(),
            None => self.scope.declares(name),
        };
        match &expr.kind {
            ExprKind::Name(name) if is_fixed(*name) => Length::Named(*name),
            ExprKind::Measure { kind: MeasureKind::Size, operand } => {
                Length::of(self.silently(|it| it.operand_ty(operand)))
            }
            _ => {
                self.unique_lengths += 1;
                Length::Unique(UniqueLength { part: self.part, body: self.body, nth: self.unique_lengths })
            }
        }
    }

    /// Reads something a second time, without reporting it again.
    pub(super) fn silently<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let report = std::mem::take(&mut self.report);
        let result = read(self);
        self.report = report;
        result
    }
}

fn uses_any(expr: &Expr, names: &[Symbol]) -> bool {
    match &expr.kind {
        _ if names.is_empty() => false,
        ExprKind::Name(name) => names.contains(name),
        ExprKind::Call { arguments, .. } | ExprKind::Operator { operands: arguments, .. } => {
            arguments.iter().any(|argument| uses_any(argument, names))
        }
        ExprKind::Member { base: operand, .. } | ExprKind::Cast { operand, .. } => uses_any(operand, names),
        _ => false,
    }
}

/// What `basetypeof` makes of a type.
pub(super) fn base_of(ty: Ty) -> Ty {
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
