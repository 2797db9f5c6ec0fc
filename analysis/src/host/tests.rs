//! One database after another, each with names that take the numbers of the last one's.

use super::*;
use crate::testing::{copies, path};

/// Its text arrives by an edit, so that its new names are leased.
fn edited_to(text: &str) -> (AnalysisHost, FileId) {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(&path("main.cfa"), "".into());
    host.snapshot().diagnostics(file).unwrap();
    host.set_overlay(&path("main.cfa"), text.into());
    (host, file)
}

fn causes(text: &str) -> Vec<String> {
    let (host, file) = edited_to(text);
    host.snapshot().diagnostics(file).unwrap().iter().map(|it| it.message.lines().next().unwrap().to_owned()).collect()
}

#[test]
fn messages_have_the_names_of_their_own_text() {
    for round in 0..20 {
        let text = format!("struct Shape{round}_ {{ int x; }}; void f( Shape{round}_ s ) {{ s.side{round}_; }}");
        assert_eq!(causes(&text), [format!("`Shape{round}_` has no member named `side{round}_`")]);
    }
}

#[test]
fn a_summary_keeps_its_names_after_its_database() {
    let (host, file) = edited_to("struct Outliving; void outlive( Outliving * );");
    let summary = host.snapshot().summary(file).unwrap().unwrap();
    drop(host);
    assert_eq!(causes(&copies(500, "int successor_#;")), [""; 0]);
    let signatures = Vec::from_iter(summary.entities().iter().filter_map(|it| it.signature()));
    assert_eq!(signatures, ["void outlive( Outliving * )"]);
}

#[test]
fn no_later_name_inherits_a_built_in_function() {
    assert_eq!(causes("void f( int * p ) { __sync_fetch_and_nand( p, 1 ); }"), [""; 0]);
    let causes = causes(&format!("void f( int * p ) {{ {} }}", copies(200, "__heir_#( p, 1 );")));
    assert_eq!(causes.iter().filter(|cause| cause.contains("is not declared")).count(), 200, "{causes:?}");
}
