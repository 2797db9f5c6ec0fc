//! `forall` clauses and traits: type parameters, and the assertions that they bring.

use std::sync::Arc;

use cfa_syntax::Symbol;
use rustc_hash::FxHashSet;

use super::{Checker, Subject, code};
use crate::decl::Place;
use crate::hir::{self, AssertionRef, Declaration, Forall, Name, Storage, TypeOrExpr, TypeParameterKind, TypeRefKind};
use crate::resolve::assertion_order;
use crate::scope::{Assumed, Entry, Key, Operation, TraitDefinition};
use crate::types::{Assertion, AssertionSource, Binder, BinderData, Param, Ty, TyKind};

/// The most assertions of one `forall` or trait. They can double with each trait that names the one before twice.
const ASSERTION_LIMIT: usize = 2000;

/// An open `forall( ... ) { ... }` or `static { ... }`.
pub(super) struct ForallBlock {
    forall: Forall,
    storage: Storage,
    item: u32,
    /// For the declarations that add no `forall` of their own.
    clause: Option<Option<Arc<Clause>>>,
}

pub(super) struct Clause {
    pub binder: Binder,
    pub params: Vec<(Param, Place)>,
    pub defaults: Box<[Option<Ty>]>,
    pub assumed: Vec<Assumed>,
}

/// A clause's assertions, before they are put in order.
#[derive(Default)]
struct Gathered {
    assumed: Vec<Assumed>,
    traits: Vec<(Symbol, Box<[Ty]>)>,
}

