//! Declaring an object: whether it is initialized as in C, or by a constructor.

use cfa_syntax::sym;

use super::constants::is_static_value;
use super::full_expressions::TermBuilder;
use super::{Checker, Role, code};
use crate::decl::{Decl, Lifecycle};
use crate::hir::{self, Definition, Designator, Expr, ExprKind, Group, Initializer, Name, Span, TypeRefKind};
use crate::resolve::{Goal, Node, NodeId, Value};
use crate::scope::Status;
use crate::types::{Length, Ty, TyKind};

/// An object that is being initialized.
#[derive(Clone, Copy)]
pub(super) struct Object {
    pub ty: Ty,
    /// Its name, or the whole of a compound literal.
    pub name: Span,
    pub span: Span,
    /// The `=` or `{`.
    pub token: Option<Span>,
    /// It lives as long as the program.
    pub is_static: bool,
}

impl Checker<'_> {
    /// As in the compiler, the name is not yet in scope in its own initializer.
    pub(super) fn object(&mut self, name: Name, decl: Decl, group: &Group, declarator: &hir::Declarator) {
        let storage = self.distributed_storage(group.storage);
        let (token, initializer) = match &declarator.definition {
            Definition::Constructed { token, initializer } => (Some(*token), Some(initializer)),
            Definition::Raw(initializer) => (None, Some(initializer)),
            _ => (None, None),
        };
        let mut ty = self.completed(decl.ty, initializer);
        if let (TypeRefKind::Auto, Some(Initializer::Single(value))) = (&group.base.kind, initializer) {
            ty = self.type_of(value).without_references().decayed().unqualified();
        } else if matches!(group.base.kind, TypeRefKind::Vtable(_)) && declarator.ty.kind == TypeRefKind::Base {
            ty = self.vtable_object(ty, storage.is_extern, initializer);
        } else if self.is_reporting() {
            let span = Span { start: name.span.start, end: declarator.span.end.max(name.span.end) };
            let object =
                Object { ty, name: name.span, span, token, is_static: storage.is_static || self.function.is_none() };
            match &declarator.definition {
                Definition::Raw(initializer) => self.initialize_plainly(ty, initializer),
                Definition::Deleted => {}
                _ if storage.is_extern => initializer.into_iter().for_each(|it| self.initialize_plainly(ty, it)),
                _ => self.initialize(object, initializer),
            }
        }
        let status = match declarator.definition {
            Definition::Deleted => Status::Deleted,
            _ if storage.is_extern => Status::Declared,
            _ => Status::Defined,
        };
        self.declare(name, Decl::new(decl.name, ty, decl.kind, decl.origin), status);
    }

    pub(super) fn compound_literal(&mut self, ty: Ty, initializer: &Initializer, is_raw: bool, span: Span) -> Ty {
        let ty = self.completed(ty, Some(initializer));
        if is_raw {
            self.initialize_plainly(ty, initializer);
        } else {
            let object = Object {
                ty,
                name: Span { end: span.start, ..span },
                span,
                token: None,
                is_static: self.function.is_none(),
            };
            self.initialize(object, Some(initializer));
        }
        ty
    }

    /// An array takes a missing length from its initializer.
    fn completed(&self, ty: Ty, initializer: Option<&Initializer>) -> Ty {
        match (ty.kind(), initializer) {
            (TyKind::Array(element, Length::Unspecified), Some(Initializer::List { elements, .. })) => {
                element.array(Length::Known(elements.len() as u64))
            }
            _ => ty,
        }
    }

    pub(super) fn initialize(&mut self, object: Object, initializer: Option<&Initializer>) {
        let ty = object.ty;
        // The compiler reads `0` as the first enumerator here.
        if let (TyKind::Enum(_), Some(Initializer::Single(value))) = (ty.kind(), initializer)
            && !ty.is_c_enum()
            && self.constant(value) == Some(0)
            && matches!(value.kind, ExprKind::Literal(_))
        {
            return;
        }
        let runs_code = object.is_static && initializer.is_some_and(|it| !all_values(it, &mut is_static_value));
        let has_lifecycle = !(ty.is_unknown() || ty.is_reference() || ty.is_pack() || *ty.kind() == TyKind::VaList);
        let is_managed = has_lifecycle && self.scope.is_managed(ty);
        if !(is_managed || has_lifecycle && runs_code) {
            return initializer.into_iter().for_each(|initializer| self.initialize_plainly(ty, initializer));
        }
        if let Some(initializer) = initializer {
            let fault = match () {
                _ if self.has_designators(initializer) => Some("cannot have designators"),
                _ if depth(initializer) > array_depth(ty) + 1 => Some("cannot nest braces this deep"),
                _ => None,
            };
            if let Some(fault) = fault {
                let message = format!(
                    "this object is built by a constructor, so its initializer {fault}\nWrite `@=` to initialize it as C would."
                );
                self.error(object.span, code::INVALID_INITIALIZER, message);
                return self.initialize_plainly(ty, initializer);
            }
        }
        self.construct(object, initializer);
        let element = ty.innermost_element();
        // Such a number has C's own destructor, which cannot fail.
        if !is_managed && element.as_basic().is_some() {
            return;
        }
        self.full_expression(Role::Destruction(object.name), Goal::Any, |_, term| {
            let target = term.object(element, object.name);
            let call = term.call(Lifecycle::Destructor.name(), &[target], object.name, None);
            term.cast(Ty::void(), call, object.name)
        });
    }

    /// Enumerators as array indexes do not count.
    fn has_designators(&self, initializer: &Initializer) -> bool {
        let Initializer::List { elements, .. } = initializer else { return false };
        elements.iter().any(|element| match &element.designators[..] {
            [] | [Designator::Index(Expr { kind: ExprKind::Name(_), .. })] => self.has_designators(&element.value),
            _ => true,
        })
    }

    fn construct(&mut self, object: Object, initializer: Option<&Initializer>) {
        let TyKind::Array(element, length) = object.ty.kind() else {
            self.full_expression(Role::Construction(object.name), Goal::Any, |checker, term| {
                let mut arguments = vec![term.object(object.ty, object.name)];
                initializer.into_iter().for_each(|it| checker.push_values(term, it, &mut arguments));
                let call = term.call(sym!("?{}"), &arguments, object.span, object.token);
                term.cast(Ty::void(), call, object.span)
            });
            return;
        };
        let elements = match initializer {
            Some(Initializer::List { elements, .. }) => &elements[..],
            Some(single) => return self.initialize_plainly(object.ty, single),
            None => &[],
        };
        for given in elements {
            let span = match &given.value {
                Initializer::Single(Expr { span, .. }) | Initializer::List { span, .. } => *span,
            };
            self.construct(
                Object { ty: *element, name: Span { end: span.start, ..span }, span, token: None, ..object },
                Some(&given.value),
            );
        }
        if *length != Length::Known(elements.len() as u64) && *length != Length::Unspecified {
            self.construct(Object { ty: *element, token: None, ..object }, None);
        }
    }

    fn push_values(&mut self, term: &mut TermBuilder, initializer: &Initializer, values: &mut Vec<NodeId>) {
        all_values(initializer, &mut |value| {
            values.push(self.node(term, value));
            true
        });
    }
}

impl TermBuilder {
    /// An object as its constructor gets it: by reference, and without its qualifiers.
    pub(super) fn object(&mut self, ty: Ty, span: Span) -> NodeId {
        let object = self.implicit(Node::Fixed(Value::lvalue(ty)), span);
        self.cast(ty.unqualified().reference(), object, span)
    }
}

fn all_values(initializer: &Initializer, test: &mut dyn FnMut(&Expr) -> bool) -> bool {
    match initializer {
        Initializer::Single(value) => test(value),
        Initializer::List { elements, .. } => elements.iter().all(|element| all_values(&element.value, test)),
    }
}

fn depth(initializer: &Initializer) -> usize {
    match initializer {
        Initializer::Single(_) => 0,
        Initializer::List { elements, .. } => {
            1 + elements.iter().map(|element| depth(&element.value)).max().unwrap_or(0)
        }
    }
}

fn array_depth(ty: Ty) -> usize {
    std::iter::successors(ty.element(), |ty| ty.element()).count()
}
