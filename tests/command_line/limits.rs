//! Outsized programs end, within 4 GiB of address space and with bounded output.

use crate::support::{DECLARATIONS, Project, Run, levels};

/// Checks the text, followed by a function with one ambiguous call.
fn run_limited(text: &str, format: &str) -> Run {
    let project =
        Project::with(&[("a.cfa", &format!("{DECLARATIONS}{text}\nvoid last( void ) {{ widen( 3, 4 ); }}\n"))]);
    let script = "ulimit -v 4194304 && exec \"$0\" check a.cfa --toolchain none --format \"$1\"";
    Run::of(project.command_for("sh".as_ref()).args(["-c", script, env!("CARGO_BIN_EXE_cfa-analyzer"), format]))
}

/// The codes other than `unused` that [`run_limited`] gives, whose output as text must be short.
fn check(text: &str) -> Vec<String> {
    let run = run_limited(text, "text");
    assert!(run.code == Some(1) && run.out.len() < 200_000, "{:?} {}", run.code, run.err);
    run_limited(text, "json").codes().into_iter().filter(|code| code != "unused").collect()
}

#[test]
fn deep_nesting_is_too_complex_and_the_rest_of_the_file_works() {
    for (open, close) in [("(", ")"), ("{", ";}")] {
        let body = format!("{}1{};", open.repeat(200_000), close.repeat(200_000));
        assert_eq!(check(&format!("void f( void ) {{ {body} }}")), ["too-complex", "ambiguous"], "{open}");
    }
}

#[test]
fn a_huge_sum_is_too_complex() {
    assert_eq!(
        check(&format!("int f( int x ) {{ return x{}; }}", " + x".repeat(500_000))),
        ["too-complex", "ambiguous"]
    );
}

#[test]
fn a_macro_that_doubles_forty_times_is_too_complex() {
    let macros: String = (1..=40).map(|n| format!("#define M{n} M{0} + M{0}\n", n - 1)).collect();
    for user in ["int f( void ) { return M40; }", "int huge = M40;"] {
        assert_eq!(check(&format!("#define M0 1\n{macros}{user}")), ["too-complex", "ambiguous"]);
    }
}

#[test]
fn what_a_gap_may_have_declared_is_not_called_undeclared() {
    let gap = format!("int lost = {};", nested(5000, "(", "1", ")"));
    assert_eq!(check(&format!("void f( void ) {{ {gap} lost; }}")), ["too-complex", "ambiguous"]);
    assert_eq!(check(&format!("{gap} void f( void ) {{ lost; }}")), ["too-complex", "ambiguous"]);
    assert_eq!(check(&format!("{gap} void f( void ) {{ other; }}")), ["too-complex", "undeclared", "ambiguous"]);
    let operator = gap.replace("lost =", "?+?( int *, int * ), lost =");
    assert_eq!(check(&format!("{operator} void f( int * p ) {{ p + p; }}")), ["too-complex"]);
}

#[test]
fn a_file_that_includes_itself_twice_is_too_complex() {
    assert!(check("#include \"a.cfa\"\n#include \"a.cfa\"").contains(&"too-complex".to_owned()));
}

#[test]
fn assertions_that_branch_without_end_are_given_up() {
    let boxes = ["a", "b", "c", "d"];
    let types = boxes.map(|name| format!("forall( T & ) struct {name} {{}};")).concat();
    let overloads =
        boxes.map(|name| format!("forall( T & | {{ void grow( {name}( T ) * ); }} ) void grow( T * );")).concat();
    let codes = check(&format!("{types}{overloads} void f( int * p ) {{ grow( p ); }}"));
    assert!(codes == ["assertion-recursion", "ambiguous"] || codes == ["too-complex", "ambiguous"], "{codes:?}");
}

