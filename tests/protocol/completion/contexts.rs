//! The places that take only one kind of name.

use super::{accepted, items, labels, offered};
use crate::support::Session;

#[test]
fn a_designator_takes_the_members_that_are_not_given_yet() {
    let mut session = Session::new("", &[]);
    let types = "struct P { int y, x; }; struct Line { P to, from; P stops[3]; };";
    for (line, wanted) in [
        ("Line l = { .‸", &["to", "from", "stops"][..]),
        ("Line l = { .‸ };", &["to", "from", "stops"]),
        ("Line l = { .‸\nShape later;", &["to", "from", "stops"]),
        ("Line l = { .to = { 1, 2 }, .‸ };", &["from", "stops"]),
        ("Line l = { .fr‸, .to = { 1, 2 } };", &["from"]),
        ("Line l = { .to = { .‸", &["y", "x"]),
        ("Line l = { .to.‸", &["y", "x"]),
        ("Line l = { .stops[1].‸ };", &["y", "x"]),
        ("P all[2] = { { .x = 1 }, { .‸", &["y", "x"]),
        ("Line l = { (P){ .y = 1, .‸", &["x"]),
        ("Line l = { .to = { shape.ar‸", &["area"]),
    ] {
        assert_eq!(labels(&mut session, &format!("{types} {line}")), wanted, "{line}");
    }
    assert_eq!(offered(&mut session, &format!("{types} P origin = {{ .‸")), ["y", "x"]);
}

#[test]
fn the_wrong_member_operator_is_mended() {
    let mut session = Session::new("", &[]);
    let program = |line: &str| format!("struct S {{ int size; }};\nvoid f( S * p, S s ) {{\n{line}\n}}");
    for (typed, done) in [("p.‸", "p->size"), ("1 + p.si‸;", "1 + p->size;"), ("s->‸", "s.size"), ("p->‸", "p->size")]
    {
        assert_eq!(accepted(&mut session, &program(typed), "size"), program(done));
    }
    // An editor matches all the replaced text, the point included.
    assert_eq!(items(&mut session, "qb_shape.ar‸")[0]["filterText"], ".area");
}

#[test]
fn members_complete_where_a_macro_keeps_the_parser_away() {
    let mut session = Session::new("", &[]);
    for line in ["BOTH( shape.next->ar‸", "BOTH( qb_shape[1].ar‸ );", "#define AREA shape.ar‸"] {
        assert_eq!(labels(&mut session, &format!("#define BOTH( a, b ) a && b\n{line}")), ["area"], "{line}");
    }
    assert_eq!(labels(&mut session, "#define TWICE( qty ) 2 * q‸")[0], "qty");
}

#[test]
fn a_jump_takes_the_labels_that_it_can_reach() {
    let mut session = Session::new("", &[]);
    let around = |jump: &str| {
        format!(
            "before: while ( 1 ) {{}} outer: for ( 3 ) {{ block: {{ pick: choose ( quantity ) {{
              case 0: early: ;
              case 1: inner: do {{ {jump}
                }} while ( 1 );
              common: ;
              default: ;
            }} }} }} void nested() {{ hidden: ; }} after: ;"
        )
    };
    assert_eq!(labels(&mut session, &around("break ‸")), ["inner", "pick", "block", "outer"]);
    assert_eq!(labels(&mut session, &around("continue ‸;")), ["inner", "outer"]);
    assert_eq!(labels(&mut session, &around("continue ou‸")), ["outer"]);
    assert_eq!(labels(&mut session, &around("fallthrough ‸")), ["common", "default"]);
    let all = ["before", "outer", "block", "pick", "early", "inner", "common", "after"];
    assert_eq!(labels(&mut session, &around("goto ‸")), all);
    assert_eq!(labels(&mut session, "goto ‸\ndone: ;"), ["done"]);
}

