//! Any text is lexed, its comments lie inside it in order, and no token is empty.

#![no_main]

use cfa_fuzz::assert_inside;
use cfa_syntax::Lexed;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let text = String::from_utf8_lossy(input);
    let lexed = Lexed::new(text.as_ref().into());
    lexed.comments().iter().for_each(|&comment| assert_inside(&text, comment));
    assert!(lexed.comments().windows(2).all(|pair| pair[0].end() <= pair[1].start()));
    assert!(lexed.tokens_outside_directives().all(|(_, token)| !token.as_str().is_empty()));
});
