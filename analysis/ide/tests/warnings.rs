//! The warnings, each as a small program in warnings/. A line that ends in `// code` gets that warning, and no other
//! line gets any diagnostic.

use std::path::Path;

use cfa_ide::AnalysisHost;

/// Each diagnostic's line, counted from 1, and its code.
fn diagnostics(text: &str) -> Vec<(usize, &'static str)> {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(Path::new("/warnings/program.cfa"), text.into());
    let found = host.snapshot().diagnostics(file).unwrap();
    found.iter().map(|it| (text[..it.range.start().into()].matches('\n').count() + 1, it.code)).collect()
}

fn check(text: &str) {
    let claims = (1..).zip(text.lines()).filter_map(|(line, text)| Some((line, text.split_once(" // ")?.1)));
    assert_eq!(diagnostics(text), Vec::from_iter(claims));
}

macro_rules! programs {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!("warnings/", stringify!($name), ".cfa")));
        }
    )*};
}

programs!(assignments, declarations, formats, generators, references, returns, unused);

#[test]
fn a_syntax_error_holds_back_the_warnings_of_its_own_function() {
    let text = "int broken( void ) { int n; return n +; int m; }\nint sound( void ) { }\n";
    assert_eq!(diagnostics(text), [(1, "syntax"), (2, "missing-return")]);
}

#[test]
fn a_missing_header_holds_back_every_warning() {
    assert_eq!(diagnostics("#include \"gone.hfa\"\nint f( void ) { int n; }\n"), [(1, "include-not-found")]);
}

#[test]
fn a_call_with_an_error_may_use_a_local_and_may_not_return() {
    assert_eq!(diagnostics("int f( void ) { int n = 1;\ngive_up( n ); }\n"), [(2, "undeclared")]);
}

#[test]
fn a_misspelt_return_is_reported_once() {
    assert_eq!(diagnostics("int f( void ) { int n = 1; retur n; }"), [(1, "undeclared")]);
}
