//! Any text is lexed, its comments lie inside it in order, and it is lexed the same when an edit leads to it.

#![no_main]

use cfa_fuzz::assert_inside;
use cfa_syntax::{Lease, Lexed};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let text = String::from_utf8_lossy(input);
    let lexed = Lexed::new(text.as_ref().into());
    lexed.comments().iter().for_each(|&comment| assert_inside(&text, comment));
    assert!(lexed.comments().windows(2).all(|pair| pair[0].end() <= pair[1].start()));
    assert!(lexed.tokens_outside_directives().all(|(_, token)| !token.as_str().is_empty()));

    // The edit takes out what stands between the first two `@`, or puts it in.
    if let [head, _, tail] = text.splitn(3, '@').collect::<Vec<_>>()[..] {
        let (without, lease) = (Lexed::new(format!("{head}{tail}").into()), Lease::default());
        let with = without.edited(text.replacen('@', "", 2).into(), &lease);
        assert_eq!(with, Lexed::new(with.text().clone()));
        assert_eq!(with.edited(without.text().clone(), &lease), without);
    }
});
