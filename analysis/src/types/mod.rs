//! Types as the resolver sees them.

mod basic;
mod quals;

pub(crate) use self::{basic::Basic, quals::Quals};
