//! The fixes of faults in declarations, and the faults that a pragma puts in doubt.

use std::path::Path;
use std::sync::Arc;

use cfa_ide::{Analysis, AnalysisHost, FileId, TextRange, TextSize};

fn open(text: &str) -> (Analysis, FileId) {
    let mut host = AnalysisHost::default();
    let file = host.set_overlay(Path::new("/declarations/program.cfa"), Arc::from(text));
    (host.snapshot(), file)
}

fn fixed(text: &str) -> String {
    let (analysis, file) = open(text);
    let fixes = analysis.fixes(file, TextRange::up_to(TextSize::of(text))).unwrap();
    let mut text = text.to_owned();
    for edit in fixes[0].edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    text
}

#[test]
fn plain_faults_have_fixes() {
    assert_eq!(fixed("struct s { int n; } v = { .n = 2 };"), "struct s { int n; } v @= { .n = 2 };");
    assert_eq!(fixed("struct s { int n; }; union s * p;"), "struct s { int n; }; struct s * p;");
    assert_eq!(fixed("void f( static int n );"), "void f( int n );");
    assert_eq!(fixed("auto int n;"), "int n;");
}

#[test]
fn a_pack_pragma_puts_sizes_in_doubt() {
    let errors = |text: &str| {
        let (analysis, file) = open(text);
        analysis.diagnostics(file).unwrap().len()
    };
    let program = "struct s { char c; int n; }; _Static_assert( sizeof( s ) == 5, \"\" );";
    assert_eq!((errors(program), errors(&format!("#pragma pack( 1 )\n{program}"))), (1, 0));
}
