//! Headers in context, and the fixes for a header that is missing.

use serde_json::{Value, json};

use crate::support::{Client, Project, Start, each, needs_macro, place_of, position_of, text_of};

const CLEAN: [&str; 0] = [];

/// The includer in use, and those to choose from.
fn includers(client: &mut Client, project: &Project, uri: &str) -> (String, Vec<String>) {
    let status = client.status(uri);
    let root = format!("{}{}", project.root.display(), std::path::MAIN_SEPARATOR);
    let name = |path: &Value| path.as_str().unwrap_or("none").replace(&root, "");
    (name(&status["includer"]), each(&status["includers"], name))
}

fn save(client: &mut Client, project: &Project, name: &str, text: &str) {
    project.write(name, text);
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": project.uri(name) } }));
}

#[test]
fn the_includer_is_shown_and_can_be_chosen() {
    let header = needs_macro("SIZE");
    let project = Project::with(&[
        ("part.hfa", &header),
        ("a.cfa", "#define SIZE 1\n#include \"part.hfa\""),
        ("b.cfa", "#include \"part.hfa\""),
        ("c.cfa", "#if 0\n#include \"part.hfa\"\n#endif"),
    ]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("part.hfa"));
    client.open(&uri, &header);
    assert_eq!(includers(&mut client, &project, &uri), ("a.cfa".into(), vec!["a.cfa".into(), "b.cfa".into()]));
    let definition = client.at("definition", &uri, position_of(&header, "SIZE"));
    assert_eq!(place_of(definition.get(0).unwrap_or(&definition), &project.root), "a.cfa:1");
    for (chosen, used, codes) in [("b.cfa", "b.cfa", 1), ("", "none", 1), ("c.cfa", "a.cfa", 0)] {
        client.configure(json!({ "includers": { "part.hfa": chosen } }));
        assert_eq!((includers(&mut client, &project, &uri).0.as_str(), client.codes(&uri).len()), (used, codes));
    }
    let notice = "`includers` is ignored for part.hfa: c.cfa does not include it";
    client.wait_for(|it| it["params"]["message"].as_str().is_some_and(|message| message.contains(notice)));
    assert_eq!(client.status(&project.uri("a.cfa")).get("includers"), None);
}

#[test]
fn the_context_follows_the_disk_and_unsaved_edits() {
    let header = needs_macro("SIZE");
    let project = Project::with(&[("part.hfa", &header), ("b.cfa", "")]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("part.hfa"));
    client.open(&uri, &header);
    assert_eq!(client.codes(&uri), ["undeclared"]);
    save(&mut client, &project, "b.cfa", "#define SIZE 1\n#include \"part.hfa\"");
    assert_eq!(client.codes(&uri), CLEAN);
    save(&mut client, &project, "a.cfa", "#include \"part.hfa\"");
    assert_eq!(client.codes(&uri), ["undeclared"]);
    client.open(&project.uri("a.cfa"), "#define SIZE 2\n#include \"part.hfa\"");
    assert_eq!(client.codes(&uri), CLEAN);
    client.change(&project.uri("a.cfa"), 2, json!([{ "text": "" }]));
    assert_eq!(includers(&mut client, &project, &uri).0, "none");
}

#[test]
fn the_includers_text_is_no_part_of_the_headers_outline_or_colours() {
    let header = "int mine( Grams amount );\n";
    let before = "typedef int Grams;\nint theirs( void ) {\n\treturn 1;\n}\n";
    let project = Project::with(&[("part.hfa", header), ("a.cfa", &format!("{before}#include \"part.hfa\""))]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("part.hfa"));
    client.open(&uri, header);
    let document = json!({ "textDocument": { "uri": uri } });
    let symbols = client.request("textDocument/documentSymbol", document.clone());
    assert_eq!(each(&symbols, |it| text_of(&it["name"]).to_owned()), ["mine"]);
    assert_eq!(client.request("textDocument/foldingRange", document), json!([]));
    let definition = client.at("definition", &uri, position_of(header, "Grams"));
    assert_eq!(place_of(definition.get(0).unwrap_or(&definition), &project.root), "a.cfa:1");
}

fn fixes(client: &mut Client, uri: &str, line: u32) -> Vec<Value> {
    let position = json!({ "line": line, "character": 0 });
    let actions = client.over("textDocument/codeAction", uri, position.clone(), position);
    actions.as_array().unwrap().iter().filter(|it| it["kind"] == "quickfix").cloned().collect()
}

#[test]
fn each_file_of_a_missing_headers_name_is_a_fix_that_writes_its_flag() {
    let main = format!("#include \"only.hfa\"\n#include \"size.hfa\"\n{}", needs_macro("SIZE"));
    let project = Project::with(&[("lib/only.hfa", ""), ("my own/size.hfa", "#define SIZE 1"), ("src/a.cfa", &main)]);
    let edits = json!({ "documentChanges": true, "resourceOperations": ["create"] });
    let mut client = Start::usual(&project).declare("workspace.workspaceEdit", edits).launch(&project);
    let uri = project.uri("src/a.cfa");
    client.open(&uri, &main);
    assert_eq!(client.codes(&uri), ["guessed-header"; 2]);
    save(&mut client, &project, "old/size.hfa", "");
    assert_eq!(client.codes(&uri), ["guessed-header", "include-not-found"]);

    let offered = fixes(&mut client, &uri, 1);
    let titles: Vec<&str> = offered.iter().map(|it| it["title"].as_str().unwrap()).collect();
    assert_eq!(titles, ["Add `-I \"./my own\"` to cfa_flags.txt", "Add `-I old` to cfa_flags.txt"]);
    let changes = &offered[0]["edit"]["documentChanges"];
    assert_eq!((&changes[0]["kind"], &changes[0]["uri"]), (&json!("create"), &json!(project.uri("cfa_flags.txt"))));
    save(&mut client, &project, "cfa_flags.txt", changes[1]["edits"][0]["newText"].as_str().unwrap());
    assert_eq!(client.codes(&uri), CLEAN);

    save(&mut client, &project, "cfa_flags.txt", "-DA\r\n-Iold");
    let edit = &fixes(&mut client, &uri, 0)[0]["edit"]["documentChanges"][0]["edits"][0];
    assert_eq!(edit["range"]["start"], json!({ "line": 1, "character": 5 }));
    assert_eq!(edit["newText"], "\r\n-I lib\r\n");
    client.configure(json!({ "flags": "-DA" }));
    assert_eq!(fixes(&mut client, &uri, 0).len(), 0);
}

#[test]
fn a_missing_library_header_offers_the_toolchain_picker_to_a_client_that_has_it() {
    let project = Project::new();
    let commands = |start: Start, line| {
        let (mut client, uri) = (start.launch(&project), project.uri("a.cfa"));
        client.open(&uri, "#include <fstream.hfa>\n#include \"mine.hfa\"\n#include <iostream>\n");
        fixes(&mut client, &uri, line).iter().map(|it| it["command"]["command"].clone()).collect::<Vec<_>>()
    };
    let picker = || Start::usual(&project).declare("experimental.selectsToolchain", json!(true));
    assert_eq!(commands(picker(), 0), ["cfa-analyzer.selectToolchain"]);
    assert_eq!([commands(picker(), 1), commands(picker(), 2), commands(Start::usual(&project), 0)].concat(), CLEAN);
}
