//! Walks over the parts of a type, and substitution.

use crate::{Assertion, Binder, BinderData, Contents, Length, Param, Signature, Ty, TyKind};

impl TyKind {
    /// Visits the types directly inside this one, except those of a function's assertions.
    pub fn for_each_part(&self, mut visit: impl FnMut(Ty)) {
        match self {
            TyKind::Array(element, Length::SizeOf(length)) => [*element, *length].into_iter().for_each(visit),
            TyKind::Pointer(part) | TyKind::Reference(part) | TyKind::Array(part, _) => visit(*part),
            TyKind::Function(signature) => {
                signature.parameters.iter().copied().chain([signature.result]).for_each(visit)
            }
            TyKind::Tuple(parts) | TyKind::Aggregate(_, parts) => parts.iter().copied().for_each(visit),
            _ => {}
        }
    }

    pub fn map_parts(&self, mut map: impl FnMut(Ty) -> Ty) -> TyKind {
        match self {
            TyKind::Pointer(pointee) => TyKind::Pointer(map(*pointee)),
            TyKind::Reference(referent) => TyKind::Reference(map(*referent)),
            TyKind::Array(element, Length::SizeOf(length)) => TyKind::Array(map(*element), Length::of(map(*length))),
            TyKind::Array(element, length) => TyKind::Array(map(*element), *length),
            TyKind::Function(signature) => TyKind::Function(Signature {
                parameters: signature.parameters.iter().map(|&parameter| map(parameter)).collect(),
                result: map(signature.result),
                ..*signature
            }),
            TyKind::Tuple(elements) => TyKind::Tuple(elements.iter().map(|&element| map(element)).collect()),
            TyKind::Aggregate(tag, arguments) => TyKind::Aggregate(*tag, arguments.iter().map(|&ty| map(ty)).collect()),
            leaf => leaf.clone(),
        }
    }

    pub(crate) fn contents(&self) -> Contents {
        let mut contents = Contents {
            parameter: matches!(self, TyKind::Parameter(_)),
            variable: matches!(self, TyKind::Variable(..)),
            unknown: matches!(self, TyKind::Unknown),
            loose: matches!(self, TyKind::Array(..) | TyKind::Function(_) | TyKind::Tuple(_) | TyKind::Parameter(_)),
            ..Contents::default()
        };
        self.for_each_part(|part| contents = contents.join(part.contents()));
        if let TyKind::Function(Signature { binder: Some(binder), .. }) = self {
            contents =
                contents.join(Contents { parameter: true, alias: false, loose: false, ..binder.derived().contents });
        }
        contents.depth += 1;
        contents.size = contents.size.saturating_add(1);
        contents
    }
}

impl Length {
    /// The size of a type, or the dimension that it encodes.
    pub fn of(ty: Ty) -> Length {
        match ty.kind() {
            TyKind::Array(element, length) if element.as_basic().is_some_and(|basic| basic.size() == 1) => *length,
            _ => Length::SizeOf(ty),
        }
    }
}

impl BinderData {
    pub fn map_types(&self, mut map: impl FnMut(Ty) -> Ty) -> Binder {
        let assertions = self.assertions.iter().map(|old| Assertion { ty: map(old.ty), ..*old }).collect();
        let traits = self.traits.iter().map(|(name, types)| (*name, types.iter().map(|&ty| map(ty)).collect()));
        Binder::intern(BinderData { params: self.params.clone(), assertions, traits: traits.collect() })
    }
}

impl Ty {
    /// Puts each argument in place of its type parameter.
    pub fn substitute(self, params: &[Param], arguments: &[Ty]) -> Ty {
        if params.is_empty() {
            return self;
        }
        self.replace_parameters(&|param| {
            params.iter().position(|known| known.name == param.name).and_then(|at| arguments.get(at).copied())
        })
    }

    pub fn replace_parameters(self, replace: &dyn Fn(Param) -> Option<Ty>) -> Ty {
        match self.kind() {
            _ if !self.contents().parameter => self,
            TyKind::Parameter(param) => replace(*param).map_or(self, |ty| ty.qualified(self.quals())),
            TyKind::Function(Signature { binder: Some(binder), .. }) => {
                let is_shadowed = |param: Param| binder.params.iter().any(|own| own.name == param.name);
                let outer = |param| if is_shadowed(param) { None } else { replace(param) };
                self.rebuild(&mut |part| part.replace_parameters(&outer))
            }
            _ => self.rebuild(&mut |part| part.replace_parameters(replace)),
        }
    }

    pub fn replace_variables(self, replace: &mut dyn FnMut(u32, Param) -> Option<Ty>) -> Ty {
        match self.kind() {
            _ if !self.contents().variable => self,
            TyKind::Variable(id, param) => replace(*id, *param).map_or(self, |ty| ty.qualified(self.quals())),
            _ => self.rebuild(&mut |part| part.replace_variables(replace)),
        }
    }

    pub fn any_variable(self, test: &mut dyn FnMut(u32) -> bool) -> bool {
        match self.kind() {
            _ if !self.contents().variable => false,
            TyKind::Variable(id, _) => test(*id),
            kind => {
                let mut found = false;
                kind.for_each_part(|part| found = found || part.any_variable(test));
                found
            }
        }
    }

    /// Maps the type's parts and assertions. The typedef name is dropped if any of them changes.
    fn rebuild(self, map: &mut dyn FnMut(Ty) -> Ty) -> Ty {
        let mut kind = self.kind().map_parts(&mut *map);
        if let TyKind::Function(Signature { binder: Some(binder), .. }) = &mut kind {
            *binder = binder.map_types(map);
        }
        if kind == *self.kind() { self } else { Ty::build(kind, self.quals(), None) }
    }
}
