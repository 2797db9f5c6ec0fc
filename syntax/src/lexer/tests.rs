use super::*;

fn spellings(text: &str) -> Vec<&'static str> {
    Lexed::new(text.into()).tokens.iter().map(|raw| raw.text.as_str()).collect()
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
    let found: Vec<_> = lexed.tokens.iter().map(|it| (it.text.as_str(), &text[it.range], it.starts_line)).collect();
    assert_eq!(found, [("int", "in\\ \r\nt", true), ("x", "x", false)]);
    assert_eq!(&text[lexed.comments[0]], "// a\\\nb");
}

#[test]
fn lines_end_in_three_ways() {
    let lexed = Lexed::new("a\nb\r\nc\rd e".into());
    let starts: Vec<_> = lexed.tokens.iter().map(|raw| raw.starts_line).collect();
    assert_eq!(starts, [true, true, true, true, false]);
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
