//! Definitions, declarations, type definitions, and hovers on what is no call.

use serde_json::Value;

use crate::support::{Session, each, text_of};

const HEADER: &str = "\
// A place on the page.
struct Point { int x, y; };
typedef struct Point * Handle;
forall( T & ) trait Drawable { void draw( T & shape ); };
#define TWICE( n ) ( (n) + (n) )
void paint( int shade );
void paint( double shade );
extern int count;
struct Opaque;
";
const BODIES: &str = "\
#include \"shapes.hfa\"
void paint( int shade ) {}
void paint( double shade ) {}
int count = 0;
struct Opaque { int secret; };
";
const MAIN: &str = "\
#include \"shapes.hfa\"
long widen( long n, double x );
long widen( double x, long n );
long widen( char * text );
enum Colour { Red, Green = 7 };
forall( T & | Drawable( T ) ) void show( T & it ) { draw( it ); }
void later( void );
int main() {
    Point p; Handle h = &p; Opaque * o;
    paint( 2.5 ); paint( TWICE( count ) );
    widen( 3, 4 );
    again: p.y = h->x;
    with ( p ) { y = Green; }
    later(); goto again;
}
void later( void ) {}
";

fn session() -> Session {
    Session::new(MAIN, &[("shapes.hfa", HEADER), ("lib/bodies.cfa", &BODIES.replace("shapes", "../shapes"))])
}

#[test]
fn definition_finds_the_overloads_body_in_another_file_and_declaration_its_prototype() {
    let mut session = session();
    for (marked, definition, declaration) in [
        ("paint( 2.5", "lib/bodies.cfa:3", "shapes.hfa:7"),
        ("paint( TWICE", "lib/bodies.cfa:2", "shapes.hfa:6"),
        ("count )", "lib/bodies.cfa:4", "shapes.hfa:8"),
        ("Opaque", "lib/bodies.cfa:5", "shapes.hfa:9"),
        ("later();", "main.cfa:16", "main.cfa:7"),
    ] {
        assert_eq!(session.places("definition", marked), [definition], "{marked}");
        assert_eq!(session.places("declaration", marked), [declaration], "{marked}");
    }
}

#[test]
fn with_no_workspace_definition_stays_in_the_translation_unit() {
    let files = [("shapes.hfa", HEADER), ("bodies.cfa", BODIES)];
    let mut session = Session::starting(MAIN, &files, |start| start.set("rootUri", Value::Null));
    assert_eq!(session.places("definition", "paint( 2.5"), ["shapes.hfa:7"]);
}

#[test]
fn every_kind_of_name_has_a_definition() {
    let mut session = session();
    for (marked, place) in [
        ("Point p", "shapes.hfa:2"),
        ("Handle", "shapes.hfa:3"),
        ("Drawable", "shapes.hfa:4"),
        ("draw( it", "shapes.hfa:4"),
        ("T & it", "main.cfa:6"),
        ("p.‸y", "shapes.hfa:2"),
        ("h->‸x", "shapes.hfa:2"),
        ("y = Green", "shapes.hfa:2"),
        ("Green; }", "main.cfa:5"),
        ("TWICE", "shapes.hfa:5"),
        ("goto ‸again", "main.cfa:12"),
        ("shapes.hfa", "shapes.hfa:1"),
    ] {
        assert_eq!(session.places("definition", marked), [place], "{marked}");
        assert_eq!(session.places("declaration", marked), [place], "{marked}");
    }
}

#[test]
fn an_ambiguous_call_leads_to_each_tied_candidate() {
    assert_eq!(session().places("definition", "widen( 3"), ["main.cfa:2", "main.cfa:3"]);
}

#[test]
fn type_definition_looks_through_pointers_and_references() {
    let mut session = session();
    assert_eq!(session.places("typeDefinition", "p.y"), ["shapes.hfa:2"]);
    assert_eq!(session.places("typeDefinition", "h->x"), ["shapes.hfa:2"]);
    assert_eq!(session.places("typeDefinition", "it );"), ["main.cfa:6"]);
    assert_eq!(session.places("typeDefinition", "Green; }"), ["main.cfa:5"]);
    assert_eq!(session.places("typeDefinition", "count )"), [""; 0]);
}

