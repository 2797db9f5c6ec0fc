//! Where a file's flags come from.

use serde_json::json;

use super::files::savings;
use crate::support::{Project, needs_macro};

const CLEAN: [&str; 0] = [];

/// `src/a.cfa` is clean only if `include` is searched and `SIZE` is defined.
fn needy() -> Project {
    Project::with(&[("src/a.cfa", &format!("#include <size.hfa>\n{}", needs_macro("SIZE"))), ("include/size.hfa", "")])
}

#[test]
fn flags_on_the_command_line_replace_the_projects() {
    let project = needy();
    project.write("cfa_flags.txt", "-DSIZE=3");
    assert_eq!(project.check(&["src/a.cfa", "--", "-Iinclude"]), ["undeclared"]);
    assert_eq!(project.check(&["src/a.cfa", "--", "-I", "include", "-D", "SIZE"]), CLEAN);
}

#[test]
fn the_nearest_flag_list_counts_however_it_is_saved() {
    let project = needy();
    project.write("cfa_flags.txt", "-Iinclude");
    for saved in savings("# -USIZE\n-I ../include # en-têtes\n-DSIZE=3\n") {
        project.write("src/cfa_flags.txt", saved);
        assert_eq!(project.check(&["src/a.cfa"]), CLEAN);
    }
}

#[test]
fn compile_commands_count_in_either_form_however_they_are_saved() {
    let project = needy();
    project.write("cfa_flags.txt", "-Iinclude");
    let entries = [
        json!({ "directory": project.root.join("src"), "file": "a.cfa", "command": "ccache cfa -I../include '-DSIZE=1 + 2' -c a.cfa" }),
        json!({ "directory": ".", "file": "../src/a.cfa", "arguments": ["cfa", "-isystem", "../include", "-DSIZE"] }),
    ];
    // The last way to save is Latin-1, which would garble the absolute path.
    for saved in entries.iter().flat_map(|entry| savings(&format!("[\n{entry}\n]\n")).into_iter().rev().skip(1)) {
        project.write("build/compile_commands.json", saved);
        assert_eq!(project.check(&["src/a.cfa"]), CLEAN);
    }
}

#[test]
fn a_response_file_counts_however_it_is_saved() {
    let project = needy();
    for saved in savings("-Iinclude\n'-DSIZE=1 + 2'\n") {
        project.write("flags.rsp", saved);
        assert_eq!(project.check(&["src/a.cfa", "--", "@flags.rsp"]), CLEAN);
    }
}

#[test]
fn a_header_borrows_the_command_of_its_namesake() {
    let entry = |name: &str| json!({ "directory": ".", "file": format!("{name}.cfa"), "arguments": ["cfa", format!("-D{name}")] });
    let commands = json!([entry("A"), entry("B"), entry("C")]).to_string();
    let project = Project::with(&[("compile_commands.json", &commands), ("B.hfa", &needs_macro("B"))]);
    assert_eq!(project.check(&["B.hfa"]), CLEAN);
}

#[test]
fn a_broken_flag_file_is_named_and_passed_over() {
    let project = needy();
    project.write("compile_commands.json", "[\n{ oops");
    project.write("cfa_flags.txt", b"-Iinclude -Icaf\xe9 -DSIZE -include gone.h @gone.rsp @open.rsp");
    project.write("open.rsp", "'-DA");
    let run = project.run(&["check", "src/a.cfa"]);
    assert_eq!(run.code, Some(0), "{run:?}");
    assert!(run.err.contains("compile_commands.json is ignored: key must be a string at line 2"), "{run:?}");
    assert!(run.err.contains("`gone.h` is ignored: it was not found"), "{run:?}");
    assert!(run.err.contains("cfa_flags.txt is ignored: it is not written in UTF-8"), "{run:?}");
    assert!(run.err.contains("gone.rsp is ignored: there is no such file"), "{run:?}");
    assert!(run.err.contains("open.rsp is ignored: a quote in it is not closed"), "{run:?}");
}

#[test]
fn a_command_that_is_empty_or_has_no_break_spaces_is_named() {
    let project = needy();
    for (command, cause) in [("", "no well-formed command"), ("cfa\u{a0}-Iinclude", "no-break space")] {
        project.write("compile_commands.json", json!([{ "file": "src/a.cfa", "command": command }]).to_string());
        let run = project.run(&["check", "src/a.cfa"]);
        assert!(run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn the_drivers_macros_and_forced_includes_are_there() {
    let text = needs_macro("__CFA_MAJOR__ + __cforall + FORCED + sizeof( bool ) + true + __CFA_DEBUG__");
    let project = Project::with(&[("a.cfa", &text), ("forced.h", "#define FORCED 1\n")]);
    assert_eq!(project.check(&["a.cfa", "--", "-include", "forced.h"]), CLEAN);
    assert_eq!(project.check(&["a.cfa", "--", "-include", "forced.h", "-nodebug"]), ["undeclared"]);
}
