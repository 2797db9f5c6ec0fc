//! Keystrokes in files of 10,000 lines, each set beside a run of `gcc -E`.

use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::measure::{Checkout, median, milliseconds};
use crate::server::{INCLUDES, open, warm_server};
use crate::support::{Client, Project, position_of};
use crate::{RUNS, programs, random_program};

const PAUSE: Duration = Duration::from_millis(100);
/// From opening a file to its first edit.
const READING: Duration = Duration::from_secs(1);

/// What is typed, and the text in a program's first half before whose last occurrence it goes.
struct Typing {
    keys: &'static str,
    before: &'static str,
}

impl Typing {
    fn start(&self, program: &str) -> Value {
        position_of(&format!("{INCLUDES}{}", &program[..program.len() / 2]), self.before)
    }

    /// The milliseconds for all its keys at once, and for taking them back.
    fn and_back(&self, client: &mut Client, uri: &str, start: &Value, run: usize) -> [f64; 2] {
        let mut edit = |version, length, text| {
            let (time, diagnostics) = after_a_pause(client, uri, |client| {
                client.replace(uri, version, start.clone(), after(start, length), text)
            });
            assert!(diagnostics.is_empty() || !text.is_empty());
            time
        };
        [edit(2 * run, 0, self.keys), edit(2 * run + 1, self.keys.len(), "")]
    }
}

fn after(position: &Value, characters: usize) -> Value {
    json!({ "line": position["line"], "character": position["character"].as_u64().unwrap() + characters as u64 })
}

const STATEMENT: Typing = Typing { keys: "no_such_name( 1 ); sout | 2 * 3;", before: "\tsout" };
const LOCAL_NAME: Typing = Typing { keys: "_with_a_long_and_slowly_typed_end", before: " = total + 0;" };
const VARIABLE_NAME: Typing = Typing { before: " = 1 + 0;", ..LOCAL_NAME };
const POINTER: Typing = Typing { keys: "* ", before: "total = 0;" };
const FUNCTION_NAME: Typing = Typing { before: "50( int", ..LOCAL_NAME };

/// A baseline, and two times taken just after it, since the machine's speed drifts.
type Round = (f64, [f64; 2]);

/// Between keys the processor's caches go cold and its cores go to sleep. The time runs until the last byte of the
/// diagnostics has been read: this client would take up to 7 ms more to parse a thousand.
fn after_a_pause(client: &mut Client, uri: &str, edit: impl FnOnce(&mut Client)) -> (f64, Vec<Value>) {
    thread::sleep(PAUSE);
    let start = Instant::now();
    edit(client);
    let diagnostics = client.diagnostics(uri);
    ((client.last_arrival - start).as_secs_f64() * 1000.0, diagnostics)
}

/// Hovers over a `|` after each keystroke.
fn typing_row(checkout: &Checkout, name: &str, program: &str, typing: &Typing) -> bool {
    let project = Project::new();
    let (mut client, uri) = (warm_server(checkout, &project, "compiler"), project.uri("a.cfa"));
    open(&mut client, &uri, program);
    let (start, bar) = (typing.start(program), position_of(&format!("{INCLUDES}{program}"), "|"));
    let round = |(nth, key): (usize, char)| {
        let (preprocessing, at) = (checkout.usual_preprocessing(), after(&start, nth));
        let (keystroke, diagnostics) =
            after_a_pause(&mut client, &uri, |client| client.replace(&uri, nth + 2, at.clone(), at, &key.to_string()));
        assert!(!diagnostics.is_empty());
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
    let (mut client, uri) = (warm_server(checkout, &project, "compiler"), project.uri("a.cfa"));
    open(&mut client, &uri, program);
    let start = typing.start(program);
    let round = |run| (checkout.usual_preprocessing(), typing.and_back(&mut client, &uri, &start, run));
    judge_keystrokes(name, &Vec::from_iter((1..=RUNS).map(round)))
}

/// The same, as the first edit of a saved file. Each round has a new server, which has not met the edit's phrases.
fn first_edit_row(checkout: &Checkout, name: &str, program: &str, rules: &str, typing: &Typing) -> bool {
    let start = typing.start(program);
    let round = |_| {
        let project = Project::with(&[("a.cfa", &format!("{INCLUDES}{program}"))]);
        let (mut client, uri) = (warm_server(checkout, &project, rules), project.uri("a.cfa"));
        open(&mut client, &uri, program);
        thread::sleep(READING);
        (checkout.usual_preprocessing(), typing.and_back(&mut client, &uri, &start, 1))
    };
    judge_keystrokes(name, &Vec::from_iter((0..RUNS).map(round)))
}

/// Prints them, and returns whether every row is within the baseline.
pub fn tables(checkout: &Checkout) -> bool {
    let mut is_met = true;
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
        is_met &= typing_row(checkout, name, program, &typing);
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
        is_met &= sweeping_row(checkout, name, &one_function, &Typing { keys, before });
    }
    let slip = Typing { keys: "x", before: "stream.hfa" };
    is_met &= sweeping_row(checkout, "a slip in the `#include` above 2,000 functions", &functions, &slip);
    for (kind, program) in [("random arithmetic", &arithmetic), ("a random mixture", &mixed)] {
        for (name, keys, before) in
            [("the slip", "x", "stream.hfa"), ("the new type", "long ", "int total"), ("the new name", "s", " = 0;")]
        {
            is_met &= sweeping_row(checkout, &format!("{name}, in {kind}"), program, &Typing { keys, before });
        }
    }

    println!("\n| The first edit | gcc -E, ms | Edit, ms | × | Undo, ms | × |\n{}|", "| --- ".repeat(6));
    let ty = |keys| Typing { keys, before: "int total" };
    for (name, program, rules, typing) in [
        ("a statement, in random arithmetic", &arithmetic, "compiler", STATEMENT),
        ("a statement, in a random mixture", &mixed, "compiler", STATEMENT),
        ("`long`, in random arithmetic", &arithmetic, "compiler", ty("long ")),
        ("`long`, in a random mixture", &mixed, "compiler", ty("long ")),
        ("`long`, in random arithmetic under the `proposal` rules", &arithmetic, "proposal", ty("long ")),
        ("`long long`, in random arithmetic", &arithmetic, "compiler", ty("long long ")),
        ("`long long`, in a random mixture", &mixed, "compiler", ty("long long ")),
        ("a pointer, in random arithmetic", &arithmetic, "compiler", POINTER),
        ("a pointer, in a random mixture", &mixed, "compiler", POINTER),
    ] {
        is_met &= first_edit_row(checkout, name, program, rules, &typing);
    }
    is_met
}
