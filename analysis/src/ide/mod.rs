//! Editor features, as plain data.

mod account;
mod diagnostic;
mod features;

pub use self::{account::*, diagnostic::*};
