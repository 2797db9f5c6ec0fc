//! `check` and `explain`.

mod check;
mod explain;
mod files;
mod flags;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(target_os = "linux")]
mod toolchain;
