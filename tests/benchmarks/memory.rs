//! The server's peak memory over a long day, beside its peak early in that day: `cargo bench --bench memory`, on Linux.

#[allow(dead_code, reason = "shared with the growth benchmark")]
mod measure;
#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use serde_json::json;

use crate::measure::peak_megabytes;
use crate::support::{Client, Project, Start};

const EXAMPLE: &str = include_str!("../examples/shapes.cfa");
/// How far the last peak may lie above the baseline, which is the peak after two fifths of the work.
const MAX_GROWTH: f64 = 1.25;

/// Each has names and a body that the server has not seen. All are of one length.
fn function(number: usize) -> String {
    let number = 10_000 + number;
    format!("void use_{number}( long n{number} ) {{ paint( n{number} + {number} ); }}\n")
}

/// A new type brings those of its constructors, destructor and assignment.
fn structure(number: usize) -> String {
    let name = format!("Shape{}", 10_000 + number);
    format!("struct {name} {{ long n; }}; void use( {name} & s ) {{ {name} t = s; paint( t.n ); }}\n")
}

fn ending_in(text: &str) -> String {
    format!("#include <stdio.h>\n{EXAMPLE}{text}")
}

fn program(number: usize) -> String {
    ending_in(&function(number))
}

/// Prints the peak after each fifth of the steps, and says whether it stayed flat.
fn measure(steps: usize, name: &str, step: impl Fn(&mut Client, &Project, usize)) -> bool {
    let project = Project::new();
    let mut command = project.command();
    // With huge pages the peak wanders by 10 MB whatever the work, which would hide a leak.
    command.env("MIMALLOC_ALLOW_THP", "0");
    let mut client = Start::usual(&project).launch_by(command);
    client.open(&project.uri("a.cfa"), &program(0));
    let peaks = [0, 1, 2, 3, 4].map(|fifth| {
        (fifth * steps / 5..(fifth + 1) * steps / 5).for_each(|number| step(&mut client, &project, number));
        peak_megabytes(client.process_id())
    });
    let growth = peaks[4] / peaks[1];
    println!("{steps} {name}: peak MB after each fifth {peaks:.1?}, {growth:.2} ×");
    growth <= MAX_GROWTH
}

fn typing(name: &str, snippet: fn(usize) -> String) -> bool {
    let length = snippet(0).len();
    measure(10_000, name, |client, project, number| {
        let text = ending_in(&snippet(number / length)[..=number % length]);
        client.change(&project.uri("a.cfa"), number + 2, json!([{ "text": text }]));
        let codes = client.codes(&project.uri("a.cfa"));
        assert!(codes.is_empty() || !text.ends_with('\n'));
    })
}

fn pasting(name: &str, snippet: fn(usize) -> String) -> bool {
    measure(10_000, name, |client, project, number| {
        client.change(&project.uri("a.cfa"), number + 2, json!([{ "text": ending_in(&snippet(number)) }]));
        assert_eq!(client.codes(&project.uri("a.cfa")), [""; 0]);
    })
}

fn main() -> ExitCode {
    let are_flat = [
        typing("keystrokes of one new function after another", function),
        typing("keystrokes of one new struct after another", structure),
        pasting("edits that paste a hundred functions in turn", |number| function(number % 100)),
        measure(500, "files opened and closed", |client, project, number| {
            let uri = project.uri(&format!("{number}.cfa"));
            client.open(&uri, &program(number));
            assert_eq!(client.codes(&uri), [""; 0]);
            client.close(&uri);
        }),
        pasting("edits that each paste a new function", function),
        pasting("edits that each paste a new struct", structure),
    ];
    ExitCode::from(u8::from(are_flat.contains(&false)))
}
