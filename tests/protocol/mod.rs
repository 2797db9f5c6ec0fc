//! The language server, through its protocol.

mod code_lens;
#[cfg(target_os = "linux")]
mod compile;
mod completion;
mod configuration;
#[cfg(unix)]
mod disk;
mod edits;
mod features;
mod formatting;
mod headers;
mod hints;
mod hovers;
mod index;
mod large;
mod lifecycle;
mod mistakes;
mod navigation;
mod project;
mod references;
mod rename;
mod rename_coverage;
mod signatures;
mod structure;
mod synchronization;
mod traits;
mod workspace;
