//! Half-typed and damaged programs.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::{Client, Project, Start, position_of};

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

/// Everything that the server says about a document, with positions at `cursor`.
fn answers(client: &mut Client, uri: &str, text: &str, cursor: &Value) -> Value {
    let (start, end) = (position_of("", ""), position_of(text, ""));
    json!([
        client.diagnostics(uri),
        client.at("hover", uri, cursor.clone()),
        client.at("definition", uri, cursor.clone()),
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
        client.at("definition", &uri, typed.clone());
        client.over("textDocument/codeAction", &uri, typed.clone(), typed);
        client.over("textDocument/inlayHint", &uri, start.clone(), end.clone());
    }
    assert_eq!(client.codes(&uri), [""; 0]);
}
