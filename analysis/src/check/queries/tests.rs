//! What an edit costs, counted in queries run and expressions resolved.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::check::bodies::{BodyId, lowered_body};
use crate::check::reports;
use crate::db::Db;
use crate::files::SourceFile;
use crate::testing::path;
use crate::unit::unit;
use crate::{Analysis, AnalysisHost};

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

const HEADER_QUERIES: [&str; 3] = ["preprocessed", "header_unit", "header_scope"];

#[derive(Debug)]
struct Work {
    queries: BTreeMap<String, usize>,
    /// Of bodies and runs. A receipt spares a `checked_body` its walk.
    walks: usize,
    resolutions: usize,
    codes: Vec<&'static str>,
}

impl Work {
    fn runs(&self, query: &str) -> usize {
        self.queries.get(query).copied().unwrap_or(0)
    }
}

struct Editor(AnalysisHost);

impl Editor {
    fn with(program: &str) -> Editor {
        let mut editor = Editor(AnalysisHost::default());
        editor.0.set_overlay(&path("library.hfa"), LIBRARY.into());
        let opening = editor.write("main.cfa", program);
        assert_eq!(opening.codes, [""; 0]);
        assert!(HEADER_QUERIES.iter().all(|query| opening.runs(query) > 0), "{opening:?}");
        editor
    }

    fn write(&mut self, name: &str, text: &str) -> Work {
        let file = self.0.set_overlay(&path(name), text.into());
        let codes = self.0.snapshot().diagnostics(file).unwrap().iter().map(|it| it.code).collect();
        let resolutions = self.0.db.memo().resolutions.swap(0, Ordering::Relaxed);
        let walks = self.0.db.receipts().walks.swap(0, Ordering::Relaxed);
        Work { queries: self.0.db.take_executed(), walks, resolutions, codes }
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
        assert_eq!((work.resolutions, work.runs("file_declarations"), work.runs("checked_body")), (0, 0, 0), "{new}");
    }
}

