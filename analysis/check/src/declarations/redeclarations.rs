//! The rules for declaring a name twice in one block.

use cfa_hir::{Basic, Linkage, Name, Place, Storage};
use cfa_resolve::same_unqualified;
use cfa_syntax::sym;
use cfa_types::scope::{DeclaredValue, Entry, Key, Link, Lookups, Scope, Status};
use cfa_types::{Decl, DeclKind, Length, Signature, Tag, Ty, TyKind};

use crate::context::Context;
use crate::{Clash, DiagnosticKind, Redefinition, effort};

/// The most repeats of a prototype that a new one is compared with. Older declarations were compared with those.
const REPEATS_COMPARED: usize = 64;

/// Returns whether a typedef may join the scope.
pub(super) fn check_typedef(cx: &mut Context, name: Name, key: Key, ty: Ty) -> bool {
    let (earlier, place) = match cx.scope.newest_in_block(key) {
        Some(&Link { entry: Entry::Type(earlier), place, .. }) => (earlier, place),
        Some(&Link { entry: Entry::Tag(tag), place, .. }) if ty.tag() != Some(tag) => (Ty::of_tag(tag, []), place),
        _ => return true,
    };
    let is_repeat = is_same_typedef(&cx.lookups(), earlier, ty);
    if !is_repeat {
        let kind = DiagnosticKind::Redefinition(Redefinition::Typedef { name: name.text, earlier });
        cx.error_beside(name.span, kind, place);
    }
    is_repeat
}

fn is_same_typedef(scope: &Lookups, first: Ty, second: Ty) -> bool {
    let varies = |ty: Ty| matches!(ty.kind(), TyKind::Array(_, Length::Named(_) | Length::Unique(_)));
    first.is_unknown()
        || second.is_unknown()
        || first.quals() == second.quals()
            && same_unqualified(scope, first, second)
            && given_lengths(first) == given_lengths(second)
            && !varies(first)
            && !varies(second)
}

/// For each array in a type, whether its length is given.
fn given_lengths(ty: Ty) -> Vec<bool> {
    let mut given = match ty.kind() {
        TyKind::Array(_, length) => vec![*length != Length::Unspecified],
        TyKind::Tuple(_) => Vec::new(),
        _ => return Vec::new(),
    };
    ty.kind().for_each_part(|part| given.extend(given_lengths(part)));
    given
}

/// Compares a function or a variable with the earlier ones of its name, before it joins the scope.
pub(super) fn check_value(cx: &mut Context, name: Name, new: DeclaredValue) {
    // With C linkage, a declaration of any other type clashes too.
    let key = if new.linkage == Linkage::C { Key::of(new.decl) } else { cx.scope.narrowest_key(new.decl) };
    let (mut compared, mut repeats, mut found) = (0, 0, None);
    let mut oldest = None;
    for link in cx.scope.chain(key).take_while(|link| link.depth == cx.scope.depth()) {
        let Entry::Value(old) = link.entry else { continue };
        compared += 1;
        if old.decl.is_same_overload(new.decl) {
            (repeats, oldest) = (repeats + 1, Some((old, link.place)));
        }
        found = clash(old, new, cx.function.is_some()).map(|clash| (old, clash, link.place));
        if found.is_some() || repeats == REPEATS_COMPARED {
            oldest = None;
            break;
        }
    }
    cx.afford(effort::of_lookup(compared));
    if let Some((first, place)) = oldest {
        let own_tag = first.storage.and(place).and_then(|place| tag_of_parameters(&cx.scope, first.decl, place));
        let clash = clash_with_first(first, new).or(own_tag.map(Clash::TagInParameters));
        found = clash.map(|clash| (first, clash, place));
    }
    if let Some((old, clash, place)) = found {
        let kind = DiagnosticKind::Redefinition(Redefinition::Value { earlier: old.decl, clash });
        cx.error_beside(name.span, kind, place);
    } else if is_program_start(new) {
        let is_earlier = |link: &&Link| matches!(link.entry, Entry::Value(old) if is_program_start(old));
        let earlier = cx.scope.chain(Key::Value(name.text)).find(is_earlier).map(|link| link.place);
        if let Some(place) = earlier {
            cx.error_beside(name.span, DiagnosticKind::Redefinition(Redefinition::Main), place);
        }
    }
}

fn is_comparable(old: DeclaredValue, new: DeclaredValue) -> bool {
    old.decl.name == new.decl.name
        && !old.decl.is_overridable()
        && !old.decl.ty.is_unknown()
        && !new.decl.ty.is_unknown()
}

