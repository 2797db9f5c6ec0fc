//! The tree gives back the text, its root spans all the tokens, and every error lies inside its file.

#![no_main]

use cfa_fuzz::{Files, on_a_large_stack};
use cfa_syntax::ast::View;
use cfa_syntax::{TypeNames, parse};

libfuzzer_sys::fuzz_target!(|input: &[u8]| on_a_large_stack(|| run(input)));

fn run(input: &[u8]) {
    let mut files = Files::new(input);
    let expanded = files.preprocess();
    let parse =
        parse(files.main(), &expanded.tokens, &expanded.raw_trivia, TypeNames::default(), |_, names| names.clone());
    assert_eq!(parse.written_text(), files.main());
    assert_eq!(parse.root().node().tokens(), 0..expanded.tokens.len() as u32);
    for problem in parse.problems() {
        files.assert_inside(problem.site);
    }
}
