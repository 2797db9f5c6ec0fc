//! What `check` finds, prints and exits with.

use serde_json::json;

use crate::support::{Project, Run, each, program, text_of};

fn ambiguous() -> Project {
    Project::with(&[("my src/bad.cfa", &program("\twiden( 3, 4 );")), ("good.cfa", &program(""))])
}

#[test]
fn help_and_version() {
    let project = Project::new();
    assert_eq!(project.run(&["--version"]).out, format!("cfa-analyzer {}\n", env!("CARGO_PKG_VERSION")));
    let help = project.run(&["--help"]).out;
    assert!(["check", "explain", "--stdio"].iter().all(|word| help.contains(word)), "{help}");
}

#[test]
fn what_cannot_be_checked_is_named_and_exits_with_2() {
    let project = Project::with(&[("a.cfa", ""), ("docs/notes.txt", "")]);
    let cases: [(&[&str], &str); 5] = [
        (&["check"], "<PATH>"),
        (&["check", "a.cfa", "gone.cfa"], "cannot read gone.cfa: there is no such file"),
        (&["check", "docs"], "docs holds no .cfa or .hfa file"),
        (&["check", "a.cfa", "--rules", "mine"], "`compiler` or `proposal`"),
        (&["check", "a.cfa", "--toolchain", "docs"], "holds neither include/cfa"),
    ];
    for (arguments, message) in cases {
        let run = project.run(arguments);
        assert!(run.code == Some(2) && run.err.contains(message), "{run:?}");
    }
}

#[test]
fn a_clean_file_exits_with_0_and_prints_only_a_summary() {
    let run = ambiguous().run(&["check", "good.cfa"]);
    assert_eq!((run.code, &*run.out, &*run.err), (Some(0), "", "Checked 1 file: no errors\n"));
}

#[test]
fn an_error_exits_with_1_and_shows_its_source() {
    let run = ambiguous().run(&["check", "."]);
    assert_eq!((run.code, &*run.err), (Some(1), "Checked 2 files: 1 error\n"));
    let parts = ["error[ambiguous]: ", "--> my src/bad.cfa:6:2", "6 |     widen( 3, 4 );", "^^^^^", "bad.cfa:4:"];
    assert!(parts.iter().all(|part| run.out.contains(part)), "{}", run.out);
}