#[test]
fn hover_describes_types_traits_macros_and_variables() {
    let mut session = session();
    for (marked, parts) in [
        ("Point p", &["struct Point {\n    int x;\n    int y;\n}", "A place on the page."][..]),
        ("Handle", &["typedef Point * Handle"]),
        ("Drawable", &["forall( T & ) trait Drawable {\n    void draw( T & shape );\n}"]),
        ("TWICE", &["#define TWICE( n ) ( (n) + (n) )", "Expands to `( (count) + (count) )`"]),
        ("h = &p", &["Handle h  // Point *"]),
        ("Colour", &["enum Colour {\n    Red,\n    Green,\n}"]),
        ("Green = 7", &["Value: 7"]),
        ("widen( char", &["long widen( char * text )", "One of 3 overloads"]),
    ] {
        let hover = text_of(&session.ask("hover", marked)["contents"]["value"]);
        assert!(parts.iter().all(|part| hover.contains(part)), "{marked}: {hover}");
    }
}

#[test]
fn a_call_that_does_not_resolve_leads_to_its_candidates() {
    let text = "\
struct Tin { int size; };
void mix( void );
void mix( char * name, int n );
void mix( int a, Tin b );
Tin ?+?( Tin a, Tin b );
void f( Tin tin, int n ) {
    mix( 1, 2 );
    mix( __builtin_novel(), n );
    tin + n;
    mix();
}
";
    let mut session = Session::new(text, &[]);
    assert_eq!(session.places("definition", "mix( 1"), ["main.cfa:4", "main.cfa:3", "main.cfa:2"]);
    assert_eq!(session.places("definition", "mix( __"), ["main.cfa:3", "main.cfa:4", "main.cfa:2"]);
    assert_eq!(session.places("definition", "novel(), ‸n"), ["main.cfa:6"]);
    assert_eq!(session.places("definition", "+ n"), ["main.cfa:5"]);
    assert_eq!(session.places("references", "mix( int"), ["main.cfa:4", "main.cfa:7", "main.cfa:8"]);
    let highlights = session.ask("documentHighlight", "mix( char");
    assert_eq!(each(&highlights, |it| it["range"]["start"]["line"].clone()), [2, 6, 7]);
    let hover = text_of(&session.ask("hover", "mix( 1")["contents"]["value"]);
    let rows: Vec<&str> = hover.lines().filter(|line| line.contains("void mix")).collect();
    assert!(rows.len() == 3 && rows[0].contains("Tin b") && rows[0].contains("cannot take `2`"), "{hover}");
}

#[test]
fn a_name_in_a_macro_leads_to_what_its_expansions_mean() {
    let text = "\
void put( int n );
void put( double x );
void put( char * s );
struct Box { int size; };
int size;
#define SHOW( v ) put( v )
#define BOTH( b ) put( b.size + size ); put( 0.5 )
#define OUTER SHOW( 1.5 )
#define TEXT put( \"\" )
#define UNUSED( put ) put( size ) + (Box){}.size
#define LATER put
void use( Box box ) { SHOW( 1 ); OUTER; TEXT; BOTH( box ); }
";
    let mut session = Session::new(text, &[]);
    let mut lines = |marked| session.places("definition", marked).join(" ").replace("main.cfa:", "");
    assert_eq!(lines("‸put( v )"), "1 2");
    assert_eq!([lines("‸put( b."), lines("‸put( 0.5"), lines("‸put( \"\"")], ["1", "2", "3"]);
    assert_eq!([lines("b.‸size"), lines("+ ‸size")], ["4", "5"]);
    assert_eq!([lines("LATER ‸put"), lines("put( ‸size )"), lines("(‸Box)")], ["1 2 3", "5", "4"]);
    assert_eq!([lines("put( ‸v )"), lines("‸put( size"), lines("{}.‸size")], [""; 3]);
}

#[test]
fn a_call_without_a_name_is_reached_from_its_parenthesis_or_keyword() {
    let text = "\
struct Flag { int on; };
int ?()( Flag f, int n );
int ?!=?( Flag f, zero_t );
void use( Flag flag, int n ) {
    flag( 1 );
    if ( flag ) n = flag && n;
    while ( (flag) ) n = flag ? 1 : 2;
    for ( ; flag; ) do { use( flag, n ); } while ( n );
}
";
    let mut session = Session::new(text, &[]);
    let mut lines = |marked| session.places("definition", marked).join(" ").replace("main.cfa:", "");
    assert_eq!([lines("flag‸( 1"), lines("flag( 1 ‸)"), lines("‸flag( 1"), lines("use‸( flag,")], ["2", "2", "4", "4"]);
    for marked in ["‸if", "if ‸(", "‸&&", "‸while ( (", "flag ‸? 1", "‸for"] {
        assert_eq!(lines(marked), "3", "{marked}");
    }
    assert_eq!([lines("if ( ‸flag"), lines("(flag‸)"), lines("‸while ( n"), lines("‸do")], ["4", "4", "", ""]);
}
