//! `check --format sarif` against the standard's schema, and GitHub's further demands.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::support::{Project, Run, program, text_of};

/// The schema of SARIF 2.1.0, which the serde-sarif package carries.
fn schema_path() -> String {
    let arguments = ["metadata", "--locked", "--format-version", "1"];
    let metadata = Run::of(Command::new(env!("CARGO")).args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"))).json();
    let package = metadata["packages"].as_array().unwrap().iter().find(|it| it["name"] == "serde-sarif").unwrap();
    Path::new(&text_of(&package["manifest_path"])).with_file_name("src/schema.json").display().to_string()
}

pub fn assert_valid(log: &Value) {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.enable_format_assertions();
    let schema = compiler.compile(&schema_path(), &mut schemas).unwrap();
    schemas.validate(log, schema).unwrap_or_else(|error| panic!("{error:#}"));
}

#[test]
fn a_log_is_valid_and_every_location_has_a_file_and_every_rule_a_description() {
    // The second error has built-in candidates, and the third a header that is outside the current folder.
    let main = format!("#include \"../[b].hfa\"\n{}", program("widen( 3, 4 ); strlen( 1.5 ); outer( 1, 2 );"));
    let project = Project::with(&[("src/[a] 1.cfa", &main), ("[b].hfa", "void outer( int );\n")]);
    let arguments = ["check", ".", "gone.cfa", "--format", "sarif"];
    let log = Run::of(project.command().args(arguments).current_dir(project.root.join("src"))).json();

    assert_valid(&log);

    let list = |value: &Value| value.as_array().unwrap().clone();
    let (results, rules) = (list(&log["runs"][0]["results"]), list(&log["runs"][0]["tool"]["driver"]["rules"]));
    assert_eq!(results.len(), 3);
    for result in results {
        for location in [list(&result["locations"]), list(&result["relatedLocations"])].concat() {
            assert!(location["physicalLocation"]["artifactLocation"]["uri"].is_string(), "{result}");
        }
        let rule = rules.iter().find(|rule| rule["id"] == result["ruleId"]).unwrap();
        assert!(
            ["shortDescription", "fullDescription", "help"].iter().all(|it| rule[it]["text"].is_string()),
            "{rule}"
        );
    }
}
