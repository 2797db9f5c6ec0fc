//! Types as the resolver sees them. They are interned, and remember the typedef names that they were written with.

mod basic;
mod display;
mod erase;
mod fold;
mod quals;
mod signature;
mod tag;
mod ty;

pub(crate) use self::{basic::Basic, display::*, quals::Quals, signature::*, tag::*, ty::*};
