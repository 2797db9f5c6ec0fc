//! Each test edits a long program, and compares the answers with those of a fresh start.

use std::sync::atomic::Ordering;

use cfa_syntax::{FileId, TextRange, TextSize};

use super::*;
use crate::testing::{copies, path};
use crate::{AnalysisHost, Config, Rules};

const LIBRARY: &str = "
    void paint( int ); void paint( long ); void paint( char * );
    forall( T ) void store( T ); void store( long );";

fn long_main(middle: &str) -> String {
    let lines = |name: &str| copies(600, &"int v# = total + 2; paint( v# ); total += v#;\n".replace('v', name));
    format!("#include \"library.hfa\"\nint main() {{ int total = 0;\n{}{middle}\n{}}}", lines("a"), lines("b"))
}

fn many_functions() -> String {
    let functions = copies(1000, "void f#( int a ) { int b = a + total; paint( b ); }\n");
    format!("#include \"library.hfa\"\nint total;\n{functions}")
}

fn opened(program: &str) -> (AnalysisHost, FileId) {
    let mut host = AnalysisHost::default();
    host.set_overlay(&path("library.hfa"), LIBRARY.into());
    let file = host.set_overlay(&path("main.cfa"), program.into());
    host.snapshot().diagnostics(file).unwrap();
    (host, file)
}

/// The diagnostics, and the hints that the walks' sites give.
fn answers(host: &AnalysisHost, file: FileId, text: &str) -> (Vec<&'static str>, String) {
    let diagnostics = host.snapshot().leading_diagnostics(file, usize::MAX).unwrap();
    let end = TextRange::new(TextSize::of(text) - TextSize::new(200), TextSize::of(text));
    let hints = host.snapshot().inlay_hints(file, end).unwrap();
    (diagnostics.iter().map(|it| it.code).collect(), format!("{diagnostics:?} {hints:?}"))
}

/// Makes the edit once with both threads, and once with the second thread's share done first. Gives how many walks the
/// latter left to the queries, and the codes.
fn relayed(program: &str, old: &str, new: &str) -> (usize, Vec<&'static str>) {
    let text = program.replacen(old, new, 1);
    let edited = || {
        let (mut host, file) = opened(program);
        host.set_overlay(&path("main.cfa"), text.as_str().into());
        (host, file)
    };
    let (fresh, file) = opened(&text);
    let expected = answers(&fresh, file, &text);
    let (side_by_side, file) = edited();
    assert_eq!(answers(&side_by_side, file, &text), expected);

    let (host, file) = edited();
    let (db, source) = (&host.db, SourceFile::at(&host.db, &path("main.cfa")));
    let relay = Relay::begin(db, source).unwrap();
    relay.share_of_second_thread().unwrap().run(db, source);
    db.receipts().walks.store(0, Ordering::Relaxed);
    host.snapshot().diagnostics(file).unwrap();
    let walks = db.receipts().walks.load(Ordering::Relaxed);
    drop(relay);
    assert_eq!(answers(&host, file, &text), expected);
    (walks, expected.0)
}

#[test]
fn a_right_guess_leaves_the_queries_nothing_to_walk() {
    assert_eq!(relayed(&long_main(""), "int total", "long total"), (0, vec![]));
    assert_eq!(relayed(&many_functions(), "int total", "long total"), (0, vec![]));
    assert_eq!(relayed(&long_main(""), "library", "librar"), (0, vec!["include-not-found"]));
}

#[test]
fn a_passage_without_a_receipt_is_walked_on_the_way() {
    let nested = format!("struct S {{ int x; }} s; while ( s.x ) {{ {} }}", copies(400, "int c# = total; s.x = c#;"));
    assert_eq!(relayed(&long_main(&nested), "int total", "long total"), (0, vec![]));
}

#[test]
fn a_skim_keeps_errors_and_warnings() {
    let middle = "int * address = &total; store( total ); lost;";
    let (walks, codes) = relayed(&long_main(middle), "int total", "short total");
    assert_eq!((walks, codes), (0, vec!["no-match", "converted-over-exact", "undeclared"]));
}

