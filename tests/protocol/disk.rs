//! Changes to the machine that reach a running server.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::time::SystemTime;

use serde_json::json;

use crate::support::{Client, Project, Start, needs_macro};

const CLEAN: [&str; 0] = [];

/// A save makes the server look at the disk at once.
fn codes_after_saving(client: &mut Client, uri: &str) -> Vec<String> {
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
    client.codes(uri)
}

fn relink(project: &Project, link: &str, target: &str) {
    _ = fs::remove_file(project.root.join(link));
    symlink(target, project.root.join(link)).unwrap();
}

#[test]
fn a_linked_include_folder_is_followed_to_its_new_target() {
    let project = Project::with(&[("one/h.hfa", "#define OLD 1\n"), ("two/h.hfa", "#define NEW 1\n")]);
    // As after `cp -p`, neither the size nor the time tells the headers apart.
    for header in ["one/h.hfa", "two/h.hfa"] {
        File::open(project.root.join(header)).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    let mut client = Start::usual(&project).option("flags", json!("-Iinclude")).launch(&project);
    let uri = project.uri("a.cfa");
    client.open(&uri, &format!("#include <h.hfa>\n{}", needs_macro("NEW")));
    for (target, codes) in [("one", &["undeclared"][..]), ("two", &CLEAN), ("one", &["undeclared"])] {
        relink(&project, "include", target);
        assert_eq!(codes_after_saving(&mut client, &uri), codes, "{target}");
    }
}
