//! Structs and unions: their tags, their members, and the functions generated for them.

use std::sync::Arc;

use cfa_syntax::Symbol;
use rustc_hash::FxHashMap;

use super::forall::Clause;
use super::{Checker, Role, Subject, code};
use crate::decl::Place;
use crate::hir::{AggregateKind, AggregateRef, Declaration, Definition, Group, Name, Span, TypeRefKind};
use crate::resolve::{Goal, Value};
use crate::scope::{AggregateDefinition, Automatic, Entry, Field, Key, Lack, Operation, lifecycle_object};
use crate::types::{AnonymousTag, Binder, BinderData, Length, Quals, Tag, TagData, TagKind, Ty, TyKind};

/// How many tags of one name are searched for one of the right kind. In C the newest hides all the others.
const NAMESAKES_READ: usize = 256;

/// The first name declared with an anonymous type, and whether it is a typedef's.
pub(super) type Label = Option<(Symbol, bool)>;

/// Where each member stands, by its name and erased type.
type SeenMembers = FxHashMap<(Symbol, Ty), Option<Place>>;

impl Checker<'_> {
    pub(super) fn aggregate(&mut self, written: &AggregateRef, clause: Option<&Clause>, label: Label) -> Ty {
        let kind = tag_kind(written);
        let Some(members) = &written.members else {
            let Some(name) = written.name else { return Ty::unknown() };
            let Some(tag) = self.referenced_tag(name, kind) else { return self.forward_declaration(written, clause) };
            return self.instance(tag, name.span, &[], &written.arguments);
        };
        let span = written.name.map_or(written.keyword, |name| name.span);
        let tag = self.defined_tag(written.name, kind, label);
        let mut definition = self.incomplete(tag, written.kind, clause);
        let place = self.place(span);
        self.scope.add(Key::Definition(tag), Entry::Aggregate(Arc::new(definition.clone())), Some(place));
        self.mention(span, Subject::Type(definition.own_ty()), Some(place));

        let mut fields: Vec<Field> = self.hidden_field(&definition, span).into_iter().collect();
        let mut seen = SeenMembers::default();
        self.enclosing.push(tag);
        self.with_clause(clause, |checker| {
            for member in members.iter() {
                match member {
                    Declaration::Group(group) => checker.member_group(group, &mut definition, &mut fields, &mut seen),
                    other => drop(checker.declaration(other)),
                }
            }
        });
        self.enclosing.pop();
        definition.members = Some(fields.into_iter().collect());
        let definition = self.define(definition, place);
        self.generate_accessors(&definition);
        self.generate_sends(tag);
        match written.arguments[..] {
            [] => definition.own_ty(),
            _ => self.instance(tag, span, &[], &written.arguments),
        }
    }

    /// `struct S;`, or the first mention of `struct S`.
    pub(super) fn forward_declaration(&mut self, written: &AggregateRef, clause: Option<&Clause>) -> Ty {
        let Some(name) = written.name else { return Ty::unknown() };
        let enclosing = std::mem::take(&mut self.enclosing);
        let tag = self.tag_in_block(name.text).unwrap_or_else(|| self.new_tag(name, tag_kind(written)));
        if self.scope.newest(Key::Definition(tag)).is_none() {
            let definition = Arc::new(self.incomplete(tag, written.kind, clause));
            self.scope.add(Key::Definition(tag), Entry::Aggregate(definition), Some(self.place(name.span)));
        }
        self.enclosing = enclosing;
        let ty = Ty::of_tag(tag, []);
        self.mention(name.span, Subject::Type(ty), self.scope.place_of_tag(tag));
        ty
    }

    pub(super) fn referenced_tag(&mut self, name: Name, kind: TagKind) -> Option<Tag> {
        let nested = self.enclosing.iter().rev().flat_map(|&outer| self.scope.chain(Key::Nested(outer, name.text)));
        let tag =
            nested.chain(self.scope.chain(Key::Tag(name.text))).take(NAMESAKES_READ).find_map(|link| {
                match link.entry {
                    Entry::Tag(tag) if tag.kind == kind || tag.kind.is_enum() && kind.is_enum() => Some(tag),
                    _ => None,
                }
            })?;
        self.mention(name.span, Subject::Type(Ty::of_tag(tag, [])), self.scope.place_of_tag(tag));
        Some(tag)
    }

    fn tag_in_block(&self, name: Symbol) -> Option<Tag> {
        let link = self.scope.newest(Key::Tag(name)).filter(|link| link.depth == self.scope.depth())?;
        if let Entry::Tag(tag) = link.entry { Some(tag) } else { None }
    }

    /// The tag of a type whose body follows.
    pub(super) fn defined_tag(&mut self, name: Option<Name>, kind: TagKind, label: Label) -> Tag {
        let parent = self.enclosing.last().copied();
        let Some(name) = name else {
            let name = label.filter(|&(_, is_typedef)| is_typedef).map(|(name, _)| name);
            let label = label.map(|(label, _)| label);
            let key = Key::Anonymous(label, parent);
            let anonymous = Some(AnonymousTag { label, nth: self.scope.chain_length(key) });
            let tag = Tag::intern(TagData { name, kind, depth: self.scope.depth(), anonymous, parent });
            self.scope.add(key, Entry::Tag(tag), None);
            return tag;
        };
        let Some(known) = self.tag_in_block(name.text).filter(|tag| tag.kind.keyword() == kind.keyword()) else {
            return self.new_tag(name, kind);
        };
        let has_body = self.scope.enumeration(known).is_some()
            || self.scope.aggregate(known).is_some_and(|it| it.members.is_some());
        if !has_body && known.kind == kind {
            parent.into_iter().for_each(|outer| self.scope.add(Key::Nested(outer, name.text), Entry::Tag(known), None));
            return known;
        }
        if has_body && known.parent == parent {
            let message = format!("`{} {}` is already defined", kind.keyword(), name.text);
            self.error_beside(name.span, code::REDEFINITION, message, self.scope.place_of_tag(known));
        }
        self.new_tag(name, kind)
    }

    /// A nested tag is also visible outside its aggregate, as in C, but only with its keyword.
    pub(super) fn new_tag(&mut self, name: Name, kind: TagKind) -> Tag {
        let (parent, depth) = (self.enclosing.last().copied(), self.scope.depth());
        let tag = Tag::intern(TagData { name: Some(name.text), kind, depth, anonymous: None, parent });
        let (entry, place) = (Entry::Tag(tag), Some(self.place(name.span)));
        let has_typedef = self
            .scope
            .newest(Key::Type(name.text))
            .is_some_and(|it| it.depth == depth && matches!(it.entry, Entry::Type(_)));
        match parent {
            Some(outer) => self.scope.add(Key::Nested(outer, name.text), entry.clone(), place),
            None if has_typedef => {}
            None => self.scope.add(Key::Type(name.text), entry.clone(), place),
        }
        if parent.is_none() || self.scope.newest(Key::Tag(name.text)).is_none() {
            self.scope.add(Key::Tag(name.text), entry, place);
        }
        tag
    }

    /// An aggregate inside a generic one is generic in the same parameters.
    fn incomplete(&self, tag: Tag, keyword: AggregateKind, clause: Option<&Clause>) -> AggregateDefinition {
        let outer = tag.parent.and_then(|parent| self.scope.aggregate(parent)?.binder);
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
        AggregateDefinition { tag, keyword, binder, defaults, members: None, damaged: self.is_damaged }
    }

    fn member_group(
        &mut self,
        group: &Group,
        definition: &mut AggregateDefinition,
        fields: &mut Vec<Field>,
        seen: &mut SeenMembers,
    ) {
        definition.damaged |= group.damaged;
        let was_damaged = self.is_damaged;
        self.is_damaged |= group.damaged;
        let clause = self.own_clause(&group.forall);
        let (base, clause) = self.specifier(group, clause);
        let is_nameless = matches!(&group.base.kind, TypeRefKind::Aggregate(aggregate) if aggregate.name.is_none());
        if group.declarators.is_empty() && (group.storage.is_inline || is_nameless) {
            fields.push(Field { name: None, ty: base, is_bit_field: false, place: Some(self.place(group.span)) });
        }
        for declarator in &group.declarators {
            let ty = match declarator.name {
                Some(name) if group.storage.is_typedef => {
                    self.typedef(name, declarator, base, clause.as_deref());
                    continue;
                }
                Some(name) => self.declarator(name, declarator, base, clause.as_deref()).decl.ty,
                None => self.ty_over(&declarator.ty, base),
            };
            let span = declarator.name.map_or(declarator.span, |name| name.span);
            let is_bit_field = matches!(declarator.definition, Definition::BitField(_));
            if is_bit_field && definition.params().iter().any(|param| param.sized) {
                let message = "a generic type with a sized type parameter cannot have a bit-field";
                self.error(declarator.span, code::INVALID_DECLARATION, message);
            }
            let field =
                Field { name: declarator.name.map(|name| name.text), ty, is_bit_field, place: Some(self.place(span)) };
            if let Some(name) = field.name {
                self.check_unique_member(name, &field, span, seen);
                self.mention(span, Subject::Value(definition.decl_of(name, &field)), field.place);
            }
            fields.push(field);
        }
        self.is_damaged = was_damaged;
    }

    fn check_unique_member(&mut self, name: Symbol, field: &Field, span: Span, seen: &mut SeenMembers) {
        if !self.is_reporting() || field.ty.is_unknown() {
            return;
        }
        let identity = (name, field.ty.erased());
        match seen.get(&identity) {
            Some(&earlier) => {
                let message = format!("there is already a member `{name}` of this type");
                self.error_beside(span, code::REDEFINITION, message, earlier);
            }
            None => _ = seen.insert(identity, field.place),
        }
    }

    /// Enters a finished definition, with its constructors, destructor and assignment.
    pub(super) fn define(&mut self, definition: AggregateDefinition, place: Place) -> Arc<AggregateDefinition> {
        let (tag, definition) = (definition.tag, Arc::new(definition));
        self.scope.add(Key::Definition(tag), Entry::Aggregate(Arc::clone(&definition)), Some(place));
        let is_flexible = |field: &Field| matches!(field.ty.kind(), TyKind::Array(_, Length::Unspecified));
        if self.is_prelude || definition.fields().iter().any(is_flexible) {
            return definition;
        }
        let is_struct = tag.kind == TagKind::Struct;
        let automatic = Automatic {
            tag,
            lacks: if is_struct { self.lacks(&definition) } else { Vec::new() },
            has_managed_member: is_struct
                && definition.fields().iter().any(|field| self.scope.has_written_lifecycle(field.ty)),
            definition: Some(Arc::clone(&definition)),
        };
        self.scope.add(
            Key::Lifecycle(lifecycle_object(definition.own_ty())),
            Entry::Automatic(Arc::new(automatic)),
            None,
        );
        definition
    }

    /// Tries each generated function's work on each member that could object to it.
    fn lacks(&mut self, definition: &AggregateDefinition) -> Vec<Lack> {
        let members = definition.fields().iter().map(|field| field.ty.innermost_element()).enumerate();
        let members: Vec<(usize, Ty)> = members.filter(|&(_, ty)| !self.scope.has_trivial_lifecycle(ty)).collect();
        if members.is_empty() {
            return Vec::new();
        }
        self.silently(|checker| {
            checker.in_block(|checker| {
                checker.assume_binder(definition.binder);
                let pairs = members.iter().flat_map(|&member| Operation::ALL.map(|operation| (member, operation)));
                let lacking = pairs.filter(|&((_, ty), operation)| !checker.supports(ty, operation));
                lacking.map(|((field, _), operation)| Lack { field, operation }).collect()
            })
        })
    }

    fn supports(&mut self, ty: Ty, operation: Operation) -> bool {
        if operation == Operation::Assign && ty.quals().contains(Quals::CONST) {
            return true;
        }
        let span = Span::default();
        let resolved = self.full_expression(Role::Operand, Goal::Any, |_, term| {
            let mut arguments = vec![term.object(ty, span)];
            if matches!(operation, Operation::Copy | Operation::Assign) {
                arguments.push(term.fixed(Value::lvalue(ty), span));
            }
            let call = term.call(operation.lifecycle().name(), &arguments, span, None);
            term.cast(Ty::void(), call, span)
        });
        !resolved.has_failure
    }
}

fn tag_kind(written: &AggregateRef) -> TagKind {
    if written.kind == AggregateKind::Union { TagKind::Union } else { TagKind::Struct }
}
