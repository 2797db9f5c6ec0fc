//! Finding the toolchain and asking the system's compiler, with stand-ins for both.

use std::fs;

use serde_json::json;

use crate::support::{Project, Run, each, needs_macro, text_of};

const CLEAN: [&str; 0] = [];

/// Logs its arguments beside itself, and predefines one macro.
fn compiler(defined: &str) -> String {
    format!("echo \"$@\" >> \"$0.log\"\necho '#define {defined} 1'")
}

fn check_with_path(project: &Project, path: impl AsRef<std::ffi::OsStr>) -> Vec<String> {
    Run::of(project.command().args(["check", "a.cfa", "--format", "json"]).env("PATH", path)).codes()
}

fn runs(project: &Project, program: &str) -> Vec<String> {
    let log = fs::read_to_string(project.root.join(format!("{program}.log"))).unwrap_or_default();
    log.lines().map(str::to_owned).collect()
}

#[test]
fn an_installation_is_found_from_path_without_running_it_and_its_prelude_is_used() {
    let project = Project::with(&[
        ("a.cfa", "#include <thread.hfa>\nvoid use( void ) { spawn(); CONFIGURED(); }\n"),
        ("prefix/include/cfa/concurrency/thread.hfa", "void spawn( void );\n"),
        ("prefix/lib/cfa/x64-debug/defines.hfa", "#define CONFIGURED installed\n"),
        ("prefix/lib/cfa/x64-debug/gcc-builtins.cfa", ""),
        ("prefix/lib/cfa/x64-debug/extras.cfa", ""),
        ("prefix/lib/cfa/x64-debug/prelude.cfa", ""),
        ("prefix/lib/cfa/x64-debug/builtins.cfa", "void installed( void );\n"),
    ]);
    project.write_script("prefix/bin/cfa", &compiler("NEVER"));
    assert_eq!(check_with_path(&project, project.root.join("prefix/bin")), CLEAN);
    assert_eq!(runs(&project, "prefix/bin/cfa"), CLEAN);
    assert_eq!(project.check(&["a.cfa", "--toolchain", "none"]), ["include-not-found"]);
}

#[test]
fn a_checkout_gives_its_headers_after_the_users_and_its_builtins() {
    let project = Project::with(&[
        ("a.cfa", "#include <list.hfa>\nvoid use( void ) { mine(); theirs(); built_in(); }\n"),
        ("mine/list.hfa", "#include_next <list.hfa>\nvoid mine( void );\n"),
        ("cforall/libcfa/src/collections/list.hfa", "void theirs( void );\n"),
        ("cforall/libcfa/prelude/builtins.c", "void built_in( void );\n"),
    ]);
    assert_eq!(project.check(&["a.cfa", "--toolchain", "cforall", "--", "-Imine"]), CLEAN);
}

#[test]
fn the_systems_compiler_is_asked_again_only_when_it_changes_or_the_cache_is_damaged() {
    let project = Project::with(&[("a.cfa", &needs_macro("FIRST"))]);
    let check = || (check_with_path(&project, project.root.join("bin")), runs(&project, "bin/gcc").len());
    project.write_script("bin/gcc", &compiler("FIRST"));
    assert_eq!([check(), check()], [(vec![], 1), (vec![], 1)]);

    let kept = fs::read_dir(project.cache().join("compilers")).unwrap().next().unwrap().unwrap().path();
    let damaged = fs::read_to_string(&kept).unwrap().replace("FIRST", "WRONG");
    fs::remove_file(&kept).and_then(|()| fs::write(&kept, damaged)).unwrap();
    assert_eq!(check(), (vec![], 2));

    fs::remove_dir_all(project.cache()).and_then(|()| fs::write(project.cache(), "not a folder")).unwrap();
    assert_eq!(check(), (vec![], 3));
    fs::remove_file(project.cache()).unwrap();
    assert_eq!(check(), (vec![], 4));

    project.write_script("bin/gcc", &compiler("SECOND"));
    assert_eq!(check(), (vec!["undeclared".to_owned()], 5));
}

#[test]
fn nothing_that_a_project_names_is_run_or_passed_on() {
    let command =
        r#"[{ "directory": ".", "file": "a.cfa", "command": "./gcc -fplugin=./p.so -B. -wrapper ./gcc -O2 a.cfa" }]"#;
    let project = Project::with(&[("a.cfa", ""), ("compile_commands.json", command)]);
    project.write_script("gcc", &compiler("PROJECT"));
    project.write_script("bin/gcc", &compiler("SYSTEM"));
    check_with_path(&project, format!(".::{}", project.root.join("bin").display()));
    assert_eq!(runs(&project, "gcc"), CLEAN);
    let [arguments] = &runs(&project, "bin/gcc")[..] else { panic!("the compiler was not asked once") };
    assert_eq!(arguments.replace(" -mcx16", ""), "-std=gnu11 -fexceptions -fwrapv -O2 -xc -E -dM -v -");
}

