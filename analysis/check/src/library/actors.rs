//! Actors: each `receive` that a file defines brings a `?|?` that sends its message.
//!
//! The compiler declares that operator as soon as both types are defined, which may be well before the `receive`.

use cfa_hir::{Declaration, Definition, Item, ItemKind, Parameter, TypeRefKind};
use cfa_syntax::{Symbol, sym};
use cfa_types::scope::Scope;
use cfa_types::{Signature, Tag, Ty};
use rustc_hash::FxHashSet;

use super::generate_function;
use crate::context::Context;
use crate::types::lookup_type;

/// The names of the types in a definition of `receive( Actor &, Message & )`.
#[derive(Clone, Copy)]
pub(crate) struct Receiver {
    actor: Symbol,
    message: Symbol,
}

impl Receiver {
    pub fn defined_by(item: &Item) -> Option<Receiver> {
        let ItemKind::Declaration(Declaration::Group(group)) = &item.kind else { return None };
        let declarator = group.declarators.first()?;
        if declarator.name?.text == sym!("receive")
            && let (TypeRefKind::Function(function), Definition::Function(_)) =
                (&declarator.ty.kind, &declarator.definition)
            && let [actor, message] = &function.parameters[..]
        {
            return Some(Receiver { actor: referent_name(actor)?, message: referent_name(message)? });
        }
        None
    }
}

fn referent_name(parameter: &Parameter) -> Option<Symbol> {
    let TypeRefKind::Reference(referent) = &parameter.ty.kind else { return None };
    match &referent.kind {
        TypeRefKind::Named { name, .. } => Some(name.text),
        TypeRefKind::Aggregate(aggregate) => Some(aggregate.name?.text),
        _ => None,
    }
}

/// Declares the operators that were waiting for this type.
pub(crate) fn declare_sends(cx: &mut Context, defined: Tag) {
    let is_waiting = |it: &Receiver| defined.name.is_some_and(|name| name == it.actor || name == it.message);
    for receiver in Vec::from_iter(cx.items.receivers.iter().copied().filter(is_waiting)) {
        let derived = |name, base| lookup_type(cx, name)?.ty.tag().filter(|&tag| inlines(&cx.scope, tag, base));
        if let Some(actor) = derived(receiver.actor, sym!("actor"))
            && let Some(message) = derived(receiver.message, sym!("message"))
        {
            let [target, sent] = [actor, message].map(|tag| Ty::of_tag(tag, []).reference());
            generate_function(cx, actor, sym!("?|?"), Signature::new([target, sent], target));
        }
    }
}

/// Whether a struct is the one with this name, or has it among its `inline` members at any depth.
fn inlines(scope: &Scope, tag: Tag, base: Symbol) -> bool {
    let (mut pending, mut seen) = (vec![tag], FxHashSet::default());
    while let Some(tag) = pending.pop() {
        if tag.name == Some(base) {
            return true;
        }
        let fields = scope.aggregate(tag).map_or(&[][..], |definition| definition.fields());
        let inlined = fields.iter().filter(|field| field.is_anonymous()).filter_map(|field| field.ty.tag());
        pending.extend(inlined.filter(|&inner| seen.insert(inner)));
    }
    false
}
