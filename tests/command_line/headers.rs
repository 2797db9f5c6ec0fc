//! Headers in the context of their includers, and headers that are found by their names.

use serde_json::json;

use crate::support::{Project, Run, each, needs_macro, text_of};

const CLEAN: [&str; 0] = [];

/// Needs a macro, a type name and a function from its includer.
const LEANING: &str = "#pragma once\nstatic inline Grams ration( void ) { return weigh( SIZE ); }\n";
const PROVISIONS: &str = "#define SIZE 3\ntypedef int Grams;\nGrams weigh( int );\n";

/// Each diagnostic as `path:line code`.
fn places(project: &Project, arguments: &[&str]) -> Vec<String> {
    let run = Run::of(project.command().args(["check", "--format", "json"]).args(arguments));
    each(&run.json()["diagnostics"], |it| {
        format!("{}:{} {}", text_of(&it["location"]["path"]), it["location"]["line"], text_of(&it["code"]))
    })
}

#[test]
fn a_header_sees_what_comes_before_its_include_and_nothing_after() {
    let project = Project::with(&[("part.hfa", LEANING)]);
    assert!(project.check(&["part.hfa"]).contains(&"undeclared".to_owned()));
    project.write("main.cfa", format!("{PROVISIONS}#include \"part.hfa\"\n"));
    assert_eq!(project.check(&["part.hfa"]), CLEAN);
    assert_eq!(project.run(&["explain", "part.hfa:2"]).code, Some(0));
    project.write("main.cfa", "typedef int Grams;\nGrams weigh( int );\n#include \"part.hfa\"\n#define SIZE 3\n");
    let run = project.run(&["check", "part.hfa"]);
    assert!(run.out.contains("`SIZE` is not declared"), "{run:?}");
    assert!(run.err.contains("note: part.hfa was checked as main.cfa includes it"), "{run:?}");
}

#[test]
fn a_header_gets_its_includers_flags_through_other_headers_and_cycles() {
    let entry =
        |file: &str, flag: &str| json!({ "directory": ".", "file": file, "arguments": ["cfa", "-Iinclude", flag] });
    let project = Project::with(&[
        ("compile_commands.json", &json!([entry("src/a.cfa", "-DOTHER"), entry("src/b.cfa", "-DSIZE=2")]).to_string()),
        ("src/a.cfa", ""),
        ("src/b.cfa", "#include <types.hfa>\n#include <outer.hfa>\n"),
        ("include/types.hfa", "typedef int Grams;"),
        (
            "include/outer.hfa",
            "#ifndef OUTER\n#define OUTER\nGrams weigh( int );\n#include \"a.hfa\"\nint late;\n#endif",
        ),
        ("include/a.hfa", &format!("{LEANING}#include \"outer.hfa\"\n")),
    ]);
    assert_eq!(project.check(&["."]), CLEAN);
    project.write("include/a.hfa", "#pragma once\n#include \"outer.hfa\"\nint early = late;");
    assert_eq!(places(&project, &["include/a.hfa"]), ["include/a.hfa:3 undeclared"]);
}

#[test]
fn the_includer_is_a_namesake_or_else_the_nearest_that_really_includes_the_header() {
    let including = |before: &str| format!("{before}\n#include \"../lib/part.hfa\"\n");
    let project = Project::with(&[("lib/part.hfa", "#error seen"), ("top/all.hfa", &including(""))]);
    let includer = || {
        let run = project.run(&["check", "lib/part.hfa"]);
        run.err.split_once("checked as ").and_then(|(_, rest)| rest.split(' ').next()).unwrap_or_default().to_owned()
    };
    assert_eq!(includer(), "top/all.hfa");
    project.write("lib/dead.cfa", including("#if 0") + "#endif");
    project.write("lib/quoted.cfa", "/*\n#include \"part.hfa\"\n*/");
    assert_eq!(includer(), "top/all.hfa");
    for better in ["app/z.cfa", "app/b.cfa", "lib/y.cfa", "zoo/part.cfa"] {
        project.write(better, including(""));
        assert_eq!(includer(), better);
    }
    let project = Project::with(&[
        ("part.hfa", &needs_macro("LIVE")),
        ("a.cfa", "#ifdef LIVE\n#include \"part.hfa\"\n#endif"),
        ("b.cfa", "#define LIVE 1\n#ifdef LIVE\n#include \"part.hfa\"\n#endif"),
    ]);
    assert_eq!(project.check(&["part.hfa"]), CLEAN);
}

