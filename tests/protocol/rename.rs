//! Renames, and the reasons for refusing one.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Session, each, offset_of, text_of};

fn respond(session: &mut Session, marked: &str, name: &str) -> Value {
    let mut params = session.params(marked);
    params["newName"] = json!(name);
    let id = session.client.send("textDocument/rename", params);
    session.client.response(id)
}

/// These files, after the rename.
fn renamed<const N: usize>(session: &mut Session, marked: &str, name: &str, files: [&str; N]) -> [String; N] {
    let response = respond(session, marked, name);
    let changes = response["result"]["changes"].as_object().unwrap_or_else(|| panic!("{marked}: {response}"));
    assert_eq!(changes.len(), N, "{response}");
    files.map(|file| {
        let mut text = fs::read_to_string(session.project.root.join(file)).unwrap();
        for edit in changes[&session.project.uri(file)].as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|end| offset_of(&text, &edit["range"][end]));
            text.replace_range(start..end, &text_of(&edit["newText"]));
        }
        text
    })
}

fn refusal(session: &mut Session, marked: &str, name: &str) -> String {
    let response = respond(session, marked, name);
    assert_eq!(response["error"]["code"], -32803, "{marked}: {response}");
    text_of(&response["error"]["message"])
}

#[test]
fn one_overload_is_renamed_in_every_file_and_in_macro_arguments() {
    let main = "#include \"a.h\"\n#define BOTH( x ) x; x\nvoid f( void ) { BOTH( paint( 1 ) ); paint( 2.5 ); }\n";
    let header = "void paint( int );\nvoid paint( double );\nstatic void g( void ) { paint( 3 ); }\n";
    let body = "#include \"a.h\"\nvoid paint( int n ) {}\nvoid paint( double n ) { paint( 4 ); }\n";
    let mut session = Session::new(main, &[("a.h", header), ("a.cfa", body)]);
    assert_eq!(
        renamed(&mut session, "paint( 1", "tint", ["main.cfa", "a.h", "a.cfa"]),
        [
            main.replace("paint( 1", "tint( 1"),
            header.replace("paint( int", "tint( int").replace("paint( 3", "tint( 3"),
            body.replace("paint( int", "tint( int").replace("paint( 4", "tint( 4"),
        ]
    );
}

#[test]
fn every_kind_of_name_is_renamed() {
    let text = "\
#ifndef LIMIT
#define LIMIT 3
#endif
#define MORE ( LIMIT + 1 )
struct Node;
typedef struct Node { struct Node * next; int weight; } Node;
typedef long Length;
enum Colour { Red };
forall( Item & ) trait Sized { Length measure( Item & ); };
forall( Thing & | Sized( Thing ) ) Length total( Thing & first, Thing & second );
Length ?`km( int amount ) { return amount * MORE; }
void f( void ) {
    Node node @= { .weight = LIMIT }, copy = node;
    outer: for ( index; 3 ) with ( node ) { weight = index`km + Red; break outer; }
    Colour shade = Colour.Red;
    node.next->weight = sizeof( struct Node );
}
";
    let mut session = Session::new(text, &[]);
    let words = "LIMIT Node weight Length Colour Red Item Sized Thing km amount node outer index";
    for word in words.split(' ') {
        assert_eq!(renamed(&mut session, word, "fresh", ["main.cfa"]), [text.replace(word, "fresh")], "{word}");
    }
}

#[test]
fn a_rename_that_would_change_a_resolution_is_refused() {
    let text = "\
#include \"a.hfa\"
#define CALL hidden()
#define TAKEN 1
int outer;
void hidden( void ), size( int );
forall( T | { void size( T ); } ) void needs( T );
void f( void ) {
    int inner = 0;
    outer = inner;
    paint( 1 ); needs( 2 ); CALL;
}
";
    let files = [
        ("a.hfa", "void paint( int );\nvoid fill( double );\n"),
        ("far.cfa", "#include \"a.hfa\"\nvoid g( void ) {\n fill( 1 );\n}\n"),
    ];
    let mut session = Session::new(text, &files);
    for (marked, name, reason) in [
        ("inner", "outer", "`outer = outer` at main.cfa:9 would not resolve as it does now"),
        ("paint", "fill", "`fill( 1 )` at far.cfa:3 would not resolve as it does now"),
        ("size", "length", "`needs( 2 )` at main.cfa:10 would not resolve as it does now"),
        ("inner", "TAKEN", "main.cfa:8"),
        ("hidden( void", "shown", "the body of the macro used at main.cfa:10 supplies `hidden`"),
        ("= inner", "assign", "`?=?` is an operator"),
        ("inner", "forall", "`forall` is a keyword"),
        ("inner", "2x", "`2x` is not an identifier"),
        ("inner", "", "is not an identifier"),
        ("int inner", "x", "no name stands here"),
    ] {
        let refusal = refusal(&mut session, marked, name);
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
    // Joining an overload set is no harm in itself.
    assert_eq!(renamed(&mut session, "outer", "fill", ["main.cfa"]), [text.replace("outer", "fill")]);
}

#[test]
fn the_toolchain_and_files_outside_the_workspace_are_not_edited() {
    let text = "#include <lib.hfa>\n#include \"../outside.hfa\"\nvoid f( void ) { supplied(); foreign(); }\n";
    let files = [("cfa/libcfa/src/lib.hfa", "void supplied( void );\n"), ("../outside.hfa", "void foreign( void );\n")];
    let mut session = Session::starting(text, &files, |start| start.option("toolchain", json!("cfa")));
    assert!(refusal(&mut session, "supplied", "x").contains("a header of the toolchain, at lib.hfa:1"));
    assert!(refusal(&mut session, "foreign", "x").contains("outside the workspace, at outside.hfa:1"));
}

#[test]
fn a_client_that_can_is_told_the_range_first_and_gets_versions() {
    let text = "long ?`km( int );\nlong far = 3`km + 1;\n";
    let mut session = Session::starting(text, &[], |start| {
        start
            .declare("textDocument.rename.prepareSupport", json!(true))
            .declare("workspace.workspaceEdit.documentChanges", json!(true))
    });
    assert_eq!(session.client.offered["renameProvider"]["prepareProvider"], true);
    let range = session.ask("prepareRename", "?`km");
    assert_eq!(session.covered(&json!(session.uri), &range), "km");
    let on_operator = session.params("+ 1");
    assert_eq!(session.client.refusal("textDocument/prepareRename", on_operator), -32803);
    let changes = respond(&mut session, "far", "near")["result"]["documentChanges"].take();
    assert_eq!(each(&changes, |it| it["textDocument"]["version"].clone()), [1]);
}
