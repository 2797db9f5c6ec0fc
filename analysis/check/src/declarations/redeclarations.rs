//! The rules for declaring a name twice in one block.

use cfa_hir::{Linkage, Name};
use cfa_resolve::same_unqualified;
use cfa_types::scope::{DeclaredValue, Entry, Key, Link, Lookups, Status};
use cfa_types::{Length, Ty, TyKind};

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
    for link in cx.scope.chain(key).take_while(|link| link.depth == cx.scope.depth()) {
        let Entry::Value(old) = link.entry else { continue };
        compared += 1;
        repeats += usize::from(old.decl.is_same_overload(new.decl));
        found = clash(old, new).map(|clash| (Redefinition::Value { earlier: old.decl, clash }, link.place));
        if found.is_some() || repeats == REPEATS_COMPARED {
            break;
        }
    }
    cx.afford(effort::of_lookup(compared));
    if let Some((redefinition, earlier)) = found {
        cx.error_beside(name.span, DiagnosticKind::Redefinition(redefinition), earlier);
    }
}

fn clash(old: DeclaredValue, new: DeclaredValue) -> Option<Clash> {
    let is_unknown = old.decl.ty.is_unknown() || new.decl.ty.is_unknown();
    if old.decl.name != new.decl.name || old.decl.is_overridable() || is_unknown {
        return None;
    }
    let is_same = old.decl.is_same_overload(new.decl);
    match (old.linkage, new.linkage, old.status, new.status) {
        (Linkage::C, Linkage::C, ..) if !is_same => Some(Clash::OverloadedInC),
        _ if !is_same => None,
        (Linkage::C, Linkage::Cforall, ..) => Some(Clash::Linkage),
        (.., Status::Deleted, Status::Declared | Status::Defined) => Some(Clash::AlreadyDeleted),
        (.., Status::Declared | Status::Defined, Status::Deleted) => Some(Clash::DeletedTooLate),
        (.., Status::Defined, Status::Defined) => Some(Clash::AlreadyDefined),
        _ => None,
    }
}
