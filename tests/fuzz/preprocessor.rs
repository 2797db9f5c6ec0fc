//! The written tokens and the trivia tile the main file, and every site lies inside its file.

#![no_main]

use cfa_fuzz::{Files, on_a_large_stack};
use cfa_syntax::Origin;
use cfa_syntax::preprocessor::Preprocessed;

libfuzzer_sys::fuzz_target!(|input: &[u8]| on_a_large_stack(|| run(input)));

fn run(input: &[u8]) {
    let mut files = Files::new(input);
    let Preprocessed { tokens, raw_trivia, problems, records } = files.preprocess();
    let trivia = cfa_syntax::trivia(files.main(), &tokens, &raw_trivia);

    let written = tokens.iter().filter(|token| token.origin == Origin::Source).map(|token| token.site.range);
    let mut ranges: Vec<_> = written.chain(trivia.iter().map(|trivia| trivia.range)).collect();
    ranges.sort_by_key(|range| range.start());
    assert_eq!(ranges.into_iter().map(|range| &files.main()[range]).collect::<String>(), files.main());

    (tokens.iter().map(|token| token.site))
        .chain(problems.iter().map(|problem| problem.site))
        .chain(records.includes.iter().map(|include| include.site))
        .chain(records.uses.iter().map(|used| used.site))
        .chain(records.calls.iter().map(|call| call.site))
        .chain(records.skipped)
        .for_each(|site| files.assert_inside(site));
    assert!(records.calls.iter().all(|call| call.tokens.end as usize <= tokens.len()));
}
