use cfa_base::{ForcedInclude, Prelude};
use cfa_hir::{HeaderRole, prelude_headers};
use expect_test::expect;

use super::*;

impl Project {
    fn diagnostics(&self, name: &str) -> String {
        let file = self.file(name);
        let mut shown = String::new();
        for diagnostic in unit_diagnostics(self.db(), file) {
            let text = &file.text(self.db()).map_or("", |text| text)[diagnostic.range];
            let cause = diagnostic.message.lines().next().unwrap();
            shown += &format!("{:?} {} at `{text}`: {cause}\n", diagnostic.severity, diagnostic.code);
            for related in diagnostic.related {
                shown += &format!("  see `{}`\n", self.text_at(related.site));
            }
        }
        shown
    }
}

#[test]
fn a_problem_in_a_header_shows_on_its_include() {
    let project = Project::new(&[
        ("main.cfa", "#include \"outer.h\"\n#include \"old.h\"\nint f() {\n#include \"body.h\"\n}\n#error own"),
        ("outer.h", "#warning first\n#include \"inner.h\""),
        ("inner.h", "#bad\n"),
        ("old.h", "#warning old"),
        ("body.h", "#include \"inner.h\""),
    ]);
    expect![[r#"
        Error syntax at `#include "outer.h"`: in `inner.h`: there is no directive `#bad`
          see `#bad`
          see `#warning first`
        Warning warning-directive at `#include "old.h"`: in `old.h`: #warning old
          see `#warning old`
        Error syntax at `"body.h"`: in `inner.h`: there is no directive `#bad`
          see `#bad`
        Error error-directive at `#error own`: #error own
    "#]]
    .assert_eq(&project.diagnostics("main.cfa"));
    assert!(!project.unit("main.cfa").is_incomplete);
}

#[test]
fn a_missing_header_is_one_error() {
    let main = "#include \"a.h\"\n#include \"b.h\"\n#include <gone.h>\nint g() GONE_ATTRIBUTE( 1 ) 2;";
    let header = "#include <gone.h>\nint f() GONE_ATTRIBUTE( 1 ) 2;";
    let project = Project::new(&[("main.cfa", main), ("a.h", header), ("b.h", header)]);
    expect![[r#"
        Error include-not-found at `#include "a.h"`: in `a.h`: cannot find the header `gone.h`
          see `<gone.h>`
    "#]]
    .assert_eq(&project.diagnostics("main.cfa"));
}

#[test]
fn an_invalid_token_is_one_error() {
    let main = "#define M(a, b) a\nvoid f() {\n f( “hi” );\n M( 1 );\n M( 1,\n}\n";
    expect![[r#"
        Error syntax at `“hi”`: `“` is a curly quote; write the straight quote `"`
        Error syntax at `M`: the macro `M` takes 2 arguments, but is given 1
        Error syntax at `M`: this call of the macro `M` has no closing `)`
    "#]]
    .assert_eq(&Project::new(&[("main.cfa", main)]).diagnostics("main.cfa"));
}

#[test]
fn a_limit_makes_the_unit_incomplete() {
    let project = Project::new(&[("main.cfa", "#include \"main.cfa\"\n#include \"main.cfa\"\n")]);
    expect![[r#"
        Error too-complex at `#include "main.cfa"`: in `main.cfa`: this header is left out: includes nest more than 200 deep
          see `"main.cfa"`
        Error too-complex at `#include "main.cfa"`: in `main.cfa`: this header is left out: includes nest more than 200 deep
          see `"main.cfa"`
    "#]].assert_eq(&project.diagnostics("main.cfa"));
    assert!(project.unit("main.cfa").is_incomplete);
}

#[test]
fn the_headers_of_a_file_share_one_limit() {
    let skipped = format!("#if 0\n{}\n#endif", ";".repeat(100_000));
    let project = Project::new(&[("main.cfa", &"#include \"h\"\n".repeat(41)), ("h", &skipped)]);
    expect![[r#"
        Error too-complex at `"h"`: this header is left out: the included files come to more than 4000000 tokens
    "#]]
    .assert_eq(&project.diagnostics("main.cfa"));
}

#[test]
fn what_is_not_a_file_is_named() {
    let project = Project::new(&[("main.cfa", "#include \"../src\"")]);
    expect![[r#"
        Error include-not-found at `"../src"`: cannot read `../src`: it is a folder
    "#]]
    .assert_eq(&project.diagnostics("main.cfa"));
    expect![[r#"
        Error unreadable at ``: cannot read this file: there is no such file
    "#]]
    .assert_eq(&project.diagnostics("absent.cfa"));
}

#[test]
fn the_prelude_gives_type_names_but_no_macros() {
    let config = Config {
        predefined: "#define WIDTH long\n".to_owned(),
        forced: vec![ForcedInclude { name: "forced.h".to_owned(), folder: None, is_macros_only: false }],
        prelude: Prelude::Checkout { builtins: path("builtins.c") },
        ..Config::default()
    };
    let mut project = Project::with_config(
        config,
        &[("include/forced.h", "Wide forced;"), ("main.cfa", "int PRIVATE = (Wide)(WIDTH)1;")],
    );
    assert!(project.diagnostics("main.cfa").starts_with("Error include-not-found at ``: cannot read the prelude"));
    assert!(project.unit("main.cfa").is_incomplete);

    project.write("builtins.c", "#define PRIVATE 1\ntypedef WIDTH Wide;");
    assert_eq!(project.diagnostics("main.cfa"), "");
    assert_eq!(project.expanded("main.cfa"), "int PRIVATE = ( Wide ) ( long ) 1 ;");
    let db = project.db();
    let last_two = prelude_headers(db, &project.config)[1..].iter().step_by(2);
    let last_two: Vec<_> = last_two.map(|&it| (it.role(db), header_unit(db, it).source.spelling(0..3))).collect();
    let expected = [(HeaderRole::Prelude, "typedef long Wide"), (HeaderRole::Included, "Wide forced;")];
    assert_eq!(last_two, expected.map(|(role, text)| (role, text.to_owned())));
}

#[test]
fn an_installed_prelude_is_read_in_order() {
    let config = Config { prelude: Prelude::Installed { folder: path("lib") }, ..Config::default() };
    let files = [
        ("lib/gcc-builtins.cfa", "# 2 \"gcc-builtins.cfa\"  // a marker\ntypedef int A;"),
        ("lib/extras.cfa", "typedef A B;"),
        ("lib/prelude.cfa", "typedef B C;"),
        ("lib/builtins.cfa", "# 0 \"<built-in>\" 1 3\ntypedef C D;"),
        ("main.cfa", "int x = (D)1;"),
    ];
    let project = Project::with_config(config, &files);
    assert_eq!(project.diagnostics("main.cfa"), "");
    let read: Vec<_> = prelude_headers(project.db(), &project.config).iter().map(|it| it.file(project.db())).collect();
    assert_eq!(read[..4], files.map(|(name, _)| project.file(name).id(project.db()))[..4]);
}

impl Project {
    fn all_diagnostics(&self, name: &str) -> String {
        let file = self.file(name);
        let show = |it: &crate::Diagnostic| {
            let (shown, real) = (&file.text(self.db()).unwrap()[it.range], it.in_header.as_ref().unwrap().site);
            format!(
                "{} at `{shown}`, really `{}`: {}\n",
                it.code,
                self.text_at(real),
                it.message.lines().next().unwrap()
            )
        };
        crate::errors::diagnostics(self.db(), file).iter().map(show).collect()
    }
}

#[test]
fn errors_in_own_headers_show_on_their_includes_and_a_library_is_not_checked() {
    let config = Config { library_folders: vec![path("include")], ..Config::default() };
    let mut project = Project::with_config(
        config,
        &[
            (
                "main.cfa",
                "#include <library.hfa>\n#include \"outer.hfa\"\n#include \"plain.h\"\nint f() { return twice( 1 ); }",
            ),
            ("include/library.hfa", "static inline int broken() { return absent; }"),
            (
                "outer.hfa",
                "#include \"inner.hfa\"\nstatic inline int twice( int n ) { int idle; return half( n, 2 ) + m; }",
            ),
            ("inner.hfa", "int half( int );\nint limit = missing;"),
            ("plain.h", "static inline void step() { break; }"),
        ],
    );
    expect![[r#"
        undeclared at `#include "outer.hfa"`, really `missing`: in `inner.hfa`: `missing` is not declared
        no-match at `#include "outer.hfa"`, really `half( n, 2 )`: in `outer.hfa`: `half` takes 1 argument, not 2
        invalid-jump at `#include "plain.h"`, really `break;`: in `plain.h`: `break` is not inside a loop, `switch` or `choose`
    "#]].assert_eq(&project.all_diagnostics("main.cfa"));

    project.write("outer.hfa", "static inline int twice( int n ) { return 2 * n; }");
    project.write("plain.h", "static inline void step() { int n = ; }");
    expect![[r#"
        syntax at `#include "plain.h"`, really `;`: in `plain.h`: expected a value before `;`
    "#]]
    .assert_eq(&project.all_diagnostics("main.cfa"));
}
