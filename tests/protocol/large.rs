//! Files in which one name is declared thousands of times get the same answers as small ones.

use serde_json::{Value, json};

use crate::support::{Session, each, levels, position_of, text_of};

/// Far more than the number of declarations at which a name is indexed.
const COUNT: usize = 4000;

fn lines(pattern: &str) -> String {
    levels(COUNT, &format!("{pattern}\n"))
}

fn count(list: &Value) -> usize {
    each(list, |_| ()).len()
}

#[test]
fn of_thousands_of_local_prototypes_only_the_defined_one_is_a_nested_function() {
    let prototypes = lines("void g#( int ); g#( 0 );");
    let text =
        format!("void f( void ) {{ {prototypes}void g2( int n ) {{}} }}\nvoid g1( int n ) {{}} void g2( int m ) {{}}");
    let mut session = Session::new(&text, &[]);
    assert_eq!(session.places("references", "g1( 0"), ["main.cfa:1", "main.cfa:1", "main.cfa:4002"]);
    assert_eq!(session.places("references", "g2( 0"), ["main.cfa:2", "main.cfa:2", "main.cfa:4001"]);
}

#[test]
fn each_of_thousands_of_overloads_has_its_own_prototype_body_and_call() {
    let (prototypes, bodies) = (lines("struct s#; void g( s# & );"), lines("void g( s# & a# ) { g( a# ); }"));
    let mut session = Session::new(&(prototypes + &bodies), &[]);
    for nth in [1, 64, 65, COUNT] {
        let (call, prototype, body) =
            (format!("g( a{nth} )"), format!("main.cfa:{nth}"), format!("main.cfa:{}", COUNT + nth));
        assert_eq!(session.places("declaration", &call), [&*prototype]);
        assert_eq!(session.places("definition", &call), [&*body]);
        assert_eq!(session.places("references", &call), [&*prototype, &body, &body]);
    }
}

#[test]
fn a_repeated_prototype_is_one_function_with_its_first_comment() {
    let (prototypes, calls) = (lines("void g( int p# );"), lines("g( # );"));
    let mut session = Session::new(&format!("/// Draws.\n{prototypes}void f( void ) {{ {calls} }}"), &[]);
    assert_eq!(session.places("declaration", "g( 7 )"), ["main.cfa:2"]);
    assert_eq!(count(&session.ask("documentHighlight", "g( 7 )")), 2 * COUNT);
    assert!(text_of(&session.ask("hover", "g( 7 )")["contents"]["value"]).contains("Draws"));
}

#[test]
fn the_call_hierarchy_holds_thousands_of_callers_and_callees() {
    let (functions, calls) = (lines("void f#( void ) { g(); }"), lines("f#();"));
    let mut session = Session::new(&format!("void g( void );\n{functions}void top( void ) {{ {calls} }}"), &[]);
    let expected = Vec::from_iter((1..=COUNT).map(|nth| format!("f{nth}")));
    for (marked, way, end) in [("g( void", "incoming", "from"), ("top", "outgoing", "to")] {
        let item = session.ask("prepareCallHierarchy", marked)[0].take();
        let calls = session.client.request(&format!("callHierarchy/{way}Calls"), json!({ "item": item }));
        assert_eq!(each(&calls, |call| text_of(&call[end]["name"])), expected);
        assert_eq!(calls[6][end]["range"]["start"], json!({ "line": 7, "character": 0 }));
    }
}

#[test]
fn a_type_that_is_defined_thousands_of_times_still_has_its_assignment() {
    let unions = lines("union t { int y; };");
    let mut session = Session::new(&format!("{unions}void f( t a, t b ) {{ a = b; }}"), &[]);
    assert!(text_of(&session.ask("hover", "= b")["contents"]["value"]).contains("t ?=?( t &, t )"));
}

#[test]
fn inlay_hints_are_given_for_thousands_of_calls_among_thousands_of_overloads() {
    let (overloads, calls) = (lines("struct s#; void g( s# &, int );"), lines("void f#( s# & a ) { g( a, 1.5 ); }"));
    let text = overloads + &calls;
    let mut session = Session::new(&text, &[]);
    let (start, end) = (position_of(&text, "struct"), position_of(&text, ""));
    assert_eq!(count(&session.client.over("textDocument/inlayHint", &session.uri, start, end)), COUNT);
}
