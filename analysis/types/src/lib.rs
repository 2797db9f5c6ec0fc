//! Types, declarations, the scopes that hold them, and the built-in declarations.
//!
//! Types are interned, and remember the typedef names that they were written with.

mod decl;
mod display;
mod erase;
mod fold;
pub mod prelude;
pub mod scope;
mod signature;
mod tag;
mod ty;

pub use crate::decl::*;
pub use crate::display::*;
pub use crate::signature::*;
pub use crate::tag::*;
pub use crate::ty::*;
