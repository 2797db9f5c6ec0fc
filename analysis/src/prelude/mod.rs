//! The declarations that every program starts with, when no installation supplies them.
//!
//! C's operators and GCC's functions are built from tables, one name at a time as they are looked up. What can be
//! said in Cforall is in the two `.cfa` files here.

mod gcc;
mod keywords;
mod listing;
mod operators;

use cfa_syntax::Symbol;

pub(crate) use self::keywords::{Keyword, is_accessor, keyword};
pub(crate) use self::listing::site_of;
pub(crate) use self::operators::{lifecycle, lifecycle_objects};
use crate::decl::Decl;

/// The built-in overloads of a name.
pub(crate) fn named(name: Symbol) -> Vec<Decl> {
    match () {
        _ if name.is_reserved() => gcc::named(name),
        _ if name.is_operator() => operators::named(name),
        _ => Vec::new(),
    }
}
