//! Renames, and the reasons for refusing one.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Session, Start, each, offset_of, place_of, text_of};

pub fn respond(session: &mut Session, marked: &str, name: &str) -> Value {
    let mut params = session.params(marked);
    params["newName"] = json!(name);
    let id = session.client.send("textDocument/rename", params);
    session.client.response(id)
}

/// These files, after the rename.
pub fn renamed<const N: usize>(session: &mut Session, marked: &str, name: &str, files: [&str; N]) -> [String; N] {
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

pub fn refusal(session: &mut Session, marked: &str, name: &str) -> String {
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
    // This client may have a buffer of the header that it has not told us of.
    assert!(text_of(&session.client.next("window/showMessage")["message"]).contains("saved text of a.h."));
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
typedef struct { int width; } cell;
typedef enum { Off } state;
cell grow( cell old, state how );
forall( Item & ) trait Sized { Length measure( Item & ); };
forall( Thing & | Sized( Thing ) ) Length total( Thing & first, Thing & second );
Length ?`km( int amount ) { return amount * MORE; }
void f( void ) {
    Node node @= { .weight = LIMIT }, copy = node;
    outer: for ( index; 3 ) with ( node ) { weight = index`km + Red; break outer; }
    Colour shade = Colour.Red;
    cell made = { 1 }; made = grow( made, Off ); made.width += 1;
    node.next->weight = sizeof( struct Node );
}
";
    let mut session = Session::new(text, &[]);
    let words =
        "LIMIT Node weight Length Colour Red Item Sized Thing km amount node outer index cell state width Off how";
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
    let files =
        [("../cfa/libcfa/src/lib.hfa", "void supplied( void );\n"), ("../outside.hfa", "void foreign( void );\n")];
    let mut session = Session::starting(text, &files, |start| start.option("toolchain", json!("../cfa")));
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

pub fn annotating(start: Start) -> Start {
    start.declare("workspace.workspaceEdit", json!({ "documentChanges": true, "changeAnnotationSupport": {} }))
}

/// Each edit as `file:line:column`, then the document's version if it has one, and `?` if it needs confirmation.
pub fn edits(session: &mut Session, marked: &str) -> Vec<String> {
    let response = respond(session, marked, "fresh");
    let result = response.get("result").unwrap_or_else(|| panic!("{marked}: {response}"));
    let of_document = |change: &Value| {
        let document = &change["textDocument"];
        let version = document["version"].as_i64().map(|it| format!(" v{it}")).unwrap_or_default();
        each(&change["edits"], |edit| {
            let place = place_of(&json!({ "uri": document["uri"], "range": edit["range"] }), &session.project.root);
            let asks = edit["annotationId"].as_str().map(|id| &result["changeAnnotations"][id]["needsConfirmation"]);
            let mark = if asks == Some(&json!(true)) { "?" } else { "" };
            format!("{place}:{}{version}{mark}", edit["range"]["start"]["character"])
        })
    };
    each(&result["documentChanges"], of_document).concat()
}

const CALLER: &str = "#include \"a.h\"\nvoid f( void ) { mix( 1 ); }\n";
const PROTOTYPE: &str = "void mix( int );\n";

#[test]
fn a_c_header_is_edited_by_its_buffer_or_else_only_with_confirmation() {
    let mut session = Session::starting(CALLER, &[("a.h", PROTOTYPE)], annotating);
    assert_eq!(edits(&mut session, "mix"), ["a.h:1:5?", "main.cfa:2:17 v1"]);
    let header =
        json!({ "uri": session.project.uri("a.h"), "languageId": "c", "version": 7, "text": "\n void mix( int );" });
    session.client.notify("textDocument/didOpen", json!({ "textDocument": header }));
    assert_eq!(edits(&mut session, "mix"), ["a.h:2:6 v7", "main.cfa:2:17 v1"]);

    let tells_all = |start| annotating(start).declare("experimental.synchronizesAllFiles", json!(true));
    let mut session = Session::starting(CALLER, &[("a.h", PROTOTYPE)], tells_all);
    assert_eq!(edits(&mut session, "mix"), ["a.h:1:5", "main.cfa:2:17 v1"]);
}

