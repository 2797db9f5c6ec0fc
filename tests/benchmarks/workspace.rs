//! What checking a whole workspace costs: its memory, and a keystroke's time while it goes on. On Linux:
//!
//! ```text
//! CFA_CHECKOUT=path/to/cforall cargo bench --bench workspace
//! ```
//!
//! The workspace is the checkout. It fails if either figure is over its limit.

#[allow(dead_code, reason = "shared with the other benchmarks, which use the rest")]
mod measure;
#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;
use std::time::Duration;

use serde_json::json;
use tower_lsp_server::ls_types::Uri;

use crate::measure::{Checkout, median, milliseconds, peak_megabytes};
use crate::support::{Client, Project, Start, position_of};

const MAX_MEGABYTES: f64 = 300.0;
const MAX_SLOWDOWN: f64 = 2.0;
const FILE: &str = "tests/collections/string-api-coverage.cfa";
/// Each pause is long enough for the background work to start again, so each keystroke interrupts it.
const PAUSE: Duration = Duration::from_millis(380);
const KEYSTROKES: usize = 21;

/// The median milliseconds from a keystroke to its diagnostics.
fn type_slowly(client: &mut Client, uri: &str, text: &str, first_version: usize) -> f64 {
    let at = position_of(text, "}");
    let keystroke = |version| {
        std::thread::sleep(PAUSE);
        milliseconds(|| {
            client.replace(uri, version, at.clone(), at.clone(), "0;");
            client.diagnostics(uri);
        })
    };
    median((first_version..).take(KEYSTROKES).map(keystroke).collect())
}

fn main() -> ExitCode {
    let Some(checkout) = Checkout::from_environment() else {
        eprintln!("Set CFA_CHECKOUT to a checkout of https://github.com/cforall/cforall.");
        return ExitCode::from(2);
    };
    let (project, path) = (Project::new(), checkout.root.join(FILE));
    let [root, uri] = [&checkout.root, &path].map(|path| Uri::from_file_path(path).unwrap().as_str().to_owned());
    let start = Start::usual(&project).set("rootUri", json!(root)).option("toolchain", json!(checkout.root));
    let mut client = start.declare("window.workDoneProgress", json!(true)).launch(&project);
    let text = std::fs::read_to_string(path).unwrap();
    client.open(&uri, &text);
    client.diagnostics(&uri);
    client.next("$/progress");

    let busy = type_slowly(&mut client, &uri, &text, 2);
    let has_ended = |message: &serde_json::Value| message["params"]["value"]["kind"] == "end";
    assert!(!client.unread.iter().any(has_ended), "the background work ended before the typing did");
    client.request("workspace/diagnostic", json!({ "previousResultIds": [] }));
    let last = client.unread.iter().rev().find_map(|message| message["params"]["value"]["message"].as_str());
    println!("Last progress: {}", last.unwrap());
    let idle = type_slowly(&mut client, &uri, &text, 2 + KEYSTROKES);

    let (slowdown, peak) = (busy / idle, peak_megabytes(client.process_id()));
    println!("Keystroke: {busy:.2} ms during the work, {idle:.2} ms after it, {slowdown:.2} ×. Peak: {peak:.0} MB");
    ExitCode::from(u8::from(slowdown > MAX_SLOWDOWN || peak > MAX_MEGABYTES))
}
