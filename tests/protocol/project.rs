//! The whole workspace: closed files' diagnostics, the linker's warnings and their fixes, and switching to a header.

use std::str::FromStr;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use crate::support::{Client, Project, Start, codes, each, offset_of, position_of, text_of};

const HEADER: &str = "void paint( int );\n";
const BROKEN: &str = "void paint( int, int );\n";
const USER: &str = "#include \"a.hfa\"\nvoid g( void ) { paint( 1 ); }\n";

/// Pulls as a client does, with the ids that it has. Returns the files with news, each with its codes.
fn pull(client: &mut Client, known: &mut Vec<Value>) -> Vec<String> {
    let items = client.request("workspace/diagnostic", json!({ "previousResultIds": known }))["items"].take();
    *known = each(&items, |it| json!({ "uri": it["uri"], "value": it["resultId"] }));
    let news = items.as_array().unwrap().iter().filter(|it| it["kind"] == "full").map(|it| {
        let uri = text_of(&it["uri"]);
        format!("{} {}", uri.rsplit('/').next().unwrap(), codes(it["items"].as_array().unwrap()).join(" "))
    });
    let mut news: Vec<String> = news.map(|it| it.trim().to_owned()).collect();
    news.sort();
    news
}

#[test]
fn closed_files_are_pulled_as_a_header_changes() {
    let project = Project::with(&[("a.hfa", HEADER), ("b.cfa", USER), ("c.cfa", "int n = missing;\n")]);
    let (mut client, header, known) = (Start::usual(&project).launch(&project), project.uri("a.hfa"), &mut Vec::new());
    assert_eq!(client.offered["diagnosticProvider"]["workspaceDiagnostics"], true);
    assert_eq!(pull(&mut client, known), ["c.cfa undeclared"]);
    assert_eq!(pull(&mut client, known), [""; 0]);

    client.open(&header, HEADER);
    assert_eq!(pull(&mut client, known), ["a.hfa"]);
    client.change(&header, 2, json!([{ "text": BROKEN }]));
    assert_eq!(pull(&mut client, known), ["a.hfa", "b.cfa no-match"]);
    client.close(&header);
    std::fs::remove_file(project.root.join("c.cfa")).unwrap();
    assert_eq!(pull(&mut client, known), ["a.hfa", "b.cfa", "c.cfa"]);
}

#[test]
fn closed_files_are_pushed_to_a_client_that_does_not_pull_them() {
    let project = Project::with(&[("a.hfa", HEADER), ("b.cfa", USER)]);
    let (mut client, header, user) =
        (Start::bare(&project).launch(&project), project.uri("a.hfa"), project.uri("b.cfa"));
    client.open(&header, BROKEN);
    assert_eq!(client.published(&user), ["no-match"]);
    client.change(&header, 2, json!([{ "text": HEADER }]));
    assert_eq!(client.published(&user), [""; 0]);
    client.change(&header, 3, json!([{ "text": BROKEN }]));
    assert_eq!(client.published(&user), ["no-match"]);

    client.open(&user, "int n = missing;\n");
    assert_eq!([client.published(&user), client.published(&user)], [vec![], vec!["undeclared"]]);
    client.close(&user);
    assert_eq!([client.published(&user), client.published(&user)], [vec![], vec!["no-match"]]);
}

#[test]
fn cancelled_work_rests_until_the_next_save() {
    let project = Project::new();
    (0..1500).for_each(|n| project.write(&format!("f{n}.cfa"), "int n = missing;\n"));
    let mut client = Start::usual(&project).declare("window.workDoneProgress", json!(true)).launch(&project);
    let begun = client.next("$/progress");
    assert_eq!(begun["value"]["cancellable"], true);
    client.notify("window/workDoneProgress/cancel", json!({ "token": begun["token"] }));
    let known = &mut Vec::new();
    let early = pull(&mut client, known).len();
    assert!(early < 1500);
    assert_eq!(pull(&mut client, known), [""; 0]);
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": project.uri("f0.cfa") } }));
    assert_eq!(early + pull(&mut client, known).len(), 1500);
}

const MAIN: &str = "#include \"zoo.hfa\"\nint main() { feed( 3u ); }\n";

