//! Definition, diagnostics, fixes, accounts and inlay hints.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Client, Project, Start, place_of, position_of, program};

fn opened(project: &Project, start: Start, text: &str) -> (Client, String) {
    let (mut client, uri) = (start.launch(project), project.uri("shapes.cfa"));
    client.open(&uri, text);
    (client, uri)
}

/// The text of the file that a URI names, and whether it is read-only.
fn read(uri: &Value) -> (String, bool) {
    let uri: tower_lsp_server::ls_types::Uri = uri.as_str().unwrap().parse().unwrap();
    let path = uri.to_file_path().unwrap();
    (fs::read_to_string(&path).unwrap(), path.metadata().unwrap().permissions().readonly())
}

#[test]
fn definition_goes_to_the_chosen_overload() {
    let (project, text) = (Project::new(), program("paint( 9L );\npaint( 'x' );"));
    let (mut client, uri) = opened(&project, Start::usual(&project), &text);
    for (call, place) in [("paint( 9L", "shapes.cfa:2"), ("paint( 'x'", "shapes.cfa:1")] {
        assert_eq!(place_of(&client.at("definition", &uri, position_of(&text, call))[0], &project.root), place);
    }
}

#[test]
fn definition_of_a_built_in_opens_a_read_only_prelude_even_after_damage() {
    let (project, text) = (Project::new(), "double f( double x ) { return x * x; }");
    let (mut client, uri) = opened(&project, Start::usual(&project), text);
    let first = client.at("definition", &uri, position_of(text, "*"))[0].take();
    let (prelude, read_only) = read(&first["uri"]);
    let line = prelude.lines().nth(first["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap();
    assert!(read_only && line.contains("?*?"), "{line}");
    client.open(first["uri"].as_str().unwrap(), &prelude);
    assert_eq!(client.codes(first["uri"].as_str().unwrap()), [""; 0]);

    let place = place_of(&first, &project.root);
    let path = place.rsplit_once(':').unwrap().0;
    fs::remove_file(path).and_then(|()| fs::write(path, "damaged")).unwrap();
    assert_eq!(read(&client.at("definition", &uri, position_of(text, "*"))[0]["uri"]).0, prelude);
}

#[test]
fn an_ambiguity_links_its_readings_and_each_fix_ends_it() {
    let (project, text) = (Project::new(), program("widen( 3, 4 );"));
    let start = Start::usual(&project).declare("workspace.workspaceEdit.documentChanges", json!(true));
    let (mut client, uri) = opened(&project, start, &text);
    let error = client.diagnostics(&uri).remove(0);
    let related = error["relatedInformation"].as_array().unwrap();
    let places: Vec<_> = related.iter().map(|it| place_of(&it["location"], &project.root)).collect();
    assert_eq!(places, ["shapes.cfa:3", "shapes.cfa:4"]);

    let actions =
        client.over("textDocument/codeAction", &uri, error["range"]["start"].clone(), error["range"]["end"].clone());
    let fixes: Vec<_> = actions.as_array().unwrap().iter().filter(|action| action["kind"] == "quickfix").collect();
    assert_eq!(fixes.len(), 2, "{actions}");
    for fix in fixes {
        let change = &fix["edit"]["documentChanges"][0];
        assert_eq!(change["textDocument"], json!({ "uri": uri, "version": 1 }));
        client.open(&uri, &text);
        for (at, edit) in change["edits"].as_array().unwrap().iter().rev().enumerate() {
            client.change(&uri, at + 2, json!([{ "range": edit["range"], "text": edit["newText"] }]));
        }
        assert_eq!(client.codes(&uri), [""; 0]);
    }
}

#[test]
fn the_explain_action_opens_the_account() {
    let (project, text) = (Project::new(), program("paint( 9L );"));
    let start = Start::usual(&project).declare("window.showDocument.support", json!(true));
    let (mut client, uri) = opened(&project, start, &text);
    let (call, elsewhere) = (position_of(&text, "paint"), position_of(&text, "void use"));
    assert_eq!(client.over("textDocument/codeAction", &uri, elsewhere.clone(), elsewhere), json!([]));
    let action = client.over("textDocument/codeAction", &uri, call.clone(), call)[0].take();
    assert_eq!(action["title"], "Explain resolution");
    let answer = client.request("workspace/executeCommand", action["command"].clone());
    assert_eq!(client.next("window/showDocument")["uri"], answer["uri"]);
    let (account, _) = read(&answer["uri"]);
    assert!(account.contains("lost      void paint( int shade ) · shapes.cfa:1"), "{account}");
}

#[test]
fn the_account_comes_as_data_with_locations() {
    let (project, text) = (Project::new(), program("paint( widen( 3L, 4.0 ) );"));
    let (mut client, uri) = opened(&project, Start::usual(&project), &text);
    let call = position_of(&text, "paint");
    let account = client.over("cfa-analyzer/explain", &uri, call.clone(), call)[0].take();
    assert_eq!(account["choice"]["cost"], json!({ "tuple": [0, 0, 0, 13, 0, 0, 0, 0], "summary": "13 safe" }));
    assert_eq!([&account["candidates"][0]["standing"], &account["candidates"][1]["standing"]], ["chosen", "lost"]);
    assert_eq!(place_of(&account["operands"][0]["choice"]["declaration"]["location"], &project.root), "shapes.cfa:3");
}

#[test]
fn each_kind_of_inlay_hint_has_its_setting() {
    let declarations = "void narrow( int ); void wide( long ); forall( T ) void any( T ); int rate; double rate;";
    let text =
        format!("{declarations}\nvoid f( int i ) {{\nnarrow( 2.5 );\nwide( i );\nany( i );\nnarrow( rate );\n}}");
    let project = Project::new();
    let (mut client, uri) = opened(&project, Start::usual(&project), &text);
    let lines = |client: &mut Client| {
        let hints = client.over("textDocument/inlayHint", &uri, position_of(&text, "void f"), position_of(&text, "}"));
        hints.as_array().unwrap().iter().map(|hint| hint["position"]["line"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(lines(&mut client), [2]);
    for (kind, line) in [("wideningConversions", 3), ("typeVariables", 4), ("variableTypes", 5)] {
        client.configure(json!({ "inlayHints": { "narrowingConversions": false, kind: true } }));
        assert_eq!(lines(&mut client), [line], "{kind}");
    }
}
