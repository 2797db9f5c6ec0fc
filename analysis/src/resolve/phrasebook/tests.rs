use super::*;
use crate::check::reports;
use crate::files::SourceFile;
use crate::resolve::{FREE_OVERLOADS, Term, may_surprise};
use crate::testing::{copies, path};
use crate::{AnalysisHost, Config, Rules};

/// Puts each full expression to one phrasebook, and holds its answers to the resolver's. Gives a sign for each (`.` fine,
/// `x` failed in one phrase, `X` failed otherwise, `u` unreadable all the same, `?` untold), and how many phrases it learnt.
pub(in crate::resolve) fn answered(program: &str, rules: Rules) -> (String, usize) {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(&path("main.cfa"), program.into());
    host.set_config(file, Arc::new(Config { rules, ..Config::default() }));
    let (db, mut book) = (&host.db, Phrasebook::default());
    let context = Context { memo: crate::db::Db::memo(db), check_cancelled: &|| {} };
    let mut answers = String::new();
    for site in reports(db, SourceFile::at(db, &path("main.cfa"))).flat_map(|report| &report.sites) {
        let Term { nodes, goal } = &site.resolved.term;
        let told = book.tell(context, nodes, *goal, &site.scope);
        if let Some(Told { gist, culprit }) = told {
            if let Some(culprit) = culprit {
                let Extract { nodes: own, originals, goal } = book.extract(nodes, *goal, culprit);
                let failure =
                    |term: &Term| context.trace(term, &site.scope).failure.map(|it| (it.node, it.kind.code()));
                let alone = failure(&Term { nodes: own.into_boxed_slice(), goal });
                let alone = alone.map(|(node, code)| (originals[node.index()], code));
                assert_eq!(alone, failure(&site.resolved.term), "{nodes:?}");
            }
            let has_failure = gist.has_failure || site.resolved.gist.has_failure;
            assert_eq!(gist, Gist { has_failure, ..site.resolved.gist }, "{nodes:?}");
            assert!(gist.has_failure || !may_surprise(&site.resolved, &site.scope), "{nodes:?}");
        }
        answers.push(match told {
            None => '?',
            Some(Told { culprit: Some(_), .. }) => 'x',
            Some(Told { gist, .. }) if gist.has_failure => 'X',
            Some(Told { gist, .. }) if gist.ty.is_unknown() => 'u',
            Some(_) => '.',
        });
    }
    (answers, book.phrases.len())
}

fn answers(program: &str) -> String {
    answered(program, Rules::Compiler).0
}

#[test]
fn a_new_term_of_known_phrases_teaches_nothing() {
    for rules in [Rules::Compiler, Rules::Proposal] {
        let start = "void f( int a, int b, long c ) { a * b * a + c; c - a;";
        let with = |more: &str| answered(&format!("{start} {more} }}"), rules);
        let (known, phrases) = with("");
        assert_eq!(known, "..");
        assert_eq!(with("b * a * a * b + c;"), ("...".to_owned(), phrases));
        assert!(with("b * a / c;").1 > phrases);
    }
}

#[test]
fn every_kind_of_phrase_is_told() {
    let program = "struct S { int x; } s; void ?{}( S &, int ); int * p; void f( int a ) {
        s.x; &a; (long)a; a && p; a ? 1 : 2.5; a, p; s{ a }; long b = a; }";
    assert_eq!(answers(program), "........");
}

#[test]
fn no_term_with_an_error_anywhere_is_fine() {
    let program = "int two( int ); long two( int ); int gone( int ) = void; int * p;
        void f( int a ) { a + 1; lost + 1; p * p + 1; two( a ); gone( a ); (int)two( a ) + 1; }";
    assert_eq!(answers(program), ".xxX?.");
}

#[test]
fn what_follows_from_an_error_elsewhere_is_no_failure() {
    assert_eq!(answers("void f( typeof( lost ) a, int * p ) { a + 1; p = a * 2 + p; a + lost; }"), "xuux");
}

#[test]
fn a_call_that_may_surprise_is_left_to_the_resolver() {
    let program = "forall( T ) int store( T ); int store( long ); void f( int a ) { store( a ); store( a ) + 1; }";
    assert_eq!(answers(program), "??");
}

