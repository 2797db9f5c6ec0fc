//! Runs a program that starts others, and ends them all when its time is up.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::sleep;
use std::time::{Duration, Instant};

const POLL_PERIOD: Duration = Duration::from_millis(10);
/// A program that writes more than this is stopped, and counts as failed.
const MAX_OUTPUT: u64 = 16 << 20;

pub enum Ending {
    Finished { output: String, has_failed: bool },
    Cancelled,
    TimedOut,
}

/// The output goes to a file in `folder`, since a pipe would stay open for as long as any stray child lives.
pub fn run(mut command: Command, folder: &Path, limit: Duration, is_cancelled: &AtomicBool) -> io::Result<Ending> {
    let path = folder.join("output.txt");
    let log = File::create(&path)?;
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let (mut group, start) = (Group(command.spawn()?), Instant::now());
    let has_failed = loop {
        match group.0.try_wait()? {
            _ if is_cancelled.load(Ordering::Relaxed) => return Ok(Ending::Cancelled),
            Some(status) => break !status.success(),
            None if start.elapsed() > limit => return Ok(Ending::TimedOut),
            None if log.metadata()?.len() > MAX_OUTPUT => break true,
            None => sleep(POLL_PERIOD),
        }
    };
    let mut output = Vec::new();
    File::open(&path)?.take(MAX_OUTPUT).read_to_end(&mut output)?;
    Ok(Ending::Finished { output: String::from_utf8_lossy(&output).into_owned(), has_failed })
}

/// The leader of a process group. If it is still running when this is dropped, the whole group is ended.
struct Group(Child);

impl Drop for Group {
    fn drop(&mut self) {
        // The number of a leader that has been waited for may already be another process's.
        if let Ok(Some(_)) = self.0.try_wait() {
            return;
        }
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            // The first signal lets the compiler remove its file in /tmp.
            _ = kill_process_group(Pid::from_child(&self.0), Signal::TERM);
            sleep(10 * POLL_PERIOD);
            _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        }
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
