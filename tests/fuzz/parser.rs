//! The tree gives back the text, every error lies inside its file, and an earlier text's tree changes nothing.

#![no_main]

use cfa_fuzz::{Files, on_a_large_stack};
use cfa_syntax::{Parse, Precedent, TypeNames, parse};

libfuzzer_sys::fuzz_target!(|input: &[u8]| on_a_large_stack(|| run(input)));

fn run(input: &[u8]) {
    let whole = checked_parse(input, &Precedent::default());

    // The edit takes out what stands between the first two commas, or puts it in.
    if let [head, _, tail] = input.splitn(3, |&byte| byte == b',').collect::<Vec<_>>()[..] {
        let cut = [head, b",", tail].concat();
        let shorter = checked_parse(&cut, &whole.as_precedent());
        assert_eq!(shorter, checked_parse(&cut, &Precedent::default()));
        assert_eq!(checked_parse(input, &shorter.as_precedent()), whole);
    }
}

fn checked_parse(input: &[u8], precedent: &Precedent) -> Parse {
    let mut files = Files::new(input);
    let (expanded, names) = (files.preprocess(), TypeNames::default());
    let parse = parse(files.main(), expanded.tokens, expanded.covers, names, precedent, |_, names| names.clone());
    assert_eq!(parse.written_text().as_deref(), Some(files.main()));
    parse.problems().iter().for_each(|problem| files.assert_inside(problem.site));
    parse
}
