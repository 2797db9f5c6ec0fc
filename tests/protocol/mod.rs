//! The language server, through its protocol.

#[cfg(target_os = "linux")]
mod compile;
mod completion;
mod configuration;
#[cfg(unix)]
mod disk;
mod edits;
mod features;
mod index;
mod large;
mod lifecycle;
mod navigation;
mod references;
mod rename;
mod rename_coverage;
mod signatures;
mod structure;
mod synchronization;
mod workspace;
