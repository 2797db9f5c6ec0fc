//! The commands.

mod check;
#[cfg(target_os = "linux")]
mod compile;
mod compile_commands;
mod completions;
mod explain;
mod files;
mod flags;
mod format;
mod headers;
pub mod impact;
#[cfg(target_os = "linux")]
mod limits;
mod linker;
#[cfg(unix)]
mod paths;
mod rules;
mod sarif;
#[cfg(target_os = "linux")]
mod toolchain;
