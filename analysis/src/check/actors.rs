//! Actors: each `receive` that a file defines brings a `?|?` that sends its message.
//!
//! The compiler declares that operator as soon as both types are defined, which may be well before the `receive`.

use std::sync::Arc;

use cfa_syntax::{Symbol, sym};
use rustc_hash::FxHashSet;

use super::Checker;
use crate::hir::{Declaration, Definition, Item, ItemKind, Parameter, TypeRefKind};
use crate::types::{Signature, Tag, Ty};

impl Checker<'_> {
    pub(super) fn note_receivers(&mut self, items: &[Arc<Item>]) {
        self.receivers = items.iter().filter_map(|item| receiver(item)).collect();
    }

    /// Declares the operators that were waiting for this type.
    pub(super) fn generate_sends(&mut self, defined: Tag) {
        let waiting =
            self.receivers.iter().filter(|(actor, message)| [Some(*actor), Some(*message)].contains(&defined.name));
        for (actor, message) in waiting.copied().collect::<Vec<_>>() {
            let derived = |name, base| self.lookup_type(name)?.0.tag().filter(|&tag| self.inlines(tag, base));
            if let Some((actor, message)) = derived(actor, sym!("actor")).zip(derived(message, sym!("message"))) {
                let [receiver, sent] = [actor, message].map(|tag| Ty::of_tag(tag, []).reference());
                self.generate_function(actor, sym!("?|?"), Signature::new([receiver, sent], receiver));
            }
        }
    }

    fn inlines(&self, tag: Tag, base: Symbol) -> bool {
        let (mut pending, mut seen) = (vec![tag], FxHashSet::default());
        while let Some(tag) = pending.pop() {
            if tag.name == Some(base) {
                return true;
            }
            let fields = self.scope.aggregate(tag).map_or(&[][..], |definition| definition.fields());
            let inlined = fields.iter().filter(|field| field.is_anonymous()).filter_map(|field| field.ty.tag());
            pending.extend(inlined.filter(|&inner| seen.insert(inner)));
        }
        false
    }
}

/// The names of the two types, if the item defines `receive( Actor &, Message & )`.
fn receiver(item: &Item) -> Option<(Symbol, Symbol)> {
    let ItemKind::Declaration(Declaration::Group(group)) = &item.kind else { return None };
    let declarator = group.declarators.first()?;
    let (TypeRefKind::Function(function), Definition::Function(_)) = (&declarator.ty.kind, &declarator.definition)
    else {
        return None;
    };
    let [actor, message] = &function.parameters[..] else { return None };
    referent_name(actor)
        .zip(referent_name(message))
        .filter(|_| declarator.name.is_some_and(|name| name.text == sym!("receive")))
}

fn referent_name(parameter: &Parameter) -> Option<Symbol> {
    let TypeRefKind::Reference(referent) = &parameter.ty.kind else { return None };
    match &referent.kind {
        TypeRefKind::Named { name, .. } => Some(name.text),
        TypeRefKind::Aggregate(aggregate) => Some(aggregate.name?.text),
        _ => None,
    }
}
