//! Structs and unions: their members, and the lifecycle functions that are generated for them.

use std::collections::hash_map;
use std::sync::Arc;

use cfa_hir::{
    AggregateKind, AggregateRef, Declaration, Declarator, Definition, Group, Place, Quals, Span, TypeRefKind,
};
use cfa_resolve::{Goal, Value};
use cfa_syntax::Symbol;
use cfa_types::scope::{
    AggregateDefinition, Automatic, DeclaredValue, Entry, Field, Key, Lack, Operation, lifecycle_object,
};
use cfa_types::{Binder, BinderData, Decl, Lifecycle, Origin, Signature, Tag, TagKind, Ty};
use rustc_hash::FxHashMap;

use super::forall::{Clause, lower_clause, with_clause};
use super::layout::LayoutBuilder;
use super::members::{bit_field_width, check_flexible_array, check_member, is_flexible};
use super::tags::{FirstName, check_keyword, defined_tag, new_tag, referenced_tag, tag_in_block};
use super::{instance, lower_declarator, lower_over, with_site};
use crate::bodies::assume_binder;
use crate::context::Context;
use crate::declarations::{declaration, specifier, typedef};
use crate::library::{actors, concurrency};
use crate::{DeclarationFault, DiagnosticKind, Redefinition, Role, Subject, expressions};

pub(crate) fn lower_aggregate(
    cx: &mut Context,
    written: &AggregateRef,
    clause: Option<&Clause>,
    first_name: Option<FirstName>,
) -> Ty {
    let Some(members) = &written.members else {
        let Some(name) = written.name else { return Ty::unknown() };
        if !check_keyword(cx, name, tag_kind(written), 0) {
            return Ty::unknown();
        }
        return match referenced_tag(cx, name, tag_kind(written)) {
            Some(tag) => instance(cx, tag, name.span, &[], &written.arguments),
            None => forward_declaration(cx, written, clause),
        };
    };
    let span = written.name.map_or(written.keyword, |name| name.span);
    let (tag, place) = (defined_tag(cx, written.name, tag_kind(written), first_name), cx.place(span));
    let definition = incomplete(cx, tag, written.kind, clause);
    cx.scope.add(Key::Definition(tag), Entry::Aggregate(Arc::new(definition.clone())), Some(place));
    cx.name_ref(span, Subject::Type(definition.own_ty()), Some(place));

    let fields = Vec::from_iter(concurrency::hidden_field(cx, &definition, span));
    let is_plain = fields.is_empty() && definition.binder.is_none() && !written.has_layout_attribute;
    let layout = is_plain.then(|| LayoutBuilder::new(tag.kind));
    let mut builder = AggregateBuilder { definition, fields, layout, flexible_array: None, seen: FxHashMap::default() };
    cx.types.enclosing.push(tag);
    with_clause(cx, clause, |cx| members.iter().for_each(|member| builder.member(cx, member)));
    cx.types.enclosing.pop();

    let members = Some(builder.fields.into_iter().collect());
    let layout = builder.layout.filter(|_| !builder.definition.damaged).map(LayoutBuilder::finish);
    let definition = define_aggregate(cx, AggregateDefinition { members, layout, ..builder.definition }, place);
    if let Some(span) = builder.flexible_array {
        check_flexible_array(cx, &definition, span);
    }
    declare_copies_to_hidden(cx, &definition);
    concurrency::declare_accessors(cx, &definition);
    actors::declare_sends(cx, tag);
    if written.arguments.is_empty() { definition.own_ty() } else { instance(cx, tag, span, &[], &written.arguments) }
}

/// The compiler knows a tag by its name, so it also copies an inner `struct s` to the outer one that it hides.
fn declare_copies_to_hidden(cx: &mut Context, inner: &AggregateDefinition) {
    let (tag, source) = (inner.tag, inner.own_ty());
    let hidden = tag.name.and_then(|name| cx.scope.chain(Key::Tag(name)).nth(1)?.entry.tag());
    let hides = |outer: &Tag| outer.depth < tag.depth && outer.kind == tag.kind && outer.parent == tag.parent;
    let (Some(hidden), None) = (hidden.filter(hides), inner.binder) else { return };
    let target = Ty::of_tag(hidden, []);
    for (lifecycle, result) in [(Lifecycle::Constructor, Ty::void()), (Lifecycle::Assignment, target)] {
        let signature = Signature::new([target.reference(), source], result);
        cx.scope.declare(DeclaredValue::new(Decl::function(lifecycle.name(), signature, Origin::Automatic(tag))), None);
    }
}

