//! `compare` and `conversions`, and what `explain` and `check` show of user-defined conversions.

use serde_json::json;

use crate::support::Project;

const UNITS: &str = "struct inch { int n; }; struct foot { int n; }; struct yard { int n; }; struct pace { int n; };
forall( otype T | { void ?{safe}( T *, foot ); } ) void ?{safe}( T *, inch );
void ?{safe}( yard *, foot );
void ?{explicit}( pace *, yard );
void cut( yard );
void use( inch i ) { cut( i ); }
";

/// One line for each rule, and one that both rule sets agree on.
const BOTH_WAYS: &str = "forall( T ) T most( T, T );
void print( int ); forall( T | { void print( T ); } ) void echo( T );
struct ticks { int n; }; void ?+=?( ticks &, one_t );
int size( int ); long size( long );
forall( T ) T * slot( T ); forall( T ) T slot( T );
void sign( int ); void sign( unsigned int );
void use( int i, long l, char c, ticks t, unsigned short u ) {
most( i, l );
echo( c );
t++;
long total = size( i );
slot( i );
sign( u );
print( most( i, i ) + 1 );
}
";

#[test]
fn compare_names_the_rule_behind_each_difference() {
    let project = Project::with(&[("both.cfa", BOTH_WAYS), ("units.cfa", UNITS)]);
    let run = project.run(&["compare", ".", "--toolchain", "none", "--format", "json"]);
    assert_eq!((run.code, &*run.err), (Some(0), ""));
    let report = run.json();
    let outcome = |verdict: &serde_json::Value| {
        verdict["error"].as_str().or(verdict["declaration"]["signature"].as_str()).unwrap().to_owned()
    };
    let row = |it: &serde_json::Value| {
        let (text, rule) = (it["text"].as_str().unwrap(), it["rule"].as_str().unwrap());
        format!("{text} | {rule} | {} | {}", outcome(&it["compiler"]), outcome(&it["proposal"]))
    };
    assert_eq!(
        report["differences"].as_array().unwrap().iter().map(row).collect::<Vec<_>>(),
        [
            "most( i, l ) | exact-binding | forall( T ) T most( T, T ) | no-match",
            "echo( c ) | assertion-match | unsatisfied-assertion | forall( T | { void print( T ); } ) void echo( T )",
            "t++ | increment | unsatisfied-assertion | void ?+=?( ticks &, one_t )",
            "size( i ) | initializer | int size( int ) | long size( long )",
            "slot( i ) | tie-break | ambiguous | forall( T ) T * slot( T )",
            "sign( u ) | cost | void sign( unsigned int ) | ambiguous",
            "cut( i ) | user-conversion | no-match | void cut( yard )",
        ]
    );
    assert_eq!(report["counts"]["cost"], json!({ "total": 1, "rejected": 1, "accepted": 0 }));
    assert_eq!(report["files"], 2);
}

#[test]
fn compare_writes_both_verdicts_and_a_count() {
    let project = Project::with(&[("units.cfa", UNITS), ("same.cfa", "int twice( int n ) { return n + n; }\n")]);
    let run = project.run(&["compare", "units.cfa", "--toolchain", "none"]);
    let lines: Vec<_> = run.out.lines().collect();
    assert_eq!(lines[0], "units.cfa:6:22: user-conversion: cut( i )");
    assert!(lines[1].starts_with("  compiler: error[no-match]: "), "{run:?}");
    assert_eq!(lines[2], "  proposal: void cut( yard ) · units.cfa:5 · cost (0, 0, 2, 1) · `inch` → `foot` → `yard`");
    assert_eq!(
        lines[4..],
        ["Compared 1 file: 1 difference", "  user-conversion      1  (0 newly rejected, 1 newly accepted)"]
    );

    let run = project.run(&["compare", "same.cfa", "missing.cfa"]);
    assert_eq!((run.code, &*run.out), (Some(2), "Compared 1 file: no differences\n"));
    assert_eq!(run.err, "error: cannot read missing.cfa: there is no such file\n");
}

#[test]
fn a_built_in_path_has_the_cost_of_its_rule_set() {
    let path = |rules| Project::new().run(&["conversions", "--from", "short", "--to", "long", "--rules", rules]).out;
    assert_eq!(path("compiler"), "short → int → long · cost (0, 0, 0, 2, 0, 0, 0, 0): 2 safe\n");
    assert_eq!(path("proposal"), "short → int → long · cost (0, 0, 2, 1): 2 safe, 1 count\n");
}

