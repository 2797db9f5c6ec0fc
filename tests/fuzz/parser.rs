//! The tree gives back the text, and every error lies inside its file.

#![no_main]

use cfa_fuzz::{Files, on_a_large_stack};
use cfa_syntax::{TypeNames, parse};

libfuzzer_sys::fuzz_target!(|input: &[u8]| on_a_large_stack(|| run(input)));

fn run(input: &[u8]) {
    let mut files = Files::new(input);
    let expanded = files.preprocess();
    let parse = parse(files.main(), expanded.tokens, expanded.covers, TypeNames::default(), |_, names| names.clone());
    assert_eq!(parse.written_text().as_deref(), Some(files.main()));
    parse.problems().iter().for_each(|problem| files.assert_inside(problem.site));
}
