use expect_test::expect;

use super::{run, show, show_files};
use crate::ProblemKind;

#[test]
fn conditions_follow_the_arithmetic_of_c() {
    for condition in [
        "1 + 2 * 3 == 7 && (8 - 2 - 1) % 3 == 2",
        "-1 < 0 && -1 > 0u && 0xffffffffffffffff > 0",
        "(1 ? -1 : 0u) > 0 && (0 ? 1 : 0 ? 2 : 3) == 3",
        "-8 >> 1 == -4 && 1 << -1 == 0 && 1L << 64 == 0 && 010 == 0b1000",
        "1 || 1 / 0",
        r"'a' == 97 && '\n' == 10 && '\377' < 0 && L'\0' - 1 < 0 && 'ab' == 0x6162",
        "defined A && defined( A ) && !defined B && !B && HAS_A",
        "__has_include( \"main.cfa\" ) && !__has_include( <A.h> ) && defined __has_include",
    ] {
        let text = format!("#define A\n#define HAS_A defined A\n#if {condition}\nyes\n#else\nno\n#endif");
        assert_eq!(show(&text), "yes", "{condition}");
    }
}

#[test]
fn only_the_first_true_branch_is_read() {
    let text = "#if 0\n#if 1\na\n#else\n#bad\n#endif\n#elif 1\nb\n#elif 1/0\nc\n#else\n#endif";
    assert_eq!(show(text), "b");
    let skipped: Vec<_> = run(&[("main.cfa", text)]).records.skipped.iter().map(|site| &text[site.range]).collect();
    assert_eq!(skipped, ["#if 1\na\n#else\n#bad\n#endif", "c"]);
}

#[test]
fn bad_directives() {
    let text =
        "#if 1/0\n#elif 1 2\n#elif (\n#else\n#else\n#endif\n#endif\n#inclde\n#error don't\n#warning a  b\n#ifdef";
    expect![[r#"

        Syntax at `/`: this condition divides by zero
        Syntax at `2`: expected an operator before `2`
        Syntax at `#elif (`: this condition lacks a value
        Syntax at `#else`: `#else` cannot follow `#else`
        Syntax at `#endif`: this `#endif` has no `#if`
        Syntax at `#inclde`: there is no directive `#inclde`
        ErrorDirective at `#error don't`: #error don't
        WarningDirective at `#warning a  b`: #warning a b
        Syntax at `#ifdef`: expected the name of a macro after `#ifdef`
        Syntax at `#ifdef`: this condition has no `#endif`"#]]
    .assert_eq(&show(text));
}

#[test]
fn directives_have_limits() {
    for text in [
        format!("#if {}1\n#endif", "(".repeat(1000)),
        format!("#define f({}...)", (0..2000).map(|n| format!("p{n},")).collect::<String>()),
        "#pragma push_macro(\"a\")\n".repeat(1025),
    ] {
        let kinds: Vec<_> = run(&[("main.cfa", &text)]).problems.iter().map(|problem| problem.kind).collect();
        assert_eq!(kinds, [ProblemKind::TooComplex]);
    }
}

#[test]
fn a_macro_can_be_pushed_and_popped() {
    let text = "#define a 1\n#pragma push_macro( \"a\" )\n#undef a\na _Pragma( \"pop_macro( \\\"a\\\" )\" ) a";
    assert_eq!(show(text), "a 1");
}

#[test]
fn includes_search_in_order() {
    let main = "#define NAME(x) <x.h>\n#include NAME(a)\n#include \"a.h\"";
    let files = [("main.cfa", main), ("a.h", "0"), ("one/a.h", "1\n#include_next <a.h>"), ("two/a.h", "__FILE__")];
    assert_eq!(show_files(&files), "1 \"two/a.h\" 0");
}

#[test]
fn guarded_files_are_read_once() {
    let main = "#include \"g\"\n#include \"o\"\n#include \"g\"\n#include \"o\"\n#undef G\n#include \"g\"";
    let files = [("main.cfa", main), ("g", "#ifndef G\n#define G\ng\n#endif"), ("o", "#pragma once\no")];
    assert_eq!(show_files(&files), "g o g");
    assert_eq!(run(&files).records.skipped, []);
}

#[test]
fn a_missing_header_is_reported_once() {
    expect![[r#"
        x
        IncludeNotFound at `<no.hfa>`: cannot find the header `no.hfa`
        For Cforall's library, set `toolchain` to an installation or a checkout of the compiler. For other headers, add `-I FOLDER` to `flags`."#]].assert_eq(&show("#include <no.hfa>\n#include <no.hfa>\nx"));
}

#[test]
fn a_file_that_includes_itself_twice_ends() {
    let files = [("main.cfa", "#include \"h\"\n#include \"x\""), ("h", "#include \"h\"\n#include \"h\""), ("x", "x")];
    assert_eq!(
        show_files(&files),
        "x\nTooComplex at `\"h\"`: this header is left out: includes nest more than 200 deep"
    );
}

#[test]
fn import_reads_a_file_once_whichever_directive_comes_first() {
    for main in [
        "#import \"h\"\n#import \"h\"",
        "#import \"h\"\n#include \"h\"",
        "#include \"h\"\n#import \"h\"\n#include \"h\"",
    ] {
        assert_eq!(show_files(&[("main.cfa", main), ("h", "once")]), "once");
    }
}

#[test]
fn built_ins_and_attributes_are_those_of_gcc() {
    let built_ins = "__builtin_sinl printf __atomic_load_8 __builtin_ia32_pause | __atomic_nothing __builtin_assume";
    let attributes = "cdecl __packed__ gnu::deprecated nodiscard | _packed gnu::nodiscard clang::packed";
    let ask = |question: &str, names: &str| {
        let calls =
            names.split(' ').map(|name| if name == "|" { name.to_owned() } else { format!("{question}({name})") });
        show(&calls.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(ask("__has_builtin", built_ins), "1 1 1 1 | 0 0");
    assert_eq!(ask("__has_attribute", attributes), "1 1 1 202003 | 0 0 0");
}
