//! How the server's time and memory grow with a program, and how it compares with `gcc -E` on large inputs. On Linux:
//!
//! ```text
//! CFA_CHECKOUT=path/to/cforall cargo bench --bench growth
//! ```
//!
//! It fails if any figure is over its limit.

mod measure;
mod programs;
mod random_program;
#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::measure::{Checkout, median, milliseconds, peak_megabytes};
use crate::programs::{SHAPES, Shape};
use crate::support::{Client, Project, Start, position_of};

const INCLUDES: &str = "#include <fstream.hfa>\n";
const RUNS: usize = 15;
const PAUSE: Duration = Duration::from_millis(100);
/// For ten times the size.
const MAX_GROWTH: f64 = 12.0;

/// A server that has read the headers already, so that what follows costs only what the program adds.
fn warm_server(checkout: &Checkout, project: &Project) -> Client {
    let mut client = Start::usual(project).option("toolchain", json!(checkout.root)).launch(project);
    open(&mut client, &project.uri("empty.cfa"), "");
    client
}

fn open(client: &mut Client, uri: &str, program: &str) {
    client.open(uri, &format!("{INCLUDES}{program}"));
    assert_eq!(client.codes(uri), [""; 0]);
}

/// The milliseconds to a program's diagnostics, and the server's peak megabytes.
fn cost(checkout: &Checkout, program: &str) -> (f64, f64) {
    let project = Project::new();
    let mut client = warm_server(checkout, &project);
    (milliseconds(|| open(&mut client, &project.uri("a.cfa"), program)), peak_megabytes(client.process_id()))
}

fn growth_row(checkout: &Checkout, shape: &Shape) -> bool {
    // Each ratio is of two runs side by side, so that a slow spell of the machine falls on both.
    let programs = [1, 10].map(|n| (shape.program)(n * shape.size));
    let run = |_| {
        let [(time, memory), (time_10, memory_10)] = programs.each_ref().map(|program| cost(checkout, program));
        [time, time_10, time_10 / time, memory, memory_10, memory_10 / memory]
    };
    let runs: Vec<[f64; 6]> = (0..RUNS).map(run).collect();
    let [time, time_10, slower, memory, memory_10, larger] =
        std::array::from_fn(|column| median(runs.iter().map(|run| run[column]).collect()));
    println!(
        "| {} | {} | {time:.1} | {time_10:.1} | {slower:.1} | {memory:.0} | {memory_10:.0} | {larger:.1} |",
        shape.name, shape.size
    );
    slower.max(larger) <= MAX_GROWTH
}

/// What is typed, and the text in a program's first half before whose last occurrence it goes.
struct Typing {
    keys: &'static str,
    before: &'static str,
}

impl Typing {
    fn start(&self, program: &str) -> Value {
        position_of(&format!("{INCLUDES}{}", &program[..program.len() / 2]), self.before)
    }
}

fn after(position: &Value, characters: usize) -> Value {
    json!({ "line": position["line"], "character": position["character"].as_u64().unwrap() + characters as u64 })
}

const STATEMENT: Typing = Typing { keys: "no_such_name( 1 ); sout | 2 * 3;", before: "\tsout" };
const LOCAL_NAME: Typing = Typing { keys: "_with_a_long_and_slowly_typed_end", before: " = total + 0;" };
const VARIABLE_NAME: Typing = Typing { before: " = 1 + 0;", ..LOCAL_NAME };
const FUNCTION_NAME: Typing = Typing { before: "50( int", ..LOCAL_NAME };

/// A baseline, and two times taken just after it, since the machine's speed drifts.
type Round = (f64, [f64; 2]);

/// Between keys the processor's caches go cold and its cores go to sleep.
fn after_a_pause(keystroke: impl FnOnce()) -> f64 {
    thread::sleep(PAUSE);
    milliseconds(keystroke)
}

/// Hovers over a `|` after each keystroke.
fn typing_row(checkout: &Checkout, name: &str, program: &str, typing: &Typing) -> bool {
    let project = Project::new();
    let (mut client, uri) = (warm_server(checkout, &project), project.uri("a.cfa"));
    open(&mut client, &uri, program);
    let (start, bar) = (typing.start(program), position_of(&format!("{INCLUDES}{program}"), "|"));
    let round = |(nth, key): (usize, char)| {
        let (preprocessing, at) = (checkout.usual_preprocessing(), after(&start, nth));
        let keystroke = after_a_pause(|| {
            client.replace(&uri, nth + 2, at.clone(), at, &key.to_string());
            assert_ne!(client.codes(&uri), [""; 0]);
        });
        (preprocessing, [keystroke, milliseconds(|| assert!(client.at("hover", &uri, bar.clone()).is_object()))])
    };
    judge_keystrokes(name, &Vec::from_iter(typing.keys.chars().enumerate().map(round)))
}

