//! The commands.

mod check;
#[cfg(target_os = "linux")]
mod compile;
mod explain;
mod files;
mod flags;
#[cfg(target_os = "linux")]
mod limits;
mod rules;
mod sarif;
#[cfg(target_os = "linux")]
mod toolchain;
