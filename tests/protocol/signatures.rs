//! Signature help.

use serde_json::{Value, json};

use crate::support::{Session, each, text_of};

const DECLARATIONS: &str = "\
struct Pen { void (* press)( float force ); };
void ?{}( Pen & pen, int width, char tip );
void draw( char * text, int size );
// Draws a line.
void draw( double from, double to );
void draw( int only );
forall( T | { T ?+?( T, T ); } ) void draw( T * first, T * second, T third );
int print( char * format, ... );
";

/// Each signature, with its active parameter in brackets.
fn help(session: &mut Session, line: &str) -> Vec<String> {
    session.retype(&format!("{DECLARATIONS}void use( Pen pen ) {{\n{line}\n}}\n"));
    each(&session.ask("signatureHelp", &format!("\n{line}"))["signatures"], |signature| {
        let mut label = text_of(&signature["label"]);
        if let Value::Array(ends) =
            &signature["parameters"][signature["activeParameter"].as_u64().unwrap() as usize]["label"]
        {
            label.insert(ends[1].as_u64().unwrap() as usize, ']');
            label.insert(ends[0].as_u64().unwrap() as usize, '[');
        }
        label
    })
}

fn session() -> Session {
    let declared = json!({ "parameterInformation": { "labelOffsetSupport": true }, "activeParameterSupport": true });
    Session::starting("", &[], |start| start.declare("textDocument.signatureHelp.signatureInformation", declared))
}

#[test]
fn the_overloads_that_still_fit_come_first() {
    let mut session = session();
    let generic = "forall( T | { T ?+?( T, T ); } ) void draw( T * first, [T * second], T third )";
    let (text, line) = ("void draw( char * text, [int size] )", "void draw( double from, [double to] )");
    assert_eq!(help(&mut session, "draw( 1,‸"), [line, text, "void draw( int only )", generic]);
    assert_eq!(help(&mut session, "draw( \"a\", ‸ );")[..2], [text, generic]);
    assert_eq!(help(&mut session, "long * p; draw( p, unfini‸")[0], generic);
    assert_eq!(help(&mut session, "draw( 1‸ );")[0], "void draw( [int only] )");
    assert_eq!(help(&mut session, "draw( 1.5, ‸\npen = pen;")[0], line);
    assert_eq!(help(&mut session, "draw(‸").len(), 4);
}

#[test]
fn the_innermost_open_call_is_the_one_helped() {
    let mut session = session();
    assert_eq!(help(&mut session, "draw( 1, print( \"\", 1, ‸"), ["int print( char * format, [...] )"]);
    assert_eq!(help(&mut session, "print( 2 * ( 1 + ‸"), ["int print( [char * format], ... )"]);
    assert_eq!(help(&mut session, "draw( print( \"\", 1 ), ‸")[0], "void draw( double from, [double to] )");
    assert_eq!(help(&mut session, "pen.press( ‸"), ["void (* press)( [float] )"]);
    assert_eq!(help(&mut session, "Pen other{ 1, ‸ };")[0], "void ?{}( Pen & pen, int width, [char tip] )");
    assert_eq!(help(&mut session, "draw( 1 );‸"), [""; 0]);
}

#[test]
fn a_client_that_declares_nothing_gets_parameters_as_text() {
    let mut session = Session::new(&format!("{DECLARATIONS}void use( void ) {{ draw( 1.5, 2 ); }}"), &[]);
    let help = session.ask("signatureHelp", "1.5, ‸2");
    assert_eq!(help["activeParameter"], 1);
    let expected = json!({
        "label": "void draw( double from, double to )",
        "documentation": "Draws a line.",
        "parameters": [{ "label": "double from" }, { "label": "double to" }],
    });
    assert_eq!(help["signatures"][0], expected);
}
