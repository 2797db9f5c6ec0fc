//! Erases a type as the compiler's name mangling does. Two declarations are the same overload, and two readings
//! compete, when their erased types are equal.
//!
//! Mangling forgets references, array lengths and `...`, and numbers all of a function's type variables alike:
//!
//! ```cfa
//! forall( T &, U & ) void f( T *, U * );
//! forall( T &, U & ) void f( U *, U * );  // declares the first again
//! ```

use cfa_hir::{Quals, TypeParameterKind};
use cfa_syntax::sym;

use crate::{Assertion, AssertionSource, BinderData, Length, Param, Range, Signature, Ty, TyKind};

pub(crate) fn erase(kind: &TyKind, quals: Quals) -> (TyKind, Quals) {
    let replaced_by = |ty: Ty, more: Quals| (ty.erased().kind().clone(), ty.erased().quals() | more);
    let kind = match kind {
        TyKind::Reference(referent) => return replaced_by(*referent, quals.only(Quals::MUTEX)),
        TyKind::Pointer(pointee) if pointee.as_function().is_some() => return replaced_by(*pointee, quals),
        TyKind::Array(element, _) => TyKind::Array(element.erased(), Length::Unspecified),
        TyKind::Parameter(param) | TyKind::Variable(_, param) => {
            TyKind::Parameter(Param { name: param.name, kind: TypeParameterKind::Data, sized: false })
        }
        TyKind::Function(signature) => {
            let part = |ty: Ty| anonymous(ty, signature.params()).with_quals(ty.quals().only(Quals::MUTEX)).erased();
            TyKind::Function(Signature {
                binder: signature.binder.map(|binder| binder.derived().erased.unwrap_or(binder)),
                parameters: signature.parameters.iter().map(|&parameter| part(parameter)).collect(),
                result: part(signature.result),
                variadic: false,
            })
        }
        kind => kind.map_parts(Ty::erased),
    };
    (kind, quals)
}

pub(crate) fn erase_binder(binder: &BinderData) -> BinderData {
    let mut params: Box<[Param]> = binder.params.iter().map(|&param| nameless(param)).collect();
    params.sort_by_key(|param| param.range() as u8);
    let assertions = binder.assertions.iter().map(|assertion| Assertion {
        name: assertion.name,
        ty: anonymous(assertion.ty, &binder.params).erased(),
        source: AssertionSource::Written,
    });
    BinderData { params, assertions: assertions.collect(), traits: Box::default() }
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
