//! Declaring and finding the tags of structs, unions and enumerations.

use cfa_hir::Name;
use cfa_syntax::Symbol;
use cfa_types::scope::{Entry, Key, Link};
use cfa_types::{AnonymousTag, Tag, TagData, TagKind, Ty};

use crate::context::Context;
use crate::{DiagnosticKind, Redefinition, Subject, TypeFault};

/// How many tags of one name are searched for one of the right kind. In C the newest hides all the others.
const NAMESAKES_READ: usize = 256;

/// The first name that is declared along with a type. A type without a tag is known by it.
#[derive(Clone, Copy)]
pub(crate) struct FirstName {
    pub name: Symbol,
    pub is_typedef: bool,
}

/// The tag that `struct S` or `enum E` refers to.
pub(super) fn referenced_tag(cx: &mut Context, name: Name, kind: TagKind) -> Option<Tag> {
    let nested = cx.types.enclosing.iter().rev().flat_map(|&outer| cx.scope.chain(Key::Nested(outer, name.text)));
    let tags = nested.chain(cx.scope.chain(Key::Tag(name.text))).take(NAMESAKES_READ).filter_map(|it| it.entry.tag());
    let tag = { tags }.find(|&tag| tag.kind.keyword() == kind.keyword() && is_visible(cx, tag))?;
    cx.name_ref(name.span, Subject::Type(Ty::of_tag(tag, [])), cx.scope.place_of_tag(tag));
    Some(tag)
}

/// Unlike in C, a struct or a union that is defined inside another is not visible outside it. An enumeration is.
fn is_visible(cx: &Context, tag: Tag) -> bool {
    tag.kind.is_enum() || tag.parent.is_none_or(|parent| cx.types.enclosing.contains(&parent))
}

pub(super) fn tag_in_block(cx: &Context, name: Symbol) -> Option<Tag> {
    cx.scope.newest_in_block(Key::Tag(name))?.entry.tag().filter(|&tag| is_visible(cx, tag))
}

/// Reports a tag that is declared at `least_depth` or deeper with another keyword, and returns whether there is none.
/// The compiler renames nested and generic types, so GCC sees no clash with those.
pub(super) fn check_keyword(cx: &mut Context, name: Name, kind: TagKind, least_depth: u32) -> bool {
    let is_nested = cx.types.enclosing.iter().any(|&outer| cx.scope.newest(Key::Nested(outer, name.text)).is_some());
    let Some(tag) = cx.scope.newest(Key::Tag(name.text)).and_then(|link| link.entry.tag()) else { return true };
    let is_renamed = is_nested || tag.parent.is_some() || cx.scope.aggregate(tag).is_some_and(|it| it.binder.is_some());
    if is_renamed || tag.depth < least_depth || tag.kind.keyword() == kind.keyword() || !cx.is_reporting() {
        return true;
    }
    cx.error_beside(name.span, DiagnosticKind::InvalidType(TypeFault::WrongTag(tag, kind)), cx.scope.place_of_tag(tag));
    false
}

/// The tag of a type whose body follows.
pub(super) fn defined_tag(cx: &mut Context, name: Option<Name>, kind: TagKind, first: Option<FirstName>) -> Tag {
    let Some(name) = name else { return anonymous_tag(cx, kind, first) };
    if cx.types.enclosing.is_empty() {
        check_keyword(cx, name, kind, cx.scope.depth());
    }
    let Some(known) = tag_in_block(cx, name.text).filter(|tag| tag.kind.keyword() == kind.keyword()) else {
        return new_tag(cx, name, kind);
    };
    let parent = cx.types.enclosing.last().copied();
    let has_body = cx.scope.newest(Key::Definition(known)).is_some_and(Link::is_definition);
    if !has_body && known.kind == kind {
        if let Some(outer) = parent {
            cx.scope.add(Key::Nested(outer, name.text), Entry::Tag(known), None);
        }
        return known;
    }
    if has_body && known.parent == parent {
        let kind = DiagnosticKind::Redefinition(Redefinition::Tag(kind, name.text));
        cx.error_beside(name.span, kind, cx.scope.place_of_tag(known));
    }
    new_tag(cx, name, kind)
}

fn anonymous_tag(cx: &mut Context, kind: TagKind, first: Option<FirstName>) -> Tag {
    let (label, parent) = (first.map(|first| first.name), cx.types.enclosing.last().copied());
    let name = first.and_then(|first| first.is_typedef.then_some(first.name));
    let key = Key::Anonymous(label, parent);
    let anonymous = Some(AnonymousTag { label, nth: cx.scope.chain_length(key) });
    let tag = Tag::intern(TagData { name, kind, depth: cx.scope.depth(), anonymous, parent });
    cx.scope.add(key, Entry::Tag(tag), None);
    tag
}

/// Declares a tag. A nested one also goes in the block around its aggregate, unless that would hide another.
pub(crate) fn new_tag(cx: &mut Context, name: Name, kind: TagKind) -> Tag {
    let (parent, depth) = (cx.types.enclosing.last().copied(), cx.scope.depth());
    let tag = Tag::intern(TagData { name: Some(name.text), kind, depth, anonymous: None, parent });
    let place = Some(cx.place(name.span));
    let has_typedef = cx.scope.newest_in_block(Key::Type(name.text)).is_some_and(|link| link.entry.ty().is_some());
    match parent {
        Some(outer) => cx.scope.add(Key::Nested(outer, name.text), Entry::Tag(tag), place),
        None if has_typedef => {}
        None => cx.scope.add(Key::Type(name.text), Entry::Tag(tag), place),
    }
    if parent.is_none() || cx.scope.newest(Key::Tag(name.text)).is_none() {
        cx.scope.add(Key::Tag(name.text), Entry::Tag(tag), place);
    }
    tag
}
