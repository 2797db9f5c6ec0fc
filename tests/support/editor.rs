//! What an editor does, on top of [`Client`].

use std::path::Path;
use std::str::FromStr;

use std::process::Command;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::{Client, Project};

/// The parameters of `initialize`.
pub struct Start(Value);

impl Start {
    /// A client that declares nothing.
    pub fn bare(project: &Project) -> Start {
        Start(
            json!({ "rootUri": project.uri(""), "capabilities": {}, "initializationOptions": { "toolchain": "none" } }),
        )
    }

    /// A client that pulls diagnostics and reads Markdown.
    pub fn usual(project: &Project) -> Start {
        let kinds = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
        Start::bare(project)
            .declare("textDocument.diagnostic", json!({}))
            .declare("workspace.diagnostics.refreshSupport", json!(true))
            .declare("textDocument.hover.contentFormat", json!(["markdown"]))
            .declare("textDocument.publishDiagnostics.relatedInformation", json!(true))
            .declare("textDocument.codeAction.codeActionLiteralSupport", kinds)
    }

    pub fn declare(self, capability: &str, value: Value) -> Start {
        self.set(&format!("capabilities.{capability}"), value)
    }

    pub fn option(self, setting: &str, value: Value) -> Start {
        self.set(&format!("initializationOptions.{setting}"), value)
    }

    pub fn set(mut self, path: &str, value: Value) -> Start {
        *path.split('.').fold(&mut self.0, |object, key| &mut object[key]) = value;
        self
    }

    pub fn launch(self, project: &Project) -> Client {
        self.launch_by(project.command())
    }

    pub fn launch_by(self, command: Command) -> Client {
        let mut client = Client::spawn(command);
        client.offered = client.request("initialize", self.0)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }
}

impl Client {
    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "cfa", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, version: usize, changes: Value) {
        let document = json!({ "uri": uri, "version": version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn replace(&mut self, uri: &str, version: usize, start: Value, end: Value, text: &str) {
        self.change(uri, version, json!([{ "range": { "start": start, "end": end }, "text": text }]));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    pub fn configure(&mut self, section: Value) {
        self.notify("workspace/didChangeConfiguration", json!({ "settings": { "cfa-analyzer": section } }));
    }

    /// Pulled.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let mut report = self.request("textDocument/diagnostic", json!({ "textDocument": { "uri": uri } }));
        std::mem::take(report["items"].as_array_mut().unwrap())
    }

    pub fn codes(&mut self, uri: &str) -> Vec<String> {
        codes(&self.diagnostics(uri))
    }

    /// The codes of the next diagnostics pushed for a document.
    pub fn published(&mut self, uri: &str) -> Vec<String> {
        let message =
            self.wait_for(|it| it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri);
        codes(message["params"]["diagnostics"].as_array().unwrap())
    }

    /// A `textDocument/` request at a position.
    pub fn at(&mut self, method: &str, uri: &str, position: Value) -> Value {
        self.request(&format!("textDocument/{method}"), json!({ "textDocument": { "uri": uri }, "position": position }))
    }

    /// A request about a range.
    pub fn over(&mut self, method: &str, uri: &str, start: Value, end: Value) -> Value {
        let range = json!({ "start": start, "end": end });
        self.request(
            method,
            json!({ "textDocument": { "uri": uri }, "range": range, "context": { "diagnostics": [] } }),
        )
    }

    pub fn status(&mut self, uri: &str) -> Value {
        self.request("cfa-analyzer/status", json!({ "textDocument": { "uri": uri } }))
    }
}

pub fn codes(diagnostics: &[Value]) -> Vec<String> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap().to_owned()).collect()
}

/// Where `part` last stands in `text`, in UTF-16.
pub fn position_of(text: &str, part: &str) -> Value {
    let before = &text[..text.rfind(part).unwrap()];
    let line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
}

/// A location as `path:line`, with the path relative to `root` if it is under it, and lines counted from 1.
pub fn place_of(location: &Value, root: &Path) -> String {
    let uri = Uri::from_str(location["uri"].as_str().unwrap_or_else(|| panic!("no location: {location}"))).unwrap();
    let path = uri.to_file_path().unwrap();
    let line = location["range"]["start"]["line"].as_u64().unwrap() + 1;
    format!("{}:{line}", path.strip_prefix(root).unwrap_or(&path).display())
}
