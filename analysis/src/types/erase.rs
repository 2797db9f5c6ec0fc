//! What the compiler's name mangling keeps of a type. Two declarations are the same overload, and two readings
//! compete, when their erased types are equal.
//!
//! Mangling forgets references, array lengths and `...`, and numbers all of a function's type variables alike:
//!
//! ```cfa
//! forall( T &, U & ) void f( T *, U * );
//! forall( T &, U & ) void f( U *, U * );  // declares the first again
//! ```

use cfa_syntax::sym;

use super::{Assertion, AssertionSource, Binder, BinderData, Length, Param, Quals, Range, Signature, Ty, TyKind};
use crate::hir::TypeParameterKind;

impl Ty {
    pub fn erased(self) -> Ty {
        self.cache().erased.get_or_init(|| erase(self))
    }
}

fn erase(ty: Ty) -> Ty {
    let kind = match ty.kind() {
        TyKind::Reference(referent) => return referent.erased().qualified(ty.quals().only(Quals::MUTEX)),
        TyKind::Pointer(pointee) if pointee.as_function().is_some() => return pointee.erased().qualified(ty.quals()),
        TyKind::Array(element, _) => TyKind::Array(element.erased(), Length::Unspecified),
        TyKind::Parameter(param) | TyKind::Variable(_, param) => {
            TyKind::Parameter(Param { name: param.name, kind: TypeParameterKind::Data, sized: false })
        }
        TyKind::Function(signature) => {
            let part = |ty: Ty| anonymous(ty, signature.params()).with_quals(ty.quals().only(Quals::MUTEX)).erased();
            TyKind::Function(Signature {
                binder: signature.binder.map(erase_binder),
                parameters: signature.parameters.iter().map(|&parameter| part(parameter)).collect(),
                result: part(signature.result),
                variadic: false,
            })
        }
        kind => kind.map_parts(Ty::erased),
    };
    Ty::build(kind, ty.quals(), None)
}

fn erase_binder(binder: Binder) -> Binder {
    *binder.cache().erased.get_or_init(|| {
        let mut params: Box<[Param]> = binder.params.iter().map(|&param| nameless(param)).collect();
        params.sort_by_key(|param| param.range() as u8);
        let assertions = binder.assertions.iter().map(|assertion| Assertion {
            name: assertion.name,
            ty: anonymous(assertion.ty, &binder.params).erased(),
            source: AssertionSource::Written,
        });
        Binder::intern(BinderData { params, assertions: assertions.collect(), traits: Box::default() })
    })
}

fn anonymous(ty: Ty, own: &[Param]) -> Ty {
    if own.is_empty() {
        return ty;
    }
    ty.replace_parameters(&|param| {
        own.iter().any(|own| own.name == param.name).then(|| Ty::new(TyKind::Parameter(nameless(param))))
    })
}

fn nameless(param: Param) -> Param {
    let (name, kind) = match param.range() {
        Range::Data => (sym!("<data>"), TypeParameterKind::Data),
        Range::Function => (sym!("<function>"), TypeParameterKind::Function),
        Range::Pack => (sym!("<pack>"), TypeParameterKind::Pack),
    };
    Param { name, kind, sized: false }
}