/// Opens zoo.hfa, and returns each fix for its warning as the title, the file and the text that the fix leaves.
fn fixes(header: &str, source: &str) -> Vec<[String; 3]> {
    let project = Project::with(&[("zoo.hfa", header), ("zoo.cfa", source), ("main.cfa", MAIN)]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("zoo.hfa"));
    client.open(&uri, header);
    pull(&mut client, &mut Vec::new());
    assert_eq!(client.codes(&uri), ["undefined-function"]);
    let at = position_of(header, "feed");
    let actions = client.over("textDocument/codeAction", &uri, at.clone(), at);
    let fixes = actions.as_array().unwrap().iter().filter(|it| it["kind"] == "quickfix");
    let apply = |action: &Value| {
        let (uri, edits) = action["edit"]["changes"].as_object().unwrap().iter().next().unwrap();
        let mut text = std::fs::read_to_string(Uri::from_str(uri).unwrap().to_file_path().unwrap()).unwrap();
        for edit in edits.as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|end| offset_of(&text, &edit["range"][end]));
            text.replace_range(start..end, &text_of(&edit["newText"]));
        }
        [text_of(&action["title"]), uri.rsplit('/').next().unwrap().to_owned(), text]
    };
    fixes.map(apply).collect()
}

#[test]
fn a_near_miss_has_three_fixes_that_keep_names_and_defaults() {
    let source = "#include \"zoo.hfa\"\r\nchar *feed( int n ) { return (char *)(long)n; }\r\n";
    let with = |head: &str| source.replace("char *feed( int n )", head);
    assert_eq!(
        fixes("void * feed( unsigned grams = 5u );\n", source),
        [
            ["Match the definition to the prototype", "zoo.cfa", &with("void *feed( unsigned int n )")],
            ["Match the prototype to the definition", "zoo.hfa", "char * feed( int grams = 5u );\n"],
            [
                "Add an empty definition to zoo.cfa",
                "zoo.cfa",
                &format!("{source}\r\nvoid * feed( unsigned int grams ) {{\r\n}}\r\n")
            ],
        ]
    );
}

#[test]
fn a_fix_that_would_break_the_call_is_not_offered() {
    let found = fixes("void feed( unsigned grams );\n", "#include \"zoo.hfa\"\nvoid feed( unsigned n, int times ) {}");
    assert_eq!(found[0][2], "#include \"zoo.hfa\"\nvoid feed( unsigned int n ) {}");
    assert_eq!(Vec::from_iter(found.iter().map(|fix| &fix[1])), ["zoo.cfa", "zoo.cfa"]);
}

#[test]
fn a_warning_moves_with_its_line_and_goes_when_it_is_mended_or_turned_off() {
    let (header, source) = ("void feed( unsigned );\n", "#include \"zoo.hfa\"\nvoid feed( int ) {}\n");
    let project = Project::with(&[("zoo.hfa", header), ("zoo.cfa", source), ("main.cfa", MAIN)]);
    let (mut client, uri, known) = (Start::usual(&project).launch(&project), project.uri("zoo.cfa"), &mut Vec::new());
    client.open(&uri, source);
    assert_eq!(pull(&mut client, known), ["zoo.cfa undefined-function", "zoo.hfa undefined-function"]);
    client.change(&uri, 2, json!([{ "text": format!("\n\n{source}") }]));
    assert_eq!(client.diagnostics(&uri)[0]["range"]["start"], json!({ "line": 3, "character": 5 }));
    client.change(&uri, 3, json!([{ "text": source.replace("int", "unsigned") }]));
    assert_eq!(client.codes(&uri), [""; 0]);
    assert_eq!(pull(&mut client, known), ["zoo.cfa", "zoo.hfa"]);
    client.close(&uri);
    assert_eq!(pull(&mut client, known), ["zoo.cfa undefined-function", "zoo.hfa undefined-function"]);
    client.configure(json!({ "warnings": { "undefined-function": "off" } }));
    assert_eq!(pull(&mut client, known), ["zoo.cfa", "zoo.hfa"]);
}

#[test]
fn a_source_and_its_header_lead_to_each_other() {
    let project = Project::with(&[
        ("one/include/bank.hfa", "void pay( int );\n"),
        ("one/src/bank.cfa", "#include \"../include/bank.hfa\"\n"),
        ("two/bank.hfa", ""),
        ("two/bank.cfa", ""),
        ("api.hfa", "void start( void );\n"),
        ("engine.cfa", "#include \"api.hfa\"\nvoid start( void ) {}\n"),
        ("alone.cfa", "#include \"api.hfa\"\n"),
    ]);
    let mut client = Start::usual(&project).launch(&project);
    let mut switch = |name| client.request("textDocument/switchSourceHeader", json!({ "uri": project.uri(name) }));
    for (source, header) in
        [("one/src/bank.cfa", "one/include/bank.hfa"), ("two/bank.cfa", "two/bank.hfa"), ("engine.cfa", "api.hfa")]
    {
        assert_eq!([switch(source), switch(header)], [project.uri(header), project.uri(source)]);
    }
    assert_eq!(switch("alone.cfa"), Value::Null);
}