#[test]
fn a_phrase_does_not_serve_where_its_witnesses_differ() {
    let program = "struct S {} s; forall( T & | { void probe( T & ); } ) int take( T & );
        void f( void ) { take( s ) + 1; { void probe( S & ); take( s ) + 1; } take( s ) + 1; }
        void probe( S & );
        void g( void ) { take( s ) + 1; }";
    assert_eq!(answers(program), "x.x.");
}

#[test]
fn operands_that_differ_only_in_cost_are_told_apart() {
    // Both sums have an `int` and a `long` reading, but only in the second do they tie.
    let program =
        "int one( int ); long one( long ); int two( int ); long two( int ); void take( int ); void take( long );
        void f( int a ) { take( one( a ) ); take( two( a ) ); }";
    assert_eq!(answers(program), ".X");
}

#[test]
fn a_term_that_could_count_against_its_file_is_left_to_the_resolver() {
    let overloads = |count| copies(count, "struct S#; extern S# * same;") + "int same; int a = same;";
    assert_eq!([10, FREE_OVERLOADS].map(|count| answers(&overloads(count))), [".", "?"]);
}

#[test]
fn a_tie_that_the_proposal_breaks_inside_an_operand_is_left_to_the_resolver() {
    let program = "forall( T & ) int * make( T ** ); forall( T & ) char * make( T * );
        forall( T & ) void take( T * );
        void f( int ** p ) { take( p ); take( make( p ) ); }";
    assert_eq!(answered(program, Rules::Proposal).0, ".?");
}

#[test]
fn an_ambiguous_conversion_in_an_operand_is_left_to_the_resolver() {
    let program = "struct A {} a; struct B {} b; void ?{safe}( B &, A ); int take( B );
        void f( void ) { take( a ) + 1; { void ?{safe}( B &, const A & ); take( a ) + 1; take( b ) + 1; } }";
    assert_eq!(answered(program, Rules::Proposal).0, ".?.");
}

#[test]
fn a_sum_is_learnt_once_for_all_the_numbers_that_it_initializes() {
    let phrases = |more: &str| {
        answered(
            &format!("void f( int a ) {{ long b = a + a; char c = a + a; long d = a * a; {more} }}"),
            Rules::Compiler,
        )
        .1
    };
    assert_eq!(phrases("char e = a * a;"), phrases(""));
}

#[test]
fn a_call_that_its_target_can_sway_is_told_with_that_target() {
    let start = "struct S { int x; } s; enum Colour { RED } e; int * p; void * v; char c; double d; int two; float two;
        forall( T ) T larger( T, T ); forall( T & ) T & first( T &, ... ); forall( T ) T made( ... );
        int * either( int, int ); long either( double, double ); S ?-?( S, int ); short ?-?( void *, char );
        int kept( int, int ); double kept( double, double );
        void use( void ) {";
    let operands = ["s", "e", "p", "v", "c", "d", "two", "0"];
    let mut program = start.to_owned();
    for (left, right) in operands.iter().flat_map(|left| operands.map(|right| (left, right))) {
        let calls =
            ["larger", "first", "made", "either", "kept", "?-?", "?=?"].map(|it| format!("{it}( {left}, {right} )"));
        calls.iter().for_each(|call| program += &format!("{{ long a = {call}; (float){call}; int * b = {call}; }}\n"));
    }
    for rules in [Rules::Compiler, Rules::Proposal] {
        let answers = answered(&format!("{program} }}"), rules).0;
        assert!(['.', 'x'].iter().all(|&sign| answers.matches(sign).count() > 200), "{answers}");
    }
}

#[test]
fn a_phrase_that_one_thread_has_worked_out_is_not_resolved_by_the_other() {
    let (memo, scope) = (crate::resolve::Memo::default(), Scope::new(crate::scope::Operators::BuiltIn));
    let context = Context { memo: &memo, check_cancelled: &|| {} };
    let value = crate::resolve::Value::rvalue(crate::types::Ty::int());
    let told = Phrasebook::default().tell(context, &[Node::Fixed(value)], Goal::Any, &scope).unwrap();
    let wording = Wording::of(Head::Fixed(value)).as_root(Goal::Any);
    let known = Lesson::of(context, wording, || panic!("resolved again"), true, &scope);
    assert!(matches!(known, Ok((Lesson { outcome: Outcome::Root(gist), .. }, _)) if gist == told.gist));
}
