//! The server's text follows the editor's.

use serde_json::{Value, json};

use crate::support::{Project, Start, codes, position_of, program};

const CONTENT_MODIFIED: i64 = -32801;

fn position(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

#[test]
fn positions_are_in_the_negotiated_encoding() {
    let project = Project::new();
    for (encoding, width) in [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)] {
        let start = Start::usual(&project).declare("general.positionEncodings", json!(["utf-7", encoding]));
        let (mut client, uri) = (start.launch(&project), project.uri("a.cfa"));
        assert_eq!(client.offered["positionEncoding"], encoding);
        client.open(&uri, &program("/*😀é*/ paint( 1 );"));
        let name = width + 5;
        client.replace(&uri, 2, position(5, name + 1), position(5, name + 2), "o");
        let found = client.diagnostics(&uri);
        assert_eq!(found[0]["range"], json!({ "start": position(5, name), "end": position(5, name + 5) }));
        assert!(found[0]["message"].as_str().unwrap().contains("`point`"), "{found:?}");
    }
}

#[test]
fn every_line_ending_and_a_byte_order_mark_give_the_same_answer() {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    for (start, ending) in [("", "\n"), ("", "\r\n"), ("", "\r"), ("\u{feff}", "\n")] {
        client.open(&uri, &format!("{start}{}", program("// comment\npaint( 1 );").replace('\n', ending)));
        client.replace(&uri, 2, position(6, 0), position(6, 999), "widen( 3, 4 );");
        let found = client.diagnostics(&uri);
        assert_eq!((codes(&found), &found[0]["range"]["start"]), (vec!["ambiguous".to_owned()], &position(6, 0)));
    }
}

#[test]
fn changes_in_one_message_apply_in_order() {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, "nonsense");
    let insert = |at: Value, text: &str| json!({ "range": { "start": at, "end": at }, "text": text });
    let changes = [json!({ "text": program("") }), insert(position(5, 0), "widen();"), insert(position(5, 6), "3, 4")];
    client.change(&uri, 2, json!(changes));
    assert_eq!(client.codes(&uri), ["ambiguous"]);
}

#[test]
fn half_a_surrogate_pair_does_not_lose_its_edit() {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, "");
    let params = json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [{ "text": program("/*HALF*/ widen( 3, 4 );") }] });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
    client.send_body(&message.to_string().replace("HALF", r"\ud83d \ud83d\ude00 \\ud83d"));
    assert_eq!(client.diagnostics(&uri)[0]["range"]["start"], position(5, 16));
}

#[test]
fn thousands_of_edits_with_requests_in_flight_end_on_the_right_text() {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, &program("missing;"));
    let (mut name, mut requests) = ("missing".to_owned(), Vec::new());
    let asked = json!({ "textDocument": { "uri": uri }, "position": position(5, 1) });
    for step in 0..3000 {
        // Each edit depends on all before it: one letter leaves the front of the name, and one joins the end.
        let letter = char::from(b'a' + (step * 7 % 26) as u8).to_string();
        client.replace(&uri, 2 * step + 2, position(5, 7), position(5, 7), &letter);
        client.replace(&uri, 2 * step + 3, position(5, 0), position(5, 1), "");
        name = format!("{}{letter}", &name[1..]);
        match step % 20 {
            0 => requests.push(client.send("textDocument/hover", asked.clone())),
            10 => requests.push(client.send("textDocument/diagnostic", asked.clone())),
            _ => {}
        }
    }
    let found = client.diagnostics(&uri);
    assert!(found.len() == 1 && found[0]["message"].as_str().unwrap().contains(&format!("`{name}`")), "{found:?}");
    for id in requests {
        let response = client.response(id);
        assert!(response.get("result").is_some() || response["error"]["code"] == CONTENT_MODIFIED, "{response}");
    }
}

#[test]
fn pushed_diagnostics_belong_to_their_version_and_end_on_the_last() {
    let project = Project::new();
    let start = Start::bare(&project).declare("textDocument.publishDiagnostics.versionSupport", json!(true));
    let (mut client, uri) = (start.launch(&project), project.uri("a.cfa"));
    client.open(&uri, &program("v1;"));
    for version in 2..=500 {
        client.replace(&uri, version, position(5, 0), position(5, 99), &format!("v{version};"));
    }
    let mut last = 0;
    while last < 500 {
        let published = client.next("textDocument/publishDiagnostics");
        let version = published["version"].as_u64().unwrap();
        assert!(version > last, "{published}");
        assert!(published["diagnostics"][0]["message"].as_str().unwrap().contains(&format!("`v{version}`")));
        last = version;
    }
    client.close(&uri);
    assert_eq!(client.published(&uri), [""; 0]);
}

#[test]
fn an_untitled_document_is_analysed_and_includes_from_the_workspace() {
    let project = Project::with(&[("Untitled-1", "int one;")]);
    let mut client = Start::usual(&project).launch(&project);
    let (uri, text) = ("untitled:Untitled-1", "#include \"Untitled-1\"\nint two;\nint f() { return one + two; }\n");
    client.open(uri, text);
    assert_eq!(client.codes(uri), [""; 0]);
    assert_eq!(client.at("definition", uri, position_of(text, "two"))[0]["uri"], uri);
    assert_eq!(client.at("definition", uri, position_of(text, "one"))[0]["uri"], project.uri("Untitled-1"));
}

#[test]
fn a_closed_document_is_read_from_the_disk() {
    let project = Project::with(&[("a.cfa", &program("widen( 3, 4 );"))]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, &program("missing();"));
    assert_eq!(client.codes(&uri), ["undeclared"]);
    client.close(&uri);
    assert_eq!(client.codes(&uri), ["ambiguous"]);
    project.write("a.cfa", program(""));
    assert_eq!(client.codes(&uri), [""; 0]);
}

#[test]
fn an_open_document_outlasts_hundreds_that_come_and_go() {
    let project = Project::new();
    let mut client = Start::usual(&project).option("flags", json!(["-DCALL=widen( 3, 4 )"])).launch(&project);
    client.open(&project.uri("kept.cfa"), &program("CALL;"));
    for number in 0..200 {
        client.open(&project.uri(&format!("{number}.cfa")), "int x;");
        client.close(&project.uri(&format!("{number}.cfa")));
    }
    assert_eq!(client.codes(&project.uri("kept.cfa")), ["ambiguous"]);
}
