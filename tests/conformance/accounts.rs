//! An account comes from a second run of the resolver, with the recorder on. It must name the verdict's winner.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::answers::{self, Case};
use crate::support::{Client, Project, Start, place_of};

#[test]
fn every_account_has_the_winner_of_the_verdict() {
    let root = dunce::canonicalize(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance")).unwrap();
    let project = Project::new();
    let mut client = Start::usual(&project).launch(&project);
    let files = fs::read_dir(&root).unwrap().map(|entry| entry.unwrap().path());
    for set in files.filter(|path| path.extension().is_some_and(|it| it == "tsv")) {
        let cases = answers::read(&fs::read_to_string(&set).unwrap());
        let compared: usize = cases.iter().map(|case| compare(case, &root, &mut client)).sum();
        assert!(compared > 0, "{} has no choice to compare", set.display());
    }
}

/// Returns how many choices it compared.
fn compare(case: &Case, root: &Path, client: &mut Client) -> usize {
    let path = root.join(&case.path);
    let (uri, text) = (Uri::from_file_path(&path).unwrap().as_str().to_owned(), fs::read_to_string(path).unwrap());
    client.configure(json!({ "flags": case.flags, "rules": case.rules }));
    client.open(&uri, &text);
    let line = |line: usize| json!({ "line": line, "character": 0 });
    let accounts = client.over("cfa-analyzer/explain", &uri, line(0), line(text.lines().count()));
    let errors: Vec<Value> = client.diagnostics(&uri).into_iter().filter(|it| it["severity"] == 1).collect();

    let (mut pending, mut compared) = (Vec::from_iter(accounts.as_array().unwrap()), 0);
    while let Some(account) = pending.pop() {
        pending.extend(account["operands"].as_array().unwrap());
        let (here, focus) = (place_of(&account["focus"], root), &account["focus"]["range"]["start"]);
        let candidates = account["candidates"].as_array().unwrap().iter();
        let chosen: Vec<_> = candidates.filter(|it| it["standing"] == "chosen").map(|it| &it["declaration"]).collect();
        let Some(winner) = account["choice"].get("declaration") else {
            let is_wrong = errors.iter().any(|error| error["range"]["start"]["line"] == focus["line"]);
            assert!(chosen.is_empty() && is_wrong, "{here}: {} has no winner and no error", account["text"]);
            continue;
        };
        assert_eq!(chosen, [winner], "{here}");
        // A constructor or a `?()` may have no token of its own to ask about.
        let is_implied = ["?{}", "?()"].iter().any(|name| winner["signature"].to_string().contains(name));
        if winner["author"] == "written" && !(is_implied && account["focus"] == account["location"]) {
            // Definitions come from the verdict. An account shows the first declaration, which leads to the same one.
            let (verdict, declared) = (client.at("definition", &uri, focus.clone()), &winner["location"]);
            let leads_there = place_of(&verdict[0], root) == place_of(declared, root)
                || declared["uri"] == uri
                    && verdict == client.at("definition", &uri, declared["range"]["start"].clone());
            assert!(leads_there, "{here}: the account has {winner}, the verdict {verdict}");
            compared += 1;
        }
    }
    client.close(&uri);
    compared
}
