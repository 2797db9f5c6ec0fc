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

#[test]
fn a_macro_shows_its_parameters() {
    let mut session = session();
    let macros = "#define PAIR( a, b ) draw( a, b )\n#define LOG( format, ... ) print( format, __VA_ARGS__ )\n";
    for (line, wanted) in [
        ("PAIR( ‸", "#define PAIR( [a], b )"),
        ("PAIR( ‸ );", "#define PAIR( [a], b )"),
        ("PAIR( print( \"\", 1 ), ‸2 );", "#define PAIR( a, [b] )"),
        ("LOG( \"\", 1, ‸", "#define LOG( format, [...] )"),
        ("PAIR( print( \"\", ‸", "int print( char * format, [...] )"),
        ("#define print( x ) x\n#undef print\nprint( ‸", "int print( [char * format], ... )"),
    ] {
        assert_eq!(help(&mut session, &format!("{macros}{line}")), [wanted], "{line}");
    }
    assert_eq!(help(&mut session, "#define draw( ‸"), [""; 0]);
    assert_eq!(help(&mut session, "void draw( ‸"), [""; 0]);
}

#[test]
fn braces_show_the_constructors_or_the_members() {
    let mut session = session();
    for line in [
        "Pen p{ ‸",
        "Pen p = { ‸ };",
        "pen{ ‸ };",
        "\t(Pen){ ‸",
        "Pen all[2] = { { 1, 'c' }, { ‸ } };",
        "const Pen p{ 3‸, 'c' };",
    ] {
        assert_eq!(help(&mut session, line).first().expect(line), "void ?{}( Pen & pen, [int width], char tip )");
    }
    for (line, wanted) in [
        ("P p = { ‸", "(P){ [int x], int y, int z }"),
        ("P p{ 1, ‸ };", "(P){ int x, [int y], int z }"),
        ("P p = { .y = 1, ‸", "(P){ int x, int y, [int z] }"),
        ("P p = { .y = 1, .x = ‸", "(P){ [int x], int y, int z }"),
    ] {
        assert_eq!(help(&mut session, &format!("struct P {{ int x, y, z; }}; {line}")), [wanted], "{line}");
    }
    assert_eq!(help(&mut session, "if ( 1 ) { ‸"), [""; 0]);
}

#[test]
fn new_shows_the_constructors_of_the_type_that_is_wanted() {
    let mut session = session();
    let library = "forall( T &, P ... | { void ?{}( T &, P ); } ) T * new( P p );
        forall( T &, P ... | { void ?{}( T &, P ); } ) T * anew( int count, P p );";
    for (line, wanted) in [
        ("Pen * p = new( ‸", "void ?{}( Pen & pen, [int width], char tip )"),
        ("Pen * p; p = new( 1, ‸ );", "void ?{}( Pen & pen, int width, [char tip] )"),
        ("Pen & p = *new( ‸ );", "void ?{}( Pen & pen, [int width], char tip )"),
        ("Pen * p = anew( 3, ‸", "void ?{}( Pen & pen, [int width], char tip )"),
        ("Pen * p = anew( ‸", "T * anew( [int count], P p )"),
        ("new( ‸", "T * new( [P p] )"),
    ] {
        let first = help(&mut session, &format!("{library} {line}")).remove(0);
        assert!(first.ends_with(wanted), "{line}: {first}");
    }
}

#[test]
fn a_generic_type_and_a_trait_show_their_type_variables() {
    let mut session = session();
    let generics = "forall( K, V & ) struct Map {}; forall( T, U ) trait like { T f( U ); };";
    for (line, wanted) in [
        ("Map( ‸", "Map( [K], V & )"),
        ("Map( Map( int, int ), ‸ ) m;", "Map( K, [V &] )"),
        ("void f( Map( int *, ‸", "Map( K, [V &] )"),
        ("forall( A | like( A, ‸", "trait like( T, [U] )"),
    ] {
        assert_eq!(help(&mut session, &format!("{generics} {line}")), [wanted], "{line}");
    }
}

#[test]
fn an_object_that_is_called_shows_its_call_operators() {
    let help = help(&mut session(), "int ?()( Pen & pen, int times ); int ?()( int * other ); pen( ‸");
    assert_eq!(help, ["int ?()( Pen & pen, [int times] )"]);
}
