//! Buckets may hide no overload that a call could choose, and must hide those that it plainly could not.

use cfa_base::Rules;
use cfa_resolve::Resolved;
use cfa_types::scope::LEAST_DECLARATIONS;

use crate::tests::{copies, resolutions};

const TYPES: &str = "
    struct S { int i; }; struct R { int i; }; struct Outer { inline S; }; typedef S Alias;
    forall( T ) struct Box { T * item; }; forall( T &, [N] ) struct Row { T * items; };
    enum C { c0 }; enum D { d0 }; enum() Plain { p0 }; enum() Wider { inline Plain, w0 };
    enum( int ) Number { n0 = 1 }; enum( S ) OfS { s0 = { 1 } }; enum Mixed { inline C, m0 };
    forall( T & ) T * anything( void ); forall( T ) Box( T ) any_box( void ); S either; C either;
";

const PARAMETERS: [&str; 30] = [
    "S",
    "S &",
    "const S *",
    "S **",
    "S []",
    "Alias",
    "R",
    "Outer &",
    "Box( int )",
    "Box( int ) *",
    "Box( const int ) &",
    "Box( S )",
    "Box( Alias ) *",
    "Box( [int, S] ) *",
    "Row( S, 3 ) *",
    "C",
    "C *",
    "D",
    "Plain",
    "Plain &",
    "Wider",
    "Number",
    "OfS",
    "Mixed",
    "int",
    "unsigned *",
    "void *",
    "[S, int]",
    "[S]",
    "void (*)( S )",
];

const VALUES: [&str; 12] =
    ["0", "1", "2", "2.5", "'c'", "c0", "p0", "s0", "anything()", "*anything()", "any_box()", "either"];

/// An overload of `take` for each head, with every argument put in each call. Gives what each call chose.
fn choices(padding: usize, heads: &[String], calls: &[&str]) -> Vec<String> {
    let padding = copies(padding, "void take( char (*)[#], float, float, float );");
    let parameters: Vec<String> =
        PARAMETERS.iter().zip(0..).map(|(ty, n)| format!("typeof( {} ) v{n}", ty.replace("[]", "[2]"))).collect();
    let arguments = (0..PARAMETERS.len()).map(|n| format!("v{n}")).chain(VALUES.map(str::to_owned));
    let calls: String = arguments.flat_map(|it| calls.iter().map(move |call| call.replace('#', &it))).collect();
    let functions =
        heads.iter().zip(0..).map(|(head, n)| format!("void f{n}( {} ) {{ {head}; {calls} }}", parameters.join(", ")));
    let program = format!("{TYPES} {padding} {}", functions.collect::<String>());
    let choice = |resolved: &Resolved| {
        let taken = resolved.picks.iter().find(|pick| pick.decl.name.as_str() == "take");
        taken.filter(|_| !resolved.expr_type.has_failure).map_or("none".to_owned(), |pick| pick.decl.to_string())
    };
    resolutions(&program, Rules::Compiler).iter().map(|resolved| choice(resolved)).collect()
}

#[track_caller]
fn assert_index_changes_nothing(head: &str, calls: &[&str]) {
    let heads = PARAMETERS.map(|ty| head.replace('#', ty));
    let [whole, indexed] = [1, LEAST_DECLARATIONS].map(|padding| choices(padding, &heads, calls));
    assert!(whole.iter().filter(|&it| it != "none").count() >= PARAMETERS.len(), "{head}");
    assert_eq!(whole.len(), indexed.len());
    for (nth, (whole, indexed)) in whole.iter().zip(&indexed).enumerate() {
        assert_eq!(whole, indexed, "expression {nth} with {head}");
    }
}

#[test]
fn any_argument_finds_the_parameters_that_it_fits() {
    assert_index_changes_nothing("void take( # )", &["take( # );", "take( &# );"]);
}

#[test]
fn a_later_argument_finds_them_too() {
    assert_index_changes_nothing("void take( C, # )", &["take( 2, # );", "take( [c0, #] );"]);
    assert_index_changes_nothing("forall( T ) void take( Box( T ), #, ... )", &["take( v8, #, v0 );"]);
}

#[test]
fn a_parameter_with_a_default_needs_no_argument() {
    assert_index_changes_nothing("void take( #, S * s = 0 )", &["take( # );"]);
}

#[test]
fn a_call_looks_at_few_of_many_overloads() {
    for (overload, argument) in [
        ("struct s#; void take( s# & );", "s7 & x"),
        ("enum e# { a# }; void take( e# );", "e7 x"),
        ("enum() e# { a# }; void take( e# * );", "e7 * x"),
        ("struct s#; void take( Box( s# * ) & );", "Box( s7 * ) & x"),
    ] {
        let second = overload.replace("take(", "take( S,");
        for (overload, call) in [(overload, "take( x )"), (&second, "take( either, x )")] {
            let program = format!("{TYPES} {} void f( {argument} ) {{ {call}; }}", copies(200, overload));
            let resolved = resolutions(&program, Rules::Compiler).pop().unwrap();
            assert!(
                !resolved.expr_type.has_failure && resolved.work.longest_lookup < 5,
                "{overload} {}",
                resolved.work.longest_lookup
            );
        }
    }
}
