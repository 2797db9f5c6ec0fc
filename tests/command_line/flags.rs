//! Where a file's flags come from.

use serde_json::json;

use super::files::savings;
use crate::support::{Project, Run, needs_macro};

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

#[test]
fn every_imacros_comes_before_any_include_and_keeps_only_its_macros() {
    let project = Project::with(&[
        ("a.cfa", &needs_macro("early")),
        ("b.cfa", &needs_macro("dropped")),
        ("forced.h", "int early = SIZE;"),
        ("macros.h", "#define SIZE 1\nint dropped;"),
    ]);
    let check = |file| project.check(&[file, "--", "-include", "forced.h", "-imacros", "macros.h"]);
    assert_eq!((check("a.cfa"), check("b.cfa")), (vec![], vec!["undeclared".to_owned()]));
}

#[test]
fn the_drivers_macros_outlast_the_users_flags() {
    let project = Project::with(&[("a.cfa", &needs_macro("__CFA_DEBUG__"))]);
    assert_eq!(project.check(&["a.cfa", "--", "-U__CFA_DEBUG__"]), CLEAN);
}

#[cfg(target_os = "linux")]
#[test]
fn the_environments_folders_come_after_the_flags_of_their_kind() {
    let project = Project::with(&[("a.cfa", &format!("#include <step.h>\n{}", needs_macro("IN_ORDER")))]);
    for (position, folder) in ["flag", "path", "system", "system-path"].iter().enumerate() {
        let step = format!("#if STEP + 0 == {position}\n#undef STEP\n#define STEP {}\n#endif\n", position + 1);
        project.write(&format!("{folder}/step.h"), step + "#include_next <step.h>");
    }
    project.write("last/step.h", "#if STEP == 4\n#define IN_ORDER 1\n#endif");
    let check = || {
        let mut command = project.command();
        command.args([
            "check",
            "a.cfa",
            "--format",
            "json",
            "--",
            "-idirafter",
            "last",
            "-isystem",
            "system",
            "-Iflag",
        ]);
        Run::of(command.env("CPATH", "path").env("C_INCLUDE_PATH", "absent:system-path")).codes()
    };
    assert_eq!(check(), CLEAN);
    project.write("path/step.h", "#define IN_ORDER 1\nint own = wrong;");
    assert_eq!(check(), ["undeclared"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_sysroot_takes_the_place_of_the_systems_folders() {
    let project = Project::with(&[
        ("a.cfa", &format!("#include <stdio.h>\n#include <extra.h>\n{}", needs_macro("THEIRS"))),
        ("root/usr/include/features.h", ""),
        ("root/usr/include/stdio.h", "#define THEIRS 1"),
        ("root/opt/extra.h", ""),
    ]);
    for sysroot in [&["--sysroot=root"][..], &["--sysroot", "root"], &["-isysroot", "root", "--sysroot=absent"]] {
        assert_eq!(project.check(&[&["a.cfa", "--toolchain", "none", "--", "-I=/opt"], sysroot].concat()), CLEAN);
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn types_have_the_sizes_of_x86_under_m32() {
    let facts = [
        "sizeof( long ) == 4 && sizeof( void * ) == 4 && sizeof( size_t ) == 4 && sizeof( int64_t ) == 8",
        "sizeof( long double ) == 12",
        "sizeof( Mixed ) == 12",
        "sizeof( Bits ) == 12",
        "(unsigned long)-1 == 4294967295u && 4294967296 != 0",
    ];
    let types = "struct Mixed { char tag; double value; };\nstruct Bits { char a[5]; long long b : 50; };\n\
        void take( unsigned int ); void take( unsigned long ) = void; void use() { take( sizeof( int ) ); }\n";
    let text = facts.iter().fold(types.to_owned(), |text, fact| format!("{text}_Static_assert( {fact}, \"\" );\n"));
    let project = Project::with(&[("a.cfa", &text)]);
    let check = |flags: [&str; 2]| project.check(&[&["a.cfa", "--toolchain", "none", "--"][..], &flags].concat());
    assert_eq!(check(["-m64", "-m32"]), CLEAN);
    assert_eq!(check(["-m32", "-m64"]).len(), facts.len() + 1);
}
