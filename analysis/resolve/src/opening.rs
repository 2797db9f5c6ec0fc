//! Opens a polymorphic function: its type parameters become variables, numbered from a base.

use cfa_types::{Assertion, Binder, Param, Signature, Ty, TyKind};
use salsa::Database;

/// The assertions that one use of a polymorphic function needs satisfied.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct PendingAssertions {
    binder: Binder,
    base: u32,
}

impl PendingAssertions {
    pub fn assertions(self, db: &dyn Database) -> &[Assertion] {
        open_assertions(db, self.binder, self.base)
    }
}

#[salsa::tracked(returns(deref))]
fn open_assertions(_db: &dyn Database, binder: Binder, base: u32) -> Vec<Assertion> {
    let variables = variables(&binder.params, base);
    let open = |old: &Assertion| Assertion { ty: old.ty.substitute(&binder.params, &variables), ..*old };
    binder.assertions.iter().map(open).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub struct Opened {
    /// A function type with no `forall`.
    pub ty: Ty,
    pub signature: &'static Signature,
    pub needs: Option<PendingAssertions>,
}

/// Opens a function, or a pointer or reference to one.
pub fn open(db: &dyn Database, ty: Ty, base: u32) -> Option<Opened> {
    let function = ty.without_references();
    let function = function.pointee().unwrap_or(function);
    match function.as_function()? {
        signature @ Signature { binder: None, .. } => Some(Opened { ty: function, signature, needs: None }),
        _ => open_polymorphic(db, function, base),
    }
}

#[salsa::tracked(returns(copy))]
fn open_polymorphic(_db: &dyn Database, function: Ty, base: u32) -> Option<Opened> {
    let signature = function.as_function()?;
    let (binder, unbound) = (signature.binder?, Signature { binder: None, ..signature.clone() }.into_ty());
    let ty = unbound.substitute(&binder.params, &variables(&binder.params, base));
    let needs = (!binder.assertions.is_empty()).then_some(PendingAssertions { binder, base });
    Some(Opened { ty, signature: ty.as_function()?, needs })
}

pub fn variables(params: &[Param], base: u32) -> Vec<Ty> {
    params.iter().zip(base..).map(|(&param, id)| Ty::new(TyKind::Variable(id, param))).collect()
}