/// Prints a row of medians, and returns whether both series are within the baseline.
fn judge_keystrokes(name: &str, rounds: &[Round]) -> bool {
    let middle = |part: &dyn Fn(&Round) -> f64| median(rounds.iter().map(part).collect());
    let series = [0, 1].map(|nth| (middle(&|round| round.1[nth]), middle(&|round| round.1[nth] / round.0)));
    let [first, second] = series.map(|(time, ratio)| format!("{time:.1} | {ratio:.2}"));
    println!("| {name} | {:.1} | {first} | {second} |", middle(&|round| round.0));
    series.iter().all(|&(_, ratio)| ratio <= 1.0)
}

/// Types something that can change the meaning of all that follows, and takes it back.
fn sweeping_row(checkout: &Checkout, name: &str, program: &str, typing: &Typing) -> bool {
    let project = Project::new();
    let (mut client, uri) = (warm_server(checkout, &project), project.uri("a.cfa"));
    open(&mut client, &uri, program);
    let start = typing.start(program);
    let mut edit = |version, length, text| {
        after_a_pause(|| {
            client.replace(&uri, version, start.clone(), after(&start, length), text);
            assert!(client.codes(&uri).is_empty() || !text.is_empty());
        })
    };
    let round = |run| {
        (checkout.usual_preprocessing(), [edit(2 * run, 0, typing.keys), edit(2 * run + 1, typing.keys.len(), "")])
    };
    judge_keystrokes(name, &Vec::from_iter((1..=RUNS).map(round)))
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
    SHAPES.iter().for_each(|shape| is_met &= growth_row(&checkout, shape));

    println!("\n| Typing, in 10,000 lines | gcc -E, ms | Keystroke, ms | × | Hover, ms | × |\n{}|", "| --- ".repeat(6));
    let (one_function, functions) = (programs::statements(10_000), programs::functions(2000));
    let (arithmetic, mixed) = (random_program::arithmetic(10_000), random_program::mixed(10_000));
    for (name, program, typing) in [
        ("a statement in one function", &one_function, STATEMENT),
        ("a statement among 2,000 functions", &functions, STATEMENT),
        ("a statement in random arithmetic", &arithmetic, STATEMENT),
        ("a statement in a random mixture", &mixed, STATEMENT),
        ("a statement in one loop", &programs::long_loop(10_000), STATEMENT),
        ("the name of the first of 2,500 locals", &one_function, LOCAL_NAME),
        ("a function's name among 2,000", &functions, FUNCTION_NAME),
        ("a variable's name among 10,000 at file scope", &programs::variables(10_000), VARIABLE_NAME),
    ] {
        is_met &= typing_row(&checkout, name, program, &typing);
    }

    println!("\n| Near the top of that function | gcc -E, ms | Edit, ms | × | Undo, ms | × |\n{}|", "| --- ".repeat(6));
    for (name, keys, before) in [
        ("a stray `{`", "{", "int v4 ="),
        ("a stray `}`", "}", "int v4 ="),
        ("an open `/*`", "/*", "int v4 ="),
        ("a slip in the `#include`", "x", "stream.hfa"),
        ("a new type for a local that 7,500 lines use", "long ", "int total"),
        ("a new name for it, which makes 7,500 errors", "s", " = 0;"),
    ] {
        is_met &= sweeping_row(&checkout, name, &one_function, &Typing { keys, before });
    }
    let slip = Typing { keys: "x", before: "stream.hfa" };
    is_met &= sweeping_row(&checkout, "a slip in the `#include` above 2,000 functions", &functions, &slip);
    for (kind, program) in [("random arithmetic", &arithmetic), ("a random mixture", &mixed)] {
        for (name, keys, before) in
            [("the slip", "x", "stream.hfa"), ("the new type", "long ", "int total"), ("the new name", "s", " = 0;")]
        {
            is_met &= sweeping_row(&checkout, &format!("{name}, in {kind}"), program, &Typing { keys, before });
        }
    }

    println!();
    is_met &= check_all_tests(&checkout);
    ExitCode::from(u8::from(!is_met))
}
