//! The declarations that every program starts with, when no installation supplies them.
//!
//! C's operators and GCC's functions are built from tables, one name at a time as they are looked up. What can be
//! said in Cforall is in the two `.cfa` files here.

mod gcc;
mod keywords;
mod listing;
mod operators;

use std::sync::{LazyLock, PoisonError, RwLock};

use cfa_syntax::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::keywords::{Keyword, keyword};
pub(crate) use self::listing::site_of;
pub(crate) use self::operators::lifecycle_objects;
use crate::scope::{Key, Overload, Overloads};

pub(crate) fn overloads(key: Key) -> Overloads {
    static BUILT: LazyLock<RwLock<FxHashMap<Key, Overloads>>> = LazyLock::new(RwLock::default);
    static NONE: LazyLock<Overloads> = LazyLock::new(Overloads::default);
    if !may_declare(key) {
        return NONE.clone();
    }
    if let Some(overloads) = BUILT.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
        return overloads.clone();
    }
    let decls = match key {
        Key::Value(name) if name.is_reserved() => gcc::named(name),
        Key::Value(name) => operators::named(name),
        Key::Lifecycle(object) => operators::lifecycle(object),
        _ => Vec::new(),
    };
    if decls.is_empty() {
        return NONE.clone();
    }
    let overloads = decls.into_iter().map(Overload::new).collect();
    BUILT.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(overloads).clone()
}

pub(crate) fn declares(key: Key) -> bool {
    may_declare(key) && !overloads(key).is_empty()
}

/// An empty answer is not kept, so this spares most of them the tables.
fn may_declare(key: Key) -> bool {
    static OPERATORS: LazyLock<FxHashSet<Symbol>> = LazyLock::new(|| operators::names().collect());
    match key {
        Key::Value(name) => name.is_reserved() || name.is_operator() && OPERATORS.contains(&name),
        _ => matches!(key, Key::Lifecycle(_)),
    }
}