#[test]
fn an_edit_to_a_statement_resolves_it_alone() {
    let work = edit("width + 1", "width * width + 1");
    assert_eq!((work.resolutions, work.runs("file_declarations"), work.runs("checked_body")), (1, 0, 1));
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

fn edit_in_main(body: &str, old: &str, new: &str) -> Work {
    let program = format!("#include \"library.hfa\"\nint main() {{ {body} }}");
    assert!(program.contains(old));
    Editor::with(&program).write("main.cfa", &program.replacen(old, new, 1))
}

#[test]
fn an_edit_in_a_long_function_checks_one_passage() {
    let checked = |old: &str, new: &str| edit_in_main(&many_statements(), old, new).runs("checked_body");
    assert_eq!(checked("paint( v7 );", "paint( v7 + 1 ); erase( 2 );"), 1);
    assert_eq!(checked("paint( v7 );", "half_typed v7 += 1;"), 1);
    assert_eq!(checked("v7 = 7", "v7 = 7 * 7"), 1);
    assert_eq!(checked("paint( v0 );paint", "paint( v0 + 1 );paint"), 1);
}

#[test]
fn an_edit_in_a_long_block_checks_one_passage_and_the_statements_around_it() {
    for (before, after, around) in [
        ("while ( 1 ) {", "}", 1),
        ("if ( 1 ) {", "} else paint( 1 ); int last;", 1),
        ("all: while ( 1 ) { try {", "} finally {} break all; }", 2),
    ] {
        let body = format!("int first; {before} {} {after}", many_statements());
        assert_eq!(
            edit_in_main(&body, "paint( v7 );", "paint( v7 + 1 );").runs("checked_body"),
            1 + around,
            "{before}"
        );
    }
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
fn putting_right_a_slip_that_changed_everything_resolves_nothing() {
    for (old, new) in [("int width", "/* int width"), ("int width", "int wid"), ("library.hfa", "librar.hfa")] {
        let mut editor = Editor::with(PROGRAM);
        // More keys than one, so that no query still holds the first text's results.
        for spaces in 0..3 {
            let slipped = PROGRAM.replacen(old, new, 1) + &" ;".repeat(spaces);
            assert_ne!(editor.write("main.cfa", &slipped).codes, [""; 0]);
        }
        let repair = editor.write("main.cfa", PROGRAM);
        assert_eq!((repair.resolutions, repair.codes), (0, vec![]), "{new}");
    }
}

#[test]
fn a_long_block_deep_in_other_statements_stays_whole() {
    let body = format!("{} {{ {} }}", "while ( 1 )".repeat(20), many_statements());
    assert_eq!(edit_in_main(&body, "paint( v7 );", "paint( v7 + 1 );").runs("body"), 1);
}

#[test]
fn a_changed_declaration_walks_only_the_bodies_that_look_it_up() {
    let in_main = |old: &str, new: &str| edit_in_main(&many_statements(), old, new).walks;
    assert_eq!(in_main("int v7 ", "long v7 "), 1);
    // The new passage, and the first, which declares the parameters.
    assert_eq!(in_main("int v7 ", "char spare; int v7 "), 2);
    assert_eq!(in_main("int v0 ", "long v0 "), 4);

    assert_eq!(edit("void second", "struct Spare { int x; }; int spare( Spare ); void second").walks, 0);
    assert_eq!(edit("void first", "void added( void ) {}\nvoid first").walks, 1);
    assert_eq!(edit("void first", "void paint( char );\nvoid first").walks, 2);
}

#[test]
fn an_edit_at_file_scope_lowers_only_its_own_declaration() {
    let items = |editor: &Editor| {
        let db = &editor.0.db;
        unit(db, SourceFile::at(db, &path("main.cfa"))).lowered.items.clone()
    };
    let program = "#include \"library.hfa\"\nint a = 1; int b = 2; struct S { int x; }; void f( S ) { a; }";
    let mut editor = Editor::with(program);
    let before = items(&editor);
    editor.write("main.cfa", &program.replace("b = 2", "b = 2 + a").replace("{ a; }", "{ b; }"));
    let are_shared: Vec<bool> = before.iter().zip(&items(&editor)).map(|(old, new)| Arc::ptr_eq(old, new)).collect();
    assert_eq!(are_shared[1..], [true, false, true, true]);
}

#[test]
fn a_body_that_has_moved_down_is_not_lowered_again() {
    let lowered = |editor: &Editor| {
        let db = &editor.0.db;
        let last = BodyId::all(db, SourceFile::at(db, &path("main.cfa"))).last().unwrap();
        lowered_body(db, last).clone().unwrap()
    };
    let mut editor = Editor::with(PROGRAM);
    let before = lowered(&editor);
    editor.write("main.cfa", &PROGRAM.replace("void first", "void added( void ) {}\nvoid first"));
    assert!(Arc::ptr_eq(&before, &lowered(&editor)));
}

#[test]
fn the_first_edit_of_a_file_from_the_disk_costs_no_more_than_the_second() {
    let (folder, program) =
        (tempfile::tempdir().unwrap(), "int one( void ) { return 1; } int two( void ) { return 2; }");
    let file = folder.path().join("saved.cfa");
    std::fs::write(&file, program).unwrap();
    let mut editor = Editor(AnalysisHost::default());
    let mut checked = |text: &str| editor.write(file.to_str().unwrap(), text).runs("checked_body");
    assert_eq!(["2;", "3;", "4;"].map(|result| checked(&program.replace("2;", result))), [2, 1, 1]);
}

#[test]
fn an_edit_among_many_variables_walks_only_the_runs_that_look_it_up() {
    // Each function ends a run.
    let table = |name: char| {
        let variables: String = (0..16).map(|n| format!("int {name}{n} = a_base + {n};\n")).collect();
        format!("{variables}void after_{name}( void ) {{}}\n")
    };
    let program = format!(
        "#include \"library.hfa\"\nint a_base;\nvoid f( void ) {{}}\n{}",
        "xyz".chars().map(table).collect::<String>()
    );
    let edit = |old: &str, new: &str| Editor::with(&program).write("main.cfa", &program.replacen(old, new, 1));
    let renamed = edit("int y7 ", "int y7_longer ");
    assert_eq!((renamed.walks, renamed.resolutions), (1, 0));
    assert_eq!(edit("int a_base;", "char spare; int a_base;").walks, 0);
    assert_eq!(edit("int a_base", "long a_base").walks, 3);
    assert_eq!(edit("int a_base;", "int a_base, z3 = 1;").codes, ["redefinition"]);
    assert_eq!(edit("int a_base;", "").codes, ["undeclared"; 48]);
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
fn thousands_of_locals_share_passages_that_a_new_one_does_not_move() {
    let locals: String = (0..3000).map(|n| format!("int v{n};")).collect();
    let work = edit_in_main(&locals, "int v7;", "char spare; int v7; v7 = missing;");
    assert_eq!(work.codes, ["undeclared"]);
    assert!(work.walks <= 3 && work.runs("checked_body") < 512, "{work:?}");
}

#[test]
fn a_walk_that_was_put_off_resolves_nothing_and_finds_the_new_places() {
    let mut editor = Editor::with(PROGRAM);
    assert_eq!(editor.write("main.cfa", &PROGRAM.replace("void first", "int spare;\nvoid first")).walks, 0);
    let db = &editor.0.db;
    let reports = reports(db, SourceFile::at(db, &path("main.cfa")));
    let items: Vec<u32> = reports.filter_map(|report| Some(report.sites.first()?.item)).collect();
    assert_eq!(items, [2, 3, 4]);
    assert_eq!((db.receipts().walks.load(Ordering::Relaxed), db.memo().resolutions.load(Ordering::Relaxed)), (3, 0));
}

#[test]
fn a_quiet_body_speaks_up_when_anything_that_it_rests_on_changes() {
    for (before, after, function, code) in [
        ("struct S { int x; };", "struct S { int y; };", "int f( S s ) { return s.x; }", "no-match"),
        ("struct S { int x; };", "struct S { int y; };", "void f() { __builtin_offsetof( S, x ); }", "undeclared"),
        ("struct S { int x; };", "struct S { int y; };", "int f( S s ) with( s ) { return x; }", "undeclared"),
        ("struct S {};", "struct S {}; void ?{}( S &, int );", "void f() { S s; }", "deleted"),
        ("typedef int * P;", "typedef void P;", "void f() { P p; int * q = p; }", "no-match"),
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
fn looking_ahead_reads_no_header_twice() {
    let program = format!("#define EARLY 1\n{PROGRAM}\ntypedef int count;\n#include \"late.hfa\"\nint x = missing;");
    let [alone, helped] = [Analysis::diagnostics, Analysis::first_diagnostics].map(|diagnostics| {
        let mut host = AnalysisHost::default();
        host.set_overlay(&path("library.hfa"), LIBRARY.into());
        host.set_overlay(&path("late.hfa"), "count late;".into());
        let file = host.set_overlay(&path("main.cfa"), program.as_str().into());
        let found = diagnostics(&host.snapshot(), file).unwrap();
        let runs = host.db.take_executed();
        (found.iter().map(|it| it.code).collect::<Vec<_>>(), HEADER_QUERIES.map(|query| runs[query]))
    });
    assert_eq!(alone.0, ["undeclared"]);
    assert_eq!(alone, helped);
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
        let mut fresh = Editor(AnalysisHost::default());
        fresh.0.set_overlay(&path("library.hfa"), LIBRARY.into());
        let expected = fresh.write("main.cfa", &text).codes;
        assert_ne!(expected, [""; 0], "{new}");
        assert_eq!(editor.write("main.cfa", &text).codes, expected, "{new}");
        assert_eq!(editor.write("main.cfa", PROGRAM).codes, [""; 0], "{new}");
    }
}

#[test]
fn no_function_is_checked_after_as_many_errors_as_can_be_shown() {
    let functions = crate::testing::copies(50, "void f#( void ) { TWICE( lost ); gone#; }\n");
    let program = format!("#include \"library.hfa\"\n{functions}int early = absent, late = missing;");
    let mut editor = Editor::with(PROGRAM);
    let file = editor.0.set_overlay(&path("main.cfa"), program.into());
    let leading = editor.0.snapshot().leading_diagnostics(file, 10).unwrap();
    assert_eq!(editor.0.db.take_executed()["checked_body"], 5);
    let all = editor.0.snapshot().diagnostics(file).unwrap();
    assert_eq!((all.len(), leading), (102, [&all[..10], &all[100..]].concat()));
}
