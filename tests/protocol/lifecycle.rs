//! Starting, stopping, and messages that are out of turn or malformed.

use serde_json::{Value, json};

use crate::support::{Client, Project, Start, position_of, program};

const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;
const INVALID_PARAMS: i64 = -32602;
const NOT_INITIALIZED: i64 = -32002;
const CANCELLED: i64 = -32800;

#[test]
fn the_exit_code_says_whether_shutdown_came_first() {
    let project = Project::new();
    for (shut_down, code) in [(true, 0), (false, 1)] {
        for end in [|client: &mut Client| client.notify("exit", Value::Null), Client::close_input] {
            let mut client = Start::bare(&project).launch(&project);
            if shut_down {
                client.request("shutdown", json!({}));
            }
            end(&mut client);
            assert_eq!(client.exit_code(), Some(code));
        }
    }
}

#[test]
fn requests_out_of_turn_are_refused() {
    let project = Project::new();
    let mut client = Client::spawn(project.command());
    assert_eq!(client.refusal("textDocument/hover", json!({})), NOT_INITIALIZED);
    assert_eq!(client.refusal("no/such", json!({})), NOT_INITIALIZED);
    assert_eq!(client.refusal("initialize", json!({ "capabilities": 3 })), INVALID_PARAMS);
    assert_eq!(client.request("initialize", json!({ "capabilities": {} }))["serverInfo"]["name"], "cfa-analyzer");
    assert_eq!(client.refusal("initialize", json!({ "capabilities": {} })), INVALID_REQUEST);
    client.request("shutdown", Value::Null);
    assert_eq!(client.refusal("textDocument/hover", json!({})), INVALID_REQUEST);
}

#[test]
fn unknown_methods_and_bad_parameters_get_their_errors() {
    let project = Project::new();
    let mut client = Start::bare(&project).launch(&project);
    client.notify("no/such", json!({}));
    client.notify("$/noSuch", json!({}));
    client.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    assert_eq!(client.refusal("no/such", json!({})), METHOD_NOT_FOUND);
    assert_eq!(client.refusal("$/noSuch", json!({})), METHOD_NOT_FOUND);
    assert_eq!(client.refusal("textDocument/hover", json!({ "position": "here" })), INVALID_PARAMS);
    assert_eq!(client.refusal("workspace/executeCommand", json!({ "command": "no.such" })), INVALID_PARAMS);
    assert_eq!(client.finish(), [""; 0]);
}

#[test]
fn a_malformed_message_costs_only_itself() {
    let project = Project::new();
    let mut client = Start::bare(&project).launch(&project);
    let cases: [(&[u8], i64); 6] = [
        (b"Content-Length: 5\r\n\r\n{oops", PARSE_ERROR),
        (b"Content-Length: 3\r\n\r\n{\"too\": \"short\"}", PARSE_ERROR),
        (b"Content-Length: many\r\n\r\n{}", PARSE_ERROR),
        (b"Content-Type: text\r\n\r\n", PARSE_ERROR),
        (b"Content-Length: 2\r\n\r\n[]", INVALID_REQUEST),
        (b"content-length: 2\r\nContent-Type: application/vscode-jsonrpc\r\n\r\n{}", INVALID_REQUEST),
    ];
    for (bytes, code) in cases {
        client.send_bytes(bytes);
        assert_eq!(client.wait_for(|message| message["id"].is_null())["error"]["code"], code);
        assert_eq!(client.status(&project.uri("a.cfa"))["rules"], "compiler");
    }
}

#[test]
fn a_cancelled_request_says_so() {
    let project = Project::new();
    // The request waits for the settings, which this client does not send before it has cancelled.
    let mut client = Start::usual(&project).declare("workspace.configuration", json!(true)).launch(&project);
    let id = client.send("textDocument/diagnostic", json!({ "textDocument": { "uri": project.uri("a.cfa") } }));
    client.notify("$/cancelRequest", json!({ "id": id }));
    client.notify("$/cancelRequest", json!({ "id": 999 }));
    assert_eq!(client.response(id)["error"]["code"], CANCELLED);
    client.open(&project.uri("a.cfa"), "int x;");
    assert_eq!(client.codes(&project.uri("a.cfa")), [""; 0]);
}

