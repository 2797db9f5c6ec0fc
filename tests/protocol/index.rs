//! The workspace index: what it covers, and that it follows every kind of change.

use std::fs;

use serde_json::json;

use crate::support::{Client, Project, Session, Start, each, place_of, text_of};

const MAIN: &str = "#include \"a.hfa\"\nvoid f( void ) { paint( 1.5 ); }\n";
const HEADER: &str = "void paint( double );\n";
const USER: &str = "#include \"a.hfa\"\nvoid g( void ) {\npaint( 1 );\n#ifdef MORE\npaint( 2.5 );\n#endif\n}\n";

#[test]
fn progress_is_shown_to_a_client_that_can() {
    let project = Project::with(&[("a.hfa", HEADER), ("b.cfa", USER), ("c.cfa", USER)]);
    let mut client = Start::usual(&project).declare("window.workDoneProgress", json!(true)).launch(&project);
    let token = client.next("window/workDoneProgress/create")["token"].take();
    let steps: Vec<_> = (0..4).map(|_| client.next("$/progress")).collect();
    assert!(steps.iter().all(|step| step["token"] == token));
    assert_eq!(
        Vec::from_iter(steps.iter().map(|it| text_of(&it["value"]["kind"]))),
        ["begin", "report", "report", "end"]
    );
    assert_eq!(steps[2]["value"]["message"], "2 of 3 files");

    let mut silent = Start::usual(&project).launch(&project);
    assert_eq!(silent.request("workspace/symbol", json!({ "query": "paint" }))[0]["name"], "paint");
    assert_eq!(silent.finish(), [""; 0]);
}

#[test]
fn answers_follow_unsaved_headers_the_disk_flags_and_settings() {
    let mut session = Session::new(MAIN, &[("a.hfa", HEADER), ("b.cfa", USER)]);
    let uses = |session: &mut Session| {
        session.places("references", "paint").into_iter().filter(|it| !it.starts_with(['a', 'm'])).collect::<Vec<_>>()
    };
    assert_eq!(uses(&mut session), ["b.cfa:3"]);

    let header = session.project.uri("a.hfa");
    session.client.open(&header, "void paint( int ), paint( double );\n");
    assert_eq!(uses(&mut session), [""; 0]);
    session.client.close(&header);
    assert_eq!(uses(&mut session), ["b.cfa:3"]);

    session.project.write("cfa_flags.txt", "-DMORE");
    assert_eq!(uses(&mut session), ["b.cfa:3", "b.cfa:5"]);
    session.client.configure(json!({ "flags": ["-DLESS"] }));
    assert_eq!(uses(&mut session), ["b.cfa:3"]);

    session.project.write("b.cfa", format!("\n{USER}"));
    session.project.write("c.cfa", USER.replace("a.hfa", "late.hfa"));
    assert_eq!(uses(&mut session), ["b.cfa:4"]);
    session.project.write("late.hfa", "#include \"a.hfa\"\n");
    fs::remove_file(session.project.root.join("b.cfa")).unwrap();
    assert_eq!(uses(&mut session), ["c.cfa:3"]);
}

#[test]
fn symbols_come_from_every_folder_and_open_file_but_not_from_ignored_ones() {
    let project = Project::with(&[
        ("one/a.cfa", "void make_shape( int );\nvoid shape( void );\n"),
        ("one/.gitignore", "build/\n"),
        ("one/build/made.cfa", "int shape_made;\n"),
        ("two/b.cfa", "struct Shapes { int n; };\n"),
    ]);
    let folder = |name: &str| json!({ "uri": project.uri(name), "name": name });
    let mut client =
        Start::usual(&project).set("workspaceFolders", json!([folder("one"), folder("two")])).launch(&project);
    client.open(&project.uri("outside.cfa"), "int shape_outside;\n");
    let search = |client: &mut Client| {
        let found = client.request("workspace/symbol", json!({ "query": "shape" }));
        each(&found, |it| place_of(&it["location"], &project.root))
    };
    assert_eq!(search(&mut client), ["one/a.cfa:2", "outside.cfa:1", "one/a.cfa:1", "two/b.cfa:1"]);
    client
        .notify("workspace/didChangeWorkspaceFolders", json!({ "event": { "added": [], "removed": [folder("one")] } }));
    assert_eq!(search(&mut client), ["outside.cfa:1", "two/b.cfa:1"]);
}

#[test]
fn a_header_that_a_build_generates_later_in_an_ignored_folder_is_read() {
    let user = USER.replace("a.hfa", "build/made.hfa");
    let mut session = Session::new(MAIN, &[("a.hfa", HEADER), ("b.cfa", &user), (".gitignore", "build/\n")]);
    assert_eq!(session.places("references", "paint"), ["a.hfa:1", "main.cfa:2"]);
    session.project.write("build/made.hfa", "#include \"../a.hfa\"\nstatic void h( void ) { paint( 0.5 ); }\n");
    assert_eq!(session.places("references", "paint"), ["a.hfa:1", "b.cfa:3", "build/made.hfa:2", "main.cfa:2"]);
}