#[test]
fn a_stray_latin_1_byte_moves_no_edit() {
    let (text, stray) = (CALLER.replace("a.h", "a.hfa"), b"/* caf\xc3\xa9 \xe9 */ void mix( int );\n");
    let mut session = Session::starting(&text, &[], annotating);
    session.project.write("a.hfa", stray);
    session.client.notify("textDocument/didSave", json!({ "textDocument": { "uri": session.uri } }));
    assert_eq!(edits(&mut session, "mix"), ["a.hfa:1:18?", "main.cfa:2:17 v1"]);

    // In bytes, the column depends on how the editor will decode the file.
    let in_bytes = |start| annotating(start).declare("general.positionEncodings", json!(["utf-8"]));
    let mut session = Session::starting(&text, &[], in_bytes);
    session.project.write("a.hfa", stray);
    session.client.notify("textDocument/didSave", json!({ "textDocument": { "uri": session.uri } }));
    assert!(refusal(&mut session, "mix", "fresh").contains("a.hfa:1 is in a file that is not valid UTF-8"));
    session.client.open(&session.project.uri("a.hfa"), &String::from_iter(stray.map(char::from)));
    assert_eq!(edits(&mut session, "mix"), ["a.hfa:1:22 v1", "main.cfa:2:17 v1"]);
}

#[test]
fn what_the_language_finds_by_name_is_not_renamed() {
    let text = "\
thread Worker {}; coroutine Steps {}; generator Count {}; monitor Bank {}; exception Oops {};
void main( Worker & ) {}
void main( Steps & ) {}
void main( Count & ) {}
const char * msg( Oops * ) { return 0; }
void defaultTerminationHandler( Oops & ) {}
struct actor {}; struct message {}; struct Clerk { inline actor; }; struct Note { inline message; };
int receive( Clerk &, Note & ) { return 0; }
struct Door {};
void lock( Door & ), copy( Door * ), receive( Door &, int );
int main() {}
";
    let mut session = Session::new(text, &[]);
    for marked in ["main( W", "main( S", "main( C", "main()", "msg", "defaultT", "receive( C"] {
        assert!(refusal(&mut session, marked, "fresh").contains("by its name"), "{marked}");
    }
    for marked in ["lock( D", "copy( D", "receive( D"] {
        let new = format!("fresh{}", &marked[marked.len() - 3..]);
        assert_eq!(renamed(&mut session, marked, "fresh", ["main.cfa"]), [text.replace(marked, &new)]);
    }
    session.retype("struct __mutex_stmt_lock_guard {};\nstruct Door {};\nvoid lock( Door & );\n");
    assert!(refusal(&mut session, "lock( D", "fresh").contains("a `mutex` statement finds `lock` by its name"));
}

#[test]
fn a_checkout_of_the_toolchain_in_the_workspace_is_the_users_own() {
    let text = "#include <lib.hfa>\nvoid mine( void );\nvoid f( void ) { supplied(); mine(); }\n";
    let files = [("cfa/libcfa/src/lib.hfa", "void supplied( void );\n#if 0\nvoid mine( void );\n#endif\n")];
    let mut session = Session::starting(text, &files, |start| annotating(start).option("toolchain", json!("cfa")));
    assert_eq!(edits(&mut session, "supplied"), ["cfa/libcfa/src/lib.hfa:1:5", "main.cfa:3:17 v1"]);
    assert_eq!(edits(&mut session, "mine"), ["main.cfa:2:5 v1", "main.cfa:3:29 v1"]);
}

#[test]
fn siblings_are_renamed_when_there_is_no_workspace() {
    let text = CALLER.replace("a.h", "a.hfa");
    let files = [("a.hfa", PROTOTYPE), ("b.cfa", &*text)];
    let mut session = Session::starting(&text, &files, |start| annotating(start).set("rootUri", Value::Null));
    assert_eq!(edits(&mut session, "mix"), ["a.hfa:1:5", "b.cfa:2:17", "main.cfa:2:17 v1"]);
}

#[cfg(unix)]
#[test]
fn a_linked_folder_belongs_to_the_project() {
    let (text, user) = (CALLER.replace("a.h", "sub/a.hfa"), CALLER.replace("a.h", "../a.hfa"));
    let mut session = Session::starting(&text, &[("../far/a.hfa", PROTOTYPE), ("../far/in/b.cfa", &user)], annotating);
    for (target, link) in [("../far", "sub"), ("..", "up"), (".", "../far/again")] {
        std::os::unix::fs::symlink(target, session.project.root.join(link)).unwrap();
    }
    session.client.notify("textDocument/didSave", json!({ "textDocument": { "uri": session.uri } }));
    assert_eq!(edits(&mut session, "mix"), ["main.cfa:2:17 v1", "sub/a.hfa:1:5", "sub/in/b.cfa:2:17"]);
}
