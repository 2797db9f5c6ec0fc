//! Which includes become headers, and what makes one be read again.

use super::*;

const LIBRARY: [(&str, &str); 2] = [
    ("include/a.h", "#pragma once\n#define FROM_A 1\ntypedef int A;\n"),
    ("include/b.h", "#include <a.h>\n#ifdef WIDE\nA b[WIDE];\n#else\nA b;\n#endif\n"),
];

impl Project {
    /// How many headers are preprocessed, and how many parsed, to answer about this text.
    fn work_for(&mut self, name: &str, text: &str) -> (usize, usize) {
        self.write(name, text);
        self.log.take(&self.host);
        assert_eq!(unit_diagnostics(self.db(), self.file(name)), []);
        let executed = self.log.take(&self.host);
        assert_eq!(executed["unit"], 1);
        let count = |query| executed.get(query).copied().unwrap_or(0);
        (count("preprocess_header"), count("header_unit"))
    }
}

#[test]
fn only_an_include_between_declarations_is_a_header() {
    let mut project = Project::new(&[("include/d.h", "int d;"), ("v.h", "1")]);
    for (text, expanded) in [
        ("#include <d.h>\nint x;\n#include <d.h>", "«int d;» int x ; «int d;»"),
        ("extern \"C\" {\n#include <d.h>\n}\n#include <d.h>", "extern \"C\" { «int d;» } «int d;»"),
        ("struct S {\n#include <d.h>\n};", "struct S { int d ; } ;"),
        ("forall( T ) {\n#include <d.h>\n}", "forall ( T ) { int d ; }"),
        ("int x = 1 +\n#include \"v.h\"\n;", "int x = 1 + 1 ;"),
        ("int half_typed\n#include <d.h>", "int half_typed «int d;»"),
    ] {
        project.write("main.cfa", text);
        assert_eq!(project.expanded("main.cfa"), expanded);
        assert_eq!(project.unit("main.cfa").parse.written_text(), text);
    }
}

#[test]
fn edits_around_the_includes_read_no_header() {
    let mut project = Project::new(&LIBRARY);
    project.work_for("main.cfa", "#include <a.h>\n#include <b.h>\nA x;");
    for text in [
        "#include <a.h>\n#include <b.h>\nA xy = FROM_A;",
        "// moved\n#include <a.h>\n\nint between() { return 1; }\n#include <b.h>\n",
        "#define OWN 1\n#include <a.h>\n#define MORE __COUNTER__\nint i = MORE;\n#include <b.h>\n#include <a.h>",
    ] {
        assert_eq!(project.work_for("main.cfa", text), (0, 0), "{text}");
    }
}

#[test]
fn a_second_file_shares_the_headers() {
    let mut project = Project::new(&LIBRARY);
    project.work_for("one.cfa", "#include <b.h>\nA x;");
    assert_eq!(project.work_for("sub/two.cfa", "\n#include \"b.h\"\nA y;"), (0, 0));
    assert!(project.unit("one.cfa").headers == project.unit("sub/two.cfa").headers);
}

#[test]
fn a_macro_that_a_header_uses_counts_by_its_meaning() {
    let mut project = Project::new(&LIBRARY);
    let text = |before: &str| format!("{before}\n#include <a.h>\n#include <b.h>\nint w = WIDE;");
    project.work_for("main.cfa", &text("#define N 2\n#define WIDE N"));
    assert_eq!(project.work_for("main.cfa", &text("\n#define  WIDE N // wide\n#define N 2")), (0, 0));
    assert_eq!(project.work_for("main.cfa", &text("#define N 3\n#define WIDE N")), (1, 1));
    assert_eq!(project.expanded("main.cfa"), "«typedef int A;» «A b[3];» int w = 3 ;");
    let definition = &project.unit("main.cfa").source.records.uses[0].definition;
    assert_eq!(project.text_at(definition.site.unwrap()), "WIDE N");
}

#[test]
fn a_header_sees_a_macro_however_far_along_it_is_used() {
    for plain in [1, 2, 600] {
        let mut project = Project::new(&[("h", &format!("{}NAME;", "int ".repeat(plain)))]);
        project.write("main.cfa", "#define NAME a\n#include \"h\"");
        assert_eq!(project.expanded("main.cfa"), format!("«{}a;»", "int ".repeat(plain)));
    }
}

#[test]
fn a_header_overrides_the_macros_above_it() {
    let main = "#define A 1\n#define B 1\n#pragma push_macro(\"A\")\n#include \"h\"\nA B\n#pragma pop_macro(\"A\")\nA";
    let project = Project::new(&[("main.cfa", main), ("h", "#undef A\n#define B 2")]);
    assert_eq!(project.expanded("main.cfa"), "«» A 2 1");
}

