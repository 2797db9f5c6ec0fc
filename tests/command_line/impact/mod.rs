//! `impact`.

mod random;
mod repositories;

use std::collections::BTreeMap;
use std::process::Command;

use serde_json::json;

use crate::support::{Project, Run};

/// Runs git in the project, with none of the user's settings.
pub fn git(project: &Project, arguments: &str) {
    let mut command = Command::new("git");
    command.current_dir(&project.root).env("GIT_CONFIG_GLOBAL", "").env("GIT_CONFIG_NOSYSTEM", "1");
    command.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
    command.args(["-c", "user.name=Tester", "-c", "user.email=tester@example.com", "-c", "protocol.file.allow=always"]);
    let run = Run::of(command.args(arguments.split(' ')));
    assert_eq!(run.code, Some(0), "git {arguments}: {run:?}");
}

pub fn commit(project: &Project) {
    git(project, "add --all");
    git(project, "commit --quiet --allow-empty --message=Work");
}

/// A repository whose only commit has these files.
pub fn repository(files: &[(&str, &str)]) -> Project {
    let project = Project::with(files);
    git(&project, "init --quiet");
    commit(&project);
    project
}

fn impact(project: &Project, arguments: &[&str]) -> Run {
    Run::of(project.command().args(["impact", "--toolchain", "none"]).args(arguments))
}

const HEADER: &str = "void scale( double by );\n";
const OVERLOADED: &str = "void scale( double by );\nvoid scale( int by );\n";
const MAIN: &str = "#include \"api.hfa\"\nvoid use( void ) {\n\tscale( 2 );\n}\n";

/// Each case in edits.txt has its files as diffs, and then the report.
#[test]
fn edits_are_reported_by_cause() {
    let expected = expect_test::expect_file!["edits.txt"];
    let mut actual = String::new();
    for case in expected.data().split("=== ").skip(1) {
        let case = case.split(">>> ").next().unwrap();
        let files: BTreeMap<_, _> = case.split("\n--- ").skip(1).map(|it| it.split_once('\n').unwrap()).collect();
        let version = |dropped: char, diff: &str| -> String {
            diff.lines().filter(|line| !line.starts_with(dropped)).map(|line| format!("{}\n", &line[1..])).collect()
        };
        let old = Vec::from_iter(files.iter().map(|(&name, diff)| (name, version('+', diff))));
        let project = repository(&Vec::from_iter(old.iter().filter(|it| !it.1.is_empty()).map(|it| (it.0, &*it.1))));
        for (name, diff) in files {
            match version('-', diff) {
                text if text.is_empty() => std::fs::remove_file(project.root.join(name)).unwrap(),
                text => project.write(name, text),
            }
        }
        let Run { code, out, err } = impact(&project, &[]);
        actual += &format!("=== {case}>>> exit {}\n{out}{err}\n", code.unwrap()).replace('\\', "/");
    }
    expected.assert_eq(&actual);
}

#[test]
fn json_has_the_place_both_declarations_both_costs_and_the_edit() {
    let project = repository(&[("api.hfa", HEADER), ("main.cfa", MAIN)]);
    project.write("api.hfa", format!("\n{OVERLOADED}"));
    let run = impact(&project, &["--format", "json"]);
    assert_eq!((run.code, &run.err[..]), (Some(1), ""));
    let place = |path, line, column, end| json!({ "path": path, "line": line, "column": column, "endLine": line, "endColumn": end });
    let meaning = |signature, line, cost| {
        let declaration =
            json!({ "signature": signature, "author": "written", "location": place("api.hfa", line, 6, 11) });
        json!({ "declaration": declaration, "cost": cost, "details": [] })
    };
    let change = json!({
        "location": place("main.cfa", 3, 2, 12),
        "text": "scale( 2 )",
        "kind": "other-overload",
        "before": meaning("void scale( double by )", 1, json!({ "tuple": [0, 0, 0, 14, 0, 0, 0, 0], "summary": "14 safe" })),
        "after": meaning("void scale( int by )", 3, json!({ "tuple": [0, 0, 0, 0, 0, 0, 0, 0], "summary": "free" })),
    });
    let cause = json!({
        "kind": "added",
        "summary": "added `void scale( int by )`",
        "location": place("api.hfa", 3, 1, 21),
        "before": null,
        "after": { "text": "void scale( int by )", "location": place("api.hfa", 3, 1, 21) },
        "changes": [change],
    });
    let report = run.json();
    assert_eq!(report["causes"], json!([cause]));
    assert_eq!((&report["revision"], &report["files"]), (&json!("HEAD"), &json!(2)));
}

#[test]
fn sarif_is_valid_and_leads_to_the_edit() {
    let project = repository(&[("api.hfa", HEADER), ("main.cfa", MAIN)]);
    project.write("api.hfa", OVERLOADED);
    let log = impact(&project, &["--format", "sarif"]).json();
    super::sarif::assert_valid(&log);
    let result = &log["runs"][0]["results"][0];
    assert_eq!([&result["ruleId"], &log["runs"][0]["tool"]["driver"]["rules"][0]["id"]], ["other-overload"; 2]);
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "main.cfa");
    assert_eq!(result["relatedLocations"][0]["message"]["text"], "added `void scale( int by )`");
}
