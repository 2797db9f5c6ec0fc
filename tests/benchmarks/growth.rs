//! How the server's time and memory grow with a program, and how it compares with `gcc -E` on large inputs. On Linux:
//!
//! ```text
//! CFA_CHECKOUT=path/to/cforall cargo bench --bench growth
//! ```
//!
//! It fails if any figure is over its limit.

mod measure;
mod programs;

mod server;
#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../support/mod.rs"]
mod support;
mod tasks;

use std::process::ExitCode;

use crate::measure::{Checkout, median, milliseconds, peak_megabytes};
use crate::programs::SHAPES;
use crate::server::{open, warm_server};
use crate::support::{Client, Project};
use crate::tasks::TASKS;

const RUNS_OF_SHAPE: usize = 15;

/// For ten times the size.
const MAX_GROWTH: f64 = 12.0;

/// `work` is given a size, and returns its milliseconds and the server that did it.
fn growth_row(name: &str, size: usize, runs: usize, work: impl Fn(&Project, usize) -> (f64, Client)) -> bool {
    let cost = |size| {
        let project = Project::new();
        let (time, client) = work(&project, size);
        (time, peak_megabytes(client.process_id()))
    };
    // Each ratio is of two runs side by side, so that a slow spell of the machine falls on both.

    let run = |_| {
        let [(time, memory), (time_10, memory_10)] = [size, 10 * size].map(cost);
        [time, time_10, time_10 / time, memory, memory_10, memory_10 / memory]
    };
    let runs: Vec<[f64; 6]> = (0..runs).map(run).collect();
    let [time, time_10, slower, memory, memory_10, larger] =
        std::array::from_fn(|column| median(runs.iter().map(|run| run[column]).collect()));
    println!(
        "| {name} | {size} | {time:.1} | {time_10:.1} | {slower:.1} | {memory:.0} | {memory_10:.0} | {larger:.1} |"
    );
    slower.max(larger) <= MAX_GROWTH
}

fn check_all_tests(checkout: &Checkout) -> bool {
    let (project, files) = (Project::new(), checkout.tests());
    let preprocessing: f64 = files.iter().map(|file| checkout.preprocess(file)).sum();
    let mut command = project.command();
    command.arg("check").arg("--toolchain").arg(&checkout.root).args(&files);
    let checking = milliseconds(|| assert_eq!(command.output().unwrap().status.code(), Some(1)));
    let ratio = checking / preprocessing;
    println!("{} files of tests/: check {checking:.0} ms, gcc -E {preprocessing:.0} ms, {ratio:.2} ×", files.len());
    ratio <= 1.0
}

fn main() -> ExitCode {
    let Some(checkout) = Checkout::from_environment() else {
        eprintln!("Set CFA_CHECKOUT to a checkout of https://github.com/cforall/cforall.");
        return ExitCode::from(2);
    };
    let mut is_met = true;

    println!("| Growing | Size | ms | ms at 10 × | Ratio | MB | MB at 10 × | Ratio |\n{}|", "| --- ".repeat(8));
    for shape in SHAPES {
        is_met &= growth_row(shape.name, shape.size, RUNS_OF_SHAPE, |project, size| {
            let (program, mut client) = ((shape.program)(size), warm_server(&checkout, project));
            (milliseconds(|| open(&mut client, &project.uri("a.cfa"), &program)), client)
        });
    }
    for task in TASKS {
        is_met &= growth_row(task.name, task.size, task.runs, |project, size| (task.run)(&checkout, project, size));
    }

    println!();
    is_met &= check_all_tests(&checkout);
    ExitCode::from(u8::from(!is_met))
}
