//! What `explain` shows.

use crate::support::{Project, program};

#[test]
fn the_example_is_explained_with_nothing_installed() {
    let project = Project::with(&[("shapes.cfa", include_str!("../examples/shapes.cfa"))]);
    assert_eq!(project.check(&["shapes.cfa", "--toolchain", "none"]), [""; 0]);
    let run = project.run(&["explain", "shapes.cfa:22", "--toolchain", "none"]);
    assert_eq!((run.code, &*run.err), (Some(0), ""));
    assert!(run.out.contains("^^^^^") && run.out.contains("Cost (0, 0, 0, 13, 0, 0, 0, 0): 13 safe"), "{}", run.out);
}

#[test]
fn a_file_a_line_and_a_column_narrow_what_is_explained() {
    let project = Project::with(&[("a.cfa", &program("paint( 1 );\npaint( widen( 3L, 4.0 ) );"))]);
    let explained = |place: &str| {
        let report = project.run(&["explain", place, "--format", "json"]).json();
        report["accounts"].as_array().unwrap().iter().map(|account| account["text"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(explained("a.cfa"), ["paint( 1 )", "paint( widen( 3L, 4.0 ) )"]);
    assert_eq!(explained("a.cfa:7"), ["paint( widen( 3L, 4.0 ) )"]);
    assert_eq!(explained("a.cfa:7:9"), ["widen( 3L, 4.0 )"]);
}

#[test]
fn an_ambiguous_call_shows_its_tie_and_its_error() {
    let run = Project::with(&[("a.cfa", &program("widen( 3, 4 );"))]).run(&["explain", "a.cfa:6:1"]);
    assert!(run.out.matches("  tied      long widen(").count() == 2 && run.out.contains("error[ambiguous]"), "{run:?}");
}

#[test]
fn a_place_with_no_call_or_no_existence_is_named() {
    let project = Project::with(&[("a.cfa", "// nothing\n")]);
    let cases = [
        ("a.cfa:1:3", 1, "there is no call, operator or overloaded name at a.cfa:1:3"),
        ("a.cfa:9", 2, "a.cfa:9: the file has no line 9"),
        ("a.cfa:0", 2, "a.cfa:0: lines count from 1"),
        ("a.cfa:1:50", 2, "a.cfa:1:50: line 1 ends at column 10"),
        ("b.cfa:1:1", 2, "cannot read b.cfa: there is no such file"),
        (".", 2, "cannot read .: it is a folder"),
    ];
    for (place, code, message) in cases {
        let run = project.run(&["explain", place]);
        assert_eq!((run.code, run.err), (Some(code), format!("error: {message}\n")));
    }
}
