//! A workspace with an open `main.cfa`, and answers written out so that a test can state them.

use std::str::FromStr;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::{Client, Project, Start, position_of};

/// Marks the cursor in a piece of text.
const CURSOR: char = '‸';

pub struct Session {
    pub client: Client,
    pub project: Project,
    pub uri: String,
    text: String,
    version: usize,
}

impl Session {
    pub fn new(text: &str, files: &[(&str, &str)]) -> Session {
        Session::starting(text, files, |start| start)
    }

    pub fn starting(text: &str, files: &[(&str, &str)], adjust: impl FnOnce(Start) -> Start) -> Session {
        let project = Project::with(files);
        project.write("main.cfa", text);
        let (mut client, uri) = (adjust(Start::usual(&project)).launch(&project), project.uri("main.cfa"));
        client.open(&uri, text);
        Session { client, project, uri, text: text.to_owned(), version: 1 }
    }

    /// Replaces the document, without saving it.
    pub fn retype(&mut self, text: &str) {
        (self.text, self.version) = (text.replace(CURSOR, ""), self.version + 1);
        self.client.change(&self.uri, self.version, json!([{ "text": self.text }]));
    }

    /// `marked` is a piece of the document. The cursor is at its `‸`, or else its start.
    pub fn params(&self, marked: &str) -> Value {
        let start = self.text.find(&marked.replace(CURSOR, "")).unwrap_or_else(|| panic!("no {marked}"));
        let position = position_of(&self.text[..start + marked.find(CURSOR).unwrap_or(0)], "");
        let context = json!({ "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false });
        json!({ "textDocument": { "uri": self.uri }, "position": position, "context": context })
    }

    /// A `textDocument/` request.
    pub fn ask(&mut self, method: &str, marked: &str) -> Value {
        let params = self.params(marked);
        self.client.request(&format!("textDocument/{method}"), params)
    }

    /// Of a request that gives locations, each as `file:line`.
    pub fn places(&mut self, method: &str, marked: &str) -> Vec<String> {
        let found = self.ask(method, marked);
        each(&found, |location| super::place_of(location, &self.project.root))
    }

    /// The saved text that a range covers.
    pub fn covered(&self, uri: &Value, range: &Value) -> String {
        let uri = Uri::from_str(uri.as_str().unwrap()).unwrap();
        let text = std::fs::read_to_string(uri.to_file_path().unwrap()).unwrap();
        text[offset_of(&text, &range["start"])..offset_of(&text, &range["end"])].to_owned()
    }
}

/// In ASCII text.
pub fn offset_of(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|part| position[part].as_u64().unwrap() as usize);
    text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
}

/// `null` counts as an empty list.
pub fn each<T>(list: &Value, describe: impl FnMut(&Value) -> T) -> Vec<T> {
    list.as_array().into_iter().flatten().map(describe).collect()
}

pub fn text_of(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("no string: {value}")).to_owned()
}
