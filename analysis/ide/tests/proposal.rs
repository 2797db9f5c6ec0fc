//! What the editor is told under the proposal's rules.

use std::path::Path;
use std::sync::Arc;

use cfa_ide::{Analysis, AnalysisHost, Config, FileId, HoverSubject, Rules, TextRange, TextSize};
use expect_test::{Expect, expect};

const DECLARATIONS: &str = "
struct inch { int n; }; struct foot { int n; }; struct yard { int n; }; struct mile { int n; };
struct hand { int n; }; struct pace { int n; }; struct plot { int w, h; };
forall( otype T | { void ?{safe}( T *, foot ); } ) void ?{safe}( T *, inch );
void ?{safe}( yard *, foot );
void ?{safe}( mile *, yard );
forall( otype T | { void ?{safe}( T *, inch ); } ) void ?{safe}( T *, hand );
forall( otype T | { void ?{safe}( T *, pace ); } ) void ?{safe}( T *, hand );
forall( otype T | { void ?{safe}( T *, foot ); } ) void ?{safe}( T *, pace );
void ?{explicit}( pace *, mile );
void ?{}( plot *, mile );
void ?{safe}( inch *, plot ) = delete;
void cut( foot ); void cut( yard ); void mow( yard ); void drive( mile ); void walk( pace ); void fence( plot );
void rule( inch ); void stretch( foot & );
forall( otype T ) void show( T ); forall( otype T ) void show( T * );
forall( otype T ) T most( T, T );
void use( inch i, hand h, mile m, plot p, int n ) {
";

struct Statement {
    analysis: Analysis,
    file: FileId,
    range: TextRange,
}

fn statement(text: &str) -> Statement {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(Path::new("/proposal/units.cfa"), format!("{DECLARATIONS}{text}\n}}\n").into());
    host.set_config(file, Arc::new(Config { rules: Rules::Proposal, ..Config::default() }));
    Statement { analysis: host.snapshot(), file, range: TextRange::at(TextSize::of(DECLARATIONS), TextSize::of(text)) }
}

/// Each statement's errors, with the titles of their fixes.
fn check_errors(statements: &[&str], expected: Expect) {
    let mut actual = String::new();
    for text in statements {
        let Statement { analysis, file, range } = statement(text);
        for error in analysis.diagnostics(file).unwrap() {
            actual += &format!("{}: {}\n", error.code, error.message.replace('\n', "\n    "));
        }
        analysis.fixes(file, range).unwrap().iter().for_each(|fix| actual += &format!("    fix: {}\n", fix.title));
    }
    expected.assert_eq(&actual);
}

#[test]
fn an_ambiguous_or_deleted_conversion_shows_its_path() {
    check_errors(
        &["mow( h );", "rule( p );"],
        expect![[r#"
        ambiguous: the conversion of `h` to `yard` is ambiguous: two paths cost the same
            • `hand` → `inch` → `foot` → `yard`
            • `hand` → `pace` → `foot` → `yard`
            A cast to a type on the way, such as `inch`, chooses a path.
            fix: Convert to `inch`: write `(inch)h`
            fix: Convert to `pace`: write `(pace)h`
        deleted: `rule( p )` needs `void ?{safe}( inch &, plot )`, which is deleted
            It is a step of the cheapest conversion, `plot` → `inch`.
    "#]],
    );
}

#[test]
fn a_conversion_that_does_not_apply_says_why() {
    check_errors(
        &["drive( i );", "walk( m );", "pace step = m;", "fence( m );", "stretch( i );"],
        expect![[r#"
        no-match: `drive` cannot take `i`: `inch` does not convert to `mile`: `inch` → `foot` → `yard` ends a path, since its last step is not declared with the chain idiom
            It is declared as `void drive( mile )`.
            fix: Convert to `yard`: write `(yard)i`
        no-match: `walk` cannot take `m`: `mile` does not convert to `pace` without a cast, since its conversion is `?{explicit}`
            It is declared as `void walk( pace )`.
            fix: Convert to `pace`: write `(pace)m`
        no-match: cannot initialize with `m`: `mile` does not convert to `pace` without a cast, since its conversion is `?{explicit}`
            fix: Convert to `pace`: write `(pace)m`
        no-match: `fence` cannot take `m`: `mile` does not convert to `plot`: its constructor converts only in an initializer
            It is declared as `void fence( plot )`.
        no-match: `stretch` cannot take `i`: `inch` does not convert to `foot &`: a conversion gives a temporary, which needs a `const` reference
            It is declared as `void stretch( foot & )`.
    "#]],
    );
}

#[test]
fn exact_binding_is_named() {
    check_errors(
        &["most( n, 2L );", "most( n, 0 );"],
        expect![[r#"
        no-match: `most` cannot take `2L`: `T` is already `int` here, not `long`, and a type variable binds exactly
            It is declared as `forall( T ) T most( T, T )`.
        no-match: `most` cannot take `0`: `T` is already `int` here, not `zero_t`, and a type variable binds exactly
            It is declared as `forall( T ) T most( T, T )`.
    "#]],
    );
}

#[test]
fn a_hover_says_why_the_next_best_lost() {
    let reason = |text| {
        let Statement { analysis, file, range } = statement(text);
        let HoverSubject::Choice(choice) = analysis.hover(file, range.start()).unwrap().unwrap().subject else {
            panic!()
        };
        choice.runner_up.map(|it| format!("{} {}", it.declaration.signature, it.reason)).unwrap()
    };
    assert_eq!(reason("cut( i );"), "void cut( yard ) converts `inch` → `foot` → `yard`, and costs 2 safe against 1");
    assert_eq!(
        reason("show( &n );"),
        "forall( T ) void show( T ) costs the same, and loses the tie-break: it is more polymorphic"
    );
}

#[test]
fn an_inlay_hint_shows_a_user_defined_conversion() {
    let Statement { analysis, file, range } = statement("yard length = i;");
    let labels: Vec<_> = analysis.inlay_hints(file, range).unwrap().into_iter().map(|hint| hint.label).collect();
    assert_eq!(labels, [" → yard"]);
}
