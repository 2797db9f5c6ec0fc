//! References, highlights and the call hierarchy.

use serde_json::{Value, json};

use crate::support::{Session, each, place_of, text_of};

const HEADER: &str = "\
struct Money { int cents; };
Money ?+?( Money a, Money b );
void ^?{}( Money & m );
void show( Money m );
void show( int n );
forall( T | { void show( T ); } ) void twice( T it );
#define RUN( call ) call
";
const BODIES: &str = "\
#include \"money.hfa\"
Money ?+?( Money a, Money b ) { return a; }
void show( Money m ) { show( m.cents ); }
void show( int n ) {}
";
const MAIN: &str = "\
#include \"money.hfa\"
int main() {
    Money m;
    show( m + m );
    RUN( show( 1 + 2 ) );
    twice( 3 );
    int n = 0; n += m.cents;
    { int n = 1; n++; }
}
";

fn session() -> Session {
    Session::new(MAIN, &[("money.hfa", HEADER), ("money.cfa", BODIES)])
}

#[test]
fn references_are_those_of_one_overload_with_its_uses_as_a_witness() {
    let mut session = session();
    let of_int = ["main.cfa:5", "main.cfa:6", "money.cfa:3", "money.cfa:4", "money.hfa:5"];
    assert_eq!(session.places("references", "show( 1"), of_int);
    assert_eq!(session.places("references", "show( m"), ["main.cfa:4", "money.cfa:3", "money.hfa:4"]);
    assert_eq!(session.places("references", "+ m"), ["main.cfa:4", "money.cfa:2", "money.hfa:2"]);
    assert_eq!(session.places("references", "cents"), ["main.cfa:7", "money.cfa:3", "money.hfa:1"]);
    assert_eq!(session.places("references", "RUN"), ["main.cfa:5", "money.hfa:7"]);

    let mut params = session.params("show( 1");
    params["context"]["includeDeclaration"] = json!(false);
    let uses = session.client.request("textDocument/references", params);
    assert_eq!(each(&uses, |it| session.covered(&it["uri"], &it["range"])), ["show", "twice", "show"]);
}

#[test]
fn programs_that_share_only_a_name_are_kept_apart() {
    let own = "void test( int n ) {}\nint main() { test( 1 ); }\n";
    let hidden = "static void test( int n ) {}\n";
    let mut session = Session::new(own, &[("other.cfa", own), ("hidden.cfa", hidden)]);
    assert_eq!(session.places("references", "test( 1"), ["main.cfa:1", "main.cfa:2"]);

    // With only a prototype, it is the linker that joins them.
    session.retype("int main() {\nvoid test( int );\ntest( 1 );\n}\n");
    assert_eq!(session.places("definition", "test( 1"), ["other.cfa:1"]);
    assert_eq!(session.places("references", "test( 1"), ["main.cfa:2", "main.cfa:3", "other.cfa:1", "other.cfa:2"]);
}

#[test]
fn what_the_first_function_defines_is_not_its_namesake_at_file_scope() {
    let names = "struct s { int x; }; void g( int n ) {}";
    let mut session = Session::new(&format!("void f( void ) {{ {names} }}\n{names}"), &[]);
    assert_eq!(session.places("references", "g( int"), ["main.cfa:1"]);
    assert_eq!(session.places("references", "s {"), ["main.cfa:1"]);
}

#[test]
fn highlights_tell_declarations_writes_and_reads_and_respect_blocks() {
    let mut session = session();
    let mut highlights = |marked| {
        let found = session.ask("documentHighlight", marked);
        each(&found, |it| (it["range"]["start"]["line"].as_u64().unwrap() + 1, it["kind"].as_u64().unwrap()))
    };
    assert_eq!(highlights("n = 0"), [(7, 1), (7, 3)]);
    assert_eq!(highlights("n++"), [(8, 1), (8, 3)]);
    assert_eq!(highlights("m;"), [(3, 1), (4, 2), (4, 2), (7, 2)]);
    assert_eq!(highlights("show( 1"), [(5, 2)]);
}

#[test]
fn the_call_hierarchy_follows_one_overload_both_ways() {
    let mut session = session();
    let root = session.project.root.clone();
    let describe = |item: &Value| format!("{} {}", text_of(&item["detail"]), place_of(item, &root));
    let item = session.ask("prepareCallHierarchy", "show( 1")[0].take();
    assert_eq!(describe(&item), "void show( int n ) money.cfa:4");

    let mut incoming = session.client.request("callHierarchy/incomingCalls", json!({ "item": item }));
    assert_eq!(
        each(&incoming, |it| (
            text_of(&it["from"]["name"]),
            place_of(&it["from"], &root),
            each(&it["fromRanges"], |_| ()).len()
        )),
        [("main".to_owned(), "main.cfa:2".to_owned(), 2), ("show".to_owned(), "money.cfa:3".to_owned(), 1)]
    );
    let outgoing = session.client.request("callHierarchy/outgoingCalls", json!({ "item": incoming[0]["from"].take() }));
    assert_eq!(
        each(&outgoing, |it| describe(&it["to"])),
        [
            "void ^?{}( Money & m ) money.hfa:3",
            "void show( Money m ) money.cfa:3",
            "Money ?+?( Money a, Money b ) money.cfa:2",
            "void show( int n ) money.cfa:4",
            "forall( T | { void show( T ); } ) void twice( T it ) money.hfa:6",
        ]
    );
    assert_eq!(session.ask("prepareCallHierarchy", "m;"), Value::Null);
}

#[test]
fn references_to_a_conversion_include_its_implicit_uses() {
    let text = "\
struct inch { int n; }; struct foot { int n; }; struct yard { int n; };
forall( otype T | { void ?{safe}( T *, foot ); } ) void ?{safe}( T *, inch );
void ?{safe}( yard *, foot );
void cut( yard );
forall( otype T | { void cut( T ); } ) void trim( T );
void use( inch i, foot f, yard y ) {
    cut( i );
    yard copy = f;
    trim( i );
    cut( y );
}
";
    let mut session = Session::starting(text, &[], |start| start.option("rules", json!("proposal")));
    assert_eq!(session.places("references", "?{safe}( T *, inch"), ["main.cfa:2", "main.cfa:7", "main.cfa:9"]);
    assert_eq!(session.places("references", "?{safe}( yard"), ["main.cfa:3", "main.cfa:7", "main.cfa:8", "main.cfa:9"]);
}