#[test]
fn declared_arcs_join_the_graph_under_the_proposal_alone() {
    let project = Project::with(&[("units.cfa", UNITS)]);
    let run =
        |arguments: &[&str]| project.run(&[&["conversions", "units.cfa", "--rules", "proposal"], arguments].concat());
    assert_eq!(
        run(&["--from", "inch", "--to", "yard"]).out,
        "inch → foot → yard · cost (0, 0, 2, 1): 2 safe, 1 count\n  inch → foot · units.cfa:2\n  foot → yard · units.cfa:3\n"
    );
    assert_eq!(run(&["--from", "inch"]).out.lines().count(), 2);
    assert!(run(&["--to", "pace"]).out.starts_with("yard → pace · cost (0, 0, 0, 1): 1 count · only in a cast\n"));
    let graph = run(&["--format", "dot"]).out;
    assert!(graph.contains("  \"int\" -> \"long\";\n"), "{graph}");
    assert!(graph.contains("  \"foot\" -> \"yard\" [label=\"safe, ends a path\", color=blue];\n"), "{graph}");

    let today = project.run(&["conversions", "units.cfa"]);
    assert!(
        today.out.contains("int → long") && !today.out.contains("inch") && today.err.contains("`rules`"),
        "{today:?}"
    );
}

#[test]
fn a_missing_path_or_type_is_named() {
    let project = Project::with(&[("units.cfa", UNITS)]);
    let cases = [
        ("yard", 1, "there is no conversion from `yard` to `inch`"),
        ("mile", 2, "--from: `mile` is not a type at the end of units.cfa"),
        ("1 + 2", 2, "--from: `1 + 2` is not a type at the end of units.cfa"),
        ("cut", 2, "--from: `cut` is not a type at the end of units.cfa"),
    ];
    for (from, code, message) in cases {
        let run = project.run(&["conversions", "units.cfa", "--rules", "proposal", "--from", from, "--to", "inch"]);
        assert_eq!((run.code, run.err), (Some(code), format!("error: {message}\n")));
    }
}

#[test]
fn the_picture_in_the_docs_has_every_built_in_arc() {
    let picture = include_str!("../../docs/conversions.svg");
    let graph = Project::new().run(&["conversions", "--format", "dot"]).out;
    let arcs = graph.lines().filter(|line| line.contains(" -> ")).map(|line| line.split('"').collect::<Vec<_>>());
    let titles: Vec<_> = arcs.map(|arc| format!("<title>{}&#45;&gt;{}</title>", arc[1], arc[3])).collect();
    assert!(titles.iter().all(|title| picture.contains(title)));
    assert_eq!(titles.len(), picture.matches("class=\"edge\"").count());
}

#[test]
fn each_step_of_a_chain_links_to_its_declaration() {
    let run = Project::with(&[("units.cfa", UNITS)]).run(&[
        "explain",
        "units.cfa:6",
        "--rules",
        "proposal",
        "--format",
        "json",
    ]);
    let steps = run.json()["accounts"][0]["choice"]["arguments"][0]["conversion"].clone();
    let steps: Vec<_> =
        steps.as_array().unwrap().iter().map(|it| json!([it["type"], it["location"]["line"]])).collect();
    assert_eq!(steps, [json!(["inch", null]), json!(["foot", 2]), json!(["yard", 3])]);
}

#[test]
fn a_thousand_chained_conversions_are_one_path() {
    let mut text: String = (0..=1000).map(|at| format!("struct s{at} {{ int n; }};\n")).collect();
    for at in 0..1000 {
        text +=
            &format!("forall( otype T | {{ void ?{{safe}}( T *, s{} ); }} ) void ?{{safe}}( T *, s{at} );\n", at + 1);
    }
    text += "void last( s1000 );\nvoid use( s0 first ) { last( first ); }\n";
    let run = Project::with(&[("chain.cfa", &text)]).run(&[
        "explain",
        "chain.cfa:2003",
        "--rules",
        "proposal",
        "--format",
        "json",
    ]);
    assert_eq!(run.json()["accounts"][0]["choice"]["cost"]["tuple"], json!([0, 0, 1000, 1]));
}
