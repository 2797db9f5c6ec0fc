//! A rename accounts for every token with the old spelling, in random projects whose tokens have known meanings.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use super::rename::{annotating, edits, respond};
use crate::support::{Session, Start, text_of};

/// A mark before `mix` says what must become of it when `void mix( int )` is renamed: `+` is renamed, `?` is put before
/// the user, and one with no mark is left alone. `#` stands for a number that no other piece has.
///
/// Each piece is text for a file that has included `mix.hfa`, with the other files that it needs.
const PIECES: [(&str, &[(&str, &str)]); 20] = [
    ("void f#( void ) { +mix( 1 ); mix( 2.5 ); }", &[]),
    ("void f#( void ) { ?mix( 1, 2, 3 ); }", &[]),
    ("void f#( void ) { ?mix( __builtin_novel( 1 ) ); }", &[]),
    ("void f#( void ) { ?mix( undeclared ); }", &[]),
    ("void f#( void ) {\n#if 0\n?mix( 1 );\n#else\n+mix( 1 );\n#endif\n}", &[]),
    ("void f#( void ) { _Generic( 2, int: +mix( 1 ), default: ?mix( 2 ) ); }", &[]),
    ("#define DROP#( x )\nvoid f#( void ) { DROP#( ?mix( 1 ) ); }", &[]),
    ("#define UNUSED# ?mix( 1 )\n#define SQUARE#( mix ) mix * mix", &[]),
    ("#define OTHER# mix( 2.5 )\nvoid f#( void ) { OTHER#; }", &[]),
    ("struct S# { int mix; };\nint f#( struct S# s ) { int mix = s.mix; return mix; }", &[]),
    ("// mix\nconst char * s# = \"mix\";\n#ifdef mix\n#endif", &[]),
    ("void f#( void ) {\n#include \"body#.inc\"\n}", &[("body#.inc", "+mix( 1 ); mix( 2.5 );")]),
    ("#include \"part#.c\"", &[("part#.c", "void g#( void ) { +mix( 1 ); mix( 2.5 ); }")]),
    ("typedef int n#;\n#include \"late#.hfa\"", &[("late#.hfa", "static void g#( n# n ) { +mix( n ); mix( 2.5 ); }")]),
    ("#include \"own#.h\"", &[("own#.h", "void mix( double );\nstatic void g#( void ) { +mix( 1 ); mix( 2.5 ); }")]),
    ("", &[("lost#.cfa", "#include \"gone/mix.hfa\"\nvoid f( void ) { ?mix( 1 ); }")]),
    ("", &[("lost#.cfa", "#include \"gone.hfa\"\nvoid ?mix( float );\nvoid f( void ) { ?mix( 1 ); }")]),
    ("", &[("gap#.cfa", "#include \"gone.hfa\"\n#include \"mix.hfa\"\nvoid f( void ) { +mix( 1 ); ?mix( n ); }")]),
    ("", &[("apart#.cfa", "static void mix( int n ) {}\nvoid f( void ) { mix( 1 ); mix( 1, 2 ); }")]),
    ("", &[("linked#.cfa", "void +mix( int );\nvoid f( void ) { +mix( 1 ); +mix( 1, 2, 3 ); }")]),
];

/// Each choice is a piece, and whether it goes in the open file or a closed one.
fn check(choices: &[(usize, bool)]) {
    let mut marked = BTreeMap::from([
        ("mix.hfa".to_owned(), "void +mix( int );\nvoid mix( double );\n".to_owned()),
        ("main.cfa".to_owned(), "#include \"mix.hfa\"\nvoid +mix( int start ) {}\n".to_owned()),
        ("closed.cfa".to_owned(), "#include \"mix.hfa\"\n".to_owned()),
    ]);
    for (number, &(piece, is_open)) in choices.iter().enumerate() {
        let numbered = |text: &str| {
            let line = |line: &str| {
                line.get(..1).unwrap_or("").to_owned() + &line.get(1..).unwrap_or("").replace('#', &number.to_string())
            };
            Vec::from_iter(text.lines().map(line)).join("\n")
        };
        let (text, files) = PIECES[piece];
        *marked.get_mut(if is_open { "main.cfa" } else { "closed.cfa" }).unwrap() += &(numbered(text) + "\n");
        marked.extend(files.iter().map(|(name, text)| (numbered(name), numbered(text) + "\n")));
    }
    let plain = |text: &str| text.replace("+mix", "mix").replace("?mix", "mix");
    let (mut expected, mut doubts) = (Vec::new(), BTreeSet::new());
    for (name, text) in &marked {
        let version = if name == "main.cfa" { " v1" } else { "" };
        for (line, number) in text.lines().zip(1..) {
            for (at, mark) in line.match_indices(['+', '?']) {
                let column = plain(&line[..at]).len();
                expected.push(format!("{name}:{number}:{column}{version}{}", mark.trim_matches('+')));
                doubts.extend((mark == "?").then(|| format!("{name}:{number}")));
            }
        }
    }
    let texts: Vec<(&str, String)> = marked.iter().map(|(name, text)| (&**name, plain(text))).collect();
    let files: Vec<(&str, &str)> = texts.iter().map(|(name, text)| (*name, &**text)).collect();
    let start = |adjust: fn(Start) -> Start| {
        let declare = |start| adjust(start).declare("experimental.synchronizesAllFiles", json!(true));
        Session::starting(&plain(&marked["main.cfa"]), &files, declare)
    };
    assert_eq!(edits(&mut start(annotating), "mix( int start"), expected, "{marked:#?}");

    let response = respond(&mut start(|start| start), "mix( int start", "fresh");
    let refusal = response.get("error").map(|error| text_of(&error["message"])).unwrap_or_default();
    let listed = refusal.split([' ', ',']).filter(|word| word.contains('.') && word.contains(':'));
    assert_eq!(BTreeSet::from_iter(listed.map(|it| it.trim_end_matches('.').to_owned())), doubts, "{response}");
}

#[test]
fn every_kind_of_use_is_renamed_or_put_before_the_user() {
    check(&Vec::from_iter((0..PIECES.len()).map(|piece| (piece, piece % 2 == 0))));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 8,
        max_shrink_iters: 30,
        rng_seed: RngSeed::Fixed(0x0CFA),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_token_is_left_behind_in_silence(choices in prop::collection::vec((0..PIECES.len(), any::<bool>()), 1..6)) {
        check(&choices);
    }
}
