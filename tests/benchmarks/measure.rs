//! Clocks and gauges, and the baseline: `gcc -E` on the compiler's own tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

pub fn milliseconds(action: impl FnOnce()) -> f64 {
    let start = Instant::now();
    action();
    start.elapsed().as_secs_f64() * 1000.0
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn peak_megabytes(process: u32) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")).unwrap();
    kilobytes.trim().parse::<f64>().unwrap() / 1000.0
}

/// A checkout of the compiler.
pub struct Checkout {
    pub root: PathBuf,
}

impl Checkout {
    pub fn from_environment() -> Option<Checkout> {
        Some(Checkout { root: dunce::canonicalize(std::env::var_os("CFA_CHECKOUT")?).ok()? })
    }

    pub fn tests(&self) -> Vec<PathBuf> {
        let walk = ignore::WalkBuilder::new(self.root.join("tests")).sort_by_file_path(Path::cmp).build();
        let is_source = |path: &PathBuf| path.extension().is_some_and(|ending| ending == "cfa" || ending == "hfa");
        walk.map(|entry| entry.unwrap().into_path()).filter(is_source).collect()
    }

    /// The milliseconds that `gcc -E` takes, whether or not it finds every header.
    pub fn preprocess(&self, file: &Path) -> f64 {
        let mut command = Command::new("gcc");
        command.args(["-E", "-xc", "-D__cforall", "-D_GNU_SOURCE"]).arg(file);
        for folder in ["", "stdhdr", "concurrency", "collections"] {
            command.arg("-I").arg(self.root.join("libcfa/src").join(folder));
        }
        milliseconds(|| _ = command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap())
    }
}
