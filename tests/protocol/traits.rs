//! Going to a trait's implementations, and renaming a member together with its witnesses.

use serde_json::{Value, json};

use crate::support::{Session, text_of};

const SHAPE: &str = "\
forall( T & ) trait Shape {
    double area( T & );
    double area( T &, int scale );
    int sides( T & );
};
forall( T & | Shape( T ) ) trait Solid { double depth( T & ); };
";
const CIRCLE: &str = "\
struct Circle { double r; };
double area( const Circle & );
double area( Circle &, int );
int sides( Circle & );
";
const CIRCLE_SOURCE: &str = "\
#include \"circle.hfa\"
double area( const Circle & c ) { return c.r; }
double area( Circle & c, int n ) { return n * area( c ); }
int sides( Circle & ) { return 0; }
";
const MAIN: &str = "\
#include \"shape.hfa\"
#include \"circle.hfa\"
forall( T & | Shape( T ) ) double twice( T & shape ) { return 2 * area( shape ); }
forall( T & | Solid( T ) ) double volume( T & solid ) { return depth( solid ); }
struct Field { int n; };
double area( Field & );
void use( Circle & c, Field & f ) { twice( c ); area( f ); }
";
/// A generic type that no call uses.
const BOX: &str = "\
#include \"shape.hfa\"
forall( T & ) struct Box { T * item; };
forall( T & | Shape( T ) ) {
    double area( Box( T ) & box ) { return area( *box.item ); }
    double area( Box( T ) &, int ) { return 0; }
    int sides( Box( T ) & ) { return 6; }
    double depth( Box( T ) & ) { return 1; }
}
";

fn session() -> Session {
    Session::new(MAIN, &[("shape.hfa", SHAPE), ("circle.hfa", CIRCLE), ("circle.cfa", CIRCLE_SOURCE), ("box.cfa", BOX)])
}

fn rename(session: &mut Session, marked: &str) -> Value {
    let mut params = session.params(marked);
    params["newName"] = json!("extent");
    let id = session.client.send("textDocument/rename", params);
    session.client.response(id)
}

#[test]
fn a_trait_leads_to_its_types_and_their_functions_and_a_member_to_its_own() {
    let mut session = session();
    let types = ["box.cfa:2", "circle.hfa:1"];
    let functions = ["box.cfa:4", "box.cfa:5", "box.cfa:6", "circle.cfa:2", "circle.cfa:3", "circle.cfa:4"];
    assert_eq!(session.places("implementation", "Shape( T )"), [&types[..], &functions].concat());
    assert_eq!(session.places("implementation", "area( shape )"), ["box.cfa:4", "circle.cfa:2"]);
    assert_eq!(session.places("implementation", "depth( solid )"), ["box.cfa:7"]);
    assert_eq!(session.places("implementation", "Solid( T )")[..2], ["box.cfa:2", "box.cfa:4"]);
    assert_eq!(session.ask("implementation", "area( f )"), Value::Null);
}

#[test]
fn a_member_is_renamed_with_its_witnesses_and_their_uses_alone() {
    let mut session = session();
    let response = rename(&mut session, "area( shape )");
    let mut places = Vec::new();
    for (uri, edits) in response["result"]["changes"].as_object().unwrap_or_else(|| panic!("{response}")) {
        let line = |edit: &Value| edit["range"]["start"]["line"].as_u64().unwrap() + 1;
        places.extend(
            edits.as_array().unwrap().iter().map(|it| format!("{}:{}", uri.rsplit('/').next().unwrap(), line(it))),
        );
    }
    places.sort();
    let expected =
        ["box.cfa:4", "box.cfa:4", "circle.cfa:2", "circle.cfa:3", "circle.hfa:2", "main.cfa:3", "shape.hfa:2"];
    assert_eq!(places, expected);
}

#[test]
fn a_witness_that_cannot_be_renamed_is_named_in_the_refusal() {
    let text = "enum() Hue { Red };\nforall( T ) trait Ranked { int posn( T ); };\n\
        forall( T | Ranked( T ) ) void rank( T );\nvoid use( Hue hue ) { rank( hue ); }\n";
    assert_eq!(
        text_of(&rename(&mut Session::new(text, &[]), "posn")["error"]["message"]),
        "Cannot rename: this member is satisfied by `int posn( Hue )`, which the compiler supplies."
    );
}
