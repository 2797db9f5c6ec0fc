//! Small pieces of wording that every explanation shares.

use std::fmt::Display;

use cfa_resolve::{Cost, CostPart};
use cfa_syntax::Symbol;
use cfa_types::{Assertion, Decl, Origin, Signature, Ty, TyKind, declaration_text};

const MAX_EXCERPT: usize = 48;
pub const MAX_SIGNATURE: usize = 72;

pub fn code(text: impl Display) -> String {
    format!("`{text}`")
}

/// Source text in backquotes, with its middle left out if it is long.
pub fn excerpt(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    match characters.len() {
        0 => "this".to_owned(),
        1..=MAX_EXCERPT => code(text),
        length => {
            let (start, end) = (&characters[..MAX_EXCERPT / 2], &characters[length - MAX_EXCERPT / 2..]);
            code(format_args!("{}…{}", String::from_iter(start), String::from_iter(end)))
        }
    }
}

/// A declaration in backquotes. A long one loses its assertions.
pub fn signature(decl: Decl) -> String {
    code(abridged(decl, MAX_SIGNATURE))
}

/// A declaration, with `…` for its assertions if it is longer than `limit`.
pub fn abridged(decl: Decl, limit: usize) -> String {
    let full = decl.to_string();
    let Some(function) = decl.ty.as_function().filter(|it| it.binder.is_some() && full.len() > limit) else {
        return full;
    };
    let names: Vec<_> = decl.parameters.iter().map(|parameter| parameter.name).collect();
    let plain = declaration_text(Signature { binder: None, ..function.clone() }.into_ty(), decl.name.as_str(), &names);
    let params: Vec<_> = function.params().iter().map(ToString::to_string).collect();
    let is_constrained = function.binder.is_some_and(|binder| {
        !binder.traits.is_empty() || binder.assertions.iter().any(|it| it.source == cfa_types::AssertionSource::Written)
    });
    format!("forall( {}{} ) {plain}", params.join(", "), if is_constrained { " | …" } else { "" })
}

pub fn assertion(assertion: Assertion) -> String {
    declaration_text(assertion.ty, assertion.name.as_str(), &[])
}

/// Joins items as in "a, b and c".
pub fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let items = Vec::from_iter(items);
    match &items[..] {
        [rest @ .., last] if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// Words a cost as in "1 poly, 13 safe".
pub fn cost(cost: Cost) -> String {
    let parts = CostPart::ALL.into_iter().filter(|&part| cost.part(part) != 0);
    let parts: Vec<_> = parts.map(|part| format!("{} {}", cost.part(part), part.name())).collect();
    if parts.is_empty() { "nothing".to_owned() } else { parts.join(", ") }
}

/// The type of a value as a reader thinks of it: `0` is an `int`, and a reference is what it refers to.
pub fn plain(ty: Ty) -> Ty {
    let ty = ty.without_references();
    if matches!(ty.kind(), TyKind::Zero | TyKind::One) { Ty::int() } else { ty }
}

pub fn is_internal_name(name: Symbol) -> bool {
    name.is_reserved() || name.as_str().contains('$')
}

/// Whether `decl` is generated to support a keyword such as `thread`, so that a program never names it.
pub fn is_internal(decl: Decl) -> bool {
    let is_internal_type = |ty: Ty| {
        let ty = ty.without_references();
        ty.pointee().unwrap_or(ty).tag().and_then(|tag| tag.name).is_some_and(is_internal_name)
    };
    let mut types = decl.ty.signature().into_iter().flat_map(|it| it.parameters.iter().copied().chain([it.result]));
    let mut names = decl.parameters.iter().filter_map(|parameter| parameter.name).chain([decl.name]);
    matches!(decl.origin, Origin::Automatic(_) | Origin::Generated(_))
        && (names.any(is_internal_name) || types.any(is_internal_type))
}