impl Checker<'_> {
    pub(super) fn enter_forall_block(&mut self, forall: &Forall, storage: Storage) {
        self.blocks.push(ForallBlock { forall: forall.clone(), storage, item: self.item, clause: None });
        // Reading it now reports its faults once, and even if the block is empty.
        let own = [(forall, self.item)];
        let outer = self.blocks[..self.blocks.len() - 1].iter().map(|block| (block.forall.clone(), block.item));
        let outer: Vec<(Forall, u32)> = outer.collect();
        let parts: Vec<_> = outer.iter().map(|(forall, item)| (forall, *item)).chain(own).collect();
        let clause = self.clause(&parts);
        if let Some(block) = self.blocks.last_mut() {
            block.clause = Some(clause);
        }
    }

    /// With what the enclosing blocks add.
    pub(super) fn distributed_storage(&self, own: Storage) -> Storage {
        self.blocks.iter().fold(own, |own, block| Storage {
            is_extern: own.is_extern | block.storage.is_extern,
            is_static: own.is_static | block.storage.is_static,
            ..own
        })
    }

    /// A declaration's own `forall`, after those of the enclosing blocks.
    pub(super) fn distributed_clause(&mut self, own: &Forall) -> Option<Arc<Clause>> {
        if is_empty(own) {
            return self.blocks.last().and_then(|block| block.clause.clone()).flatten();
        }
        let blocks = std::mem::take(&mut self.blocks);
        let parts: Vec<_> = blocks.iter().map(|block| (&block.forall, block.item)).chain([(own, self.item)]).collect();
        let clause = self.clause(&parts);
        self.blocks = blocks;
        clause
    }

    pub(super) fn own_clause(&mut self, forall: &Forall) -> Option<Arc<Clause>> {
        self.clause(&[(forall, self.item)])
    }

    pub(super) fn with_clause<T>(&mut self, clause: Option<&Clause>, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.type_parameters.len();
        self.type_parameters.extend(clause.iter().flat_map(|clause| &clause.params));
        let result = read(self);
        self.type_parameters.truncate(outer);
        result
    }

    /// Joins clauses, each with the item that it is written in. Only the last one's faults are reported.
    fn clause(&mut self, parts: &[(&Forall, u32)]) -> Option<Arc<Clause>> {
        if self.is_spent() || parts.iter().all(|(forall, _)| is_empty(forall)) {
            return None;
        }
        let (outer, item) = (self.type_parameters.len(), self.item);
        let sized = self.sized_by_traits(parts);
        let (mut gathered, mut defaults) = (Gathered::default(), Vec::new());
        for &(forall, written_in) in parts {
            self.item = written_in;
            let reported = (self.report.findings.len(), self.report.mentions.len(), self.report.sites.len());
            for parameter in &forall.parameters {
                self.type_parameter(parameter, sized.contains(&parameter.name.text), &mut gathered);
                defaults.push(parameter.default.as_ref().map(|default| self.ty(default)));
            }
            forall.assertions.iter().for_each(|assertion| self.assertion(assertion, &mut gathered));
            if written_in != item {
                self.report.findings.truncate(reported.0);
                self.report.mentions.truncate(reported.1);
                self.report.sites.truncate(reported.2);
            }
        }
        self.item = item;
        if parts.len() > 1 {
            self.afford_copies(gathered.assumed.len());
        }
        let params = self.type_parameters.split_off(outer);
        let assumed = ordered(gathered.assumed);
        let binder = Binder::intern(BinderData {
            params: params.iter().map(|&(param, _)| param).collect(),
            assertions: assumed.iter().map(|assumed| assumed.assertion).collect(),
            traits: gathered.traits.into(),
        });
        Some(Arc::new(Clause { binder, params, defaults: defaults.into(), assumed }))
    }

    /// The names given to a trait whose own parameter is sized.
    fn sized_by_traits(&self, parts: &[(&Forall, u32)]) -> Vec<Symbol> {
        let mut sized = Vec::new();
        for assertion in parts.iter().flat_map(|(forall, _)| &forall.assertions) {
            let AssertionRef::Trait { name, arguments } = assertion else { continue };
            let params = self.scope.trait_named(name.text).map_or(&[][..], |definition| &definition.params);
            for (argument, _) in arguments.iter().zip(params).filter(|(_, param)| param.sized) {
                if let TypeOrExpr::Type(hir::TypeRef { kind: TypeRefKind::Named { name, .. }, .. }) = argument {
                    sized.push(name.text);
                }
            }
        }
        sized
    }

    fn type_parameter(&mut self, parameter: &hir::TypeParameter, is_sized_by_trait: bool, gathered: &mut Gathered) {
        use TypeParameterKind::{Dimension, Object, Pack, Sized};
        let (name, kind) = (parameter.name, parameter.kind);
        let param = Param {
            name: name.text,
            kind,
            sized: is_sized_by_trait || matches!(kind, Object | Sized | Pack | Dimension),
        };
        let (ty, place) = (Ty::new(TyKind::Parameter(param)), self.place(name.span));
        self.type_parameters.push((param, place));
        self.mention(name.span, Subject::Type(ty), Some(place));
        for operation in Operation::ALL.into_iter().filter(|_| kind == Object) {
            let (ty, source) = (operation.signature(ty).into_ty(), AssertionSource::Implied(name.text));
            let assertion = Assertion { name: operation.lifecycle().name(), ty, source };
            gathered.assumed.push(Assumed { assertion, written: None, place: Some(place) });
        }
        self.limit_assertions(name, gathered);
    }

    /// One assertion of unknown type takes the place of too many, so that nothing is said of what depends on them.
    fn limit_assertions(&mut self, name: Name, gathered: &mut Gathered) {
        if gathered.assumed.len() <= ASSERTION_LIMIT {
            return;
        }
        if !gathered.assumed[0].assertion.ty.is_unknown() {
            let message = format!("with `{}`, this `forall` has more than {ASSERTION_LIMIT} assertions", name.text);
            self.error(name.span, code::TOO_COMPLEX, message);
        }
        gathered.assumed.truncate(1);
        gathered.assumed[0].assertion.ty = Ty::unknown();
    }

    fn assertion(&mut self, assertion: &AssertionRef, gathered: &mut Gathered) {
        match assertion {
            AssertionRef::Trait { name, arguments } => self.trait_use(*name, arguments, gathered),
            AssertionRef::Declarations(declarations) => self.asserted(declarations, gathered),
        }
    }

    fn trait_use(&mut self, name: Name, arguments: &[TypeOrExpr], gathered: &mut Gathered) {
        let arguments: Box<[Ty]> = arguments.iter().map(|argument| self.type_argument(argument)).collect();
        let Some(definition) = self.scope.trait_named(name.text).cloned() else {
            self.error(name.span, code::UNDECLARED, format!("no trait is named `{}`", name.text));
            return gathered.traits.push((name.text, [Ty::unknown()].into()));
        };
        let declared = self.scope.newest(Key::Trait(name.text)).and_then(|link| link.place);
        self.mention(name.span, Subject::Trait(name.text), declared);
        let (wanted, given) = (definition.params.len(), arguments.len());
        if wanted != given {
            let message = format!("trait `{}` takes {}, but is given {given}", name.text, counted(wanted, "type"));
            return self.error_beside(name.span, code::INVALID_TYPE, message, declared);
        }
        if !self.afford_copies(definition.assertions.len()) {
            return;
        }
        gathered.assumed.extend(definition.assertions.iter().map(|assumed| {
            let ty = assumed.assertion.ty.substitute(&definition.params, &arguments);
            Assumed {
                assertion: Assertion { ty, source: AssertionSource::Trait(name.text), ..assumed.assertion },
                ..*assumed
            }
        }));
        self.limit_assertions(name, gathered);
        gathered.traits.push((name.text, arguments));
    }

    fn asserted(&mut self, declarations: &[Declaration], gathered: &mut Gathered) {
        for declaration in declarations {
            let Declaration::Group(group) = declaration else { continue };
            let clause = self.own_clause(&group.forall);
            let base = self.with_clause(clause.as_deref(), |checker| checker.ty(&group.base));
            for declarator in &group.declarators {
                let Some(name) = declarator.name else { continue };
                let decl = self.declarator(name, declarator, base, clause.as_deref()).decl;
                self.check_assertion(name, decl.ty);
                let place = Some(self.place(name.span));
                self.mention(name.span, Subject::Value(decl), place);
                let assertion = Assertion { name: name.text, ty: decl.ty, source: AssertionSource::Written };
                self.scope.note_assertion(assertion);
                gathered.assumed.push(Assumed { assertion, written: Some(decl), place });
            }
        }
    }

    pub(super) fn trait_definition(&mut self, definition: &hir::Trait) {
        let (name, clause) = (definition.name, self.distributed_clause(&definition.forall));
        let mut gathered = Gathered::default();
        self.with_clause(clause.as_deref(), |checker| checker.asserted(&definition.members, &mut gathered));
        let inherited = clause.iter().flat_map(|clause| &clause.assumed).copied();
        let params = clause.as_ref().map_or(Box::default(), |clause| clause.binder.params.clone());
        let definition =
            TraitDefinition { name: name.text, params, assertions: inherited.chain(gathered.assumed).collect() };
        self.afford_copies(definition.assertions.len());
        let place = Some(self.place(name.span));
        self.mention(name.span, Subject::Trait(name.text), place);
        match self.scope.newest(Key::Trait(name.text)).filter(|link| link.depth == self.scope.depth()) {
            Some(link) => {
                self.error_beside(
                    name.span,
                    code::REDEFINITION,
                    format!("trait `{}` is already defined", name.text),
                    link.place,
                );
            }
            None => self.scope.add(Key::Trait(name.text), Entry::Trait(Arc::new(definition)), place),
        }
    }
}

fn is_empty(forall: &Forall) -> bool {
    forall.parameters.is_empty() && forall.assertions.is_empty()
}

/// In the resolver's order, and each once however many traits bring it.
fn ordered(mut assumed: Vec<Assumed>) -> Vec<Assumed> {
    let mut seen = FxHashSet::default();
    assumed.retain(|assumed| seen.insert((assumed.assertion.name, assumed.assertion.ty.erased())));
    assumed.sort_by_cached_key(|assumed| assertion_order(&assumed.assertion));
    assumed
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
