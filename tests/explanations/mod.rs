//! Snapshots of the wording. `UPDATE_EXPECT=1 cargo test explanations` writes them anew, the manual's examples too.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use expect_test::expect_file;
use serde_json::{Value, json};

use crate::support::{Client, Project, Start};

const HEADER: &str = "struct matrix { int rows; };\nforall( T ) { static inline T trace_of( T m ) { return m; } }\n";

/// A server with one document, and `<matrix.hfa>` on its include path.
struct Editor {
    client: Client,
    uri: String,
    text: String,
    project: Project,
}

impl Editor {
    fn new() -> Editor {
        Editor::with(Project::with(&[("include/matrix.hfa", HEADER), ("cfa_flags.txt", "-Iinclude")]))
    }

    fn with(project: Project) -> Editor {
        let hints = json!({ "wideningConversions": true, "typeVariables": true, "variableTypes": true });
        let client = Start::usual(&project).option("inlayHints", hints).launch(&project);
        Editor { client, uri: project.uri("example.cfa"), text: String::new(), project }
    }

    fn open(&mut self, text: &str) {
        self.client.open(&self.uri, text);
        self.text = text.to_owned();
    }

    /// The programs here are ASCII.
    fn offset(&self, position: &Value) -> usize {
        let lines = self.text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    }

    fn span(&self, range: &Value) -> std::ops::Range<usize> {
        self.offset(&range["start"])..self.offset(&range["end"])
    }

    /// Each with its fixes. In full, also what is underlined, the links, and the lines that each fix writes.
    fn diagnostics(&mut self, in_full: bool) -> String {
        let mut shown = String::new();
        for found in self.client.diagnostics(&self.uri) {
            let (range, message) = (&found["range"], found["message"].as_str().unwrap());
            assert!(message.lines().count() <= 12 && !message.contains('$') && !message.contains("`__"), "{message}");
            let line = range["start"]["line"].as_u64().unwrap() + 1;
            let underlined = if in_full { format!(" «{}»", &self.text[self.span(range)]) } else { String::new() };
            let message = message.replace('\n', "\n    ").replace(&*self.project.root.to_string_lossy(), ".");
            _ = writeln!(shown, "{line}:{underlined} {}: {message}", found["code"].as_str().unwrap());
            for link in found["relatedInformation"].as_array().into_iter().flatten().filter(|_| in_full) {
                let place = crate::support::place_of(&link["location"], &self.project.root);
                let place = place.strip_prefix("example.cfa:").unwrap_or("elsewhere");
                _ = writeln!(shown, "    See {place}: {}", link["message"].as_str().unwrap());
            }
            let actions =
                self.client.over("textDocument/codeAction", &self.uri, range["start"].clone(), range["end"].clone());
            for fix in actions.as_array().unwrap().iter().filter(|action| action["diagnostics"][0]["range"] == *range) {
                _ = writeln!(shown, "    Fix: {}", fix["title"].as_str().unwrap());
                if in_full {
                    shown += &self.new_lines(&fix["edit"]["changes"][&self.uri]);
                }
            }
        }
        shown
    }

