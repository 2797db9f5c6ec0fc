//! Runs the real compiler on request, and turns what it says into diagnostics.
//!
//! `process` runs it, `output` and `names` read its messages, and `placement` keeps those that are news and finds
//! their places.

mod names;
mod output;
mod placement;
mod process;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use self::output::Message;
pub use self::placement::{Placement, is_compilers};
use self::process::Ending;

pub const TIME_LIMIT_SECONDS: u64 = 60;

/// One run of the compiler on one file.
#[derive(Clone)]
pub struct Compilation {
    pub program: PathBuf,
    /// An absolute path, which the compiler cannot take for a flag.
    pub source: PathBuf,
    pub flags: Vec<OsString>,
    pub time_limit: Duration,
}

/// The compiler makes no object file of a header. It reads one along with the files that include it.
pub fn is_header(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "hfa" || ending == "h")
}

impl Compilation {
    /// Returns the compiler's messages, or why there is no verdict. It works in a temporary folder, and stops early
    /// once `is_cancelled` is set.
    pub fn run(&self, is_cancelled: &AtomicBool) -> Result<Vec<Message>, String> {
        let cannot_run = |error| format!("cannot run {}: {error}", self.program.display());
        let folder = tempfile::Builder::new().prefix("cfa-analyzer").tempdir().map_err(cannot_run)?;
        let mut command = Command::new(&self.program);
        command.args(["-quiet", "-Wall", "-fdiagnostics-color=never", "-fno-diagnostics-show-caret"]);
        command.args(&self.flags).arg("-c").arg(&self.source).arg("-o").arg(folder.path().join("out.o"));
        command.current_dir(&folder).env("TMPDIR", folder.path()).env("LC_ALL", "C");
        command.env_remove("DEPENDENCIES_OUTPUT").env_remove("SUNPRO_DEPENDENCIES");
        match process::run(command, folder.path(), self.time_limit, is_cancelled).map_err(cannot_run)? {
            Ending::Finished { output, has_failed } => Ok(output::messages(&output, has_failed)),
            Ending::Cancelled => Err(format!("the compiler was interrupted on {}", self.source.display())),
            Ending::TimedOut => {
                let (source, limit) = (self.source.display(), self.time_limit.as_secs());
                Err(format!("the compiler was stopped after {limit} s on {source}"))
            }
        }
    }
}
