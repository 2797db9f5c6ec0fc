use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn spellings(text: &str) -> Vec<&'static str> {
    Lexed::new(text.into()).lexemes.iter().map(|lexeme| lexeme.text.as_str()).collect()
}

#[test]
fn takes_the_longest_token() {
    assert_eq!(spellings("a+++b<<=...1.e+3f..2"), ["a", "++", "+", "b", "<<=", "...", "1.e+3f..2"]);
    assert_eq!(
        spellings(r#"L"a\"b" u8"" u8'x' R"t(a)"b)t""#),
        [r#"L"a\"b""#, r#"u8"""#, "u8", "'x'", r#"R"t(a)"b)t""#]
    );
    assert_eq!(spellings("a/*/ */b//c\rd"), ["a", "b", "d"]);
}

#[test]
fn cforall_is_made_of_the_tokens_of_c() {
    assert_eq!(spellings("?+=? 1_000`km -~= @="), ["?", "+=", "?", "1_000", "`", "km", "-", "~", "=", "@", "="]);
}

#[test]
fn identifiers_hold_dollars_and_letters_of_any_script() {
    assert_eq!(spellings(r"thread$ $x café 变量 a\u00e9"), ["thread$", "$x", "café", "变量", r"a\u00e9"]);
}

#[test]
fn a_header_name_is_one_token() {
    assert_eq!(spellings("#include <a//b.h> // c\n<a>"), ["#", "include", "<a//b.h>", "<", "a", ">"]);
}

#[test]
fn a_splice_is_in_a_range_only_within_a_token() {
    let text = "\\\nin\\ \r\nt\\\r x // a\\\nb";
    let lexed = Lexed::new(text.into());
    let found: Vec<_> = lexed.lexemes.iter().map(|it| (it.text.as_str(), &text[it.range], it.starts_line)).collect();
    assert_eq!(found, [("int", "in\\ \r\nt", true), ("x", "x", false)]);
    assert_eq!(&text[lexed.comments[0]], "// a\\\nb");
}

#[test]
fn lines_end_in_three_ways() {
    let lexed = Lexed::new("a\nb\r\nc\rd".into());
    let lines: Vec<_> = lexed.lexemes.iter().map(|it| (lexed.line_of(it.range.start()), it.starts_line)).collect();
    assert_eq!(lines, [(1, true), (2, true), (3, true), (4, true)]);
}

#[test]
fn a_guard_must_cover_the_whole_file() {
    let guard = |text: &str| Lexed::new(text.into()).include_guard().map(Symbol::as_str);
    assert_eq!(guard("// c\n#ifndef G\n#if A\n#else\n#endif\n#endif // G\n"), Some("G"));
    assert_eq!(guard("#if !defined( G )\n#endif"), Some("G"));
    assert_eq!(guard("#if !defined G && H\n#endif"), None);
    assert_eq!(guard("#ifndef G\n#else\n#endif"), None);
    assert_eq!(guard("#ifndef G\n#endif\nint x;"), None);
    assert_eq!(guard("int x;\n#ifndef G\n#endif"), None);
}

/// Each can change how its neighbours are read, or how far a token reaches.
const PIECES: [&str; 24] = [
    "a", "R", "1e", "+", ".", " ", "\n", "\n", "\n", "\r", "\\", "/", "*", "/*", "*/", "\"", "R\"(", ")\"", "#include",
    "<", ">", "é", "\u{a0}", "\u{feff}",
];

proptest! {
    #![proptest_config(Config {
        cases: 10_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn an_edited_text_is_lexed_as_a_fresh_one_is(parts in vec(vec(select(&PIECES[..]), 0..12), 4)) {
        let text = |middle: usize| Arc::<str>::from([0, middle, 3].map(|nth| parts[nth].concat()).concat());
        let lease = Lease::default();
        prop_assert_eq!(Lexed::new(text(1)).edited(text(2), &lease), Lexed::new(text(2)));
    }
}

#[test]
fn an_edit_amid_many_lines_moves_those_after_it() {
    let lines = "int x; // comment\n".repeat(100);
    let lexed = Lexed::new(format!("{lines}a\n{lines}").into());
    for middle in ["", "b c", "/*", "a\\"] {
        let text: Arc<str> = format!("{lines}{middle}\n{lines}").into();
        let lease = Lease::default();
        assert_eq!(lexed.edited(Arc::clone(&text), &lease), Lexed::new(text));
    }
}
