//! `exception` and `vtable` declarations, and the statements that throw and catch.

use cfa_syntax::{Symbol, sym};

use super::jumps::Barrier;
use super::{Checker, Role, code};
use crate::decl::Lifecycle;
use crate::hir::{AggregateKind, Designator, Expr, Handler, Initializer, Name, Span, Stmt, TypeRef};
use crate::resolve::Goal;
use crate::scope::{AggregateDefinition, Field, Status};
use crate::types::{Basic, Quals, Signature, TagKind, Ty, TyKind};

impl Checker<'_> {
    /// Declares an exception's virtual table and type identity, and gives the member that points to the table.
    pub(super) fn virtual_table_field(&mut self, exception: &AggregateDefinition, span: Span) -> Field {
        let (ty, name) = (exception.own_ty(), exception.tag.to_string());
        let place = Some(self.place(span));
        let field = |name, ty| Field { name: Some(name), ty, is_bit_field: false, place };
        let type_info = self.library_tag(sym!("__cfavir_type_info")).map_or(Ty::void(), |tag| Ty::of_tag(tag, []));
        let parent = field(sym!("parent"), type_info.qualified(Quals::CONST).pointer());
        let identity = self.companion(exception, &format!("__cfatid_struct_{name}"), span, [parent].into());
        if exception.binder.is_none() {
            self.generate_variable(exception.tag, Symbol::new(&format!("__cfatid_{name}")), identity);
        }
        let fields = [
            field(sym!("__cfavir_typeid"), identity.pointer()),
            field(sym!("size"), Ty::size()),
            field(sym!("copy"), copy_signature(ty).into_ty().pointer()),
            field(Lifecycle::Destructor.name(), Signature::new([ty.reference()], Ty::void()).into_ty().pointer()),
            field(sym!("msg"), message_signature(ty).into_ty().pointer()),
        ];
        field(
            sym!("virtual_table"),
            self.companion(exception, &format!("{name}_vtable"), span, fields.into()).pointer(),
        )
    }

    /// A `const` struct with the exception's type parameters.
    fn companion(&mut self, exception: &AggregateDefinition, name: &str, span: Span, fields: Box<[Field]>) -> Ty {
        let tag = self.new_tag(Name { text: Symbol::new(name), span }, TagKind::Struct);
        let definition = AggregateDefinition {
            tag,
            keyword: AggregateKind::Struct,
            members: Some(fields.into_iter().collect()),
            ..exception.clone()
        };
        self.define(definition, self.place(span)).own_ty().qualified(Quals::CONST)
    }

    pub(super) fn vtable_ty(&mut self, exception: &TypeRef) -> Ty {
        let exception = self.ty(exception);
        let TyKind::Aggregate(tag, arguments) = exception.kind() else { return Ty::unknown() };
        let vtable = self.library_tag(Symbol::new(&format!("{tag}_vtable")));
        vtable.map_or(Ty::unknown(), |vtable| Ty::of_tag(vtable, arguments.clone()))
    }

    /// A table that is defined brings a `copy` and a `msg`, unless its initializer gives them.
    pub(super) fn vtable_object(&mut self, vtable: Ty, is_extern: bool, initializer: Option<&Initializer>) -> Ty {
        let is_given = |wanted: Symbol| match initializer {
            Some(Initializer::List { elements, .. }) => elements
                .iter()
                .any(|it| matches!(it.designators[..], [Designator::Member(name)] if name.text == wanted)),
            _ => false,
        };
        let definition = vtable.tag().and_then(|tag| self.scope.aggregate(tag)).cloned();
        for (definition, field) in definition.iter().flat_map(|it| it.fields().iter().map(move |field| (it, field))) {
            let name = field
                .name
                .filter(|&name| !is_extern && !is_given(name) && (name == sym!("copy") || name == sym!("msg")));
            if let Some((name, signature)) = name.zip(definition.field_ty(field, vtable).signature()) {
                self.generate_function(definition.tag, name, signature.clone());
            }
        }
        if let Some(initializer) = initializer.filter(|_| self.is_reporting()) {
            self.initialize_plainly(vtable, initializer);
        }
        vtable.qualified(Quals::CONST)
    }

    pub(super) fn throw(&mut self, exception: &Expr, resumes: bool) {
        let name = if resumes { sym!("$throwResume") } else { sym!("$throw") };
        if !self.scope.declares(name) {
            // Our own prelude has no exception handling to check it against.
            self.discarded(Role::Loose, exception);
            return;
        }
        self.full_expression(Role::Throw, Goal::Any, |checker, term| {
            let thrown = checker.node(term, exception);
            let call = term.call(name, &[thrown], exception.span, None);
            term.cast(Ty::void(), call, exception.span)
        });
    }

    pub(super) fn try_statement(&mut self, body: &Stmt, handlers: &[Handler], finally: Option<&Stmt>) {
        if handlers.iter().any(|handler| !handler.resumes) {
            self.behind(Barrier::Try, |checker| checker.statement(body));
        } else {
            self.statement(body);
        }
        for handler in handlers {
            self.in_block(|checker| {
                checker.caught(handler);
                handler.predicate.iter().for_each(|predicate| checker.test(predicate));
                if handler.resumes {
                    checker.behind(Barrier::ResumeHandler, |checker| checker.statement(&handler.body));
                } else {
                    checker.statement(&handler.body);
                }
            });
        }
        finally.into_iter().for_each(|finally| self.behind(Barrier::Finally, |checker| checker.statement(finally)));
    }

    fn caught(&mut self, handler: &Handler) {
        let group = &handler.exception;
        let base = self.ty(&group.base);
        let declarator = group.declarators.first();
        let ty = declarator.map_or(base, |declarator| self.ty_over(&declarator.ty, base));
        if ty.pointee().is_none() && !ty.is_unknown() && !group.damaged {
            let message =
                format!("a handler takes a pointer to its exception\nWrite `{}`.", ty.without_references().pointer());
            self.error(group.span, code::INVALID_DECLARATION, message);
        }
        if let Some(name) = declarator.and_then(|declarator| declarator.name) {
            self.declare_variable(name, ty, Status::Defined);
        }
    }
}

fn copy_signature(exception: Ty) -> Signature {
    Signature::new([exception.pointer(); 2], Ty::void())
}

fn message_signature(exception: Ty) -> Signature {
    Signature::new([exception.pointer()], Ty::basic(Basic::Char).qualified(Quals::CONST).pointer())
}
