//! Asks the server about every recorded answer, and counts those that it gets right.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::answers::{self, Case, Use};
use crate::support::{Client, Project, Start, place_of};

const METRICS: [&str; 8] = ["clean", "calls", "names", "costs", "found", "kinds", "quiet", "other"];
const MISSES_SHOWN: usize = 40;

#[derive(Default)]
struct Tally {
    total: usize,
    misses: Vec<String>,
}

#[derive(Default)]
struct Score(BTreeMap<&'static str, Tally>);

/// `least` is like `calls=99.5,costs=98`. A metric that it does not name must be 100%.
pub fn require(set: &str, least: &str) {
    let least: BTreeMap<_, _> = least.split_terminator(',').map(|item| item.split_once('=').unwrap()).collect();
    assert!(least.keys().all(|metric| METRICS.contains(metric)), "unknown metric in {least:?}");
    let root = dunce::canonicalize(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance")).unwrap();
    let project = Project::new();
    let mut client = Start::usual(&project).launch(&project);
    let mut score = Score::default();
    for case in answers::read(&fs::read_to_string(root.join(set)).unwrap()) {
        score.case(&case, &root, &mut client);
    }
    assert!(!score.0.is_empty(), "{set} has no answers");
    let mut shortfalls = Vec::new();
    for (metric, Tally { total, misses }) in score.0 {
        let percent = 100.0 * (total - misses.len()) as f64 / total as f64;
        let line = format!("{set}: {metric} {percent:.2}% ({}/{total})", total - misses.len());
        println!("{line}");
        if percent < least.get(metric).map_or(100.0, |least| least.parse().unwrap()) {
            shortfalls.push(line);
            shortfalls.extend(misses.into_iter().take(MISSES_SHOWN));
        }
    }
    assert!(shortfalls.is_empty(), "\n{}", shortfalls.join("\n"));
}

fn position(line: u64, column: u64) -> Value {
    json!({ "line": line - 1, "character": column - 1 })
}

impl Score {
    fn add(&mut self, metric: &'static str, right: bool, miss: impl FnOnce() -> String) {
        let tally = self.0.entry(metric).or_default();
        tally.total += 1;
        tally.misses.extend((!right).then(miss));
    }

    fn case(&mut self, case: &Case, root: &Path, client: &mut Client) {
        let path = root.join(&case.path);
        let uri = Uri::from_file_path(&path).unwrap().as_str().to_owned();
        client.configure(json!({ "flags": case.flags, "rules": case.rules }));
        client.open(&uri, &fs::read_to_string(path).unwrap());
        for (at, edit) in case.edits.iter().enumerate() {
            let (start, end) = (position(edit.line, edit.column), position(edit.line, edit.column + edit.length));
            client.replace(&uri, at + 2, start, end, &edit.text);
        }
        self.errors(case, &client.diagnostics(&uri));
        for used in &case.uses {
            self.used(case, used, root, |method| client.at(method, &uri, position(used.line, used.column)));
        }
        client.close(&uri);
    }

    fn errors(&mut self, case: &Case, diagnostics: &[Value]) {
        let errors = || diagnostics.iter().filter(|diagnostic| diagnostic["severity"] == 1);
        let covers = |error: &Value, line: u64| {
            let [start, end] = ["start", "end"].map(|side| error["range"][side]["line"].as_u64().unwrap() + 1);
            (start..=end).contains(&line)
        };
        for (line, code) in &case.errors {
            let codes: Vec<_> = errors().filter(|it| covers(it, *line)).filter_map(|it| it["code"].as_str()).collect();
            let miss = || format!("  {}:{line}: want {code}, got {codes:?}", case.path);
            self.add(if code == "other" { "other" } else { "found" }, !codes.is_empty(), miss);
            if code != "other" {
                self.add("kinds", codes.contains(&code.as_str()), miss);
            }
        }
        if !case.partial {
            let unfounded = errors().find(|error| !case.errors.iter().any(|(line, _)| covers(error, *line)));
            let metric = if case.errors.is_empty() { "clean" } else { "quiet" };
            self.add(metric, unfounded.is_none(), || format!("  {}: {}", case.path, json!(unfounded)));
        }
    }

    fn used(&mut self, case: &Case, used: &Use, root: &Path, mut ask: impl FnMut(&str) -> Value) {
        let here = format!("  {}:{}:{}", case.path, used.line, used.column);
        if !used.places.is_empty() {
            let got: Vec<_> = ask("definition").as_array().into_iter().flatten().map(|it| place_of(it, root)).collect();
            let right = !got.is_empty() && got.iter().all(|place| used.places.contains(place));
            self.add(used.metric, right, || format!("{here}: want {:?}, got {got:?}", used.places));
        }
        if let Some(cost) = &used.cost {
            let got = ask("hover")["contents"]["value"].as_str().and_then(first_tuple);
            self.add("costs", got.as_ref() == Some(cost), || format!("{here}: want {cost}, got {got:?}"));
        }
    }
}

/// The first four to eight integers in parentheses, without spaces.
fn first_tuple(hover: &str) -> Option<String> {
    let mut insides = hover.split('(').skip(1).filter_map(|rest| Some(rest.split_once(')')?.0.replace(' ', "")));
    insides.find(|it| (4..=8).contains(&it.split(',').count()) && it.split(',').all(|part| part.parse::<i32>().is_ok()))
}
