//! Work that grows with something other than a valid program. Each task returns its milliseconds and its server.

use serde_json::{Value, json};

use crate::measure::{Checkout, median, milliseconds};
use crate::programs;
use crate::server::{open, warm_server};
use crate::support::{Client, Project, Start};

pub struct Task {
    pub name: &'static str,
    /// The smaller of the two sizes that are compared.
    pub size: usize,
    pub runs: usize,
    pub run: fn(&Checkout, &Project, usize) -> (f64, Client),
}

pub const TASKS: [Task; 5] = [
    Task { name: "files in a rename", size: 500, runs: 3, run: rename },
    Task { name: "files to check and link", size: 500, runs: 3, run: check_workspace },
    Task { name: "misspelt names and declarations", size: 200, runs: 15, run: misspellings },
    Task { name: "ranges in one change", size: 1000, runs: 15, run: many_ranges },
    Task { name: "open files at a keystroke, pushed", size: 10, runs: 3, run: open_files },
];

/// Each module defines a function, and calls the one before it and the header's `paint`.
fn write_modules(project: &Project, count: usize) {
    project.write("paint.hfa", "void paint( int shade );\n");
    for n in 0..count {
        let text = format!("#include \"paint.hfa\"\nvoid f{n}();\nvoid f{}() {{ f{n}(); paint( {n} ); }}\n", n + 1);
        project.write(&format!("m{n}.cfa"), text);
    }
}

fn pull_workspace(client: &mut Client) -> Value {
    client.request("workspace/diagnostic", json!({ "previousResultIds": [] }))["items"].take()
}

/// The time includes the indexing that the rename waits for.
fn rename(_: &Checkout, project: &Project, count: usize) -> (f64, Client) {
    write_modules(project, count);
    let mut client = Start::usual(project).launch(project);
    let (document, position) = (json!({ "uri": project.uri("paint.hfa") }), json!({ "line": 0, "character": 6 }));
    let params = json!({ "textDocument": document, "position": position, "newName": "colour" });
    let time = milliseconds(|| {
        let edit = client.request("textDocument/rename", params);
        assert_eq!(edit["changes"].as_object().unwrap().len(), count + 1);
    });
    (time, client)
}

fn check_workspace(_: &Checkout, project: &Project, count: usize) -> (f64, Client) {
    write_modules(project, count);
    project.write("main.cfa", format!("void f{count}();\nint main() {{ f{count}(); }}\n"));
    let mut client = Start::usual(project).launch(project);
    // Nothing defines `f0`.
    (milliseconds(|| assert_eq!(pull_workspace(&mut client).as_array().unwrap().len(), 1)), client)
}

fn misspellings(checkout: &Checkout, project: &Project, count: usize) -> (f64, Client) {
    let (mut client, uri) = (warm_server(checkout, project), project.uri("a.cfa"));
    let declarations: String = (0..count).map(|n| format!("int counter_{n}_total;\n")).collect();
    let uses: String = (0..count).map(|n| format!("\tcountr_{n}_total = 1;\n")).collect();
    let time = milliseconds(|| {
        client.open(&uri, &format!("{declarations}void f() {{\n{uses}}}\n"));
        assert_eq!(client.codes(&uri).len(), count.min(1000));
    });
    (time, client)
}

/// One range on each line, as when an editor indents a whole file.
fn many_ranges(checkout: &Checkout, project: &Project, count: usize) -> (f64, Client) {
    let (mut client, uri) = (warm_server(checkout, project), project.uri("a.cfa"));
    open(&mut client, &uri, &programs::statements(count));
    let start = |line| json!({ "line": line, "character": 0 });
    let changes =
        (0..count).rev().map(|n| json!({ "range": { "start": start(n + 3), "end": start(n + 3) }, "text": " " }));
    // The client's own writing of so long a message stays off the clock.
    let params = json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": Value::from_iter(changes) });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }).to_string();
    let time = milliseconds(|| {
        client.send_body(&message);
        assert_eq!(client.codes(&uri), [""; 0]);
    });
    (time, client)
}

/// The median time from a keystroke to its diagnostics.
fn open_files(checkout: &Checkout, project: &Project, count: usize) -> (f64, Client) {
    let mut client = Start::bare(project).option("toolchain", json!(checkout.root)).launch(project);
    let uris: Vec<String> = (0..count).map(|n| project.uri(&format!("m{n}.cfa"))).collect();
    for uri in &uris {
        client.open(uri, &format!("#include <fstream.hfa>\n{}", programs::functions(20)));
        client.published(uri);
    }
    let start = json!({ "line": 1, "character": 0 });
    let keystroke = |version: usize| {
        // Every other pause is long enough for the server to turn to the other files.
        std::thread::sleep(std::time::Duration::from_millis([20, 120][version % 2]));
        milliseconds(|| {
            client.replace(&uris[0], version, start.clone(), start.clone(), " ");
            assert_eq!(client.published(&uris[0]), [""; 0]);
        })
    };
    (median((2..13).map(keystroke).collect()), client)
}
