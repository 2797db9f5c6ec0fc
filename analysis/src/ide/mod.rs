//! Editor features, as plain data.

mod account;
mod diagnostic;

pub use self::{account::*, diagnostic::*};