#[test]
fn an_include_may_stand_inside_a_block_or_a_declaration() {
    let cases = [
        ("struct Pen {", "int width;", "};"),
        ("enum Tone {", "LOW, HIGH", "};"),
        ("int first = 1; int all[] = {", "2, 3", "};"),
        ("int sum( int count ) { int total = 0;", "total += count;", "return total; }"),
        ("forall( T ) {", "T same( T value ) { return value; }", "}"),
        ("extern \"C\" {", "int plain( int );", "}"),
    ];
    for (before, header, after) in cases {
        let project =
            Project::with(&[("main.cfa", &format!("{before}\n#include \"part.hfa\"\n{after}\nint x = wrong;"))]);
        project.write("part.hfa", header);
        assert_eq!(project.check(&["part.hfa"]), CLEAN, "{before}");
    }
    let project = Project::with(&[
        ("main.cfa", "extern \"C\" {\n#include \"c.hfa\"\n}\nvoid f() { wrong;\n#include \"body.hfa\"\nworse; }"),
        ("c.hfa", "int twice( int );\nlong twice( long );"),
        ("body.hfa", "\nabsent;"),
    ]);
    assert_eq!(places(&project, &["c.hfa", "body.hfa"]), ["c.hfa:2 redefinition", "body.hfa:2 undeclared"]);
}

#[test]
fn the_includers_errors_are_not_the_headers_but_its_gaps_are_told() {
    let faults = "#include \"bad.hfa\"\n#warning old\nint a = wrong;\nint b = ;\nvoid f() { int idle; break; }\n";
    let project = Project::with(&[
        ("main.cfa", &format!("{faults}{PROVISIONS}#include \"part.hfa\"\n#error late")),
        ("bad.hfa", "#error bad\nint c = wrong;"),
        ("part.hfa", LEANING),
    ]);
    assert_eq!(project.check(&["part.hfa"]), CLEAN);
    project.write("main.cfa", "#include \"gone.hfa\"\n#include \"part.hfa\"\n");
    assert_eq!(places(&project, &["part.hfa"]), ["main.cfa:1 include-not-found"]);
    assert!(project.run(&["check", "part.hfa"]).err.contains("part.hfa was not fully checked"));
}

#[test]
fn a_header_that_is_read_before_every_file_is_checked_in_that_place() {
    let project = Project::with(&[
        ("cfa_flags.txt", "-include first.hfa -include second.hfa -include third.hfa"),
        ("first.hfa", PROVISIONS),
        ("second.hfa", "struct Bowl { Grams food; };\n#include \"inner.hfa\"\nint twin = 1;"),
        ("inner.hfa", "Bowl bowl;"),
        ("third.hfa", "int last = twin;"),
        ("cforall/libcfa/src/frame.h", "struct Frame { Depth depth; };"),
        ("cforall/libcfa/prelude/builtins.c", "typedef int Depth;\n#include \"../src/frame.h\"\n"),
    ]);
    let check = || project.check(&[".", "cforall/libcfa/src/frame.h", "--toolchain", "cforall"]);
    assert_eq!(check(), CLEAN);
    project.write("main.cfa", "Bowl other; Frame frame;");
    assert_eq!(check(), CLEAN);
    project.write("inner.hfa", "int early = last;");
    assert_eq!(places(&project, &["inner.hfa"]), ["inner.hfa:1 undeclared"]);
}

#[test]
fn include_next_goes_on_from_the_headers_folder() {
    let project = Project::with(&[
        ("cfa_flags.txt", "-Imine -Itheirs"),
        ("mine/list.hfa", "#pragma once\n#include_next <list.hfa>\nList spare;"),
        ("theirs/list.hfa", "struct List { int size; };"),
    ]);
    assert_eq!(project.check(&["mine"]), CLEAN);
    project.write("main.cfa", "#include <list.hfa>");
    assert_eq!(project.check(&["mine"]), CLEAN);
}

