//! `check --compile`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::Session;
use crate::compiler::{Compilation, is_header};

pub struct Compiler {
    program: PathBuf,
    time_limit: Duration,
    /// The compiler has a process group of its own, which Ctrl-C does not reach, so we pass that on.
    pub is_interrupted: Arc<AtomicBool>,
}

impl Compiler {
    /// The `cfa` of the installation that `--toolchain` names, or else the one on PATH.
    pub fn find(session: &mut Session, seconds: u64) -> Result<Compiler, String> {
        let named = session.projects.toolchain(&session.settings.toolchain, &session.base)?.and_then(|it| it.driver());
        let program = named.or_else(|| session.projects.compiler()).ok_or("--compile: `cfa` is not on PATH")?;
        let is_interrupted = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            // A second signal ends the program at once.
            _ = flag::register_conditional_default(signal, Arc::clone(&is_interrupted));
            _ = flag::register(signal, Arc::clone(&is_interrupted));
        }
        Ok(Compiler { program, time_limit: Duration::from_secs(seconds), is_interrupted })
    }

    pub fn compilation(&self, session: &mut Session, path: &Path) -> Option<Compilation> {
        let (setup, source) = (session.setup(path), session.absolute(path));
        let flags = session.projects.compiler_flags(&setup);
        (!is_header(path)).then(|| Compilation {
            program: self.program.clone(),
            source,
            flags,
            time_limit: self.time_limit,
        })
    }

    pub fn was_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }
}
