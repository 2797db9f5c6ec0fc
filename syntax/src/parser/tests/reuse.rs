use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// The statements of the last function whose nodes are not taken from the earlier text's tree.
fn parsed_anew(earlier: &str, later: &str) -> String {
    let mut marked = parse_text(earlier);
    Arc::make_mut(&mut marked.tree).nodes.iter_mut().for_each(|node| node.damaged = true);
    let parse = parse_after(later, TypeNames::default(), &marked.as_precedent());
    let spelled = |node: Node| String::from_iter(node.spellings().map(|it| it.as_str()));
    last_body(&parse).filter(|node| !node.is_damaged()).map(spelled).collect()
}

fn long_function(above: &str, middle: &str) -> String {
    let half = "x = y + 1; if ( x ) { f( x, y ); }\n".repeat(20);
    format!("{above} void f() {{ {half} {middle} {half} }}")
}

#[test]
fn an_edit_has_one_statement_parsed_again() {
    assert_eq!(parsed_anew(&long_function("", "a * b;"), &long_function("", "a * b + c;")), "a*b+c;");
}

#[test]
fn a_new_type_name_has_the_statements_that_spell_it_parsed_again() {
    assert_eq!(parsed_anew(&long_function("", "; a * b;"), &long_function("typedef int a;", "; a * b;")), ";a*b;");
}

#[test]
fn what_follows_a_statement_or_where_its_lines_end_can_change_it() {
    for (earlier, later) in
        [("if ( a ) b; c;", "if ( a ) b; else c;"), ("Foo x;", "Foo\nx;"), ("try {} finally {}", "try {}")]
    {
        let [earlier, later] = [earlier, later].map(|middle| long_function("", middle));
        assert_eq!(parse_after(&later, TypeNames::default(), &parse_text(&earlier).as_precedent()), parse_text(&later));
    }
}

const INSERTIONS: [&str; 20] = [
    "",
    "\n",
    "\n\t",
    ";",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    " x ",
    " else ",
    " * ",
    "/*",
    "typedef int x;",
    "typedef int a, b, i;",
    "int T;",
    "extern \"C\" {",
    "forall( T ) {",
    "static {",
];

/// What Cforall's longer lexemes are made of.
const PIECES: [&str; 16] = [";", ";", " ", "?", "+", "-", "~", "=", "[[", "]]", "unused", ",", "`", "a", "{", "}"];

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn an_edited_text_is_parsed_as_a_fresh_one_is(edits in vec((any::<Index>(), 0..4_usize, select(&INSERTIONS[..])), 1..5)) {
        let mut text: Vec<char> = include_str!("tour.cfa").chars().collect();
        let mut earlier = parse_text(&String::from_iter(&text));
        for (at, length, insertion) in edits {
            let start = at.index(text.len() - length);
            text.splice(start..start + length, insertion.chars());
            let text = String::from_iter(&text);
            earlier = parse_after(&text, TypeNames::default(), &earlier.as_precedent());
            prop_assert_eq!(&earlier, &parse_text(&text));
        }
    }

    #[test]
    fn the_lexemes_around_an_edit_are_joined_as_fresh_ones_are(pieces in vec(vec(select(&PIECES[..]), 0..12), 4)) {
        let [earlier, later] = [1, 2].map(|middle| [0, middle, 3].map(|nth| pieces[nth].concat()).concat());
        let edited = parse_after(&later, TypeNames::default(), &parse_text(&earlier).as_precedent());
        prop_assert_eq!(edited, parse_text(&later));
    }
}