#[test]
fn a_header_sees_the_type_names_above_it() {
    let mut project = Project::new(&[("h.h", "Own ( f )( Own );")]);
    project.work_for("main.cfa", "typedef int Own;\n#include \"h.h\"");
    assert_eq!(project.work_for("main.cfa", "typedef int Own, Other;\n#include \"h.h\"\nOther o;").0, 0);
}

#[test]
fn an_edit_to_a_header_reads_it_and_those_after_it() {
    let mut project = Project::new(&LIBRARY);
    project.write("own.h", "int one;");
    project.work_for("main.cfa", "#include <a.h>\n#include \"own.h\"\n#include <b.h>");
    project.write("own.h", "#define WIDE 2");
    assert_eq!(project.expanded("main.cfa"), "«typedef int A;» «» «A b[2];»");
    assert_eq!(project.log.take(&project.host)["preprocess_header"], 2);
}

#[test]
fn a_header_that_includes_the_main_file_back_is_not_read_at_each_edit() {
    for (open, close) in [("#pragma once", ""), ("#ifndef MAIN\n#define MAIN", "#endif")] {
        let mut project = Project::new(&[("back.hfa", "#include \"main.hfa\"\nint back;")]);
        let text = |name: &str| format!("{open}\n#include \"back.hfa\"\nint {name};\n{close}");
        project.work_for("main.hfa", &text("x"));
        assert_eq!(project.work_for("main.hfa", &text("xy")), (0, 0));
        assert_eq!(project.expanded("main.hfa"), "«int back;» int xy ;");
    }
}

#[test]
fn a_missing_header_is_found_once_it_appears() {
    let mut project = Project::new(&[("main.cfa", "#include \"outer.h\""), ("outer.h", "#include <late.h>")]);
    assert!(project.unit("main.cfa").is_incomplete);
    project.write("include/late.h", "int late;");
    assert!(!project.unit("main.cfa").is_incomplete);
    assert_eq!(project.expanded("main.cfa"), "«int late;»");
}

#[test]
fn files_that_are_no_longer_used_are_let_go() {
    let mut project = Project::new(&[]);
    let mut open = |number: usize| {
        project.write(&format!("{number}.h"), &format!("int header_{number};"));
        project.write(&format!("{number}.cfa"), &format!("#include \"{number}.h\""));
        let unit = project.unit(&format!("{number}.cfa"));
        [&unit.source, &header_unit(project.db(), unit.headers[0]).source].map(Arc::downgrade)
    };
    let opened: Vec<_> = (0..250).map(&mut open).collect();
    assert!(opened[0].iter().all(|source| source.upgrade().is_none()));
    assert!(opened[249].iter().all(|source| source.upgrade().is_some()));
    assert_eq!(project.expanded("0.cfa"), "«int header_0;»");
}

#[test]
fn cached_headers_give_the_tokens_that_reading_in_line_does() {
    #[rustfmt::skip]
    const LINES: &[&str] = &[
        "#include <a.h>", "#include <b.h>", "#include \"own.h\"", "#define WIDE N", "#define N 2", "#define N M",
        "#define M 3", "#undef WIDE", "#undef N", "#define A long", "int v = N + WIDE + __COUNTER__;", "typedef int T;",
        "#pragma push_macro(\"N\")", "#pragma pop_macro(\"N\")",
    ];
    let files = [LIBRARY[0], LIBRARY[1], ("own.h", "int c = __COUNTER__ + M;\n#undef M\n#define N 4")];
    let mut project = Project::new(&files);
    let mut seed = 1_u64;
    let mut line = || {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        LINES[(seed >> 33) as usize % LINES.len()]
    };
    for _ in 0..300 {
        let text = (0..10).map(|_| line()).collect::<Vec<_>>().join("\n");
        project.write("main.cfa", &text);
        // Within braces every include is read in line, with no cache.
        project.write("inline.cfa", &format!("{{\n{text}"));
        let bare = |name| project.expanded(name).replace(['«', '»', ' ', '{'], "");
        assert_eq!(bare("main.cfa"), bare("inline.cfa"), "{text}");
    }
}

#[test]
fn a_header_in_context_shares_its_includers_headers_and_edits_read_none() {
    let mut project = Project::new(&[LIBRARY[0], LIBRARY[1], ("part.hfa", "")]);
    project.work_for("main.cfa", "#include <b.h>\nA before;\n#include \"part.hfa\"\nA after;");
    let (header, includer) = (Some(path("part.hfa")), Some(path("main.cfa")));
    project.config = Arc::new(Config { header, includer, ..Config::clone(&project.config) });
    for text in ["A x;", "A xy = FROM_A;"] {
        assert_eq!(project.work_for("part.hfa", text), (0, 0));
        assert_eq!(project.unit("part.hfa").parse.written_text(), text);
    }
    assert_eq!(project.expanded("part.hfa"), "«typedef int A; A b;» A before ; A xy = 1 ;");
}
