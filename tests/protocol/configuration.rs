//! Settings, at the start and live.

use serde_json::{Value, json};

use crate::support::{Project, Start, needs_macro};

#[test]
fn settings_that_are_sent_apply_at_once_over_the_initial_ones() {
    let project = Project::new();
    let mut client = Start::bare(&project).option("rules", json!("proposal")).launch(&project);
    let uri = project.uri("a.cfa");
    client.open(&uri, &needs_macro("SIZE"));
    assert_eq!(client.published(&uri), ["undeclared"]);
    client.configure(json!({ "flags": ["-DSIZE=3"] }));
    assert_eq!(client.published(&uri), [""; 0]);
    assert_eq!(client.status(&uri), json!({ "toolchain": null, "rules": "proposal", "flagFile": null }));
}

#[test]
fn each_folder_has_the_settings_that_the_client_tells_for_it() {
    let project = Project::with(&[("two/tools/include/cfa/stdlib.hfa", "")]);
    let folder = |name: &str| json!({ "uri": project.uri(name), "name": name });
    let start = Start::usual(&project).declare("workspace.configuration", json!(true));
    let mut client = start.set("workspaceFolders", json!([folder("one")])).launch(&project);
    client.configuration =
        json!({ project.uri("one"): { "rules": "proposal" }, project.uri("two"): { "toolchain": "tools" } });
    assert_eq!(client.status(&project.uri("one/a.cfa"))["rules"], "proposal");

    let event = json!({ "added": [folder("two")], "removed": [] });
    client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    let second = client.status(&project.uri("two/b.cfa"));
    assert_eq!(second["rules"], "compiler");
    assert_eq!(second["toolchain"], json!({ "kind": "installed", "path": project.root.join("two/tools") }));

    client.configuration = json!({ "": { "rules": "proposal" } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    assert_eq!(client.status(&project.uri("outside.cfa"))["rules"], "proposal");
}

#[test]
fn a_broken_setting_is_named_once_and_the_default_holds() {
    let project = Project::new();
    let mut client = Start::usual(&project).option("rules", json!(7)).launch(&project);
    let message = client.next("window/showMessage")["message"].take();
    assert_eq!(message, "The setting `rules` is ignored: it must be `compiler` or `proposal`.");
    client.configure(json!({ "toolchain": "nowhere" }));
    client.open(&project.uri("a.cfa"), "");
    client.open(&project.uri("b.cfa"), "");
    let expected =
        format!("The setting `toolchain` is ignored: {} does not exist.", project.root.join("nowhere").display());
    assert_eq!(client.next("window/showMessage")["message"], expected);
    assert_eq!(client.status(&project.uri("a.cfa"))["rules"], "compiler");
    assert_eq!(client.finish(), [""; 0]);
}

#[test]
fn a_warning_can_be_raised_or_turned_off() {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, "forall( T ) void note( T x );\nvoid note( long x );\nvoid use( void ) { note( 42 ); }\n");
    for (level, severities) in [(Value::Null, json!([4])), (json!("warning"), json!([2])), (json!("off"), json!([]))] {
        client.configure(json!({ "warnings": { "converted-over-exact": level } }));
        assert_eq!(client.diagnostics(&uri).iter().map(|it| it["severity"].clone()).collect::<Value>(), severities);
    }
}

#[test]
fn an_unused_local_is_faded_until_it_is_turned_off() {
    let project = Project::new();
    let (mut client, uri) = (Start::usual(&project).launch(&project), project.uri("a.cfa"));
    client.open(&uri, "void use( void ) { int spare; }\n");
    assert_eq!(client.diagnostics(&uri)[0]["tags"], json!([1]));
    client.configure(json!({ "warnings": { "unused": "off" } }));
    assert_eq!(client.codes(&uri), [""; 0]);
}
