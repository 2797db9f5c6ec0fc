//! The declarations that every program starts with, when no installation supplies them.
//!
//! C's operators and GCC's functions are built from tables, one name at a time as they are looked up. What can be
//! said in Cforall is in two `.cfa` files, which `cfa_hir` reads before every file.

mod gcc;
mod gcc_table;
mod keywords;
mod listing;
mod operators;

use cfa_syntax::Symbol;

pub use self::keywords::{Keyword, is_accessor, keyword};
pub use self::listing::site_of;
pub use self::operators::{lifecycle, lifecycle_objects};
use crate::Decl;

/// The built-in overloads of a name.
pub fn named(name: Symbol) -> Vec<Decl> {
    if name.is_reserved() {
        gcc::named(name)
    } else if name.is_operator() {
        operators::named(name)
    } else {
        Vec::new()
    }
}