/// Lowers `struct S;`, or the first use of `struct S`.
pub(crate) fn forward_declaration(cx: &mut Context, written: &AggregateRef, clause: Option<&Clause>) -> Ty {
    let Some(name) = written.name else { return Ty::unknown() };
    if !check_keyword(cx, name, tag_kind(written), cx.scope.depth()) {
        return Ty::unknown();
    }
    let enclosing = std::mem::take(&mut cx.types.enclosing);
    let tag = tag_in_block(cx, name.text)
        .filter(|tag| tag.kind == tag_kind(written))
        .unwrap_or_else(|| new_tag(cx, name, tag_kind(written)));
    if cx.scope.newest(Key::Definition(tag)).is_none() {
        let (definition, place) = (Arc::new(incomplete(cx, tag, written.kind, clause)), cx.place(name.span));
        cx.scope.add(Key::Definition(tag), Entry::Aggregate(definition), Some(place));
    }
    cx.types.enclosing = enclosing;
    let ty = Ty::of_tag(tag, []);
    cx.name_ref(name.span, Subject::Type(ty), cx.scope.place_of_tag(tag));
    ty
}

fn tag_kind(written: &AggregateRef) -> TagKind {
    if written.kind == AggregateKind::Union { TagKind::Union } else { TagKind::Struct }
}

/// A definition without members. An aggregate inside a generic one is generic in the same parameters.
fn incomplete(cx: &Context, tag: Tag, keyword: AggregateKind, clause: Option<&Clause>) -> AggregateDefinition {
    let outer = tag.parent.and_then(|parent| cx.scope.aggregate(parent)?.binder);
    let own = clause.map(|clause| clause.binder).filter(|binder| !binder.params.is_empty());
    let binder = match (outer, own) {
        (Some(outer), Some(own)) => Some(Binder::intern(BinderData {
            params: [&outer.params[..], &own.params].concat().into(),
            assertions: [&outer.assertions[..], &own.assertions].concat().into(),
            traits: [&outer.traits[..], &own.traits].concat().into(),
        })),
        _ => outer.or(own),
    };
    let inherited = outer.iter().flat_map(|outer| outer.get().params.iter().map(|_| None));
    let defaults = inherited.chain(clause.iter().flat_map(|clause| clause.defaults.iter().copied())).collect();
    AggregateDefinition { tag, keyword, binder, defaults, members: None, layout: None, damaged: cx.is_damaged }
}

struct AggregateBuilder {
    definition: AggregateDefinition,
    fields: Vec<Field>,
    layout: Option<LayoutBuilder>,
    /// Where the first array without a length stands.
    flexible_array: Option<Span>,
    /// Where each member stands, by its name and erased type.
    seen: FxHashMap<(Symbol, Ty), Option<Place>>,
}

impl AggregateBuilder {
    fn member(&mut self, cx: &mut Context, member: &Declaration) {
        match member {
            Declaration::Group(group) => {
                self.definition.damaged |= group.damaged;
                cx.with_damage(cx.is_damaged || group.damaged, |cx| with_site(cx, group, |cx| self.group(cx, group)));
            }
            other => drop(declaration(cx, other)),
        }
    }

    fn group(&mut self, cx: &mut Context, group: &Group) {
        let clause = lower_clause(cx, &group.forall);
        let (base, clause) = specifier(cx, group, clause.as_deref());
        let is_nameless = matches!(&group.base.kind, TypeRefKind::Aggregate(aggregate) if aggregate.name.is_none());
        if group.storage.has_layout_attribute {
            self.layout = None;
        }
        if group.declarators.is_empty() && (group.storage.is_inline || is_nameless) {
            let base = check_member(cx, &self.definition, base, group.span);
            self.layout = self.layout.take().and_then(|layout| layout.member(&cx.scope, base));
            self.fields.push(Field { name: None, ty: base, is_bit_field: false, place: Some(cx.place(group.span)) });
        }
        for declarator in &group.declarators {
            let ty = match declarator.name {
                Some(name) if group.storage.is_typedef => {
                    typedef(cx, name, declarator, base, clause);
                    continue;
                }
                Some(name) => lower_declarator(cx, name, declarator, base, clause).decl.ty,
                None => lower_over(cx, &declarator.ty, base),
            };
            self.field(cx, declarator, ty);
        }
    }