    fn new_lines(&self, edits: &Value) -> String {
        let mut edited = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            edited.replace_range(self.span(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        let new = edited.lines().zip(1..).filter(|(line, _)| self.text.lines().all(|old| old != *line));
        let new = new.filter(|(line, _)| !line.is_empty());
        new.map(|(line, number)| format!("        {number}| {}\n", line.trim())).collect()
    }

    /// The hover just after each `/*?*/`.
    fn hovers(&mut self) -> String {
        let mut shown = String::new();
        for (number, line) in self.text.clone().lines().enumerate() {
            for (at, mark) in line.match_indices("/*?*/") {
                let hover = self.client.at("hover", &self.uri, json!({ "line": number, "character": at + mark.len() }));
                let text = hover["contents"]["value"].as_str().unwrap().replace(&self.uri, "example.cfa");
                _ = writeln!(shown, "=== {}\n{text}\n", line.trim());
            }
        }
        shown
    }

    /// The text with its hints written in.
    fn hinted(&mut self) -> String {
        let [start, end] = [0, self.text.lines().count()].map(|line| json!({ "line": line, "character": 0 }));
        let mut hinted = self.text.clone();
        for hint in self.client.over("textDocument/inlayHint", &self.uri, start, end).as_array().unwrap().iter().rev() {
            hinted.insert_str(self.offset(&hint["position"]), &format!("«{}»", hint["label"].as_str().unwrap()));
        }
        hinted
    }

    fn account(&self, place: &str) -> String {
        self.project.write("example.cfa", &self.text);
        self.project.run(&["explain", &format!("example.cfa{place}"), "--toolchain", "none"]).out
    }
}

fn opened(text: &str) -> Editor {
    let mut editor = Editor::new();
    editor.open(text);
    editor
}

#[test]
fn errors() {
    expect_file!["errors.txt"].assert_eq(&opened(include_str!("errors.cfa")).diagnostics(true));
}

#[test]
fn warnings() {
    expect_file!["warnings.txt"].assert_eq(&opened(include_str!("warnings.cfa")).diagnostics(true));
}

#[test]
fn mistakes() {
    expect_file!["mistakes.txt"].assert_eq(&opened(include_str!("mistakes.cfa")).diagnostics(true));
}

/// What newcomers write, against a library that has just the declarations for it.
#[test]
fn first_week() {
    let folder = |name: &str| Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/explanations").join(name);
    let files = |name| folder(name).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let project = Project::with(&[("cfa_flags.txt", "-isystem library")]);
    for header in files("library") {
        project.write(&format!("library/{}", header.file_name().unwrap().display()), fs::read(&header).unwrap());
    }
    let mut editor = Editor::with(project);
    for program in files("first_week").filter(|path| path.extension().is_some_and(|it| it == "cfa")) {
        editor.open(&fs::read_to_string(&program).unwrap());
        expect_file![program.with_extension("txt")].assert_eq(&editor.diagnostics(true));
    }
}

#[test]
fn hovers() {
    expect_file!["hovers.txt"].assert_eq(&opened(include_str!("hovers.cfa")).hovers());
}

#[test]
fn accounts() {
    expect_file!["accounts.txt"].assert_eq(&opened(include_str!("accounts.cfa")).account(""));
}

#[test]
fn inlay_hints() {
    expect_file!["hints.txt"].assert_eq(&opened(include_str!("hints.cfa")).hinted());
}

/// The page, with each `text` block holding what `output` gives for the `cfa` block before it.
fn with_outputs(page: &str, output: impl Fn(&mut Editor) -> String) -> String {
    let mut editor = Editor::new();
    let block = |(at, block): (usize, &str)| match (at % 2, block.split_once('\n')) {
        (1, Some(("cfa", program))) => {
            editor.open(program);
            block.to_owned()
        }
        (1, Some(("text", _))) => format!("text\n{}", output(&mut editor)),
        _ => block.to_owned(),
    };
    page.split("```").enumerate().map(block).collect::<Vec<_>>().join("```")
}

#[test]
fn the_manual_shows_the_real_diagnostics() {
    let page = with_outputs(include_str!("../../docs/diagnostics.md"), |editor| editor.diagnostics(false));
    for section in page.split("\n### `").skip(1).filter(|section| section.contains("```")) {
        let code = section.split('`').next().unwrap();
        assert!(section.contains(&format!(": {code}: ")), "the example of `{code}` does not give it");
    }
    expect_file!["../../docs/diagnostics.md"].assert_eq(&page);
}

#[test]
fn the_manual_shows_a_real_account() {
    let page = with_outputs(include_str!("../../docs/explanations.md"), |editor| editor.account(":7"));
    expect_file!["../../docs/explanations.md"].assert_eq(&page);
}
