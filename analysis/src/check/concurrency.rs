//! What `generator`, `coroutine`, `monitor` and `thread` add to a struct.

use cfa_syntax::{Symbol, sym};

use super::{Checker, code};
use crate::hir::{AggregateKind, Span};
use crate::scope::{AggregateDefinition, Entry, Field, Key};
use crate::types::{Quals, Signature, Tag, Ty};

struct Keyword {
    word: &'static str,
    /// The library's struct that holds the state.
    descriptor: Symbol,
    field: Symbol,
    accessor: Symbol,
    /// The exception that cancelling one raises, and its virtual table.
    cancellation: Option<(Symbol, Symbol)>,
}

fn keyword(kind: AggregateKind) -> Option<Keyword> {
    let (word, descriptor, field, accessor, cancellation) = match kind {
        AggregateKind::Generator => {
            ("generator", sym!("generator$"), sym!("__generator_state"), sym!("get_generator"), None)
        }
        AggregateKind::Monitor => ("monitor", sym!("monitor$"), sym!("__mon"), sym!("get_monitor"), None),
        AggregateKind::Coroutine => {
            let cancellation = (sym!("CoroutineCancelled"), sym!("CoroutineCancelled_vtable"));
            ("coroutine", sym!("coroutine$"), sym!("__cor"), sym!("get_coroutine"), Some(cancellation))
        }
        AggregateKind::Thread => {
            let cancellation = (sym!("ThreadCancelled"), sym!("ThreadCancelled_vtable"));
            ("thread", sym!("thread$"), sym!("__thrd"), sym!("get_thread"), Some(cancellation))
        }
        AggregateKind::Struct | AggregateKind::Union | AggregateKind::Exception => return None,
    };
    Some(Keyword { word, descriptor, field, accessor, cancellation })
}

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
}