#[test]
fn long_but_ordinary_expressions_resolve() {
    let overloads = ["int", "long", "double", "char *", "void *"].map(|ty| format!("{ty} g( {ty} );")).concat();
    let nested = format!("{overloads} int f( int x ) {{ return {}x{}; }}", "g( ".repeat(200), " )".repeat(200));
    let stream = "struct out {}; out & ?|?( out &, int ); out & ?|?( out &, double );";
    let chain = format!("{stream} void f( out & o ) {{ o{}; }}", " | 2".repeat(1000));
    let table = format!("int table[] = {{ {} }};", "7, ".repeat(100_000));
    for text in [nested, chain, table] {
        assert_eq!(check(&text), ["ambiguous"]);
    }
}

#[test]
fn the_accounts_of_a_long_chain_abridge_its_text() {
    let project = Project::with(&[("a.cfa", &format!("int x, y = x{} + 7;", " + x".repeat(500)))]);
    let run = project.run(&["explain", "a.cfa:1", "--toolchain", "none", "--format", "json"]);
    let longest =
        run.out.split("\"text\":\"").skip(1).filter_map(|rest| rest.split('"').next()).max_by_key(|it| it.len());
    assert!(longest.is_some_and(|text| text.len() < 500 && text.contains(" … ")), "{longest:?}");
}

fn nested(count: usize, open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(count), close.repeat(count))
}

#[track_caller]
fn assert_too_complex(text: &str) {
    assert_eq!(check(text), ["too-complex", "ambiguous"], "{}", &text[..text.len().min(200)]);
}

const PAIR: &str = "forall( A &, B & ) struct pair {};";

#[test]
fn a_type_that_doubles_with_each_declaration_is_too_complex() {
    for level in ["typedef [t@, t@] t#;", "typedef pair( t@, t@ ) t#;", "typedef void (* t#)( t@, t@ );"] {
        let types = format!("{PAIR} typedef int t0; {}", levels(40, level));
        assert_too_complex(&format!("{types} void g( t40 ); void f( t40 x ) {{ t40 y; y = x; g( x ); }}"));
    }
    assert_too_complex(&format!("void f( int a0 ) {{ {} a40 = a40; }}", levels(40, "typeof( [a@, a@] ) a#;")));
    assert_too_complex(&format!("int {}p;", "*".repeat(1000)));
}

#[test]
fn a_type_that_doubles_with_each_call_is_too_complex() {
    let calls = nested(40, "twice( ", "any()", " )");
    for twice in ["forall( T & ) pair( T, T ) * twice( T * );", "forall( T ... ) [T, T] twice( T );"] {
        assert_too_complex(&format!("{PAIR} {twice} int * any( void ); void f( void ) {{ {calls}; }}"));
    }
}

#[test]
fn bindings_that_each_hold_the_last_twice_are_too_complex() {
    let (variables, parameters) = (levels(40, ", T# &"), levels(40, ", pair( T#, pair( T@, T@ ) ) *"));
    assert_too_complex(&format!(
        "{PAIR} forall( T0 & {variables} ) T40 * g( int {parameters} ); forall( X & ) pair( X, X ) * same( void );
        void f( void ) {{ g( 1 {} ); }}",
        ", same()".repeat(40)
    ));
}

#[test]
fn traits_that_double_are_too_complex() {
    let first = format!("{PAIR} forall( T & ) trait t0 {{ void g( T * ); }};");
    for level in [
        "forall( T & | t@( pair( T, int ) ) | t@( pair( T, char ) ) ) trait t# {};",
        "forall( T & ) trait t# { forall( U & | t@( T ) ) void a( U * ); forall( U & | t@( T ) ) void b( U * ); };",
    ] {
        let traits = levels(40, level);
        let user = "forall( T & | t40( T ) ) void h( T * ); void f( int * p ) { h( p ); }";
        let mut codes = check(&format!("{first} {traits} {user}"));
        codes.dedup();
        assert_eq!(codes, ["too-complex", "ambiguous"], "{level}");
    }
}

