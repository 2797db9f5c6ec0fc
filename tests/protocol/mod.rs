//! The language server, through its protocol.

mod configuration;
mod edits;
mod features;
mod lifecycle;
mod synchronization;
mod workspace;
