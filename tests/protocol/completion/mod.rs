//! Completion, mostly in lines that do not parse yet.

mod contexts;
mod includes;

use serde_json::{Value, json};

use crate::support::{Session, each, offset_of, text_of};

const DECLARATIONS: &str = "\
#define QUOTA 3
struct Base { int id; };
struct Shape { inline Base; double area; Shape * next; };
enum() Colour { Red, Green };
void paint( int shade ), paint( double shade ), hold( Shape * shape, Colour colour );
long ?`km( int n ), ?`area( Shape shape );
int qa_number; Shape * qb_shape; Colour qc_colour( void );
";

fn items(session: &mut Session, line: &str) -> Value {
    session.retype(&format!("{DECLARATIONS}void use( Shape shape, int quantity ) {{\n{line}\n}}\n"));
    session.ask("completion", &format!("\n{line}"))["items"].take()
}

fn labels(session: &mut Session, line: &str) -> Vec<String> {
    each(&items(session, line), |item| text_of(&item["label"]))
}

/// The labels for a whole program, in which `‸` is the cursor.
fn offered(session: &mut Session, program: &str) -> Vec<String> {
    session.retype(program);
    each(&session.ask("completion", program)["items"], |item| text_of(&item["label"]))
}

/// A program after the first entry with this label has been accepted.
fn accepted(session: &mut Session, program: &str, label: &str) -> String {
    session.retype(program);
    let items = session.ask("completion", program)["items"].take();
    let item = items.as_array().unwrap().iter().find(|it| it["label"] == label);
    let item = item.unwrap_or_else(|| panic!("no {label} in {program}"));
    let mut text = program.replace('‸', "");
    for edit in [&item["textEdit"]].into_iter().chain(item["additionalTextEdits"].as_array().into_iter().flatten()) {
        let [start, end] = ["start", "end"].map(|end| offset_of(&text, &edit["range"][end]));
        text.replace_range(start..end, &text_of(&edit["newText"]));
    }
    text
}

#[test]
fn members_follow_a_point_or_an_arrow() {
    let mut session = Session::new("", &[]);
    for line in [
        "shape.‸",
        "shape.‸\nint later = 0;",
        "shape.‸\nShape later;",
        "shape.‸\npaint( 1 );",
        "shape.next->‸",
        "paint( qb_shape->next->‸",
        "if ( shape.‸ ) {}",
        "shape.[ id, ‸ ];",
        "#define SAME( x ) x\nSAME( shape.‸ );",
    ] {
        assert_eq!(
            labels(&mut session, line).into_iter().collect::<std::collections::BTreeSet<_>>(),
            ["area", "id", "next"].map(String::from).into(),
            "{line}"
        );
    }
    assert_eq!(labels(&mut session, "shape.ne‸"), ["next"]);
    assert_eq!(labels(&mut session, "hold( shape.‸")[0], "next");
    assert_eq!(labels(&mut session, "Colour c = Colour.‸"), ["Green", "Red"]);
    assert_eq!(labels(&mut session, "quantity.‸"), [""; 0]);
}

#[test]
fn names_are_those_in_scope_at_the_cursor() {
    let mut session = Session::new("", &[]);
    let names = labels(&mut session, "{ int gone; } int before;\nwith ( shape ) for ( step; 3 ) {\n‸\n}\nint after;");
    for name in ["before", "step", "area", "id", "quantity", "paint", "Shape", "QUOTA", "waitfor"] {
        assert!(names.iter().any(|it| it == name), "{name}: {names:?}");
    }
    assert!(!names.iter().any(|it| it == "gone" || it == "after" || it.contains('?')), "{names:?}");
}

#[test]
fn an_overload_set_is_one_entry_that_replaces_what_is_typed() {
    let items = items(&mut Session::new("", &[]), "pai‸");
    assert_eq!(each(&items, |it| text_of(&it["detail"])), ["void paint( int shade ) (+1 overload)"]);
    let range = json!({ "start": { "line": 8, "character": 0 }, "end": { "line": 8, "character": 3 } });
    assert_eq!(items[0]["textEdit"], json!({ "range": range, "newText": "paint" }));
}

#[test]
fn the_expected_type_ranks_first() {
    let mut session = Session::new("", &[]);
    for (line, first) in [
        ("q‸", "quantity"),
        ("hold( q‸", "qb_shape"),
        ("hold( ‸", "qb_shape"),
        ("hold( ‸\nquantity += 1;", "qb_shape"),
        ("hold( qb_shape, q‸ );", "qc_colour"),
        ("Shape * other = q‸", "qb_shape"),
        ("shape.next = q‸;", "qb_shape"),
        ("Shape * qa = q‸", "qb_shape"),
        ("\tfor ( step; 3 ) { ‸", "step"),
    ] {
        assert_eq!(labels(&mut session, line)[0], first, "{line}");
    }
}

#[test]
fn postfix_functions_that_take_the_operand_come_first() {
    let mut session = Session::new("", &[]);
    assert_eq!(labels(&mut session, "3`‸"), ["km", "area"]);
    assert_eq!(labels(&mut session, "shape`‸;"), ["area", "km"]);
    assert_eq!(labels(&mut session, "3`k‸"), ["km"]);
}

#[test]
fn directives_and_include_paths_complete() {
    let files = [("near.hfa", ""), ("notes.txt", ""), ("lib/far.hfa", ""), ("lib/deep/last.h", "")];
    let mut session = Session::starting("", &files, |start| start.option("flags", json!(["-nostdinc", "-Ilib"])));
    assert_eq!(labels(&mut session, "#include \"‸")[..4], ["lib/", "near.hfa", "deep/", "far.hfa"]);
    assert_eq!(labels(&mut session, "#include <deep/l‸>"), ["last.h"]);
    assert_eq!(labels(&mut session, "#inc‸"), ["include"]);
    assert_eq!(labels(&mut session, "#ifdef QUO‸"), ["QUOTA"]);
}