#[cfg(unix)]
#[test]
fn a_quoted_include_is_sought_beside_the_link_and_not_its_target() {
    let project = Project::with(&[
        ("cfa_flags.txt", ""),
        ("shared/common.hfa", &format!("#include \"size.hfa\"\n{}", needs_macro("BESIDE_LINK"))),
        ("shared/start.cfa", "#include \"common.hfa\""),
        ("shared/size.hfa", ""),
        ("app/size.hfa", "#define BESIDE_LINK 1"),
        ("app/main.cfa", "#include \"common.hfa\""),
    ]);
    for name in ["common.hfa", "start.cfa"] {
        std::os::unix::fs::symlink(format!("../shared/{name}"), project.root.join("app").join(name)).unwrap();
    }
    for path in ["app/main.cfa", "app/start.cfa", "app/common.hfa"] {
        assert_eq!(project.check(&[path]), CLEAN, "{path}");
    }
    assert_eq!(project.check(&["shared/start.cfa"]), ["undeclared"]);
}

#[test]
fn without_flags_the_only_file_of_a_missing_headers_name_is_used_and_named() {
    let main = "#include \"zoo/food.hfa\"\n#include <part.hfa>\n#if __has_include( <part.hfa> )\n#error\n#endif\n";
    let project =
        Project::with(&[("src/main.cfa", main), ("include/zoo/food.hfa", PROVISIONS), ("include/part.hfa", LEANING)]);
    project.write("old/food.hfa", "#error not under zoo");
    project.write("src/other.cfa", "#include <zoo/food.hfa>");
    let run = project.run(&["check", "src", "include"]);
    assert!(run.code == Some(0) && run.err.contains("4 files: 1 hint"), "{run:?}");
    assert!(
        run.out.contains("`zoo/food.hfa` is not on the include path") && run.out.contains("`-I include`"),
        "{run:?}"
    );
    let from_within = Run::of(project.command().args(["check", "main.cfa"]).current_dir(project.root.join("src")));
    assert_eq!(from_within.code, Some(0), "{from_within:?}");

    assert_eq!(project.check(&["src/main.cfa", "--", "-DANY"]), ["include-not-found"; 2]);
    project.write("old/part.hfa", "");
    let run = project.run(&["check", "src"]);
    assert!(run.code == Some(1) && run.out.contains("one in each of `include`, `old`"), "{run:?}");
    project.write(".gitignore", "old");
    assert_eq!(project.check(&["src"]), ["guessed-header"]);
}

#[test]
fn a_header_of_cxx_gets_its_counterpart() {
    let run = Project::with(&[("a.cfa", "#include <iostream>\n#include <cstdio>")]).run(&["check", "a.cfa"]);
    assert!(run.out.contains("include `<fstream.hfa>`") && run.out.contains("include `<stdio.h>`"), "{run:?}");
}

#[test]
fn a_folder_that_is_checked_from_elsewhere_is_the_project() {
    let main = format!("{PROVISIONS}#include \"part.hfa\"");
    let project =
        Project::with(&[("zoo/app/main.cfa", &main), ("zoo/lib/part.hfa", LEANING), ("elsewhere/part.hfa", "")]);
    let mut command = project.command();
    let run =
        Run::of(command.args(["check", "--format", "json", "../zoo"]).current_dir(project.root.join("elsewhere")));
    assert_eq!(run.codes(), ["guessed-header"]);
}

#[test]
fn a_source_whose_flags_lead_to_another_header_of_the_name_is_no_includer() {
    let project = Project::with(&[
        ("common.hfa", "#include <port.hfa>"),
        ("a/cfa_flags.txt", "-I../unix -DUNIX"),
        ("a/main.cfa", "#include \"../common.hfa\""),
        ("b/cfa_flags.txt", "-I../other"),
        ("b/common.cfa", "#include \"../common.hfa\""),
        ("unix/port.hfa", &needs_macro("UNIX")),
        ("other/port.hfa", ""),
    ]);
    assert_eq!(project.check(&["unix"]), CLEAN);
}
