//! `forall` clauses and traits: type parameters, and the assertions that they bring.

use std::sync::Arc;

use cfa_hir::{
    AssertionRef, Declaration, Forall, ItemId, Name, Place, TypeOrExpr, TypeParameter, TypeParameterKind, TypeRef,
    TypeRefKind,
};
use cfa_resolve::assertion_order;
use cfa_syntax::Symbol;
use cfa_types::scope::{Assumed, Entry, Key, Operation, Scope, TraitDefinition};
use cfa_types::{Assertion, AssertionSource, Binder, BinderData, Param, Ty, TyKind};
use rustc_hash::FxHashSet;

use super::{lower_argument, lower_declarator, lower_type};
use crate::context::Context;
use crate::declarations::special;
use crate::{DiagnosticKind, Limit, Redefinition, Subject, TypeFault, Undeclared, effort};

/// The most assertions of one `forall` or trait. They can double with each trait that names the one before twice.
const ASSERTION_LIMIT: usize = 2000;

/// A lowered `forall`, with what the body of its function needs.
pub(crate) struct Clause {
    pub binder: Binder,
    pub params: Vec<(Param, Place)>,
    pub defaults: Box<[Option<Ty>]>,
    pub assumed: Vec<Assumed>,
}

/// Reads something with the type parameters of a clause in sight.
pub(crate) fn with_clause<'db, T>(
    cx: &mut Context<'db>,
    clause: Option<&Clause>,
    read: impl FnOnce(&mut Context<'db>) -> T,
) -> T {
    let outer = cx.types.parameters.len();
    cx.types.parameters.extend(clause.iter().flat_map(|clause| &clause.params));
    let result = read(cx);
    cx.types.parameters.truncate(outer);
    result
}

pub(super) fn lower_clause(cx: &mut Context, forall: &Forall) -> Option<Arc<Clause>> {
    lower_clauses(cx, &[(forall, cx.position.item)])
}

/// Joins clauses, each given with the item that it is written in. Only those of the current item are reported.
pub(crate) fn lower_clauses(cx: &mut Context, parts: &[(&Forall, ItemId)]) -> Option<Arc<Clause>> {
    if cx.effort.is_spent() || parts.iter().all(|(forall, _)| forall.is_empty()) {
        return None;
    }
    let (outer, item) = (cx.types.parameters.len(), cx.position.item);
    let mut builder = ClauseBuilder { sized: sized_by_traits(&cx.scope, parts), ..ClauseBuilder::default() };
    for &(forall, written_in) in parts {
        cx.position.item = written_in;
        if written_in == item { builder.forall(cx, forall) } else { cx.silently(|cx| builder.forall(cx, forall)) }
    }
    cx.position.item = item;
    if parts.len() > 1 {
        cx.afford(effort::of_copies(builder.assumed.len()));
    }
    Some(Arc::new(builder.finish(cx.types.parameters.split_off(outer))))
}

/// The names that are given to a trait whose own parameter is sized.
fn sized_by_traits(scope: &Scope, parts: &[(&Forall, ItemId)]) -> Vec<Symbol> {
    let mut sized = Vec::new();
    for assertion in parts.iter().flat_map(|(forall, _)| &forall.assertions) {
        let AssertionRef::Trait { name, arguments } = assertion else { continue };
        let params = scope.trait_named(name.text).map_or(&[][..], |definition| &definition.params);
        for (argument, _) in arguments.iter().zip(params).filter(|(_, param)| param.sized) {
            if let TypeOrExpr::Type(TypeRef { kind: TypeRefKind::Named { name, .. }, .. }) = argument {
                sized.push(name.text);
            }
        }
    }
    sized
}

/// `clause` is the trait's own `forall`.
pub(crate) fn define_trait(cx: &mut Context, written: &cfa_hir::Trait, clause: Option<&Clause>) {
    let (name, mut builder) = (written.name, ClauseBuilder::default());
    with_clause(cx, clause, |cx| builder.declarations(cx, &written.members));
    let inherited = clause.iter().flat_map(|clause| &clause.assumed).copied();
    let params = clause.map_or(Box::default(), |clause| clause.binder.params.clone());
    let definition =
        TraitDefinition { name: name.text, params, assertions: inherited.chain(builder.assumed).collect() };
    cx.afford(effort::of_copies(definition.assertions.len()));
    let place = Some(cx.place(name.span));
    cx.name_ref(name.span, Subject::Trait(name.text), place);
    match cx.scope.newest_in_block(Key::Trait(name.text)).map(|link| link.place) {
        Some(earlier) => {
            cx.error_beside(name.span, DiagnosticKind::Redefinition(Redefinition::Trait(name.text)), earlier)
        }
        None => cx.scope.add(Key::Trait(name.text), Entry::Trait(Arc::new(definition)), place),
    }
}

#[derive(Default)]
struct ClauseBuilder {
    /// The type parameters that a trait makes sized.
    sized: Vec<Symbol>,
    defaults: Vec<Option<Ty>>,
    assumed: Vec<Assumed>,
    traits: Vec<(Symbol, Box<[Ty]>)>,
}

