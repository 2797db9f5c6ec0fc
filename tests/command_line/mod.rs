//! The commands.

mod check;
mod explain;
mod files;
mod flags;
#[cfg(target_os = "linux")]
mod limits;
mod rules;
#[cfg(target_os = "linux")]
mod toolchain;