#[test]
fn a_skim_words_each_error_as_a_whole_walk_does() {
    let declarations = "struct S { int x; } s; int two; char * two; int one( long ); int * gone( int ) = void;
        forall( T | { void ink( T ); } ) int draw( T ); int ?+?( S, S ); int tie( int ); long tie( int );";
    let errors = [
        "1 + total * s * 2;",
        "total = ( s + total ) * 2;",
        "int * address = total * 2.5 + 1;",
        "paint( one( &total ) + 1 );",
        "paint( one( total, 2 ), 3 );",
        "total = absent( total + 1 ) + lost;",
        "s * ( total ? two : two );",
        "total + s.y;",
        "1 + total.x;",
        "total = &( total + 1 );",
        "if ( total && s ) {}",
        "for ( i; s ) total;",
        "total + (S)total;",
        "1 + total( 2 );",
        "2 * draw( total );",
        "1 + ( total ? s : total );",
        "s = ?{}( s, &total, 1 );",
        "S made = { total, total, total };",
        "total, tie( 2 ), 1;",
        "1 + *gone( total );",
        "return s;",
    ];
    let program = long_main(&format!("{declarations} {}", errors.join("\n")));
    let (walks, codes) = relayed(&program, "int total", "long total");
    assert_eq!((walks, codes.len()), (0, errors.len()), "{codes:?}");
}

#[test]
fn a_phrase_learnt_under_one_rule_set_does_not_serve_under_the_other() {
    let program = long_main("forall( T ) T larger( T, T ); larger( total, 2.5 );");
    let (mut host, file) = opened(&program);
    let mut codes = |rules, ty: &str| {
        let text = program.replacen("int total", &format!("{ty} total"), 1);
        host.set_config(file, Config { rules, ..Config::default() }.into());
        host.set_overlay(&path("main.cfa"), text.as_str().into());
        answers(&host, file, &text).0
    };
    assert_eq!(codes(Rules::Compiler, "long"), [""; 0]);
    assert_eq!(codes(Rules::Proposal, "long"), ["no-match"]);
    assert_eq!(codes(Rules::Compiler, "long"), [""; 0]);
}

#[test]
fn where_errors_abound_the_second_thread_walks_ahead() {
    let (mut host, _) = opened(&long_main(""));
    host.set_overlay(&path("main.cfa"), long_main("").replacen("int total", "int sum", 1).into());
    let relay = Relay::begin(&host.db, SourceFile::at(&host.db, &path("main.cfa"))).unwrap();
    assert_eq!(relay.share_of_second_thread(), Some(Share::Ahead));
    assert_eq!(relayed(&long_main(""), "int total", "int sum"), (0, vec!["undeclared"; 2400]));
}

#[test]
fn a_receipt_of_a_skim_has_the_lookups_of_its_phrases() {
    let library = "struct S {} s; forall( T & | { void probe( T & ); } ) int take( T & );";
    let body = long_main("").replace("= total + 2", "= take( s ) + total");
    let program = body.replacen("int main", &format!("{library} void probe( S & ); int main"), 1);
    let (mut host, file) = opened(&program);
    let mut errors = |text: String| {
        host.set_overlay(&path("main.cfa"), text.into());
        host.snapshot().leading_diagnostics(file, usize::MAX).unwrap().len()
    };
    let program = program.replacen("int total", "long total", 1);
    assert_eq!([errors(program.clone()), errors(program.replacen("probe( S", "other( S", 1))], [0, 1200]);
}

#[test]
fn errors_that_a_missing_header_hid_come_back_without_it() {
    let program = long_main("int * address = total * 2.5;").replacen("\n", "\n\n", 1);
    let (mut host, file) = opened(&program);
    let program = program.replacen("int total", "long total", 1);
    let mut codes = |text: &str| {
        host.set_overlay(&path("main.cfa"), text.into());
        answers(&host, file, text).0
    };
    assert_eq!(codes(&program.replacen("\n\n", "\n#include <absent.hfa>\n", 1)), ["include-not-found"]);
    assert_eq!(codes(&program), ["no-match"]);
}

