//! Outsized programs end, within 4 GiB of address space and with bounded output.

use crate::support::{DECLARATIONS, Project, Run};

/// The codes that `check` gives for the text, followed by a function with one ambiguous call.
fn check(text: &str) -> Vec<String> {
    let project =
        Project::with(&[("a.cfa", &format!("{DECLARATIONS}{text}\nvoid last( void ) {{ widen( 3, 4 ); }}\n"))]);
    let limited = |format: &str| {
        let script = "ulimit -v 4194304 && exec \"$0\" check a.cfa --toolchain none --format \"$1\"";
        Run::of(project.command_for("sh".as_ref()).args(["-c", script, env!("CARGO_BIN_EXE_cfa-analyzer"), format]))
    };
    let text = limited("text");
    assert!(text.code == Some(1) && text.out.len() < 200_000, "{:?} {}", text.code, text.err);
    limited("json").codes()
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
    assert_eq!(check(&format!("#define M0 1\n{macros}int f( void ) {{ return M40; }}")), ["too-complex", "ambiguous"]);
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
