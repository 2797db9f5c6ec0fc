//! Fixes and warnings that depend on the kind of file or on its flags. Their wording is in tests/explanations.

use crate::support::{Project, Start};

/// The text that the first fix of a file's first diagnostic inserts.
fn inserted(name: &str, text: &str) -> String {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri(name));
    client.open(&uri, text);
    let range = client.diagnostics(&uri)[0]["range"].clone();
    let actions = client.over("textDocument/codeAction", &uri, range["start"].clone(), range["end"].clone());
    actions[0]["edit"]["changes"][&uri][0]["newText"].as_str().unwrap().to_owned()
}

const PROGRAM: &str =
    "struct door {};\nforall( T | { void open( T ); } ) void use( T );\nvoid f( door d ) {\n  use( d );\n}\n";

#[test]
fn a_skeleton_has_the_indentation_and_the_line_breaks_of_its_file() {
    let skeleton = inserted("a.cfa", &PROGRAM.replace('\n', "\r\n"));
    assert_eq!(skeleton, "void open( door d ) {\r\n  abort( \"not written yet\" );\r\n}\r\n\r\n");
}

#[test]
fn a_skeleton_in_a_header_is_private_to_each_includer() {
    assert!(inserted("a.hfa", PROGRAM).starts_with("static inline void open( door d ) {"));
}

#[test]
fn a_format_takes_the_sizes_of_its_target() {
    let program =
        "void f( int n ) {\n\tprintf( \"%zu %jd\", 2 * sizeof n, 1ll );\n\tprintf( \"%lu\", 2 * sizeof n );\n}\n";
    let warned_lines = |flags: &str| {
        let project = Project::with(&[("a.cfa", program), ("cfa_flags.txt", flags)]);
        let report = project.run(&["check", "a.cfa", "--format", "json", "--toolchain", "none"]).json();
        Vec::from_iter(
            report["diagnostics"].as_array().unwrap().iter().map(|it| it["location"]["line"].as_u64().unwrap()),
        )
    };
    assert_eq!(["-m64", "-m32"].map(warned_lines), [[2], [3]]);
}
