//! `compileOnSave`, with a stand-in for the compiler.

use serde_json::{Value, json};

use crate::support::{Client, HANG, Project, Start, hanging_child};

const TEXT: &str = "void f( void ) {\n\tasm( \"bogus\" );\n}\n";
const REJECT: &str = r#"touch "$root/ran"; echo "$source:2: Error: no such instruction"; exit 1"#;

fn save(client: &mut Client, uri: &str) {
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
}

fn saved(project: &Project, start: Start, script: &str) -> (Client, String) {
    project.write("a.cfa", TEXT);
    let (mut client, uri) = (start.launch_by(project.command_with_compiler(script)), project.uri("a.cfa"));
    client.open(&uri, TEXT);
    save(&mut client, &uri);
    (client, uri)
}

fn turned_on(project: &Project) -> Start {
    Start::bare(project).option("compileOnSave", json!(true))
}

#[test]
fn a_message_follows_its_line_until_that_is_edited() {
    let project = Project::new();
    let (mut client, uri) = saved(&project, turned_on(&project), REJECT);
    while client.published(&uri) != ["compiler-error"] {}
    let texts =
        [(format!("\n\n{TEXT}"), json!([3])), (TEXT.replace("bogus", "nop"), json!([])), (TEXT.into(), json!([1]))];
    for (version, (text, lines)) in (2..).zip(texts) {
        client.change(&uri, version, json!([{ "text": text }]));
        assert_eq!(
            client.diagnostics(&uri).iter().map(|it| it["range"]["start"]["line"].clone()).collect::<Value>(),
            lines
        );
    }
    client.configure(json!({ "compileOnSave": false }));
    assert_eq!(client.codes(&uri), [""; 0]);
}

#[test]
fn saving_a_header_compiles_again_the_files_with_messages() {
    let project = Project::new();
    let (mut client, uri) = saved(&project, turned_on(&project), &format!(r#"[ -e "$root/h.hfa" ] && exit; {REJECT}"#));
    while client.published(&uri) != ["compiler-error"] {}
    project.write("h.hfa", "");
    save(&mut client, &project.uri("h.hfa"));
    assert_eq!(client.published(&uri), [""; 0]);
}

#[test]
fn the_next_save_and_the_exit_end_the_compiler_and_its_children() {
    let project = Project::new();
    let (mut client, uri) = saved(&project, turned_on(&project), HANG);
    let first_has_ended = hanging_child(&project);
    assert_eq!(client.codes(&uri), [""; 0]);
    save(&mut client, &uri);
    first_has_ended();
    let second_has_ended = hanging_child(&project);
    client.finish();
    second_has_ended();
}

#[test]
fn it_is_off_by_default_and_a_workspace_cannot_turn_it_on() {
    let on = json!({ "compileOnSave": true });
    for (first, general) in [(Value::Null, Value::Null), (json!("never"), on.clone())] {
        let project = Project::with(&[("a.cfa", TEXT)]);
        let start =
            Start::usual(&project).declare("workspace.configuration", json!(true)).option("compileOnSave", first);
        let (mut client, uri) = (start.launch_by(project.command_with_compiler(REJECT)), project.uri("a.cfa"));
        client.configuration = json!({ "": general, project.uri(""): on });
        client.open(&uri, TEXT);
        client.status(&uri);
        save(&mut client, &uri);
        std::thread::sleep(std::time::Duration::from_millis(500));
        assert_eq!(client.codes(&uri), [""; 0]);
        assert!(!project.root.join("ran").exists());
    }
}

#[test]
fn a_toolchain_that_the_settings_name_is_not_run() {
    let project = Project::with(&[("tools/include/cfa/stdlib.hfa", "")]);
    project.write_script("tools/bin/cfa", "exit 0");
    let (mut client, uri) = saved(&project, turned_on(&project).option("toolchain", json!("tools")), REJECT);
    while client.published(&uri) != ["compiler-error"] {}
}
