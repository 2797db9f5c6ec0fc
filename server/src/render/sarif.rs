//! Diagnostics in SARIF 2.1.0, which code-scanning services read.

use std::collections::BTreeSet;

use cfa_ide::{Diagnostic, FileId, FileName, FileRange, Severity};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::sources::Sources;
use super::words;
use crate::uri::file_uri;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'/');

/// Each diagnostic code and its meaning. GitHub requires a rule to have a description.
const RULES: &[(&str, &str)] = &[
    ("ambiguous", "The cheapest readings of an expression tie."),
    ("no-match", "No candidate takes the arguments, or a value does not suit its place."),
    ("unsatisfied-assertion", "No declaration satisfies an assertion of a polymorphic function."),
    ("undeclared", "A name is used but not declared."),
    ("deleted", "The chosen overload is deleted."),
    ("assertion-recursion", "Assertions nest too deeply to be satisfied."),
    ("converted-over-exact", "An argument is converted although a polymorphic overload takes it as it is."),
    ("incomparable", "Two polymorphic overloads fit, neither is more specific, and only a count decided."),
    ("less-specific", "A strictly more specific overload fits and lost."),
    ("hidden-tie", "Cheaper readings tied and were dropped, so a dearer one won."),
    ("lossy-overload", "An integer result is converted to floating point although an overload returns that type."),
    ("missing-return", "A function with a result can reach its end without return."),
    ("unused", "A local variable is never used."),
    ("format", "The arguments of a call like printf or scanf do not suit its format."),
    ("self-assignment", "An object is assigned to itself."),
    ("temporary-reference", "A reference is bound to a temporary, or a local is returned by reference or address."),
    ("lost-across-suspend", "A generator's local is read after suspend."),
    ("superfluous-else", "A loop with no condition has an else."),
    ("empty-declaration", "A member declaration declares nothing."),
    ("unnamed-member", "struct S; inside a struct is a member, and not a forward declaration."),
    ("deprecated-trait", "A trait's type parameters follow its name."),
    ("constructor-priority", "A constructor or destructor attribute has no priority, or a reserved one."),
    ("warning-directive", "A #warning directive was reached."),
    ("redefinition", "A function, object, member, type, trait or label is defined twice."),
    ("invalid-declaration", "A declaration breaks a rule of the language."),
    ("invalid-type", "A type is malformed, or a generic type has the wrong arguments."),
    ("invalid-initializer", "An initializer does not suit the object that it initializes."),
    ("invalid-jump", "A jump has no valid target, or a return lacks its value."),
    ("invalid-expression", "An operand is not of the kind that its operator needs."),
    ("invalid-case", "A case is repeated or is not constant, or a default is repeated."),
    ("unconstructed-member", "A constructor uses a member before constructing it, or cannot construct one."),
    ("conversion-cycle", "A declaration closes a cycle of safe conversions."),
    ("needs-header", "A keyword needs a libcfa header that is not included."),
    ("syntax", "The text does not follow the grammar of Cforall."),
    ("include-not-found", "An included header was not found."),
    ("guessed-header", "A header that is not on the include path was found by its name."),
    ("error-directive", "An #error directive was reached."),
    ("too-complex", "A limit of size, nesting or work was reached."),
    ("unreadable", "The file cannot be read."),
    ("compiler-error", "The real compiler gives an error that the analysis did not."),
    ("compiler-warning", "The real compiler gives a warning that the analysis did not."),
];

/// The kinds of change that `impact` reports.
const CHANGES: &[(&str, &str)] = &[
    ("other-overload", "An unchanged use now takes another overload."),
    ("other-variable", "An unchanged name now means another variable."),
    ("other-conversion", "An unchanged use now converts a value differently."),
    ("other-binding", "An unchanged call now binds a type variable to another type."),
    ("other-witness", "An unchanged call now satisfies an assertion with another declaration."),
    ("new-error", "Unchanged code has a new error."),
    ("error-gone", "Unchanged code no longer has an error."),
];

/// `failures` and `notes` say which files were not fully checked. Only a failure makes the run unsuccessful.
pub fn log(results: Vec<Value>, failures: &[String], notes: &[String]) -> Value {
    let codes: BTreeSet<_> = results.iter().filter_map(|result| result["ruleId"].as_str()).collect();
    let rules = Value::from_iter(RULES.iter().chain(CHANGES).filter(|(code, _)| codes.contains(code)).map(
        |(code, meaning)| {
            let text = message(meaning);
            json!({ "id": code, "shortDescription": text, "fullDescription": text, "help": text })
        },
    ));
    let told = failures.iter().map(|text| ("error", text)).chain(notes.iter().map(|text| ("warning", text)));
    let notifications = Value::from_iter(told.map(|(level, text)| json!({ "level": level, "message": message(text) })));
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
    // A built-in declaration is in no file, and GitHub refuses a location without one.
    let in_files = diagnostic.related.iter().filter(|it| matches!(sources.name(it.site.file), FileName::Path(_)));
    let related = in_files.enumerate().map(|(id, related)| {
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
    json!({ "text": words::unlinked(&words::message(text)).replace('{', "{{").replace('}', "}}") })
}

fn location(site: FileRange, sources: &Sources) -> Value {
    let place = sources.place(site);
    let uri = match file_uri(&place.path) {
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

#[cfg(test)]
mod tests {
    #[test]
    fn every_code_in_the_manual_has_a_rule() {
        let manual = include_str!("../../../docs/diagnostics.md").lines();
        let codes = manual.filter_map(|line| line.strip_prefix("### `")?.strip_suffix('`'));
        assert_eq!(Vec::from_iter(codes), Vec::from_iter(super::RULES.iter().map(|&(code, _)| code)));
    }
}
