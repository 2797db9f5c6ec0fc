//! The lenses that say what a new declaration does.

use serde_json::{Value, json};

use crate::command_line::impact::{commit, repository};
use crate::support::{Client, Project, Start, place_of, text_of};

const HEADER: &str = "void scale( double by );\nvoid blend( int, double );\n";
const USES: &str = "void use( int n ) {\n\tscale( 2 );\n\tscale( n );\n\tscale( 2.5 );\n\tblend( n, n );\n}\n";

fn lenses(client: &mut Client, uri: &str) -> Vec<Value> {
    let answer = client.request("textDocument/codeLens", json!({ "textDocument": { "uri": uri } }));
    answer.as_array().unwrap().clone()
}

/// Each lens's line and title, and the places that it leads to.
fn shown(client: &mut Client, uri: &str, project: &Project) -> Vec<String> {
    let show = |lens: &Value| {
        let locations = lens["command"]["arguments"][2].as_array().unwrap();
        let places = Vec::from_iter(locations.iter().map(|it| place_of(it, &project.root)));
        let line = lens["range"]["start"]["line"].as_u64().unwrap() + 1;
        format!("{line}: {}: {}", text_of(&lens["command"]["title"]), places.join(" "))
    };
    lenses(client, uri).iter().map(show).collect()
}

#[test]
fn a_lens_follows_the_typing_and_goes_with_the_commit() {
    let project = repository(&[("main.cfa", &format!("{HEADER}{USES}"))]);
    let start = Start::usual(&project).declare("workspace.codeLens.refreshSupport", json!(true));
    let mut client = start.declare("experimental.showsLocations", json!(true)).launch(&project);
    let uri = project.uri("main.cfa");
    client.open(&uri, &format!("{HEADER}{USES}"));
    assert!(lenses(&mut client, &uri).is_empty());

    let text = format!("{HEADER}void scale( int by );\nvoid blend( double, int );\nvoid idle( void );\n{USES}");
    client.change(&uri, 2, json!([{ "text": text }]));
    let expected =
        ["3: takes 2 calls from `scale( double )`: main.cfa:7 main.cfa:8", "4: makes 1 call ambiguous: main.cfa:10"];
    assert_eq!(shown(&mut client, &uri, &project), expected);
    let command = &lenses(&mut client, &uri)[0]["command"];
    assert_eq!([&command["command"], &command["arguments"][0]], ["cfa-analyzer.showLocations", &uri]);

    project.write("main.cfa", &text);
    client.unread.clear();
    commit(&project);
    client.next("workspace/codeLens/refresh");
    assert!(lenses(&mut client, &uri).is_empty());
}

#[test]
fn a_headers_lens_counts_the_calls_in_open_and_closed_files() {
    let user = format!("#include \"api.hfa\"\n{USES}");
    let project = repository(&[("api.hfa", HEADER), ("closed.cfa", &user), ("open.cfa", &user)]);
    let mut client = Start::usual(&project).declare("window.showDocument.support", json!(true)).launch(&project);
    let uri = project.uri("api.hfa");
    client.open(&project.uri("open.cfa"), &format!("\n{}", user.replace("\tscale( n );\n", "")));
    client.open(&uri, &format!("{HEADER}void scale( int by );\n"));
    assert_eq!(
        shown(&mut client, &uri, &project),
        ["3: takes 3 calls from `scale( double )`: closed.cfa:3 closed.cfa:4 open.cfa:4"]
    );

    // A client with no command of its own is shown a list.
    let command = lenses(&mut client, &uri)[0]["command"].clone();
    assert!(client.offered["executeCommandProvider"]["commands"].as_array().unwrap().contains(&command["command"]));
    client.request(
        "workspace/executeCommand",
        json!({ "command": command["command"], "arguments": command["arguments"] }),
    );
    let list = url::Url::parse(&text_of(&client.next("window/showDocument")["uri"])).unwrap().to_file_path().unwrap();
    let list = std::fs::read_to_string(list).unwrap().replace(&project.root.join("").display().to_string(), "");
    assert_eq!(list, "closed.cfa:3:2: scale( 2 );\nclosed.cfa:4:2: scale( n );\nopen.cfa:4:2: scale( 2 );\n");
}

#[test]
fn diagnostics_overtake_a_lens_and_an_edit_ends_it() {
    let project = repository(&[("main.cfa", &format!("{HEADER}{USES}"))]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("main.cfa"));
    client.open(&uri, &format!("{HEADER}void scale( int );\n{USES}"));
    let lens = client.send("textDocument/codeLens", json!({ "textDocument": { "uri": uri } }));
    client.change(&uri, 2, json!([{ "text": format!("{HEADER}void blend( double, int );\n{USES}") }]));
    assert_eq!(client.response(lens)["error"]["code"], -32801);

    let lens = client.send("textDocument/codeLens", json!({ "textDocument": { "uri": uri } }));
    assert_eq!(client.codes(&uri), ["ambiguous"]);
    assert!(client.unread.iter().all(|it| it["id"] != lens || it["method"].is_string()));
    assert_eq!(client.response(lens)["result"][0]["command"]["title"], "makes 1 call ambiguous");
}

#[test]
fn there_is_no_lens_outside_a_repository() {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("main.cfa"));
    client.open(&uri, &format!("{HEADER}{USES}"));
    assert!(lenses(&mut client, &uri).is_empty());
}
