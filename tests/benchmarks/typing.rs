//! How long completion and formatting take after a keystroke in the largest real files, beside `gcc -E` of each:
//!
//! ```text
//! CFA_CHECKOUT=path/to/cforall cargo bench --bench typing
//! ```
//!
//! It fails if any takes longer than `gcc -E`.

#[allow(dead_code, reason = "shared with the other benchmarks, which use the rest")]
mod measure;
#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use crate::measure::{Checkout, median, milliseconds};
use crate::support::{Client, Project, Start};

/// Each file at revision f68d6e8, with the line of a statement in a long function and a line at file scope.
const FILES: [(&str, usize, usize); 5] = [
    ("tests/list/dlist-insert-remove.cfa", 1818, 7),
    ("libcfa/src/heap.cfa", 1009, 32),
    ("libcfa/src/iostream.cfa", 1102, 38),
    ("tests/alloc2.cfa", 494, 6),
    ("tests/collections/string-api-coverage.cfa", 218, 5),
];
/// Each run types another letter, so that none finds its answer cached. One letter matches the most names.
const LETTERS: &str = "abcdefilmnprstu";

struct Document {
    client: Client,
    uri: String,
    version: usize,
}

impl Document {
    /// The milliseconds from adding a line above `line` to the answer of a request. The line is then taken out again.
    fn time(&mut self, line: usize, text: &str, ask: impl FnOnce(&mut Client, &str, Value) -> Value) -> f64 {
        let at = |line: usize, character: usize| json!({ "line": line - 1, "character": character });
        let (client, uri) = (&mut self.client, &self.uri);
        self.version += 2;
        let mut answer = Value::Null;
        let time = milliseconds(|| {
            client.replace(uri, self.version - 1, at(line, 0), at(line, 0), &format!("{text}\n"));
            answer = ask(client, uri, at(line, text.len()));
        });
        assert!(answer.as_array().is_some_and(|it| !it.is_empty()), "no answer after `{text}` in {uri}");
        client.replace(uri, self.version, at(line, 0), at(line + 1, 0), "");
        client.diagnostics(uri);
        time
    }
}

fn complete(client: &mut Client, uri: &str, position: Value) -> Value {
    client.at("completion", uri, position)["items"].take()
}

fn format(client: &mut Client, uri: &str, _: Value) -> Value {
    let options = json!({ "tabSize": 4, "insertSpaces": false });
    client.request("textDocument/formatting", json!({ "textDocument": { "uri": uri }, "options": options }))
}

fn row(checkout: &Checkout, (name, in_body, at_top): (&str, usize, usize)) -> bool {
    let (project, path) = (Project::new(), checkout.root.join(name));
    let mut client = Start::usual(&project).option("toolchain", json!(checkout.root)).launch(&project);
    let uri = Uri::from_file_path(&path).unwrap().to_string();
    client.open(&uri, &String::from_utf8_lossy(&std::fs::read(&path).unwrap()));
    client.diagnostics(&uri);
    let mut document = Document { client, uri, version: 1 };

    // The baseline is part of each run, so that a slow spell of the machine falls on both.
    let run = |letter| {
        [
            checkout.preprocess(&path),
            document.time(in_body, &format!("\t\t{letter}"), complete),
            document.time(in_body, &format!("\t\tabort( {letter}"), complete),
            document.time(at_top, &format!("static {letter}"), complete),
            document.time(in_body, &format!(" {letter}(); "), format),
        ]
    };
    let runs: Vec<[f64; 5]> = LETTERS.chars().map(run).collect();
    let medians: [f64; 5] = std::array::from_fn(|column| median(runs.iter().map(|run| run[column]).collect()));
    let ratio = medians[1..].iter().copied().fold(0.0, f64::max) / medians[0];
    println!("| {name} | {} | {ratio:.2} |", medians.map(|time| format!("{time:.1}")).join(" | "));
    ratio <= 1.0
}

fn main() -> ExitCode {
    let Some(checkout) = Checkout::from_environment() else {
        eprintln!("Set CFA_CHECKOUT to a checkout of https://github.com/cforall/cforall.");
        return ExitCode::from(2);
    };
    println!("| Median ms | gcc -E | A statement | An argument | A declaration | Formatting | Slowest / gcc -E |");
    println!("{}|", "| --- ".repeat(7));
    let misses = FILES.into_iter().filter(|&file| !row(&checkout, file)).count();
    ExitCode::from(u8::from(misses > 0))
}
