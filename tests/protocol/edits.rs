//! Half-typed and damaged programs.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::{Client, Project, Start, position_of};

const EXAMPLE: &str = include_str!("../examples/shapes.cfa");

/// Each is the main file, after an `#include` of [`HEADER`].
const PROGRAMS: &[&str] = &[
    EXAMPLE,
    include_str!("../conformance/basics/assertions.cfa"),
    include_str!("../conformance/basics/objects.cfa"),
    include_str!("../conformance/basics/polymorphism.cfa"),
    include_str!("../conformance/basics/tuples.cfa"),
];

const HEADER: &str = "\
#define SHADE 2.5
struct wall {
\tint width;
\tdouble height;
};
typedef long area;
area cover( wall, int );
area cover( wall, double );
forall( T ) trait tiled { T tile( T ); };
";

/// It uses all that [`HEADER`] declares, so that any edit there shows.
const PROLOGUE: &str = "\
#include \"wall.hfa\"
forall( T | tiled( T ) ) T lay( T one ) { return tile( one ); }
void decorate( void ) {
\twall north = { 3, 2.5 };
\tarea total = cover( north, SHADE ) + cover( north, north.width );
\tlay( north.height );
}
";

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "", " ", "\n", ";", "{", "}", "(", ")", "*", "&", "\"", "/*", "//", "2.5", "😀", "long ", "typedef ", "forall( T ) ",
];

/// As a statement, a member or a declaration, each changes the meaning of something else.
#[rustfmt::skip]
const LINES: &[&str] = &[
    "", "#define int double\n", "#undef SHADE\n", "#if 0\n", "#include \"wall.hfa\"\n", "void paint( long );\n",
    "int ?+?( int, int ) = void;\n", "double tile( double );\n", "char cover( wall, float );\n", "float width;\n",
    "void ?{}( wall & );\n", "struct wall { char width; };\n", "typedef char area;\n", "long north;\n",
];

const REQUEST_FAILED: i64 = -32803;

#[rustfmt::skip]
const REQUESTS: &[&str] = &[
    "diagnostic", "hover", "definition", "declaration", "typeDefinition", "references", "documentHighlight",
    "prepareRename", "rename", "completion", "signatureHelp", "documentSymbol", "prepareCallHierarchy",
    "semanticTokens/full", "semanticTokens/range", "foldingRange", "selectionRange", "codeAction", "inlayHint",
];

fn launch(project: &Project) -> Client {
    let types = ["macro", "comment", "type", "function", "variable"];
    let tokens = json!({ "requests": {}, "formats": [], "tokenTypes": types, "tokenModifiers": [] });
    let hints = json!({ "wideningConversions": true, "typeVariables": true, "variableTypes": true });
    Start::usual(project).declare("textDocument.semanticTokens", tokens).option("inlayHints", hints).launch(project)
}

/// Everything that the server says about a document, with positions at `cursor`. Only a rename may be refused.
fn answers(client: &mut Client, uri: &str, text: &str, cursor: &Value) -> Vec<(String, Value)> {
    let params = json!({
        "textDocument": { "uri": uri },
        "position": cursor,
        "positions": [cursor],
        "range": { "start": position_of("", ""), "end": position_of(text, "") },
        "newName": "renamed",
        "query": "a",
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
    });
    let mut answer = |method: String, params: &Value| {
        let id = client.send(&method, params.clone());
        let mut response = client.response(id);
        let is_refused = method.ends_with("ename") && response["error"]["code"] == REQUEST_FAILED;
        assert!(response["error"].is_null() || is_refused, "{method} at {cursor}: {response}\n{text}");
        (method, response["result"].take())
    };
    let others = ["cfa-analyzer/explain", "workspace/symbol"].map(str::to_owned);
    let methods = REQUESTS.iter().map(|name| format!("textDocument/{name}")).chain(others);
    let mut all: Vec<_> = methods.map(|method| answer(method, &params)).collect();
    let hierarchy = all.iter().find(|(method, _)| method.ends_with("CallHierarchy"));
    if let Some(params) = hierarchy.and_then(|(_, items)| Some(json!({ "item": items.get(0)? }))) {
        all.extend(["incoming", "outgoing"].map(|way| answer(format!("callHierarchy/{way}Calls"), &params)));
    }
    all
}

