//! Work that grows with a program's size must cost steps, or the limits would not bound it.

use std::path::Path;
use std::sync::Arc;

use crate::check::reports;
use crate::files::SourceFile;
use crate::resolve::Resolved;
use crate::{AnalysisHost, Config, Rules};

const COUNT: usize = 20;
const WIDTH: usize = 400;

/// In each copy, `#` is its number.
fn copies(text: &str) -> String {
    (1..=COUNT).map(|number| text.replace('#', &number.to_string())).collect()
}

fn ints(count: usize) -> String {
    "int, ".repeat(count)
}

/// Resolves `take( same )`.
fn call_after(declarations: &str, rules: Rules) -> Arc<Resolved> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("not-on-disk/main.cfa");
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(&path, format!("{declarations} void f( void ) {{ take( same ); }}").into());
    host.set_config(file, Arc::new(Config { rules, ..Config::default() }));
    let sites = reports(&host.db, SourceFile::at(&host.db, &path)).flat_map(|report| &report.sites);
    Arc::clone(&sites.last().unwrap().resolved)
}

#[track_caller]
fn assert_takes_at_least(least: usize, declarations: &str) {
    for rules in [Rules::Compiler, Rules::Proposal] {
        let steps = call_after(declarations, rules).steps;
        assert!(steps >= least, "{steps} steps under {rules:?}");
    }
}

fn taker(asserted: &str) -> String {
    format!("forall( T & | {{ void fit( {asserted} ); }} ) void take( T * );")
}

#[test]
fn a_search_for_witnesses_costs_steps_though_it_has_no_candidate() {
    let declarations = copies(&format!("struct s#; s# * same; {}", taker("s# *, T *")));
    assert_takes_at_least(COUNT * COUNT * 32, &declarations);
}

#[test]
fn a_candidate_for_an_assertion_costs_by_its_parameters() {
    let candidates = copies(&format!("struct o#; void fit( {}o# * );", ints(WIDTH)));
    assert_takes_at_least(COUNT * WIDTH / 8, &format!("{candidates} int * same; {}", taker("T *")));
}

#[test]
fn a_candidate_for_an_assertion_costs_by_the_size_of_the_assertion() {
    let candidates = copies(&format!("struct o#; void fit( void (*)( {}o# * ) );", ints(WIDTH)));
    let taker = taker(&format!("void (*)( {}T * )", ints(WIDTH)));
    assert_takes_at_least(COUNT * WIDTH / 2, &format!("{candidates} int * same; {taker}"));
}

#[test]
fn an_overload_costs_by_its_parameters() {
    let overloads = copies(&format!("enum o# {{ a# }}; void take( {}enum o# * );", ints(WIDTH)));
    assert_takes_at_least(COUNT * WIDTH / 10, &format!("{overloads} int same;"));
}

#[test]
fn each_reading_of_an_argument_costs_by_the_size_of_the_parameter() {
    let readings = copies(&format!("struct s#; void (* same)( {}s# * );", ints(WIDTH)));
    for forall in ["struct T;", "forall( T & )"] {
        let overloads = copies(&format!("struct o#; {forall} void take( void (*)( T *, {}o# * ) );", ints(WIDTH)));
        assert_takes_at_least(COUNT * COUNT * WIDTH / 4, &format!("{readings} {overloads}"));
    }
}

#[test]
fn the_proposal_pays_to_order_tied_functions() {
    let alike_in_result = "void g#( int * ); forall( T & | { void g#( T * ); } ) void take( T * );";
    for overload in [alike_in_result, "struct s#; forall( T & ) s# * take( T * );"] {
        let steps = call_after(&format!("{} int * same;", copies(overload)), Rules::Proposal).steps;
        assert!(steps >= COUNT * COUNT * 8, "{steps} steps for {overload}");
    }
}

#[test]
fn a_tie_that_the_steps_did_not_last_to_break_is_too_complex() {
    let overloads = |count| -> String {
        let overload = |number| format!("struct s{number}; s{number} * (* take( int ))( {}int );", ints(2000));
        (0..count).map(overload).chain(["int same;".to_owned()]).collect()
    };
    let [few, many] = [10, 100].map(|count| call_after(&overloads(count), Rules::Proposal));
    assert!(few.has_failure && !few.is_too_complex);
    assert!(many.is_too_complex);
}