#[test]
fn a_forall_takes_traits_after_a_bar() {
    let mut session = Session::new("", &[]);
    let traits = "forall( T ) trait ordered { int ?<?( T, T ); }; forall( T ) trait open { T o; }; int other;\n";
    for head in ["forall( T | o‸", "forall( T | o‸ ) void f( T );", "forall( T | open( T ) | o‸", "forall( | o‸ )"]
    {
        assert_eq!(offered(&mut session, &format!("{traits}{head}")), ["open", "ordered"], "{head}");
    }
    assert_eq!(offered(&mut session, &format!("{traits}int x = 1 | o‸"))[0], "other");
    for head in ["forall( Item | open( I‸", "forall( Item ) void f( I‸ )", "forall( Item ) {\nint x;\nI‸\n}"] {
        assert_eq!(offered(&mut session, &format!("{traits}{head}"))[0], "Item", "{head}");
    }
}

#[test]
fn handlers_and_throws_take_exceptions() {
    let mut session = Session::new("", &[]);
    let program =
        |line: &str| format!("struct Plain {{}}; exception Torn {{}};\nvoid f( int a, Torn & kept ) {{\n{line}\n}}");
    for line in ["try {} catch ( ‸", "try {} catchResume( ‸ ) {}", "try {} catch ( Torn * ) {} catch ( const T‸ )"]
    {
        let labels = offered(&mut session, &program(line));
        assert!(labels[0] == "Torn" && !labels.iter().any(|it| it == "Plain" || it == "a"), "{line}: {labels:?}");
    }
    for line in ["throw ‸", "throwResume ‸;", "throw (‸)"] {
        assert_eq!(offered(&mut session, &program(line))[..2], ["kept", "Torn"], "{line}");
    }
    assert_eq!(accepted(&mut session, &program("throw To‸"), "Torn"), program("throw (Torn)"));
    assert_eq!(offered(&mut session, &program("try {} ca‸"))[..2], ["catch", "catchResume"]);
}

#[test]
fn waitfor_takes_the_mutex_functions_of_the_monitor() {
    let mut session = Session::new("", &[]);
    let declarations = "monitor Queue {}; monitor Other {}; thread Worker {};
        void put( Queue & mutex q ), peek( Queue & q ), poke( Other & mutex o ), ^?{}( Queue & mutex q );
        void stop( Worker & mutex w );\n";
    for (function, wanted) in [
        ("void take( Queue & mutex q, Other & o ) { waitfor( ‸", &["put", "take", "^?{}"][..]),
        ("void take( Queue & mutex q ) { when( 1 ) waitfor( p‸ : q ); }", &["put"]),
        ("void main( Worker & w ) { waitfor( ‸ ) }", &["stop", "^?{}"]),
    ] {
        assert_eq!(offered(&mut session, &format!("{declarations}{function}")), wanted, "{function}");
    }
}

#[test]
fn a_case_takes_the_enumerators_that_are_left() {
    let mut session = Session::new("", &[]);
    let program = |cases: &str| {
        format!(
            "enum Day {{ Mon, Tue, Wed, Thu }}; int Many;\nvoid f( Day d, Day e ) {{\nswitch ( d ) {{\n{cases}\n}}\n}}"
        )
    };
    for (cases, wanted) in [
        ("case ‸", &["Mon", "Tue", "Wed", "Thu"][..]),
        ("case Tue: break;\ncase ‸\ncase Thu: ;", &["Mon", "Wed"]),
        ("case Mon, ‸:", &["Tue", "Wed", "Thu"]),
        ("case Mon ~ Wed: ;\ncase ‸", &["Thu"]),
        ("case Mon: switch ( e ) { case Tue: ; }\ncase T‸", &["Tue", "Thu"]),
        ("case Day.Mon: ;\ncase Day.‸", &["Thu", "Tue", "Wed"]),
        ("case Wed‸: ;", &["Wed"]),
    ] {
        assert_eq!(offered(&mut session, &program(cases)), wanted, "{cases}");
    }
    let hidden = |case: &str| {
        format!("enum() Side ! {{ Left, Right }}; void f( Side s ) {{ choose ( s ) {{ case {case}: ; }} }}")
    };
    assert_eq!(accepted(&mut session, &hidden("L‸"), "Left"), hidden("Side.Left"));
}
