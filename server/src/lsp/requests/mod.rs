//! One file for each request.

pub mod code_action;
pub mod definition;
pub mod diagnostics;
pub mod explain;
pub mod hover;
pub mod inlay_hint;
pub mod status;