impl ClauseBuilder {
    fn forall(&mut self, cx: &mut Context, forall: &Forall) {
        // A repeated name is an error only when it brings the same assertions twice.
        let mut objects = FxHashSet::default();
        for parameter @ TypeParameter { name, kind, .. } in &forall.parameters {
            if *kind == TypeParameterKind::Object && !objects.insert(name.text) {
                cx.error(name.span, DiagnosticKind::Redefinition(Redefinition::TypeParameter(name.text)));
            }
            self.parameter(cx, parameter);
        }
        for assertion in &forall.assertions {
            match assertion {
                AssertionRef::Trait { name, arguments } => self.trait_use(cx, *name, arguments),
                AssertionRef::Declarations(declarations) => self.declarations(cx, declarations),
            }
        }
    }

    fn parameter(&mut self, cx: &mut Context, parameter: &TypeParameter) {
        use TypeParameterKind::{Dimension, Object, Pack, Sized};
        let (name, kind) = (parameter.name, parameter.kind);
        let sized = self.sized.contains(&name.text) || matches!(kind, Object | Sized | Pack | Dimension);
        let (param, place) = (Param { name: name.text, kind, sized }, cx.place(name.span));
        let ty = Ty::new(TyKind::Parameter(param));
        cx.types.parameters.push((param, place));
        cx.name_ref(name.span, Subject::Type(ty), Some(place));
        if kind == Object {
            self.assumed.extend(Operation::ALL.map(|operation| {
                let (ty, source) = (operation.signature(ty).into_ty(), AssertionSource::Implied(name.text));
                let assertion = Assertion { name: operation.lifecycle().name(), ty, source };
                Assumed { assertion, written: None, place: Some(place) }
            }));
        }
        self.limit_assertions(cx, name);
        self.defaults.push(parameter.default.as_ref().map(|default| lower_type(cx, default)));
    }

    fn trait_use(&mut self, cx: &mut Context, name: Name, arguments: &[TypeOrExpr]) {
        let arguments: Box<[Ty]> = arguments.iter().map(|argument| lower_argument(cx, argument)).collect();
        let Some(definition) = cx.scope.trait_named(name.text).cloned() else {
            cx.error(name.span, DiagnosticKind::Undeclared(Undeclared::Trait(name.text)));
            return self.traits.push((name.text, [Ty::unknown()].into()));
        };
        let declared = cx.scope.newest(Key::Trait(name.text)).and_then(|link| link.place);
        cx.name_ref(name.span, Subject::Trait(name.text), declared);
        let (wanted, given) = (definition.params.len(), arguments.len());
        if wanted != given {
            let fault = TypeFault::TraitArgumentCount { name: name.text, wanted, given };
            return cx.error_beside(name.span, DiagnosticKind::InvalidType(fault), declared);
        }
        if !cx.afford(effort::of_copies(definition.assertions.len())) {
            return;
        }
        self.assumed.extend(definition.assertions.iter().map(|assumed| {
            let ty = assumed.assertion.ty.substitute(&definition.params, &arguments);
            let assertion = Assertion { ty, source: AssertionSource::Trait(name.text), ..assumed.assertion };
            Assumed { assertion, ..*assumed }
        }));
        self.limit_assertions(cx, name);
        self.traits.push((name.text, arguments));
    }

    fn declarations(&mut self, cx: &mut Context, declarations: &[Declaration]) {
        for declaration in declarations {
            let Declaration::Group(group) = declaration else { continue };
            let clause = lower_clause(cx, &group.forall);
            let base = with_clause(cx, clause.as_deref(), |cx| lower_type(cx, &group.base));
            for declarator in &group.declarators {
                let Some(name) = declarator.name else { continue };
                let decl = lower_declarator(cx, name, declarator, base, clause.as_deref()).decl;
                special::check_assertion(cx, name, decl.ty);
                let place = Some(cx.place(name.span));
                cx.name_ref(name.span, Subject::Value(decl), place);
                let assertion = Assertion { name: name.text, ty: decl.ty, source: AssertionSource::Written };
                cx.scope.note_assertion(assertion);
                self.assumed.push(Assumed { assertion, written: Some(decl), place });
            }
        }
    }

    /// One assertion of unknown type takes the place of too many, so that nothing is said of what depends on them.
    fn limit_assertions(&mut self, cx: &mut Context, name: Name) {
        if self.assumed.len() <= ASSERTION_LIMIT {
            return;
        }
        if !self.assumed[0].assertion.ty.is_unknown() {
            cx.error(name.span, DiagnosticKind::Limit(Limit::Assertions { name: name.text, most: ASSERTION_LIMIT }));
        }
        self.assumed.truncate(1);
        self.assumed[0].assertion.ty = Ty::unknown();
    }

    /// Puts the assertions in the resolver's order, each once however many traits bring it.
    fn finish(self, params: Vec<(Param, Place)>) -> Clause {
        let (mut assumed, mut seen) = (self.assumed, FxHashSet::default());
        assumed.retain(|assumed| seen.insert((assumed.assertion.name, assumed.assertion.ty.erased())));
        assumed.sort_by_cached_key(|assumed| assertion_order(&assumed.assertion));
        let binder = Binder::intern(BinderData {
            params: params.iter().map(|&(param, _)| param).collect(),
            assertions: assumed.iter().map(|assumed| assumed.assertion).collect(),
            traits: self.traits.into(),
        });
        Clause { binder, params, defaults: self.defaults.into(), assumed }
    }
}
