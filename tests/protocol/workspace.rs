//! Headers and flag files that change under an open document.

use std::fs;

use serde_json::json;

use crate::support::{Project, Start, needs_macro, position_of};

const INCLUDER: &str = "#include \"shapes.hfa\"\nvoid use( void ) { draw(); }\n";
const HEADER: &str = "void draw( void );\n";

#[test]
fn an_unsaved_header_edit_reaches_its_includer_until_it_is_dropped() {
    let project = Project::with(&[("shapes.hfa", "")]);
    let (mut client, uri) = (Start::bare(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, INCLUDER);
    assert_eq!(client.published(&uri), ["undeclared"]);
    client.open(&project.uri("shapes.hfa"), "");
    client.change(&project.uri("shapes.hfa"), 2, json!([{ "text": HEADER }]));
    assert_eq!(client.published(&uri), [""; 0]);
    client.close(&project.uri("shapes.hfa"));
    assert_eq!(client.published(&uri), ["undeclared"]);
}

#[test]
fn a_client_that_cannot_be_asked_to_pull_again_is_pushed_the_errors_of_cforall_files_alone() {
    let project = Project::with(&[("shapes.h", "")]);
    let mut client = Start::bare(&project).declare("textDocument.diagnostic", json!({})).launch(&project);
    assert!(client.offered["diagnosticProvider"].is_null());
    let (uri, header) = (project.uri("a.cfa"), project.uri("shapes.h"));
    client.open(&uri, &INCLUDER.replace(".hfa", ".h"));
    assert_eq!(client.published(&uri), ["undeclared"]);
    let document = json!({ "uri": header, "languageId": "c", "version": 1, "text": HEADER });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(client.published(&uri), [""; 0]);
    client.change(&header, 2, json!([{ "text": "" }]));
    assert_eq!(client.published(&uri), ["undeclared"]);
    assert_eq!(client.finish(), [""; 0]);
}

#[test]
fn a_client_that_watches_is_asked_to_pull_again_when_a_header_comes_or_goes() {
    let project = Project::new();
    let start = Start::usual(&project).declare("workspace.didChangeWatchedFiles.dynamicRegistration", json!(true));
    let (mut client, uri) = (start.launch(&project), project.uri("a.cfa"));
    let watchers = client.next("client/registerCapability").to_string();
    assert!(["hfa", "compile_commands.json", "cfa_flags.txt"].iter().all(|name| watchers.contains(name)), "{watchers}");
    client.open(&uri, INCLUDER);
    assert_eq!(client.codes(&uri), ["include-not-found"]);

    let event = |kind: u8| json!({ "changes": [{ "uri": project.uri("shapes.hfa"), "type": kind }] });
    project.write("shapes.hfa", HEADER);
    client.notify("workspace/didChangeWatchedFiles", event(1));
    assert_eq!(client.codes(&uri), [""; 0]);
    client.next("workspace/diagnostic/refresh");
    fs::remove_file(project.root.join("shapes.hfa")).unwrap();
    client.notify("workspace/didChangeWatchedFiles", event(3));
    assert_eq!(client.codes(&uri), ["include-not-found"]);
}

#[test]
fn changes_on_disk_are_noticed_for_a_client_that_cannot_watch() {
    let project = Project::with(&[("shapes.hfa", "")]);
    let mut client = Start::bare(&project).launch(&project);
    let (includer, flagged) = (project.uri("a.cfa"), project.uri("src/b.cfa"));
    client.open(&includer, INCLUDER);
    client.open(&flagged, &needs_macro("SIZE"));
    assert_eq!([client.published(&includer), client.published(&flagged)], [["undeclared"]; 2]);
    project.write("shapes.hfa", HEADER);
    assert_eq!(client.published(&includer), [""; 0]);
    project.write("cfa_flags.txt", "-DSIZE=3");
    assert_eq!(client.published(&flagged), [""; 0]);
    project.write("compile_commands.json", r#"[{ "directory": "src", "file": "b.cfa", "command": "cfa b.cfa" }]"#);
    assert_eq!(client.published(&flagged), ["undeclared"]);
}

#[cfg(unix)]
#[test]
fn a_folder_opened_through_a_link_keeps_its_spelling() {
    let project = Project::with(&[("real/shapes.hfa", HEADER), ("real/other.hfa", "")]);
    std::os::unix::fs::symlink("real", project.root.join("link")).unwrap();
    let mut client = Start::usual(&project).set("rootUri", json!(project.uri("link"))).launch(&project);
    let uri = project.uri("link/a.cfa");
    client.open(&uri, INCLUDER);
    assert_eq!(client.at("definition", &uri, position_of(INCLUDER, "draw"))[0]["uri"], project.uri("link/shapes.hfa"));

    // The same file under its other name is another document, with its own text.
    client.open(&project.uri("real/a.cfa"), &needs_macro("SIZE"));
    assert_eq!(client.codes(&project.uri("real/a.cfa")), ["undeclared"]);
    assert_eq!(client.codes(&uri), [""; 0]);

    fs::remove_file(project.root.join("real/shapes.hfa")).unwrap();
    std::os::unix::fs::symlink("other.hfa", project.root.join("real/shapes.hfa")).unwrap();
    client.open(&project.uri("link/other.hfa"), "void draw( int size );");
    assert_eq!(client.codes(&uri), ["no-match"]);
}

#[test]
fn advice_follows_the_headers_on_the_include_path_as_they_change() {
    let project = Project::with(&[("cfa_flags.txt", "-Ilib"), ("lib/old.hfa", "void paint( int );")]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, "int main() { paint( 1 ); }");
    let mut advice = || {
        client.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
        client.diagnostics(&uri)[0]["message"].as_str().unwrap().lines().nth(1).unwrap_or_default().to_owned()
    };
    assert_eq!(advice(), "`#include <old.hfa>` declares it.");
    project.write("lib/old.hfa", "");
    assert_eq!(advice(), "");
    project.write("lib/new.hfa", "void paint( long );");
    assert_eq!(advice(), "`#include <new.hfa>` declares it.");
}