#[test]
fn a_macro_call_gets_one_error_of_each_kind() {
    let text = "#define REPEAT int a = 1; int b = gone; int a = 2; int c = lost; int a = 3;\n\
                #define MANY( f ) void f( void ) { REPEAT }\n\
                #define ALL MANY( f ) MANY( g )\nALL\n";
    let mut codes = Project::with(&[("a.cfa", text)]).check(&["a.cfa"]);
    codes.sort();
    assert_eq!(codes, ["redefinition", "undeclared"]);
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let project = ambiguous();
    let coloured = |variables: &[(&str, &str)]| {
        Run::of(project.command().args(["check", "."]).envs(variables.iter().copied())).out.contains('\x1b')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn json_and_sarif_give_the_same_place() {
    let project = ambiguous();
    let report = project.run(&["check", ".", "--format", "json"]).json();
    assert_eq!((&report["files"], &report["omitted"], &report["failures"]), (&json!(2), &json!(0), &json!([])));
    let place = &report["diagnostics"][0]["location"];
    assert_eq!((&place["path"], &place["line"], &place["column"]), (&json!("my src/bad.cfa"), &json!(6), &json!(2)));

    let log = project.run(&["check", ".", "--format", "sarif"]).json();
    assert_eq!(log["runs"][0]["tool"]["driver"]["rules"][0]["id"], "ambiguous");
    let physical = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(physical["artifactLocation"]["uri"], "my%20src/bad.cfa");
    assert_eq!(
        [&physical["region"]["startLine"], &physical["region"]["endColumn"]],
        [&place["line"], &place["endColumn"]]
    );
}

#[test]
fn folders_are_walked_in_order_once_and_with_their_ignore_files() {
    let project = Project::with(&[(".gitignore", "build/\n"), ("z/.ignore", "skipped.cfa\n")]);
    let checked = ["a.cfa", "b/c.hfa", "z/e.cfa"];
    for name in checked.iter().rev().chain(&["build/f.cfa", "z/skipped.cfa", "g.c", "b/d.ifa"]) {
        project.write(name, program("missing();"));
    }
    let report = project.run(&["check", ".", "b/../a.cfa", "--format", "json"]).json();
    let paths: Vec<_> = report["diagnostics"].as_array().unwrap().iter().map(|it| &it["location"]["path"]).collect();
    assert_eq!(paths, checked);
}

#[test]
fn no_gitignore_above_a_repository_reaches_into_it() {
    let ignores = [(".gitignore", "*.cfa\n"), ("repo/.git/HEAD", ""), ("repo/.gitignore", "skipped.cfa\n")];
    let project = Project::with(&ignores);
    for name in ["repo/src/a.cfa", "repo/src/skipped.cfa", "plain/b.cfa"] {
        project.write(name, program("missing();"));
    }
    for folder in ["repo/src", "repo", ".", "plain"] {
        assert_eq!(project.check(&[folder]), ["undeclared"], "{folder}");
    }
}

#[cfg(unix)]
#[test]
fn a_source_file_that_is_a_broken_link_is_not_passed_over() {
    let project = Project::with(&[("a.cfa", "")]);
    std::os::unix::fs::symlink("gone.cfa", project.root.join("b.cfa")).unwrap();
    let run = project.run(&["check", "."]);
    assert!(run.code == Some(2) && run.err.contains("b.cfa: there is no such file"), "{run:?}");
}

#[test]
fn an_error_in_text_that_is_included_in_line_is_printed_there_with_the_include() {
    let text = "void use( void ) {\n#include \"a.inc\"\n#include \"b.inc\"\n}\n";
    let project = Project::with(&[("a.cfa", text), ("a.inc", "\n\n\nmissing();\n"), ("b.inc", "break;\n")]);
    let report = project.run(&["check", "a.cfa", "--format", "json"]).json();
    let found = each(&report["diagnostics"], |it| {
        let (place, include) = (&it["location"], &it["related"][0]["location"]);
        format!("{} {} {}:{}", include["line"], text_of(&it["code"]), text_of(&place["path"]), place["line"])
    });
    assert_eq!(found, ["2 undeclared a.inc:4", "3 invalid-jump b.inc:1"]);
}

#[test]
fn a_flood_of_errors_is_cut_short_but_counted() {
    let statements: String = (0..150).map(|number| format!("widen( 3, {} );\n", number + 2)).collect();
    let run = Project::with(&[("a.cfa", &program(&statements))]).run(&["check", "a.cfa"]);
    assert_eq!(run.err, "Checked 1 file: 150 errors (50 not shown)\n");
    assert_eq!(run.out.matches("error[ambiguous]").count(), 100);
}

#[test]
fn an_error_in_a_header_is_printed_once_at_its_real_place() {
    let include = "#include \"shared.hfa\"\n";
    let project = Project::with(&[("a.cfa", include), ("b.cfa", include), ("shared.hfa", "\nint total = 1 +;\n")]);
    for paths in [&["a.cfa", "b.cfa"][..], &["."], &["shared.hfa", "a.cfa"]] {
        let run = project.run(&[&["check", "--format", "json"], paths].concat());
        let found = &run.json()["diagnostics"];
        assert_eq!((run.code, run.codes()), (Some(1), vec!["syntax".to_owned()]));
        assert_eq!((&found[0]["location"]["path"], &found[0]["location"]["line"]), (&json!("shared.hfa"), &json!(2)));
        assert_eq!(found[0]["message"], "expected a value before `;`");
    }
    assert_eq!(project.run(&["check", "."]).err, "Checked 3 files: 1 error\n");
}