fn clash(old: DeclaredValue, new: DeclaredValue, is_in_block: bool) -> Option<Clash> {
    if !is_comparable(old, new) {
        return None;
    }
    let is_same = old.decl.is_same_overload(new.decl);
    match (old.linkage, new.linkage, old.status, new.status) {
        (Linkage::C, Linkage::C, ..) if !is_same => Some(Clash::OverloadedInC),
        _ if !is_same => None,
        (Linkage::C, Linkage::Cforall, ..) => Some(Clash::Linkage),
        (.., Status::Deleted, Status::Declared | Status::Defined) => Some(Clash::AlreadyDeleted),
        (.., Status::Declared | Status::Defined, Status::Deleted) => Some(Clash::DeletedTooLate),
        (.., Status::Defined, Status::Defined) if is_in_block || new.decl.kind == DeclKind::Function => {
            Some(Clash::AlreadyDefined)
        }
        (.., Status::Deleted, _) | (Linkage::Cforall, Linkage::C, ..) => None,
        _ => clash_in_c(old, new, is_in_block),
    }
}

/// What GCC objects to when two declarations have the same mangled name.
fn clash_in_c(old: DeclaredValue, new: DeclaredValue, is_in_block: bool) -> Option<Clash> {
    let (old_storage, new_storage) = (old.storage?, new.storage?);
    let is_local = |status, storage: Storage| status == Status::Defined || storage.is_auto;
    if old.has_initializer && new.has_initializer {
        Some(Clash::AlreadyDefined)
    } else if is_in_block && is_local(old.status, old_storage) != is_local(new.status, new_storage) {
        Some(Clash::ExternAndLocal)
    } else if old_storage.is_thread_local != new_storage.is_thread_local {
        Some(Clash::ThreadLocal)
    } else {
        differ_in_c(old.decl.ty, new.decl.ty).then_some(Clash::SameMangledName)
    }
}

/// The compiler compares a definition only with the first declaration, so `extern int n; int n; int n;` is allowed.
fn clash_with_first(first: DeclaredValue, new: DeclaredValue) -> Option<Clash> {
    if !is_comparable(first, new) {
        return None;
    }
    if (first.status, new.status) == (Status::Defined, Status::Defined) {
        return Some(Clash::AlreadyDefined);
    }
    let (old_storage, new_storage) = (first.storage?, new.storage?);
    let is_late = new_storage.is_static && !old_storage.is_static && !old_storage.is_inline;
    (is_late && first.linkage == new.linkage && first.status != Status::Deleted).then_some(Clash::StaticTooLate)
}

/// A tag that is first named in the parameters of the function at `place`. GCC keeps it to that one declaration.
fn tag_of_parameters(scope: &Scope, function: Decl, place: Place) -> Option<Tag> {
    let is_first_named_here = |&tag: &Tag| {
        let first = scope.chain(Key::Definition(tag)).take(REPEATS_COMPARED).last().filter(|it| !it.is_definition());
        first.and_then(|link| link.place).is_some_and(|first| {
            (first.part, first.item) == (place.part, place.item) && first.span.start > place.span.start
        })
    };
    let tag = |&ty: &Ty| std::iter::successors(Some(ty), |ty| ty.pointee().or(ty.referent())).last()?.tag();
    function.ty.as_function()?.parameters.iter().filter_map(tag).find(is_first_named_here)
}

/// Whether two types that are equal when erased certainly become different types in C.
fn differ_in_c(first: Ty, second: Ty) -> bool {
    let target = |ty: Ty| ty.pointee().or(ty.referent());
    match (first.kind(), second.kind(), target(first), target(second)) {
        // A type variable becomes `void *` with or without a reference.
        _ if first == second || first.contents().parameter || second.contents().parameter => false,
        (.., Some(first), Some(second)) => differ_in_c(first, second),
        (.., Some(_), None) | (.., None, Some(_)) => true,
        (TyKind::Array(a, a_length), TyKind::Array(b, b_length), ..) => {
            matches!((a_length, b_length), (Length::Known(a), Length::Known(b)) if a != b) || differ_in_c(*a, *b)
        }
        (TyKind::Function(a), TyKind::Function(b), ..) => {
            // The translator resolves calls of two functions that differ in `...`, so those are left to GCC.
            let differs = |(&a, &b)| differ_in_c(a, b);
            a.variadic == b.variadic
                && (differ_in_c(a.result, b.result) || a.parameters.iter().zip(&b.parameters).any(differs))
        }
        _ => false,
    }
}

/// Whether this defines the `main` that the program starts in, and not that of a coroutine or a thread.
fn is_program_start(value: DeclaredValue) -> bool {
    let is_text = |ty: Ty| ty.pointee().is_some_and(|it| it.as_basic() == Some(Basic::Char));
    let is_standard = |signature: &Signature| match *signature.parameters {
        [] => true,
        [count, words] => count.bare() == Ty::int() && words.pointee().is_some_and(is_text),
        _ => false,
    };
    let signature = value.decl.ty.as_function().filter(|it| it.result.bare() == Ty::int() && it.binder.is_none());
    value.decl.name == sym!("main") && value.status == Status::Defined && signature.is_some_and(is_standard)
}
