//! Opening a polymorphic function: its type parameters become variables, numbered from a base.

use std::sync::OnceLock;

use crate::intern::{Interned, internable};
use crate::types::{Assertion, Binder, Param, Signature, Ty, TyKind};

/// The assertions that one use of a polymorphic function needs satisfied.
pub(crate) type Needs = Interned<Opening>;

#[derive(PartialEq, Eq, Hash, Debug)]
pub(crate) struct Opening {
    pub binder: Binder,
    pub base: u32,
}

internable!(Opening, OnceLock<Box<[Assertion]>>);

impl Needs {
    pub fn assertions(self) -> &'static [Assertion] {
        self.cache().get_or_init(|| {
            let variables = variables(&self.binder.params, self.base);
            let open = |old: &Assertion| Assertion { ty: old.ty.substitute(&self.binder.params, &variables), ..*old };
            self.binder.assertions.iter().map(open).collect()
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Opened {
    /// A function type with no `forall`.
    pub ty: Ty,
    pub signature: &'static Signature,
    pub needs: Option<Needs>,
}

#[derive(PartialEq, Eq, Hash)]
struct Use {
    function: Ty,
    base: u32,
}

internable!(Use, OnceLock<Option<Opened>>);

/// Opens a function, or a pointer or reference to one.
pub(crate) fn open(ty: Ty, base: u32) -> Option<Opened> {
    let function = ty.without_references();
    let function = function.pointee().unwrap_or(function);
    let signature = function.as_function()?;
    let Some(binder) = signature.binder else { return Some(Opened { ty: function, signature, needs: None }) };
    *Interned::intern(Use { function, base }).cache().get_or_init(|| {
        let unbound = Signature { binder: None, ..signature.clone() }.into_ty();
        let ty = unbound.substitute(&binder.params, &variables(&binder.params, base));
        let needs = (!binder.assertions.is_empty()).then(|| Needs::intern(Opening { binder, base }));
        Some(Opened { ty, signature: ty.as_function()?, needs })
    })
}

pub(crate) fn variables(params: &[Param], base: u32) -> Vec<Ty> {
    params.iter().zip(base..).map(|(&param, id)| Ty::new(TyKind::Variable(id, param))).collect()
}
