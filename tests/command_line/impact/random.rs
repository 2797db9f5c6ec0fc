//! Adds or deletes a random overload, and compares the report with what two fresh runs of `explain` say.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::Value;

use super::{commit, impact, repository};
use crate::support::{Project, text_of};

const TYPES: [&str; 6] = ["char", "int", "unsigned int", "long", "float", "double"];
const CALLS: usize = 12;

fn overload(rng: &mut Rng) -> String {
    let [result, a, b] = [(); 3].map(|()| TYPES[rng.usize(..TYPES.len())]);
    match rng.u8(..8) {
        0 => format!("forall( T ) T f( T, {b} );\n"),
        1 => format!("forall( T | {{ T g( T ); }} ) {result} f( {a}, T );\n"),
        2 => "forall( T ) T g( T );\n".to_owned(),
        3 => format!("{a} g( {a} );\n"),
        4 => format!("{result} g( {a} );\n"),
        _ => format!("{result} f( {a}, {b} );\n"),
    }
}

fn call(rng: &mut Rng, depth: u8) -> String {
    let operand = |rng: &mut Rng| match depth > 0 && rng.u8(..4) == 0 {
        true => call(rng, depth - 1),
        false => format!("v{}", rng.usize(..TYPES.len())),
    };
    if rng.u8(..3) == 0 { format!("g( {} )", operand(rng)) } else { format!("f( {}, {} )", operand(rng), operand(rng)) }
}

/// The meaning of each statement, by its line in main.cfa: an error, or else the choice of each call.
fn meanings(project: &Project) -> BTreeMap<u64, Result<Vec<String>, ()>> {
    fn choices(account: &Value, all: &mut Vec<String>) {
        fn witnesses(of: &Value) -> String {
            let each = |it: &Value| format!("{} ({})", it["declaration"]["signature"], witnesses(it));
            // The order in which assertions are satisfied is no part of the meaning.
            BTreeSet::from_iter(of["witnesses"].as_array().into_iter().flatten().map(each)).into_iter().collect()
        }
        let choice = &account["choice"];
        all.push(format!("{} {} {}", choice["declaration"]["signature"], choice["bindings"], witnesses(choice)));
        account["operands"].as_array().unwrap().iter().for_each(|operand| choices(operand, all));
    }
    let run = project.run(&["explain", "main.cfa", "--toolchain=none", "--format=json"]).json();
    let line = |it: &Value| it["location"]["line"].as_u64().unwrap();
    let mut meanings = BTreeMap::new();
    for account in run["accounts"].as_array().unwrap() {
        let mut all = Vec::new();
        choices(account, &mut all);
        meanings.insert(line(account), Ok(all));
    }

    let errors = run["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
    meanings.extend(errors.map(|it| (line(it), Err(()))));
    meanings
}

#[test]
fn an_added_or_deleted_overload_changes_exactly_the_uses_that_are_reported() {
    let (project, mut kinds) = (repository(&[]), BTreeMap::<String, usize>::new());
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut overloads = Vec::from_iter((0..rng.usize(3..9)).map(|_| overload(rng)));
        let variables: String = TYPES.iter().zip(0..).map(|(ty, nth)| format!("{ty} v{nth}; ")).collect();
        let calls: String = (0..CALLS).map(|_| format!("\t{};\n", call(rng, 1))).collect();
        project.write("main.cfa", format!("#include \"api.hfa\"\n{variables}\nvoid use( void ) {{\n{calls}}}\n"));
        project.write("api.hfa", overloads.concat());
        commit(&project);
        let before = meanings(&project);

        let (action, edited) = if rng.bool() {
            ("removed", overloads.swap_remove(0))
        } else {
            overloads.push(overload(rng));
            ("added", overloads[overloads.len() - 1].clone())
        };
        rng.shuffle(&mut overloads);
        project.write("api.hfa", overloads.concat());
        let after = meanings(&project);
        assert_eq!((before.len(), after.len()), (CALLS, CALLS));

        let run = impact(&project, &["main.cfa", "--format=json"]);
        let mut lines = Vec::new();
        for cause in run.json()["causes"].as_array().unwrap() {
            assert_eq!(cause["summary"], format!("{action} `{}`", edited.trim_end_matches([';', '\n'])), "seed {seed}");
            for change in cause["changes"].as_array().unwrap() {
                let (line, kind) = (change["location"]["line"].as_u64().unwrap(), text_of(&change["kind"]));
                assert_eq!(kind == "new-error", after[&line].is_err(), "seed {seed}");
                assert_eq!(kind == "error-gone", before[&line].is_err() && after[&line].is_ok(), "seed {seed}");
                *kinds.entry(kind).or_default() += 1;
                lines.push(line);
            }
        }
        lines.sort_unstable();
        lines.dedup();
        let expected = Vec::from_iter(before.keys().copied().filter(|line| before[line] != after[line]));
        assert_eq!(lines, expected, "seed {seed}");
        assert_eq!(run.code, Some((!expected.is_empty()).into()));
    }
    assert!(
        ["other-overload", "new-error", "error-gone"].iter().all(|&kind| kinds.get(kind) >= Some(&10)),
        "{kinds:?}"
    );
}