    fn field(&mut self, cx: &mut Context, declarator: &Declarator, ty: Ty) {
        let span = declarator.name.map_or(declarator.span, |name| name.span);
        let is_bit_field = matches!(declarator.definition, Definition::BitField(_));
        // The parser reports a member that is written as a function.
        let is_function = matches!(declarator.ty.kind, TypeRefKind::Function(_));
        let ty = if is_bit_field || is_function { ty } else { check_member(cx, &self.definition, ty, span) };
        let layout = self.layout.take();
        self.layout = match &declarator.definition {
            Definition::BitField(_) if self.definition.params().iter().any(|param| param.sized) => {
                cx.error(declarator.span, DiagnosticKind::InvalidDeclaration(DeclarationFault::GenericBitField));
                None
            }
            Definition::BitField(width) => {
                let is_named = declarator.name.is_some();
                let width = bit_field_width(cx, ty, width, is_named, span);
                layout.and_then(|layout| layout.bit_field(&cx.scope, ty, width?, is_named))
            }
            _ => layout.and_then(|layout| layout.member(&cx.scope, ty)),
        };
        let field = Field { name: declarator.name.map(|it| it.text), ty, is_bit_field, place: Some(cx.place(span)) };
        self.fields.push(field);
        if is_flexible(&field) {
            self.flexible_array.get_or_insert(span);
        }
        let (Some(name), true) = (field.name, cx.is_reporting()) else { return };
        cx.name_ref(span, Subject::Value(self.definition.decl_of(name, &field)), field.place);
        match self.seen.entry((name, ty.erased())) {
            _ if ty.is_unknown() => {}
            hash_map::Entry::Occupied(earlier) => {
                cx.error_beside(span, DiagnosticKind::Redefinition(Redefinition::Member(name)), *earlier.get());
            }
            hash_map::Entry::Vacant(new) => _ = new.insert(field.place),
        }
    }
}

/// Enters a finished definition, with its constructors, destructor and assignment.
pub(crate) fn define_aggregate(
    cx: &mut Context,
    definition: AggregateDefinition,
    place: Place,
) -> Arc<AggregateDefinition> {
    let (tag, definition) = (definition.tag, Arc::new(definition));
    cx.scope.add(Key::Definition(tag), Entry::Aggregate(Arc::clone(&definition)), Some(place));

    if cx.items.is_prelude || definition.fields().iter().any(is_flexible) {
        return definition;
    }
    let is_struct = tag.kind == TagKind::Struct;
    let automatic = Automatic {
        tag,
        lacks: if is_struct { lacks(cx, &definition) } else { Vec::new() },
        has_managed_member: is_struct && definition.fields().iter().any(|it| cx.scope.has_written_lifecycle(it.ty)),
        definition: Some(Arc::clone(&definition)),
    };
    cx.scope.add(Key::Lifecycle(lifecycle_object(definition.own_ty())), Entry::Automatic(Arc::new(automatic)), None);
    definition
}

/// Finds the lifecycle operations that each member lacks, by resolving a call of each.
fn lacks(cx: &mut Context, definition: &AggregateDefinition) -> Vec<Lack> {
    let members = definition.fields().iter().map(|field| field.ty.innermost_element()).enumerate();
    let members: Vec<(usize, Ty)> = members.filter(|&(_, ty)| !cx.scope.has_trivial_lifecycle(ty)).collect();
    if members.is_empty() {
        return Vec::new();
    }
    let find = |cx: &mut Context| {
        assume_binder(cx, definition.binder);
        let pairs = members.iter().flat_map(|&member| Operation::ALL.map(|operation| (member, operation)));
        let lacking = pairs.filter(|&((_, ty), operation)| !supports(cx, ty, operation));
        lacking.map(|((field, _), operation)| Lack { field, operation }).collect()
    };
    cx.silently(|cx| cx.in_block(find))
}

fn supports(cx: &mut Context, ty: Ty, operation: Operation) -> bool {
    if operation == Operation::Assign && ty.quals().contains(Quals::CONST) {
        return true;
    }
    let span = Span::default();
    let resolved = expressions::resolve(cx, Role::Operand, Goal::Any, |term| {
        let mut arguments = vec![term.object(ty, span)];
        if matches!(operation, Operation::Copy | Operation::Assign) {
            arguments.push(term.fixed(Value::lvalue(ty), span));
        }
        term.call_statement(operation.lifecycle().name(), &arguments, span, None)
    });
    !resolved.expr_type.has_failure
}
