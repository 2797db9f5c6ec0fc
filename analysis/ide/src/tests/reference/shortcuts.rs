//! Buckets, the query for viable candidates and the bound on intrinsics all skip overloads. None may change a verdict.

use cfa_base::{Rules, SourceFile};
use cfa_check::reports;
use cfa_resolve::Record;

use super::opened;
use crate::tests::copies;

const RULES: [Rules; 2] = [Rules::Compiler, Rules::Proposal];

/// Checks each verdict against a trace, which tries every overload. Gives the codes of the errors.
fn codes_without_shortcuts(rules: Rules, program: &str) -> Vec<&'static str> {
    let (host, file) = opened(rules, program);
    let codes = host.snapshot().diagnostics(file).unwrap().iter().map(|it| it.code).collect();
    let db = &host.db;
    for expr in reports(db, SourceFile::by_id(db, file).unwrap()).flat_map(|report| &report.exprs) {
        let (verdict, trace) = (&expr.resolved, expr.expression.trace(db, Record::default()));
        assert_eq!(verdict.expr_type.has_failure, trace.failure.is_some(), "{:?}", verdict.term);
        let readings = trace.winner.into_iter().flat_map(|winner| trace.readings.descendants(winner));
        for choice in readings.filter_map(|reading| reading.choice) {
            assert_eq!(verdict.pick(choice.node).map(|pick| pick.decl), Some(choice.overload.decl));
        }
    }
    codes
}

#[test]
fn a_name_with_very_many_overloads_resolves_as_any_other() {
    let many: String = (0..100).map(|n| format!("struct S{n} {{ int x; }}; void f( S{n} &, int );\n")).collect();
    let rest = "
        struct Derived { inline S7; };
        void f( S1 * ); void f( int, S2 ); void f( char, S3 * = 0 ); void f( S4 &, long ) {}
        forall( T & ) void f( T &, double );
        void f( S4 &, long ) {}
        void use( S1 a, S2 b, S4 c, Derived d ) {
            f( a, 2 ); f( d, 2 ); f( &a ); f( 0 ); f( 2, b ); f( 'c' ); f( c, 2L ); f( c, 2.5 ); f( [ b, 2 ] );
            { void f( S1 &, int ) = void; f( a, 2 ); f( b, 2 ); }
            f( a, b );
        }";
    let program = many + rest;
    for rules in RULES {
        assert_eq!(codes_without_shortcuts(rules, &program), ["redefinition", "deleted", "no-match"]);
    }
}

#[test]
fn a_call_like_an_earlier_one_sees_what_has_changed_since() {
    let program = "
        struct Pen { int width; };
        void draw( Pen, char ); void draw( Pen, long ); void draw( Pen, float ); void draw( Pen, double );
        forall( T | { void ink( T ); } ) void draw( Pen, T );
        forall( T | { T zero; } ) void draw( T, Pen );
        void use( Pen p, Pen q, Pen r, Pen s, int * a, int * b ) {
            draw( p, a );
            draw( 2, p );
            draw( p, 2 );
            void ink( int * );
            draw( q, b );
            int zero;
            draw( 2, q );
            void draw( Pen, int );
            draw( r, 2 );
            { void draw( Pen, int ) = void; draw( s, 2 ); }
        }";
    for rules in RULES {
        assert_eq!(
            codes_without_shortcuts(rules, program),
            ["unsatisfied-assertion", "unsatisfied-assertion", "deleted"]
        );
    }
}

#[test]
fn a_declared_conversion_reaches_an_overload_that_the_index_would_not() {
    let many = copies(100, "struct S# {} s#; void f( S# );");
    let program =
        many + "struct Other {} other; void ?{safe}( S7 &, Other ); void use( void ) { f( other ); f( s8 ); f( 2 ); }";
    assert_eq!(codes_without_shortcuts(Rules::Proposal, &program), ["no-match"]);
}

#[test]
fn the_cheapest_of_c_s_operators_is_found_for_any_operands_and_any_result() {
    let start =
        "enum Colour { RED } e; struct Inch {} inch; void ?{safe}( long &, Inch ); void ?{safe}( int *&, short );
        char c; short s; unsigned u; volatile long v; const double d = 1; int * p; int & r = *p; int two; float two;
        void use( void ) {";
    let operands = ["e", "inch", "c", "s", "u", "v", "d", "p", "r", "two", "0", "1", "2.5f"];
    let mut program = start.to_owned();
    for (left, right) in operands.iter().flat_map(|left| operands.map(|right| (left, right))) {
        program += &format!(
            "{left} + {right}; {left} += {right}; {left} == {right}; (int *)( {left} - {right} ); (return long)( {left} * {right} );\n"
        );
    }
    for rules in RULES {
        let errors = codes_without_shortcuts(rules, &format!("{program} }}")).len();
        assert!((50..400).contains(&errors), "{errors} of 845");
    }
}