#[test]
fn nothing_is_offered_in_comments_strings_and_numbers_or_after_a_comparison() {
    let mut session = Session::new("", &[]);
    for line in ["// pai‸", "/* pai‸ */", "paint( \"pai‸", "paint( 1.‸", "paint( 1e‸"] {
        assert_eq!(labels(&mut session, line), [""; 0], "{line}");
    }
    assert!(!labels(&mut session, "quantity >‸").is_empty());
    let mut params = session.params("quantity >‸");
    params["context"] = json!({ "triggerKind": 2, "triggerCharacter": ">" });
    assert_eq!(session.client.request("textDocument/completion", params), Value::Null);
}

#[test]
fn a_word_for_both_a_type_and_a_value_shows_the_value() {
    let both: String = (0..20).map(|n| format!("struct both{n}; int both{n}; ")).collect();
    let items = items(&mut Session::new("", &[]), &format!("{both} both‸"));
    assert_eq!(each(&items, |it| it["detail"].is_string()), [true; 20]);
}

#[test]
fn a_directive_offers_macros_only_where_it_reads_them() {
    let mut session = Session::new("", &[]);
    for line in ["#pragma QU‸", "# pragma GCC QU‸", "#error QU‸", "#endif QU‸", "#define QU‸", "#define F( a, QU‸"]
    {
        assert_eq!(labels(&mut session, line), [""; 0], "{line}");
    }
    for line in ["#if 1 + QUO‸", "#if(QUO‸", "#ifdef QUO‸", "#undef QUO‸", "#define A QUO‸", "#define F( a ) QUO‸"]
    {
        assert_eq!(labels(&mut session, line)[0], "QUOTA", "{line}");
    }
}

#[test]
fn the_word_being_typed_is_never_offered() {
    let mut session = Session::new("", &[]);
    for program in [
        "void f() { int zebra‸",
        "void f() { int a, * zebra‸; }",
        "void f() { for ( zebra‸; 3 ) {} }",
        "void f() { zebra‸: goto other; }",
        "void f( zebra‸ ) {}",
        "zebra‸\nint main() {}",
        "struct zebra‸ {};",
        "enum { zebra‸ };",
        "forall( zebra‸ ) void f();",
        "forall( T ) trait zebra‸ {};",
        "int first = zeb‸; int zebra;",
        "int ?`zebra‸( int );",
    ] {
        assert_eq!(offered(&mut session, program), [""; 0], "{program}");
    }
    assert_eq!(offered(&mut session, "int zebra, zebras; void f() { zebra‸"), ["zebra", "zebras"]);
}

#[test]
fn a_new_name_is_left_alone() {
    let mut session = Session::new("", &[]);
    for line in ["int q‸", "Shape * q‸", "Shape a, q‸", "struct Shape & q‸", "enum() Q‸", "enum E { A, Q‸ }"]
    {
        assert_eq!(labels(&mut session, line), [""; 0], "{line}");
    }
    assert_eq!(labels(&mut session, "unsigned l‸"), ["long"]);
    assert_eq!(labels(&mut session, "quantity * qa‸")[0], "qa_number");
    assert_eq!(labels(&mut session, "int Base; quantity = Base * qa‸")[0], "qa_number");
    assert_eq!(offered(&mut session, "struct T {}; int mutter; void f( T & mut‸"), ["mutex"]);
    assert_eq!(offered(&mut session, "void paint( int ); void pair() {}\nvoid pa‸"), ["paint"]);
}

#[test]
fn letters_match_fuzzily_and_internal_names_come_last() {
    let mut session = Session::new("", &[]);
    let locals = "int zoo_keeper, zooKite, zk_count, __zk, lazy_duck;";
    let found = labels(&mut session, &format!("{locals} zk‸"));
    assert_eq!(found, ["zk_count", "zoo_keeper", "zooKite", "lazy_duck", "__zk"]);
    assert_eq!(labels(&mut session, &format!("{locals} __z‸"))[0], "__zk");
    assert_eq!(labels(&mut session, "struct S { int __a, b$, c; } s; s.‸"), ["c", "__a", "b$"]);
    assert_eq!(labels(&mut session, &format!("{}‸", "q".repeat(5000))), [""; 0]);
}

#[test]
fn the_head_of_a_loop_or_a_declaration_knows_what_it_has_declared() {
    let mut session = Session::new("", &[]);
    for (line, first) in [
        ("for ( int step = 0; st‸", "step"),
        ("for ( int step = 0; st‸ )", "step"),
        ("for ( Shape * it = &shape; it->n‸ ) {}", "next"),
        ("for ( int step = 0; step < 3; st‸", "step"),
        ("forall( Item ) void nested( It‸", "Item"),
    ] {
        assert_eq!(labels(&mut session, line)[0], first, "{line}");
    }
}

#[test]
fn a_name_that_is_a_keyword_keeps_its_backquotes() {
    let mut session = Session::new("", &[]);
    let program = |line: &str| format!("struct S {{ int ``thread; }};\nvoid f( S s, int ``forall ) {{ {line} }}");
    assert_eq!(accepted(&mut session, &program("s.th‸"), "thread"), program("s.``thread"));
    assert_eq!(accepted(&mut session, &program("s.``th‸"), "thread"), program("s.``thread"));
    assert_eq!(accepted(&mut session, &program("1 + ``f‸"), "forall"), program("1 + ``forall"));
}
