//! Work that grows with a program's size must cost steps, or the limits would not bound it.

use std::sync::Arc;

use cfa_base::Rules;
use cfa_resolve::Resolved;

use crate::tests::{copies, resolutions};

const COUNT: usize = 20;
const WIDTH: usize = 400;

fn ints(count: usize) -> String {
    "int, ".repeat(count)
}

/// Resolves `take( same )`.
fn call_after(declarations: &str, rules: Rules) -> Arc<Resolved> {
    resolutions(&format!("{declarations} void f( void ) {{ take( same ); }}"), rules).pop().unwrap()
}

#[track_caller]
fn assert_takes_at_least(least: usize, declarations: &str) {
    for rules in [Rules::Compiler, Rules::Proposal] {
        let steps = call_after(declarations, rules).work.steps;
        assert!(steps >= least, "{steps} steps under {rules:?}");
    }
}

fn taker(asserted: &str) -> String {
    format!("forall( T & | {{ void fit( {asserted} ); }} ) void take( T * );")
}

#[test]
fn a_search_for_witnesses_costs_steps_though_it_has_no_candidate() {
    let declarations = copies(COUNT, &format!("struct s#; s# * same; {}", taker("s# *, T *")));
    assert_takes_at_least(COUNT * COUNT * 32, &declarations);
}

#[test]
fn a_candidate_for_an_assertion_costs_by_its_parameters() {
    let candidates = copies(COUNT, &format!("struct o#; void fit( {}o# * );", ints(WIDTH)));
    assert_takes_at_least(COUNT * WIDTH / 8, &format!("{candidates} int * same; {}", taker("T *")));
}

#[test]
fn a_candidate_for_an_assertion_costs_by_the_size_of_the_assertion() {
    let candidates = copies(COUNT, &format!("struct o#; void fit( void (*)( {}o# * ) );", ints(WIDTH)));
    let taker = taker(&format!("void (*)( {}T * )", ints(WIDTH)));
    assert_takes_at_least(COUNT * WIDTH / 2, &format!("{candidates} int * same; {taker}"));
}

#[test]
fn an_overload_costs_by_its_parameters() {
    let overloads = copies(COUNT, &format!("enum o# {{ a# }}; void take( {}enum o# * );", ints(WIDTH)));
    assert_takes_at_least(COUNT * WIDTH / 10, &format!("{overloads} int same;"));
}

#[test]
fn each_reading_of_an_argument_costs_by_the_size_of_the_parameter() {
    let readings = copies(COUNT, &format!("struct s#; void (* same)( {}s# * );", ints(WIDTH)));
    for forall in ["struct T;", "forall( T & )"] {
        let overloads =
            copies(COUNT, &format!("struct o#; {forall} void take( void (*)( T *, {}o# * ) );", ints(WIDTH)));
        assert_takes_at_least(COUNT * COUNT * WIDTH / 4, &format!("{readings} {overloads}"));
    }
}

#[test]
fn the_proposal_pays_to_order_tied_functions() {
    let alike_in_result = "void g#( int * ); forall( T & | { void g#( T * ); } ) void take( T * );";
    for overload in [alike_in_result, "struct s#; forall( T & ) s# * take( T * );"] {
        let steps = call_after(&format!("{} int * same;", copies(COUNT, overload)), Rules::Proposal).work.steps;
        assert!(steps >= COUNT * COUNT * 8, "{steps} steps for {overload}");
    }
}

#[test]
fn a_tie_that_the_steps_did_not_last_to_break_is_too_complex() {
    let overload = format!("struct s#; s# * (* take( int ))( {}int );", ints(2000));
    let [few, many] = [10, 100].map(|count| call_after(&(copies(count, &overload) + "int same;"), Rules::Proposal));
    assert!(few.expr_type.has_failure && !few.is_too_complex);
    assert!(many.is_too_complex);
}
