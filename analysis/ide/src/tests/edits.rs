//! What an edit costs, counted in queries run and expressions resolved.

use std::collections::{BTreeMap, BTreeSet};

use cfa_base::SourceFile;
use cfa_check::reports;

use crate::tests::{QueryLog, path};
use crate::{AnalysisHost, Diagnostic};

const LIBRARY: &str = "\
#define TWICE( x ) ((x) + (x))
void paint( int shade );
void paint( double shade );
void erase( long area );
";

const PROGRAM: &str = "\
#include \"library.hfa\"
void first( int a ) { paint( a ); erase( a ); }
void second( long b ) { erase( TWICE( b ) ); }
int main() {
    int width = 3;
    char depth = 'd';
    paint( width );
    erase( width + 1 );
    paint( depth );
    erase( 2.5 );
}
";

const HEADER_QUERIES: [&str; 3] = ["preprocess_header", "header_unit", "header_scope"];

#[derive(Debug)]
struct Work {
    queries: BTreeMap<String, usize>,
    resolutions: usize,
    codes: Vec<&'static str>,
}

impl Work {
    fn runs(&self, query: &str) -> usize {
        self.queries.get(query).copied().unwrap_or(0)
    }
}

struct Editor {
    host: AnalysisHost,
    log: QueryLog,
}

impl Default for Editor {
    fn default() -> Editor {
        let (host, log) = QueryLog::with_host();
        Editor { host, log }
    }
}

impl Editor {
    fn with(program: &str) -> Editor {
        let mut editor = Editor::default();
        editor.host.set_overlay(&path("library.hfa"), LIBRARY.into());
        let opening = editor.write("main.cfa", program);
        assert_eq!(opening.codes, [""; 0]);
        assert!(HEADER_QUERIES.iter().all(|query| opening.runs(query) > 0), "{opening:?}");
        editor
    }

    fn write(&mut self, name: &str, text: &str) -> Work {
        let file = self.host.set_overlay(&path(name), text.into());
        let diagnostics = self.host.snapshot().diagnostics(file).unwrap();
        let codes = diagnostics.iter().map(|it| it.code).filter(|&code| code != "unused").collect();
        let queries = self.log.take(&self.host);
        Work { resolutions: queries.get("resolve_expression").copied().unwrap_or(0), queries, codes }
    }
}

fn edit(old: &str, new: &str) -> Work {
    assert!(PROGRAM.contains(old));
    Editor::with(PROGRAM).write("main.cfa", &PROGRAM.replacen(old, new, 1))
}

#[test]
fn a_comment_or_white_space_resolves_nothing() {
    for (old, new) in [("paint( width )", "paint( /* here */ width\n)"), ("#include", "// A title\n\n#include")] {
        let work = edit(old, new);
        assert_eq!((work.resolutions, work.runs("file_scope"), work.runs("check_body")), (0, 0, 0), "{new}");
    }
}

#[test]
fn an_edit_to_a_statement_resolves_it_alone() {
    let work = edit("width + 1", "width * width + 1");
    assert_eq!((work.resolutions, work.runs("file_scope"), work.runs("check_body")), (1, 0, 1));
}

#[test]
fn an_edit_to_a_local_resolves_it_and_its_users() {
    assert_eq!(edit("int width", "long width").resolutions, 3);
}

#[test]
fn a_new_local_resolves_none_of_the_statements_after_it() {
    assert_eq!(edit("int width", "float spare = 1; int width").resolutions, 1);
}

/// Nine hundred statements with declarations among them, and then six hundred without.
fn many_statements() -> String {
    let with_locals: String = (0..300).map(|n| format!("int v{n} = {n}; paint( v{n} ); erase( v{n} );\n")).collect();
    with_locals + &"paint( v0 );".repeat(600)
}

#[test]
fn a_stray_brace_and_its_repair_leave_the_other_statements_alone() {
    let program =
        format!("#include \"library.hfa\"\nint main() {{\n{}\n}}\n", many_statements().replace("int v", "\tint v"));
    for brace in ["{", "}"] {
        let mut editor = Editor::with(&program);
        let slip = editor.write("main.cfa", &program.replacen("int v7 ", &format!("{brace}\n\tint v7 "), 1));
        assert_eq!((slip.resolutions, slip.codes), (0, vec!["syntax"]), "{brace}");
        assert_eq!(editor.write("main.cfa", &program).resolutions, 0, "{brace}");
    }
}