#[test]
fn places_that_do_not_exist_get_empty_answers() {
    let project = Project::new();
    let mut client = Start::usual(&project).launch(&project);
    client.open(&project.uri("a.cfa"), "int x;\n");
    let far = json!({ "line": 4_000_000_000_u32, "character": 4_000_000_000_u32 });
    for uri in [&project.uri("a.cfa"), &project.uri("missing.cfa"), "untitled:never-opened"] {
        assert_eq!(client.at("hover", uri, far.clone()), Value::Null);
        assert_eq!(client.at("definition", uri, far.clone()), Value::Null);
        assert_eq!(client.over("cfa-analyzer/explain", uri, far.clone(), far.clone()), json!([]));
    }
}

#[test]
fn a_client_that_declares_nothing_gets_only_the_basics() {
    let (project, text) = (Project::new(), program("paint( 9L );\nwiden( 3, 4 );"));
    let (mut client, uri) = (Start::bare(&project).launch(&project), project.uri("a.cfa"));
    assert_eq!(client.offered["positionEncoding"], "utf-16");
    assert_eq!(client.offered["diagnosticProvider"], Value::Null);
    client.open(&uri, &text);
    let published = client.next("textDocument/publishDiagnostics");
    assert_eq!(published["diagnostics"][0]["code"], "ambiguous");
    assert!(published.get("version").is_none() && published["diagnostics"][0].get("relatedInformation").is_none());
    let call = position_of(&text, "paint");
    assert_eq!(client.at("hover", &uri, call.clone())["contents"]["kind"], "plaintext");
    assert_eq!(
        client.over("textDocument/codeAction", &uri, call.clone(), call)[0]["command"],
        "cfa-analyzer.openAccount"
    );
    assert_eq!(client.finish(), [""; 0]);
}

#[test]
fn a_client_that_pulls_diagnostics_is_pushed_none() {
    let project = Project::new();
    let mut client = Start::usual(&project).launch(&project);
    client.open(&project.uri("a.cfa"), &program("widen( 3, 4 );"));
    assert_eq!(client.codes(&project.uri("a.cfa")), ["ambiguous"]);
    client.close(&project.uri("a.cfa"));
    assert_eq!(client.finish(), [""; 0]);
}

#[test]
fn unknown_values_in_initialize_are_passed_over() {
    let project = Project::new();
    let mut command = project.command();
    command.args(["--stdio", "--clientProcessId=1"]);
    let edit = json!({ "documentChanges": true, "resourceOperations": ["copy", "rename"], "failureHandling": "retry" });
    let mut client = Start::usual(&project)
        .set("trace", json!("compact"))
        .declare("textDocument.hover.contentFormat", json!(["asciidoc", "markdown"]))
        .declare("textDocument.completion.completionItem.documentationFormat", json!(["html"]))
        .declare("textDocument.foldingRange.foldingRangeKind.valueSet", json!(["code"]))
        .declare("workspace.workspaceEdit", edit)
        .launch_by(command);
    let uri = project.uri("a.cfa");
    client.open(&uri, "int x;");
    assert_eq!(client.at("hover", &uri, json!({ "line": 0, "character": 4 }))["contents"]["kind"], "markdown");
}

#[test]
fn a_uri_may_have_unescaped_brackets() {
    let project = Project::with(&[("[old]/a.hfa", "int x;"), ("[old]/cfa_flags.txt", "-DX=x")]);
    let raw = |name| project.uri(name).replace("%5B", "[").replace("%5D", "]");
    let mut client = Start::usual(&project).set("rootUri", json!(raw("[old]"))).launch(&project);
    client.open(&raw("[old]/a.cfa"), "#include \"a.hfa\"\nint y = X + z;");
    assert_eq!(client.codes(&raw("[old]/a.cfa")), ["undeclared"]);
}