#[test]
fn a_wrong_guess_is_not_taken() {
    let program = long_main("typeof( total ) late;").replace("paint( b599 );", "int * address = &late;");
    let (walks, codes) = relayed(&program, "int total", "long total");
    assert!(walks > 0);
    assert_eq!(codes, ["no-match"]);
}

#[test]
fn only_an_edit_that_affects_much_takes_a_second_thread() {
    let takes_two = |old: &str, new: &str| {
        let (mut host, _) = opened(&long_main(""));
        host.set_overlay(&path("main.cfa"), long_main("").replacen(old, new, 1).into());
        let relay = Relay::begin(&host.db, SourceFile::at(&host.db, &path("main.cfa")));
        relay.is_some_and(|relay| relay.share_of_second_thread().is_some())
    };
    assert!(takes_two("int total", "long total"));
    assert!(!takes_two("paint( a7 )", "paint( a7 + 1 )"));
    assert!(!takes_two("int a7 ", "long a7 "));
}

#[test]
fn a_glance_agrees_with_the_term_of_each_kind_of_expression() {
    let declarations = "struct S { int x; } s, * q; void ?{}( S &, long ); int one( long ); int two; char * two;";
    let statements =
        "{ s.x = -total; q->x += one( total ) * 'c'; s{ total }; paint( \"text\" ); if ( q[total].x ) total++;
        typeof( total + 6z ) a = __builtin_unheard( total ); double b = two * total; for ( i; total ) paint( i );
        int * wrong = total + 2.5; }";
    let program = long_main(&format!("{declarations} {}", statements.repeat(3)));
    assert_eq!(relayed(&program, "int total", "long total").1, ["no-match"; 3]);
}

#[test]
fn a_common_expression_of_known_phrases_needs_no_term() {
    let glances = |statement: &str, times| {
        let program = long_main(&format!("struct S {{ int x; }} s; {}", statement.repeat(times)));
        let (mut host, file) = opened(&program);
        host.set_overlay(&path("main.cfa"), program.replacen("int total", "long total", 1).into());
        let _skims = Relay::begin(&host.db, SourceFile::at(&host.db, &path("main.cfa")));
        host.snapshot().diagnostics(file).unwrap();
        host.db.memo().glances.load(Ordering::Relaxed)
    };
    let of_a_repeat = |statement| glances(statement, 2) - glances(statement, 1);
    let common = ["s.x = -total * 2.5;", "paint( total );", "if ( total > 'c' ) ;", "{ char c = total + s.x; }"];
    assert_eq!(common.map(of_a_repeat), [1; 4]);
    assert_eq!(["total ? 1 : 2;", "total * s;"].map(of_a_repeat), [0; 2]);
}

#[test]
fn the_edited_passage_is_skimmed_only_past_a_few_new_expressions() {
    let resolutions = |uses: usize| {
        let statements = String::from_iter((1..=uses).map(|terms| format!("count{};", " + 2".repeat(terms))));
        let program = long_main(&format!("int count; {statements}"));
        let (mut host, file) = opened(&program);
        let program = program.replace("int count", "long count");
        host.set_overlay(&path("main.cfa"), program.as_str().into());
        let count = || host.db.memo().resolutions.swap(0, Ordering::Relaxed);
        count();
        assert_eq!(host.snapshot().leading_diagnostics(file, usize::MAX).unwrap(), []);
        let by_diagnostics = count();
        host.snapshot().hover(file, TextSize::new(program.find("count +").unwrap() as u32)).unwrap().unwrap();
        (by_diagnostics, count())
    };
    assert_eq!([resolutions(3), resolutions(12)], [(3, 0), (WHOLE_ANSWERS, 12 - WHOLE_ANSWERS)]);
}
