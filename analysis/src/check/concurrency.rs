//! What `generator`, `coroutine`, `monitor` and `thread` add to a struct, and the rules for `mutex` and `suspend`.

use cfa_syntax::{Symbol, sym};

use super::signatures::Local;
use super::{Checker, Role, code};
use crate::decl::Lifecycle;
use crate::hir::{AggregateKind, Span};
use crate::prelude::{Keyword, keyword};
use crate::resolve::{Goal, Value};
use crate::scope::{AggregateDefinition, Entry, Field, Key};
use crate::types::{Quals, Signature, Tag, Ty};

impl Checker<'_> {
    pub(super) fn library_tag(&self, name: Symbol) -> Option<Tag> {
        if let Entry::Tag(tag) = self.scope.newest(Key::Tag(name))?.entry { Some(tag) } else { None }
    }

    fn descriptor(&self, keyword: &Keyword) -> Option<Ty> {
        let tag = self.library_tag(keyword.descriptor)?;
        self.scope.aggregate(tag)?.members.as_ref().map(|_| Ty::of_tag(tag, []))
    }

    /// The member that a keyword puts before the user's own.
    pub(super) fn hidden_field(&mut self, definition: &AggregateDefinition, span: Span) -> Option<Field> {
        if definition.keyword == AggregateKind::Exception {
            return Some(self.virtual_table_field(definition, span));
        }
        let keyword = keyword(definition.keyword)?;
        let descriptor = self.descriptor(&keyword);
        let has_support = keyword.cancellation.is_none_or(|(_, vtable)| self.library_tag(vtable).is_some());
        if descriptor.is_none() || !has_support {
            self.error(span, code::NEEDS_HEADER, format!("a `{0}` needs `#include <{0}.hfa>`", keyword.word));
        }
        let ty = descriptor.unwrap_or(Ty::unknown());
        Some(Field { name: Some(keyword.field), ty, is_bit_field: false, place: Some(self.place(span)) })
    }

    pub(super) fn generate_accessors(&mut self, definition: &AggregateDefinition) {
        let Some(keyword) = keyword(definition.keyword) else { return };
        let (tag, ty) = (definition.tag, definition.own_ty());
        let method = |result| Signature { binder: definition.binder, ..Signature::new([ty.reference()], result) };
        self.generate_function(
            tag,
            keyword.accessor,
            method(self.descriptor(&keyword).unwrap_or(Ty::unknown()).pointer()),
        );
        let is_monitor = definition.keyword == AggregateKind::Monitor;
        for name in if is_monitor { vec![sym!("lock"), sym!("unlock")] } else { vec![sym!("main")] } {
            self.generate_function(tag, name, method(Ty::void()));
        }
        let library = |name| Some(Ty::of_tag(self.library_tag(name)?, [ty]));
        if let Some((exception, vtable)) =
            keyword.cancellation.and_then(|(exception, vtable)| library(exception).zip(library(vtable)))
        {
            let vtable = vtable.qualified(Quals::CONST).reference();
            let signature = Signature { binder: definition.binder, ..Signature::new([exception.pointer()], vtable) };
            self.generate_function(tag, sym!("get_exception_vtable"), signature);
            self.generate_variable(tag, sym!("_default_vtable"), vtable);
        }
    }

    /// Reports a construct whose support, a struct of this name, is not declared.
    pub(super) fn require(&mut self, support: Symbol, construct: &str, header: &str, span: Span) {
        if self.library_tag(support).is_none() {
            self.error(span, code::NEEDS_HEADER, format!("`{construct}` needs `#include <{header}>`"));
        }
    }

    fn keyword_of(&self, parameter: Ty) -> Option<AggregateKind> {
        Some(self.scope.aggregate(parameter.referent()?.tag()?)?.keyword)
    }

    /// What is wrong with a function's `mutex` parameters, to follow its name.
    pub(super) fn mutex_fault(&self, signature: &Signature, lifecycle: Option<Lifecycle>) -> Option<&'static str> {
        let first = *signature.parameters.first()?;
        let mut locked = signature.parameters.iter().copied().filter(|&ty| locks(ty));
        let is_shared = matches!(self.keyword_of(first), Some(AggregateKind::Monitor | AggregateKind::Thread));
        Some(match (lifecycle, locked.clone().count()) {
            (Some(Lifecycle::Constructor), _) if locks(first) => {
                "cannot lock the object that it constructs: remove `mutex`"
            }
            (Some(Lifecycle::Destructor), 0) if is_shared => "must lock its object, as in `M & mutex m`",
            (Some(Lifecycle::Destructor), 2..) => "can have only one `mutex` parameter",
            _ if locked.any(|ty| ty.reference_depth() != 1) => {
                "can have `mutex` only on a reference, as in `M & mutex m`"
            }
            _ => return None,
        })
    }

    /// A body starts by locking the monitor of each `mutex` parameter.
    pub(super) fn check_locks(&mut self, parameters: &[Local]) {
        for &Local { decl, place } in parameters.iter().filter(|local| locks(local.decl.ty)) {
            let span = Span { start: place.span.start - self.base, end: place.span.end - self.base };
            self.require(sym!("monitor$"), "mutex", "monitor.hfa", span);
            let monitor = self.silently(|checker| {
                checker.full_expression(Role::Operand, Goal::Any, |_, term| {
                    let object = term.fixed(Value::lvalue(decl.ty), span);
                    term.call(sym!("get_monitor"), &[object], span, None)
                })
            });
            if monitor.has_failure && self.library_tag(sym!("monitor$")).is_some() {
                let message = format!("`{}` is no monitor, so `mutex` cannot lock it", decl.ty.without_references());
                self.error(span, code::INVALID_DECLARATION, message);
            }
        }
    }

    /// Without a keyword it suspends a generator inside that generator's `main`, and a coroutine anywhere else.
    pub(super) fn check_suspend(&mut self, kind: Option<AggregateKind>, has_block: bool, span: Span) {
        let function = self.function.as_ref().filter(|function| function.is_main);
        let object = function.and_then(|function| function.ty.signature()?.parameters.first().copied());
        let is_in_generator = object.and_then(|object| self.keyword_of(object)) == Some(AggregateKind::Generator);
        match kind {
            _ if object.is_some_and(Ty::is_unknown) => {}
            Some(AggregateKind::Generator) | None if is_in_generator => {}
            Some(AggregateKind::Generator) => {
                self.error(span, code::INVALID_JUMP, "`suspend generator` is not inside a generator's `main`");
            }
            _ if has_block => self.error(span, code::INVALID_JUMP, "only a generator's `suspend` can have a block"),
            _ => self.require(sym!("coroutine$"), "suspend", "coroutine.hfa", span),
        }
    }
}

fn locks(parameter: Ty) -> bool {
    parameter.quals().contains(Quals::MUTEX)
}
