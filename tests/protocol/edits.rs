//! Half-typed and damaged programs.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::{Client, Project, Session, Start, position_of};

const PROGRAMS: &[&str] = &[
    include_str!("../examples/shapes.cfa"),
    include_str!("../conformance/basics/assertions.cfa"),
    include_str!("../conformance/basics/objects.cfa"),
    include_str!("../conformance/basics/polymorphism.cfa"),
    include_str!("../conformance/basics/tuples.cfa"),
];

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "", " ", "\n", ";", "{", "}", "(", ")", "*", "&", "\"", "/*", "//", "2.5", "😀", "long ", "typedef ", "forall( T ) ",
    "\n#define int double\n", "\n#if 0\n", "\nvoid paint( long );\n", "\nint ?+?( int, int ) = void;\n",
];

const AT_A_POSITION: [&str; 8] = [
    "definition",
    "declaration",
    "typeDefinition",
    "documentHighlight",
    "completion",
    "signatureHelp",
    "documentSymbol",
    "foldingRange",
];

/// Everything that the server says about a document, with positions at `cursor`.
fn answers(client: &mut Client, uri: &str, text: &str, cursor: &Value) -> Value {
    let (start, end) = (position_of("", ""), position_of(text, ""));
    json!([
        client.diagnostics(uri),
        client.at("hover", uri, cursor.clone()),
        AT_A_POSITION.map(|method| client.at(method, uri, cursor.clone())),
        client.over("cfa-analyzer/explain", uri, start.clone(), end.clone()),
        client.over("textDocument/inlayHint", uri, start, end),
    ])
}

proptest! {
    #![proptest_config(Config {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 40,
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn an_edited_document_gets_the_answers_of_a_fresh_one(
        program in select(PROGRAMS),
        edits in prop::collection::vec((any::<Index>(), 0..8_usize, select(FRAGMENTS)), 1..6),
    ) {
        let project = Project::new();
        let (mut edited, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
        let mut text = program.to_owned();
        edited.open(&uri, &text);
        answers(&mut edited, &uri, &text, &position_of("", ""));
        for (step, (place, removed, inserted)) in edits.into_iter().enumerate() {
            let at = place.index(text.len() + 1);
            let [start, end] = [at, at + removed].map(|offset| text.floor_char_boundary(offset));
            let cursor = position_of(&text[..start], "");
            edited.replace(&uri, step + 2, cursor.clone(), position_of(&text[..end], ""), inserted);
            text.replace_range(start..end, inserted);

            let mut fresh = Start::usual(&project).launch(&project);
            fresh.open(&uri, &text);
            let expected = answers(&mut fresh, &uri, &text, &cursor);
            prop_assert_eq!(answers(&mut edited, &uri, &text, &cursor), expected, "{}", text);
        }
    }
}

#[test]
fn every_prefix_of_the_example_answers_every_request() {
    let (project, text) = (Project::new(), PROGRAMS[0]);
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, "");
    let (start, mut end) = (json!({ "line": 0, "character": 0 }), json!({ "line": 0, "character": 0 }));
    for (at, character) in text.char_indices() {
        client.replace(&uri, at + 2, end.clone(), end.clone(), &character.to_string());
        let typed = std::mem::replace(&mut end, position_of(&text[..=at], ""));
        for found in client.diagnostics(&uri) {
            assert!(found["range"]["end"]["line"].as_u64() <= end["line"].as_u64());
        }
        client.at("hover", &uri, typed.clone());
        for method in AT_A_POSITION {
            client.at(method, &uri, end.clone());
        }
        client.over("textDocument/codeAction", &uri, typed.clone(), typed);
        client.over("textDocument/inlayHint", &uri, start.clone(), end.clone());
    }
    assert_eq!(client.codes(&uri), [""; 0]);
}

#[test]
fn every_position_of_a_damaged_file_answers_every_request() {
    let text = "#define M( a ) a + a é\\\r\n#if M(\n\"😀\r#else\n#include <\n/* */ struct { int ``for; } s = { .\n\
        forall( T | { T ?`x( T ; } ) M( f( s., 1` ) ) { l: with ( s ) M( g( s->, ) ; } ) goto l '\n#endif /* é";
    let tokens = json!({ "requests": {}, "formats": [], "tokenTypes": ["macro", "comment"], "tokenModifiers": [] });
    let mut session = Session::starting(text, &[], |start| start.declare("textDocument.semanticTokens", tokens));
    let others = ["hover", "references", "prepareCallHierarchy", "selectionRange", "semanticTokens/full", "rename"];
    for (line, character) in (0..10).flat_map(|line| (0..90).map(move |character| (line, character))) {
        if character > text.replace("\r\n", "\n").split(['\r', '\n']).nth(line).map_or(0, str::len) {
            continue;
        }
        let (mut params, position) = (session.params(""), json!({ "line": line, "character": character }));
        (params["positions"], params["position"], params["newName"]) = (json!([position]), position, json!("z"));
        for method in AT_A_POSITION.into_iter().chain(others) {
            let id = session.client.send(&format!("textDocument/{method}"), params.clone());
            let response = session.client.response(id);
            assert!(
                response["error"].is_null() || response["error"]["code"] == -32803,
                "{method} {params}: {response}"
            );
        }
    }
}