#[test]
fn the_first_edit_of_a_file_from_the_disk_costs_no_more_than_the_second() {
    let (folder, program) =
        (tempfile::tempdir().unwrap(), "int one( void ) { return 1; } int two( void ) { return 2; }");
    let file = folder.path().join("saved.cfa");
    std::fs::write(&file, program).unwrap();
    let mut editor = Editor::default();
    let mut checked = |text: &str| editor.write(file.to_str().unwrap(), text).runs("check_body");
    assert_eq!(["2;", "3;", "4;"].map(|result| checked(&program.replace("2;", result))), [2, 1, 1]);
}

#[test]
fn the_same_words_are_lowered_again_where_they_mean_something_else() {
    for (before, after, code) in [
        ("void f( int ); void f( long );", "extern \"C\" { void f( int ); void f( long ); }", "redefinition"),
        ("typedef int T; int n = sizeof( T );", "int n = sizeof( T );", "undeclared"),
    ] {
        assert_eq!(Editor::with(before).write("main.cfa", after).codes, [code], "{after}");
    }
}

#[test]
fn a_receive_after_an_include_decides_what_is_sent_before_it() {
    let program = "
        struct actor {}; struct message {};
        struct Clerk { inline actor; }; struct Letter { inline message; };
        #include \"library.hfa\"
        void receive( Clerk &, Letter & ) {}
        void post( Clerk & clerk, Letter & letter ) { clerk | letter; }";
    assert_eq!(Editor::with(program).write("main.cfa", &program.replace("receive", "refuse")).codes, ["no-match"]);
}

#[test]
fn a_quiet_body_speaks_up_when_anything_that_it_rests_on_changes() {
    for (before, after, function, code) in [
        ("struct S { int x; };", "struct S { int y; };", "int f( S s ) { return s.x; }", "no-match"),
        ("struct S { int x; };", "struct S { int y; };", "void f() { __builtin_offsetof( S, x ); }", "undeclared"),
        ("struct S { int x; };", "struct S { int y; };", "int f( S s ) with( s ) { return x; }", "undeclared"),
        ("struct S {};", "struct S {}; void ?{}( S &, int );", "void f() { S s; }", "deleted"),
        ("typedef int * P;", "typedef double P;", "void f() { P p; int * q = p; }", "no-match"),
        ("int g( int );", "int g( int ); int g( int, int = 1 );", "void f() { g( 1 ); }", "ambiguous"),
        (
            "void g( int );",
            "",
            "forall( T | { void g( T ); } ) void h( T ); void f() { h( 2 ); }",
            "unsatisfied-assertion",
        ),
        ("int zero;", "", "forall( T | { T zero; } ) void h( T ); void f() { h( 2 ); }", "unsatisfied-assertion"),
        (
            "void g( int );",
            "",
            "forall( T | { void g( T ); } ) void h( T x ) { h( x ); h( 2 ); }",
            "unsatisfied-assertion",
        ),
        ("int", "void", " f() { return 1; } int g() { return f(); }", "no-match"),
        ("void f( int x", "void f( int y", " ) { x; }", "undeclared"),
    ] {
        let mut editor = Editor::with(&format!("{before}{function}"));
        assert_eq!(editor.write("main.cfa", &format!("{after}{function}")).codes, [code], "{after}{function}");
    }
}

#[test]
fn a_new_overload_resolves_only_the_calls_of_its_name() {
    assert_eq!(edit("void first", "void paint( char shade );\nvoid first").resolutions, 3);
    assert_eq!(edit("int main", "void paint( char shade );\nint main").resolutions, 2);
    assert_eq!(edit("void first", "void unused( char shade );\nvoid first").resolutions, 0);
}

#[test]
fn no_edit_below_the_includes_reads_a_header() {
    let edits = [
        ("erase( 2.5 );", "erase( 2.5"),
        ("int main", "struct Point { int x; };\nint main"),
        ("void first", "#define SIZE 4\ntypedef int count;\nvoid first"),
        ("void second", "/* void second"),
    ];
    for (old, new) in edits {
        let work = edit(old, new);
        assert_eq!(HEADER_QUERIES.map(|query| work.runs(query)), [0; 3], "{new}");
        assert_eq!(work.runs("lexed"), 1, "{new}");
    }
}

