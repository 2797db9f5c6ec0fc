//! The `cfa-analyzer` program: a language server, and the same analysis in a terminal.
//!
//! This crate knows no rule of resolution. It finds out how each file is compiled (`settings`, `project`), asks
//! `cfa_ide`, and words the answers (`render`) for an editor (`lsp`) or a terminal (`cli`). On request it also runs
//! the real `compiler`.

mod cache;
mod cli;
mod compiler;
mod editorconfig;
mod impact;
mod line_shift;
mod lsp;
mod make;
mod project;
mod render;
mod settings;
mod uri;

use std::process::ExitCode;
use std::sync::LazyLock;
use std::thread;

/// Analysis makes and frees small values by the million.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Trees are walked and dropped by recursion. Only the pages that are touched take memory.
const STACK_SIZE: usize = 256 << 20;

fn main() -> ExitCode {
    match large_stack().spawn(cli::run).map(thread::JoinHandle::join) {
        Ok(Ok(code)) => code,
        Ok(Err(_panic)) => cli::fail("stopped by the internal error above"),
        Err(error) => cli::fail(format!("cannot start a thread: {error}")),
    }
}

fn large_stack() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_SIZE)
}

fn cores() -> usize {
    // Asking reads several files of the system.
    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    *CORES
}
