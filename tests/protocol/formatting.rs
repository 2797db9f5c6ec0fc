//! Formatting of a document and of a range.

use serde_json::{Value, json};

use crate::support::{Session, offset_of};

const FLAT: &str = "void f( int i ) {\nif ( i ) { \ni = 1;\n}\n}";

/// The text after the edits. The range is from the start of one line to the start of another.
fn formatted(session: &mut Session, text: &str, options: Value, lines: Option<[u32; 2]>) -> String {
    session.retype(text);
    let mut params = json!({ "textDocument": { "uri": session.uri }, "options": options });
    if let Some([start, end]) = lines.map(|lines| lines.map(|line| json!({ "line": line, "character": 0 }))) {
        params["range"] = json!({ "start": start, "end": end });
    }
    let method = if lines.is_some() { "textDocument/rangeFormatting" } else { "textDocument/formatting" };
    let mut result = text.to_owned();
    for edit in session.client.request(method, params).as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|side| offset_of(text, &edit["range"][side]));
        result.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    result
}

fn tabs() -> Value {
    json!({ "tabSize": 4, "insertSpaces": false })
}

#[test]
fn the_editors_options_are_honoured() {
    let session = &mut Session::new("", &[]);
    assert_eq!(formatted(session, FLAT, tabs(), None), "void f( int i ) {\n\tif ( i ) {\n\t\ti = 1;\n\t}\n}");
    let options =
        json!({ "tabSize": 2, "insertSpaces": true, "trimTrailingWhitespace": false, "insertFinalNewline": true });
    assert_eq!(formatted(session, FLAT, options, None), "void f( int i ) {\n  if ( i ) { \n    i = 1;\n  }\n}\n");
    let options = json!({ "tabSize": 0, "insertSpaces": true, "trimFinalNewlines": true });
    assert_eq!(formatted(session, "\n int i;\n \n\n", options, None), "\nint i;\n");
}

#[test]
fn an_editorconfig_wins_over_the_editor() {
    let session = &mut Session::new("", &[(".editorconfig", "[*.cfa]\nindent_style = space\nindent_size = 1\n")]);
    assert_eq!(formatted(session, FLAT, tabs(), None), "void f( int i ) {\n if ( i ) {\n  i = 1;\n }\n}");
    session.project.write(".editorconfig", "[*.cfa]\nindent_style = space\n");
    assert!(formatted(session, FLAT, tabs(), None).contains("\n    if"));
}

#[test]
fn a_range_changes_only_its_lines() {
    let session = &mut Session::new("", &[]);
    assert_eq!(formatted(session, FLAT, tabs(), Some([1, 3])), "void f( int i ) {\n\tif ( i ) {\n\t\ti = 1;\n}\n}");
    assert_eq!(formatted(session, FLAT, tabs(), Some([2, 2])), "void f( int i ) {\nif ( i ) { \n\t\ti = 1;\n}\n}");
}

#[test]
fn code_that_does_not_parse_is_left_alone() {
    let session = &mut Session::new("", &[]);
    for broken in [FLAT.replacen('}', "", 1), FLAT.replace(';', ""), format!("{FLAT} /* "), format!("#if 1\n{FLAT}")] {
        assert_eq!(formatted(session, &broken, tabs(), None), broken);
    }
}