#[test]
fn a_second_file_shares_the_headers() {
    let other = "// Another\n#include \"library.hfa\"\nvoid other( void ) { paint( 1 ); missing(); }";
    let work = Editor::with(PROGRAM).write("other.cfa", other);
    assert_eq!(HEADER_QUERIES.map(|query| work.runs(query)), [0; 3]);
    assert_eq!((work.resolutions, work.codes), (2, vec!["undeclared"]));
}

#[test]
fn every_answer_after_an_edit_is_that_of_a_fresh_start() {
    let edits = [
        ("int width = 3;", ""),
        ("int width = 3;", "struct { int x; } width;"),
        ("char depth", "void paint( int * ), paint( long * ); zero_t depth"),
        ("int main", "void erase( long area ) = void;\nint main"),
        ("void first", "#undef TWICE\nvoid first"),
        ("#include \"library.hfa\"", ""),
    ];
    let mut editor = Editor::with(PROGRAM);
    for (old, new) in edits {
        let text = PROGRAM.replacen(old, new, 1);
        let mut fresh = Editor::default();
        fresh.host.set_overlay(&path("library.hfa"), LIBRARY.into());
        let expected = fresh.write("main.cfa", &text).codes;
        assert_ne!(expected, [""; 0], "{new}");
        assert_eq!(editor.write("main.cfa", &text).codes, expected, "{new}");
        assert_eq!(editor.write("main.cfa", PROGRAM).codes, [""; 0], "{new}");
    }
}

#[test]
fn a_local_that_satisfies_an_assertion_reaches_the_environment() {
    let program =
        |local| format!("forall( T | {{ T zero; }} ) void reset( T & ); void f( long n ) {{ {local} reset( n ); }}");
    let mut editor = Editor::default();
    for (local, codes) in [
        ("long zero;", &[][..]),
        ("long other;", &["unsatisfied-assertion"]),
        ("char * zero;", &["unsatisfied-assertion"]),
        ("long zero;", &[]),
    ] {
        assert_eq!(editor.write("main.cfa", &program(local)).codes, codes, "{local}");
    }
}

/// The call of `take` is dear, and is charged at each use.
const DEAR_LINES: [&str; 6] = [
    "take( [v, v, v, v, v, v], 2 );",
    "take( [v, v, v, v, v, v], 2 );",
    "take( [v, v, v, v, v, v], 2 );",
    "missing;",
    "show( 2.5 );",
    "} void next( int ) {",
];

#[test]
fn near_the_limit_of_a_file_every_edit_gives_what_a_fresh_start_does() {
    let header = "int v; long v; double v; char v; [void] take( [int, int, int, int, int, int], int );
        void show( int ); forall( T | { void show( T ); } ) void show( T * );";
    let answers = |host: &mut AnalysisHost, lines: &[&str]| {
        let text = format!("{header}\nvoid f( void ) {{\n{}\n}}", lines.join("\n"));
        let file = host.set_overlay(&path("main.cfa"), text.into());
        let reports = reports(&host.db, SourceFile::at(&host.db, &path("main.cfa")));
        let steps = Vec::from_iter(reports.map(|report| report.excess_steps));
        (host.snapshot().diagnostics(file).unwrap(), steps)
    };
    let (mut host, mut random) = (AnalysisHost::default(), fastrand::Rng::with_seed(1));
    let (mut lines, mut verdicts) = (vec![DEAR_LINES[0]], BTreeSet::new());
    let is_given_up = |diagnostics: &[Diagnostic]| diagnostics.iter().any(|it| it.code == "too-complex");
    while !is_given_up(&answers(&mut host, &lines).0) {
        lines.push(DEAR_LINES[0]);
    }
    for _ in 0..20 {
        let edited = answers(&mut host, &lines);
        assert_eq!(edited, answers(&mut AnalysisHost::default(), &lines), "{lines:#?}");
        verdicts.insert(is_given_up(&edited.0));
        let at = random.usize(..lines.len());
        if is_given_up(&edited.0) {
            lines.remove(at);
        } else {
            lines.insert(at, DEAR_LINES[random.usize(..DEAR_LINES.len())]);
        }
    }
    assert_eq!(verdicts.len(), 2, "the edits must cross the limit");
}
