//! Diagnostics in SARIF 2.1.0, which code-scanning services read.

use std::collections::BTreeSet;
use std::path::Path;

use cfa_analysis::{Diagnostic, FileId, FileName, FileRange, Severity};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::sources::Sources;
use super::words;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'/');

/// `failures` say which files could not be checked.
pub fn log(results: Vec<Value>, failures: &[String]) -> Value {
    let codes: BTreeSet<_> = results.iter().filter_map(|result| result["ruleId"].as_str()).collect();
    let rules: Vec<_> = codes.iter().map(|code| json!({ "id": code })).collect();
    let notifications: Vec<_> = failures.iter().map(|it| json!({ "level": "error", "message": message(it) })).collect();
    json!({
        "version": "2.1.0",
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "runs": [{
            "tool": { "driver": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{ "executionSuccessful": failures.is_empty(), "toolExecutionNotifications": notifications }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

pub fn result(file: FileId, diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
        let mut value = location(related.site, sources);
        value["id"] = id.into();
        value["message"] = message(&related.message);
        value
    });
    json!({
        "ruleId": diagnostic.code,
        "level": if diagnostic.severity == Severity::Hint { "note" } else { words::severity(diagnostic.severity) },
        "message": message(&diagnostic.message),
        "locations": [location(FileRange { file, range: diagnostic.range }, sources)],
        "relatedLocations": related.collect::<Value>(),
    })
}

/// Even SARIF's plain text has markup: `{0}` is a placeholder and `[a](b)` a link.
fn message(text: &str) -> Value {
    json!({ "text": words::message(text).replace('{', "{{").replace('}', "}}").replace("](", "] (") })
}

fn location(site: FileRange, sources: &Sources) -> Value {
    if let FileName::BuiltIn(_) = sources.name(site.file) {
        return json!({});
    }
    let place = sources.place(site);
    let uri = match Path::new(&place.path).is_absolute().then(|| Uri::from_file_path(&place.path)).flatten() {
        Some(uri) => uri.as_str().to_owned(),
        None => utf8_percent_encode(&place.path.replace(std::path::MAIN_SEPARATOR, "/"), ESCAPED).to_string(),
    };
    json!({ "physicalLocation": {
        "artifactLocation": { "uri": uri },
        "region": {
            "startLine": place.line, "startColumn": place.column,
            "endLine": place.end_line, "endColumn": place.end_column,
        },
    } })
}