#[derive(Clone, Debug)]
enum Edit {
    /// Replaces so many bytes.
    Fragment(usize, &'static str),
    /// Replaces a line, or goes before it.
    Line(bool, &'static str),
}

impl Edit {
    fn any() -> impl Strategy<Value = Edit> {
        let fragment = (0..8_usize, select(FRAGMENTS)).prop_map(|(removed, text)| Edit::Fragment(removed, text));
        let line = (any::<bool>(), select(LINES)).prop_map(|(replaces, text)| Edit::Line(replaces, text));
        prop_oneof![fragment, line]
    }

    fn at(&self, text: &str, offset: usize) -> (std::ops::Range<usize>, &'static str) {
        let start = text.floor_char_boundary(offset);
        match *self {
            Edit::Fragment(removed, inserted) => (start..text.floor_char_boundary(start + removed), inserted),
            Edit::Line(replaces, inserted) => {
                let start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
                let line = text[start..].split_inclusive('\n').next().filter(|_| replaces);
                (start..start + line.map_or(0, str::len), inserted)
            }
        }
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 40,
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn edited_documents_get_the_answers_of_fresh_ones(
        program in select(PROGRAMS),
        edits in prop::collection::vec((prop::bool::weighted(0.4), any::<Index>(), Edit::any()), 1..8),
    ) {
        let project = Project::with(&[("wall.hfa", "")]);
        let uris = [project.uri("a.cfa"), project.uri("wall.hfa")];
        let mut texts = [format!("{PROLOGUE}{program}"), HEADER.to_owned()];
        let open = |texts: &[String; 2]| {
            let mut client = launch(&project);
            uris.iter().zip(texts).for_each(|(uri, text)| client.open(uri, text));
            client
        };
        let mut edited = open(&texts);
        let call = position_of(PROLOGUE, "cover");
        answers(&mut edited, &uris[0], &texts[0], &call);
        for (step, (is_in_header, place, edit)) in edits.into_iter().enumerate() {
            let (uri, text) = (&uris[usize::from(is_in_header)], &mut texts[usize::from(is_in_header)]);
            let (range, inserted) = edit.at(text, place.index(text.len() + 1));
            let [start, end] = [range.start, range.end].map(|offset| position_of(&text[..offset], ""));
            edited.replace(uri, step + 2, start.clone(), end, inserted);
            text.replace_range(range, inserted);

            let cursor = if is_in_header { &call } else { &start };
            let expected = answers(&mut open(&texts), &uris[0], &texts[0], cursor);
            for (found, expected) in answers(&mut edited, &uris[0], &texts[0], cursor).into_iter().zip(expected) {
                prop_assert_eq!(comparable(found.1), comparable(expected.1), "{} {:#?}", found.0, texts);
            }
        }
    }
}

/// Without the versions and the opaque keys, which belong to one run of the server.
fn comparable(answer: Value) -> Value {
    match answer {
        Value::Array(items) => items.into_iter().map(comparable).collect(),
        Value::Object(fields) => {
            let kept = fields.into_iter().filter(|(key, _)| !["version", "resultId", "data"].contains(&key.as_str()));
            kept.map(|(key, value)| (key, comparable(value))).collect()
        }
        other => other,
    }
}

fn assert_inside(answer: &Value, end: &Value) {
    let place = |position: &Value| (position["line"].as_u64(), position["character"].as_u64());
    match answer {
        Value::Array(items) => items.iter().for_each(|item| assert_inside(item, end)),
        // It lies in the prelude.
        Value::Object(_) if answer["uri"].as_str().is_some_and(|uri| !uri.ends_with("/a.cfa")) => {}
        Value::Object(fields) => {
            assert!(place(answer) <= place(end), "{answer} is past {end}");
            fields.values().for_each(|field| assert_inside(field, end));
        }
        _ => {}
    }
}

/// Types the text one character at a time, and returns the codes of the diagnostics at the end.
fn type_out(text: &str) -> Vec<String> {
    let project = Project::new();
    let (mut client, uri) = (launch(&project), project.uri("a.cfa"));
    client.open(&uri, "");
    for (at, character) in text.char_indices() {
        let typed = &text[..at + character.len_utf8()];
        let (before, end) = (position_of(&text[..at], ""), position_of(typed, ""));
        client.replace(&uri, at + 2, before.clone(), before, &character.to_string());
        answers(&mut client, &uri, typed, &end).iter().for_each(|(_, answer)| assert_inside(answer, &end));
    }
    client.codes(&uri)
}

#[test]
fn every_prefix_of_the_example_answers_every_request() {
    assert_eq!(type_out(EXAMPLE), [""; 0]);
}

#[test]
fn every_prefix_of_a_program_with_errors_answers_every_request() {
    let text = PROLOGUE.replace("#include \"wall.hfa\"\n", HEADER);
    assert_eq!(type_out(&text), ["unused", "unsatisfied-assertion"]);
}

#[test]
fn every_position_of_a_damaged_file_answers_every_request() {
    let text = "#define M( a ) a + a é\\\r\n#if M(\n\"😀\r#else\n#include <\n/* */ struct { int ``for; } s = { .\n\
        forall( T | { T ?`x( T ; } ) M( f( s., 1` ) ) { l: with ( s ) M( g( s->, ) ; } ) goto l '\n#endif /* é";
    let project = Project::with(&[("a.cfa", text)]);
    let (mut client, uri) = (launch(&project), project.uri("a.cfa"));
    client.open(&uri, text);
    let lines = text.replace("\r\n", "\n").replace('\r', "\n");
    for (line, content) in lines.lines().enumerate() {
        for character in 0..=content.len() {
            answers(&mut client, &uri, &lines, &json!({ "line": line, "character": character }));
        }
    }
}
