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

/// A server whose PATH is the project's `bin`, with an open file.
fn started_with_own_path(project: &Project, toolchain: &str, text: &str) -> (Client, String) {
    let mut command = project.command();
    command.env("PATH", project.root.join("bin"));
    let (mut client, uri) =
        (Start::usual(project).option("toolchain", json!(toolchain)).launch_by(command), project.uri("a.cfa"));
    client.open(&uri, text);
    (client, uri)
}

#[test]
fn a_toolchain_is_found_when_it_is_installed_and_followed_when_its_link_moves() {
    let project = Project::with(&[("one/include/cfa/h.hfa", ""), ("two/include/cfa/h.hfa", "#define NEW 1\n")]);
    let (mut client, uri) = started_with_own_path(&project, "", &format!("#include <h.hfa>\n{}", needs_macro("NEW")));
    assert_eq!(client.codes(&uri), ["include-not-found"]);
    for (prefix, codes) in [("one", &["undeclared"][..]), ("two", &CLEAN)] {
        project.write_script(&format!("{prefix}/bin/cfa"), "");
        relink(&project, "bin", &format!("{prefix}/bin"));
        assert_eq!(codes_after_saving(&mut client, &uri), codes, "{prefix}");
    }
}

#[test]
fn the_compiler_is_asked_again_once_the_c_library_is_installed() {
    let project = Project::new();
    let script = r#"echo '#define GCC 1'; folder="${0%/*}/../libc"
        if [ -d "$folder" ]; then printf '#include <...> search starts here:\n %s\n' "$folder"
        else echo "ignoring nonexistent directory \"$folder\""; fi >&2"#;
    project.write_script("bin/gcc", script);
    let (mut client, uri) = started_with_own_path(&project, "none", "#include <dirent.h>\n");
    assert!(client.status(&uri)["incomplete"][0].as_str().unwrap().contains("dirent.h"));
    project.write("libc/dirent.h", "");
    assert_eq!(codes_after_saving(&mut client, &uri), CLEAN);
    assert_eq!(client.status(&uri).get("incomplete"), None);
}