#[test]
fn inline_members_that_double_are_too_complex_only_where_they_are_spread() {
    let structs = format!("struct s0 {{ int a; }}; {}", levels(40, "struct s# { inline s@; inline s@; };"));
    assert_too_complex(&format!("{structs} void f( s40 & x ) {{ x.a; }}"));
    assert_too_complex(&format!("{structs} void f( void ) with( s40 ) {{ a; }}"));
    assert_eq!(check(&format!("{structs} s40 x @= {{ .absent = 1 }};")), ["undeclared", "ambiguous"]);
    let enums = levels(40, "enum() e# { inline e@, inline e@ };");
    assert_eq!(check(&format!("enum() e0 {{ A }}; {enums} e40 x = e40.A;")), ["ambiguous"]);
}

#[test]
fn expressions_that_are_read_twice_at_each_level_are_too_complex() {
    assert_too_complex(&format!("void f( void ) {{ {}; }}", nested(40, "sizeof( char[", "1", "] )")));
    assert_too_complex(&format!("void f( void ) {{ {} }}", nested(40, "for ( i; ({ ", "", " 3; }) ) {}")));
}

#[test]
fn a_file_of_expressions_that_each_spend_the_budget_is_given_up() {
    let variables = "int v; long v; double v; char v; float v; short v;";
    let tuple = format!("[{}u#];", "v, ".repeat(30));
    let statements = format!("void f( void ) {{ {} }}", levels(1000, &format!("int u#; {tuple}")));
    for text in [statements, levels(1000, &format!("void f#( int u# ) {{ {tuple} }}"))] {
        let codes = check(&format!("{variables} {text}"));
        assert!(codes.len() < 50 && codes.iter().all(|code| code == "too-complex"), "{codes:?}");
    }
}

#[test]
fn thousands_of_dear_expressions_are_given_up_even_if_they_are_all_the_same() {
    let declarations = "int v; long v; double v; char v; float v; [void] take( [int, int, int, int], int );";
    let file = |count| format!("{declarations} void f( void ) {{ {} }}", "take( [v, v, v, v], 2 );".repeat(count));
    assert_eq!(check(&file(100)), ["ambiguous"]);
    assert_given_up(&file(4000));
}

#[test]
fn a_struct_of_thousands_of_fields_resolves() {
    let wide = format!("struct wide {{ {} }};", levels(20_000, "int a#;"));
    let uses = format!("w{{ 1, 2 }}; w = other; w.a7; w{{ 1{} }};", ", 1".repeat(1500));
    assert_eq!(check(&format!("{wide} void f( wide w, wide other ) {{ {uses} }}")), ["ambiguous"]);
}

#[test]
fn a_prototype_may_be_repeated_without_end() {
    assert_eq!(check(&"void again( int );\n".repeat(100_000)), ["ambiguous"]);
}

#[test]
fn a_second_body_is_found_among_thousands_of_overloads() {
    let (prototypes, bodies) = (levels(10_000, "struct s#; void g( s# & );"), levels(10_000, "void g( s# & ) {}"));
    assert_eq!(check(&format!("{prototypes} {bodies} void g( s7 & ) {{}}")), ["redefinition", "ambiguous"]);
}

#[test]
fn a_type_at_file_scope_is_found_behind_thousands_of_local_ones() {
    let locals = levels(20_000, "typedef char * t; .t v#;");
    assert_eq!(check(&format!("typedef int t; void f( void ) {{ {locals} v7 * v20000; }}")), ["ambiguous"]);
}

#[test]
fn a_file_that_opens_millions_of_members_is_given_up() {
    let wide = format!("struct wide {{ {} }};", levels(1000, "int a#;"));
    let codes = check(&format!("{wide} void f( wide w ) {{ {} }}", "with ( w ) a1;".repeat(20_000)));
    assert_eq!(codes, ["too-complex", "too-complex"]);
}

/// A function before the text is still checked, and none after it.
#[track_caller]
fn assert_given_up(text: &str) {
    let mut codes = run_limited(&format!("void first( void ) {{ absent; }} {text}"), "json").codes();
    codes.dedup();
    assert_eq!(codes, ["undeclared", "too-complex"], "{}", &text[text.len() - 100..]);
}

fn big_trait() -> String {
    format!("forall( T & ) trait big {{ {} }};", levels(1900, "void g#( T & );"))
}