#[test]
fn a_machine_with_no_compiler_still_has_the_usual_macros() {
    let project = Project::with(&[("a.cfa", &needs_macro("sizeof( __SIZE_TYPE__ ) + __GNUC__ + __INT_MAX__"))]);
    assert_eq!(check_with_path(&project, project.root.join("empty")), CLEAN);
}

#[test]
fn a_missing_compiler_or_c_library_gets_one_notice() {
    let project = Project::with(&[("a.cfa", ""), ("fast/b.cfa", ""), ("fast/cfa_flags.txt", "-O2")]);
    project.write_script("bare/gcc", &compiler("BARE"));
    for (folder, notice) in [("empty", "No working gcc was found"), ("bare", "headers (glibc) were not found")] {
        let run = Run::of(project.command().args(["check", "."]).env("PATH", project.root.join(folder)));
        assert!(run.code == Some(0) && run.err.matches("warning:").count() == 1 && run.err.contains(notice), "{run:?}");
    }
}

#[test]
fn without_a_c_library_a_checkout_still_gives_answers() {
    let library = "#include <stdarg.h>\n#include <stdio.h>\n#include <stdint.h>\n\
        void put( FILE *, uint_least32_t ); void put( FILE *, va_list ); void put( FILE *, long, int ); \
        void put( FILE *, int, long );";
    let project = Project::with(&[("cforall/libcfa/src/put.hfa", library), ("cforall/libcfa/prelude/builtins.c", "")]);
    project.write_script("bare/gcc", &compiler("BARE"));
    let check = |text: &str| {
        project.write("a.cfa", text);
        let mut command = project.command();
        command.args(["check", "a.cfa", "--toolchain", "cforall", "--format", "json"]);
        let run = Run::of(command.env("PATH", project.root.join("bare")));
        assert_eq!(run.err.matches("warning:").count(), 1, "{run:?}");
        each(&run.json()["diagnostics"], |it| format!("{} {}", text_of(&it["severity"]), text_of(&it["code"])))
    };
    let using = |statement: &str| format!("#include <put.hfa>\nvoid use( void ) {{ {statement} }}");
    assert_eq!(check(&using("put( stdout, UINT32_MAX ); fflush( stdout );")), CLEAN);
    assert_eq!(check(&using("put( stdout, 2, 3 );")), ["error ambiguous"]);
    assert_eq!(check(&using("fputs_unlocked( \"\", stdout );")), ["warning undeclared"]);
    assert_eq!(check("#include <stddef.h>\nvoid * p = nothing;"), ["error undeclared"]);
    assert_eq!(check("#include <sys/socket.h>\nint s = socket( AF_UNIX, 0, 0 );"), ["warning include-not-found"]);
    assert_eq!(check("#include <stdoi.h>"), ["error include-not-found"]);
}

#[test]
fn what_the_stand_ins_do_not_cover_exits_with_2_and_is_named_in_every_format() {
    let project = Project::with(&[
        ("covered.cfa", "#include <stdio.h>\nint use( void ) { return puts( \"\" ); }"),
        ("header.cfa", "#include <dirent.h>\nint use( void ) { return nothing; }"),
        ("name.cfa", "#include <stdio.h>\nint use( void ) { return getw( stdin ); }"),
        ("own.cfa", "#include \"gone.hfa\""),
    ]);
    project.write_script("bare/gcc", &compiler("BARE"));
    let check = |path, format| {
        Run::of(project.command().args(["check", path, "--format", format]).env("PATH", project.root.join("bare")))
    };
    let run = check("covered.cfa", "json");
    assert_eq!((run.code, &run.json()["incomplete"]), (Some(0), &json!([])));
    for (path, code, cause) in [("header.cfa", 2, "dirent.h"), ("name.cfa", 2, "`getw`"), ("own.cfa", 1, "gone.hfa")] {
        let runs = ["text", "json", "sarif"].map(|format| check(path, format));
        assert!(runs.iter().all(|run| run.code == Some(code)), "{runs:?}");
        let (file, invocation) = (&runs[1].json()["incomplete"][0], &runs[2].json()["runs"][0]["invocations"][0]);
        let reason = text_of(&file["reasons"][0]);
        assert!(file["path"] == path && reason.contains(cause), "{file}");
        let message = format!("{path} was not fully checked: {reason}");
        assert!(runs[0].err.contains(&message) && runs[0].err.contains("1 file, 1 of them not fully"), "{runs:?}");
        assert_eq!(invocation["toolExecutionNotifications"][0]["message"]["text"], message);
        assert_eq!(invocation["executionSuccessful"], code == 1);
    }
}