#[test]
fn a_file_that_inherits_millions_of_enumerators_is_given_up() {
    assert_given_up(&format!("enum() e0 {{ a0 }}; {}", levels(20_000, "enum() e# { inline e@, a# };")));
}

#[test]
fn a_file_that_repeats_millions_of_assertions_is_given_up() {
    let big = big_trait();
    assert_given_up(&format!("{big} {}", levels(20_000, "forall( T# & | big( T# ) ) trait t# {};")));
    assert_given_up(&format!("{big} forall( T & | big( T ) ) {{ {} }}", levels(20_000, "void f#( T & x ) { x; }")));
}

#[test]
fn a_header_that_is_given_up_stops_its_file_at_the_include() {
    let header = format!("{} {}", big_trait(), levels(2000, "forall( T & | big( T ) ) void f#( T & );"));
    let user = "void first( void ) { absent; }\n#include \"a.hfa\"\nvoid last( int x ) { f2000( x ); }";
    let project = Project::with(&[("a.hfa", &header), ("a.cfa", user)]);
    let run = project.run(&["check", "a.cfa", "--toolchain", "none", "--format", "json"]);
    assert_eq!(run.codes(), ["undeclared", "too-complex"]);
    assert_eq!(run.json()["diagnostics"][1]["location"]["line"], 2);
}

#[test]
fn a_name_may_have_any_number_of_overloads_that_an_enumeration_tells_apart() {
    let overloads = levels(5000, "enum e# { a# }; void draw( enum e# * x ) { draw( x ); }");
    assert_eq!(check(&overloads), ["ambiguous"]);
}

#[test]
fn a_type_may_have_a_thousand_constructors_but_not_twenty_thousand() {
    let constructors = |count| format!("struct s {{}}; {}", levels(count, "struct t#; void ?{}( s &, t# * );"));
    assert_eq!(check(&format!("{} void f( t7 * x ) {{ s made = x; }}", constructors(1000))), ["ambiguous"]);
    assert_given_up(&constructors(20_000));
}

#[test]
fn a_file_that_looks_through_millions_of_overloads_is_given_up() {
    let overloads = levels(4500, "struct s#; void draw( s# & );");
    assert_given_up(&format!("{overloads} void f( void (* p)( s7 & ) ) {{ {} }}", "p = draw;".repeat(2000)));
}

#[test]
fn thousands_of_readings_of_an_argument_against_thousands_of_overloads_are_too_complex() {
    let readings = levels(1000, "enum() e# { same };");
    let overloads = levels(1000, &format!("enum() o# {{ a# }}; void draw( {}o# );", "e1000, ".repeat(12)));
    let call = format!("draw( {}same );", "same, ".repeat(12));
    assert_too_complex(&format!("{readings} {overloads} void f( void ) {{ {call} }}"));
}

#[test]
fn an_enumerator_converts_to_the_nearest_of_hundreds_that_inline_it() {
    let chain = format!("enum() e0 {{ a }}; {}", levels(300, "enum() e# { inline e@ }; struct r#; r# * draw( e# );"));
    assert_eq!(check(&format!("{chain} void f( e0 x ) {{ typeof( draw( x ) ) r; r1 * one = r; }}")), ["ambiguous"]);
}

#[test]
fn inline_members_too_deep_to_follow_are_not_called_missing() {
    let structs = format!("struct s0 {{ int a; }}; {}", levels(65, "struct s# { inline s@; };"));
    assert_eq!(check(&format!("{structs} int f( s64 & x ) {{ return x.a; }}")), ["ambiguous"]);
    assert_too_complex(&format!("{structs} int f( s65 & x ) {{ return x.a; }}"));
}

#[test]
fn an_inline_reference_may_lead_back_to_its_own_struct() {
    let ring = "struct b; struct a { inline b &; int x; }; struct b { inline a &; int y; };";
    assert_eq!(check(&format!("{ring} int f( a & r ) {{ return r.x + r.y; }}")), ["ambiguous"]);
}