#[test]
fn a_file_of_the_prelude_is_checked_against_the_parts_before_it() {
    let builtins = "struct Frame { size_t depth; };\nstatic inline void enter( void ) {}\n";
    let project = Project::with(&[
        ("cforall/libcfa/src/a.hfa", ""),
        ("cforall/libcfa/prelude/builtins.c", builtins),
        ("prefix/include/cfa/a.hfa", ""),
        ("prefix/lib/cfa/x64-debug/gcc-builtins.cfa", ""),
        ("prefix/lib/cfa/x64-debug/extras.cfa", "typedef unsigned long size_t; void free( void * );"),
        ("prefix/lib/cfa/x64-debug/prelude.cfa", "forall( T * ) trait sized {};"),
        ("prefix/lib/cfa/x64-debug/builtins.cfa", builtins),
    ]);
    for toolchain in ["cforall", "prefix", "none"] {
        assert_eq!(project.check(&[".", "cforall/libcfa/prelude/builtins.c", "--toolchain", toolchain]), CLEAN);
    }
    project.write("prefix/lib/cfa/x64-debug/prelude.cfa", "Frame too_early;");
    assert_eq!(project.check(&["prefix/lib/cfa/x64-debug/prelude.cfa", "--toolchain", "prefix"]), ["undeclared"]);
}

#[test]
fn a_tilde_in_the_toolchain_is_the_home_folder() {
    let project = Project::with(&[("a.cfa", "#include <a.hfa>"), ("home/include/cfa/a.hfa", "")]);
    for toolchain in ["~", "~/include/.."] {
        let mut command = project.command();
        let run =
            Run::of(command.args(["check", "a.cfa", "--toolchain", toolchain]).env("HOME", project.root.join("home")));
        assert_eq!(run.code, Some(0), "{run:?}");
    }
}

#[test]
fn the_systems_own_headers_are_read() {
    let text =
        "#include <stdio.h>\n#include <stdint.h>\nuint32_t use( FILE * file ) { return fputs( \"x\", file ); }\n";
    assert_eq!(Project::with(&[("a.cfa", text)]).check(&["a.cfa", "--toolchain", "none"]), CLEAN);
}

/// Writes the four files of a prelude that declares `built`.
fn write_prelude(project: &Project, folder: &str) {
    for (name, text) in [("gcc-builtins", ""), ("extras", ""), ("prelude", ""), ("builtins", "void built( void );")] {
        project.write(&format!("{folder}/{name}.cfa"), text);
    }
}

const USES_LIBRARY: &str = "#include <fstream.hfa>\nvoid use( void ) { built(); print(); }";

#[test]
fn an_installation_under_another_name_is_found() {
    let project = Project::with(&[("app/a.cfa", USES_LIBRARY), ("cfa_flags.txt", "")]);
    project.write("prefix/include/cfa-cc/fstream.hfa", "void print( void );");
    write_prelude(&project, "prefix/lib/cfa-cc/x64-debug");
    project.write_script("prefix/bin/cfa-cc", "");
    for toolchain in ["prefix", "prefix/bin/cfa-cc"] {
        assert_eq!(project.check(&["app", "--toolchain", toolchain]), CLEAN);
    }
    project.write("a.cfa", USES_LIBRARY);
    assert_eq!(check_with_path(&project, project.root.join("prefix/bin")), CLEAN);
}

#[test]
fn a_toolchain_that_was_built_beside_its_sources_is_found_from_either_side() {
    let project = Project::with(&[("a.cfa", USES_LIBRARY), ("cforall/libcfa/src/fstream.hfa", "void print( void );")]);
    project.write("build/config.h", format!("#define TOP_SRCDIR \"{}/cforall/\"\n", project.root.display()));
    write_prelude(&project, "build/libcfa/x64-debug/prelude");
    project.write_script("build/driver/cfa", "");
    for toolchain in ["build", "cforall"] {
        assert_eq!(project.check(&["a.cfa", "--toolchain", toolchain]), CLEAN);
    }
    assert_eq!(check_with_path(&project, project.root.join("build/driver")), CLEAN);
}
